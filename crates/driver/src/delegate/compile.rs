//! One run of GHC: some modules of one home, and all that is below them.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use tyfam_project::real_path;
use tyfam_source::{failure, read_bytes};

use super::current::{Output, Outputs};
use super::relay::{Complaint, complaints};
use crate::external::{Said, absolute, database_options, modified, run, unit_options};
use crate::graph::{Graph, Node, Reader};
use crate::options::Input;
use crate::plan::HomeId;

/// Splices run as byte code, which takes less time to make than object code, and needs no C compiler.
const OPTIONS: [&str; 8] = [
    "-fno-code",
    "-fwrite-interface",
    "-fprefer-byte-code",
    "-fkeep-going",
    "-ddump-json",
    "-O0",
    "-v0",
    "-w",
];

/// A file that is written whenever GHC has ended without an error.
const FINISHED: &str = "finished";

/// How GHC would be run.
pub(super) struct Compilation<'a> {
    graph: &'a Graph,
    reader: &'a Reader<'a>,
    top: &'a Node,
    /// The options and the files of each home.
    units: BTreeMap<HomeId, (Vec<String>, Vec<usize>)>,
    /// In the cache. It depends on all the options, so what is in it was made with them.
    folder: PathBuf,
}

/// What GHC said.
pub(super) struct Verdict {
    /// Its errors, each with its place in the graph, if it has one.
    pub(super) errors: Vec<(Option<usize>, Complaint)>,
    pub(super) said: Said,
}

/// Quotes an argument for a response file.
fn quoted(argument: &str) -> String {
    format!("\"{}\"\n", argument.replace('\\', "\\\\").replace('"', "\\\""))
}

impl<'a> Compilation<'a> {
    /// For the files that `is_wanted` marks. `top` is one of those that are above the rest.
    pub(super) fn new(
        graph: &'a Graph,
        reader: &'a Reader<'a>,
        top: &'a Node,
        is_wanted: &[bool],
    ) -> Result<Compilation<'a>, String> {
        let homes = reader.homes;
        let mut files = BTreeMap::<HomeId, Vec<usize>>::new();
        for &index in graph.order.iter().filter(|&&it| is_wanted[it]) {
            files.entry(graph.nodes[index].home).or_default().push(index);
        }
        let unit = |home: HomeId| files.contains_key(&home).then(|| graph.units[&home].clone());
        let mut units = BTreeMap::new();
        for (&home, indices) in &files {
            let renamed = indices
                .iter()
                .map(|&it| &graph.nodes[it])
                .find(|it| it.toolchain.names.unit(it.identity) != graph.units[&home]);
            if let Some(node) = renamed.filter(|it| !std::ptr::eq(*it, top)) {
                return Err(format!("two files hold a module `{}`; check them apart", node.name()));
            }
            let mut options = vec!["-this-unit-id".to_owned(), graph.units[&home].clone()];
            options.extend(unit_options(&homes[home], homes, &unit)?);
            if let (Some(component), true) = (homes[home].component(), files.len() > 1) {
                options.extend([
                    "-working-dir".to_owned(),
                    absolute(&component.folder).display().to_string(),
                ]);
                options.extend(["-this-package-name".to_owned(), component.package.clone()]);
                let names = indices.iter().map(|&it| graph.nodes[it].name());
                let hidden =
                    names.filter_map(|it| component.listed(it)).filter(|it| !it.is_exposed);
                options.extend(
                    hidden.flat_map(|it| ["-hidden-module".to_owned(), it.name.text.clone()]),
                );
                options.extend(
                    component
                        .reexports
                        .iter()
                        .flat_map(|it| ["-reexported-module".to_owned(), it.name.clone()]),
                );
            }
            units.insert(home, (options, indices.clone()));
        }
        let options: Vec<_> = units.values().map(|it| &it.0).collect();
        // Loose files in any folder may have the same options and the same names.
        let place = if top.home == HomeId::LOOSE {
            top.input.path()
        } else {
            &homes[top.home].settings.folder
        };
        let subject = (
            real_path(place),
            &top.toolchain.compiler()?.program,
            database_options(&top.toolchain),
            options,
        );
        let folder = homes.toolchains.scratch.folder("ghc", subject)?;
        Ok(Compilation { graph, reader, top, units, folder })
    }

    /// Where its interfaces are.
    pub(super) fn outputs(&self) -> Outputs {
        let finished = modified(&self.folder.join(FINISHED));
        let output = |(position, &home): (usize, &HomeId)| {
            (
                home,
                Output {
                    folder: self.folder.join(position.to_string()),
                    finished,
                    configured: None,
                    is_ours: true,
                },
            )
        };
        self.units.keys().enumerate().map(output).collect()
    }

    /// The file that GHC is given for a module.
    fn input(&self, node: &Node) -> Result<PathBuf, String> {
        match (&node.text.output, &node.input) {
            (Some(generated), _) => Ok(absolute(generated)),
            (None, Input::Bytes { bytes, .. }) => {
                self.reader.homes.toolchains.scratch.file("Input.hs", bytes)
            }
            (None, Input::Path(path))
                if *self.reader.bytes(&node.input)?
                    == read_bytes(path).map_err(|it| failure(path, &it))? =>
            {
                Ok(absolute(path))
            }
            (None, Input::Path(path)) => {
                Err(format!("GHC cannot see {} until it is saved", path.display()))
            }
        }
    }

    pub(super) fn run(&self) -> Result<Verdict, String> {
        let (homes, outputs, mut inputs) = (self.reader.homes, self.outputs(), Vec::new());
        let unwritable = |error| format!("cannot write in {}: {error}", self.folder.display());
        let _lock = lock(&self.folder.join("lock")).map_err(unwritable)?;
        let mut command = Command::new(absolute(&self.top.toolchain.compiler()?.program));
        command.arg("--make").arg(format!("-j{}", self.reader.threads.most().min(8)));
        command.args(database_options(&self.top.toolchain)).args(OPTIONS);
        command.args((self.top.home != HomeId::LOOSE).then_some("-package-env=-"));
        for (home, (options, files)) in &self.units {
            let folder = &outputs[home].folder;
            let mut arguments = options.clone();
            arguments.extend(["-outputdir".to_owned(), folder.display().to_string()]);
            arguments.extend(OPTIONS.map(str::to_owned));
            for &index in files {
                let (node, path) =
                    (&self.graph.nodes[index], self.input(&self.graph.nodes[index])?);
                arguments.extend((!node.is_boot).then(|| path.display().to_string()));
                inputs.push((path, index));
            }
            if self.units.len() == 1 {
                command.args(arguments);
                break;
            }
            let file = folder.with_extension("options");
            fs::write(&file, String::from_iter(arguments.iter().map(|it| quoted(it))))
                .map_err(unwritable)?;
            command.arg("-unit").arg(format!("@{}", file.display()));
        }
        // What an interrupted run leaves must not pass for a finished one's.
        let _ = fs::remove_file(self.folder.join(FINISHED));
        let said = run(command, &homes[self.top.home], homes)?;
        if said.has_succeeded {
            fs::write(self.folder.join(FINISHED), "").map_err(unwritable)?;
        }
        let errors =
            if said.has_succeeded { Vec::new() } else { complaints(&said.text) }.into_iter();
        let errors =
            errors.map(|it| (it.place.as_ref().and_then(|it| self.locate(&it.0, &inputs)), it));
        Ok(Verdict { errors: errors.collect(), said })
    }

    /// The file of the graph that GHC means. A generated file speaks of a copy of its input.
    fn locate(&self, named: &Path, inputs: &[(PathBuf, usize)]) -> Option<usize> {
        let named = real_path(&self.reader.homes[self.top.home].settings.folder.join(named));
        let is_meant = |(path, index): &&(PathBuf, usize)| {
            let node = &self.graph.nodes[*index];
            let copy = node.input.path().file_name().map(|it| path.with_file_name(it));
            [path, node.input.path()]
                .into_iter()
                .chain(copy.as_deref())
                .any(|it| real_path(it) == named)
        };
        inputs.iter().find(is_meant).map(|it| it.1)
    }
}

/// Waits until no other run of tyfam has the lock, which lasts as long as the result.
fn lock(path: &Path) -> std::io::Result<File> {
    let file = File::create(path)?;
    #[cfg(unix)]
    rustix::fs::flock(&file, rustix::fs::FlockOperation::LockExclusive)?;
    Ok(file)
}
