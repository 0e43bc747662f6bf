//! One run of GHC: some modules of one home, and all that is below them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tyfam_engine::{HomeId, NodeId};
use tyfam_project::real_path;
use tyfam_source::{failure, read_bytes};

use super::current::{Output, Outputs};
use super::members::{Member, Members};
use super::relay::{Complaint, complaints};
use crate::external::{ProcessOutput, absolute, database_options, modified, run, unit_options};
use crate::options::Input;
use crate::plan::{Homes, LOOSE};
use crate::scratch::Workshop;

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

/// What GHC is given for one home.
struct Unit {
    options: Vec<String>,
    modules: Vec<NodeId>,
}

/// How GHC would be run.
pub(super) struct Compilation<'a> {
    members: &'a Members<'a>,
    homes: &'a Homes,
    /// One of the modules that it is run for.
    top: &'a Member<'a>,
    units: BTreeMap<HomeId, Unit>,
    /// In the cache. It depends on all the options, so what is in it was made with them.
    workshop: Workshop,
}

/// What GHC output.
pub(super) struct Verdict {
    /// Its errors, each with its place in the graph, if it has one.
    pub(super) errors: Vec<(Option<NodeId>, Complaint)>,
    pub(super) output: ProcessOutput,
}

/// Quotes an argument for a response file.
fn quoted(argument: &str) -> String {
    format!("\"{}\"\n", argument.replace('\\', "\\\\").replace('"', "\\\""))
}

impl<'a> Compilation<'a> {
    /// For `tops`, which have one home, and all that they import.
    pub(super) fn new(
        members: &'a Members<'a>,
        tops: &[NodeId],
    ) -> Result<Compilation<'a>, String> {
        let homes = &members.planned.homes;
        let top = &members[tops[0]];
        let unit_ids = members.graph.units();
        let mut files = BTreeMap::<HomeId, Vec<NodeId>>::new();
        for id in members.below(tops) {
            files.entry(members[id].node.home).or_default().push(id);
        }
        let unit = |home: HomeId| files.contains_key(&home).then(|| unit_ids[&home].clone());
        let mut units = BTreeMap::new();
        for (&home, modules) in &files {
            let is_renamed = |id: &NodeId| {
                let node = members[*id].node;
                node.names().unit(node.identity) != unit_ids[&home]
            };
            if let Some(id) = modules.iter().copied().find(is_renamed).filter(|&id| id != tops[0]) {
                let name = members[id].text.name();
                return Err(format!("two files hold a module `{name}`; check them apart"));
            }
            let mut options = vec!["-this-unit-id".to_owned(), unit_ids[&home].clone()];
            options.extend(unit_options(&homes[home], homes, &unit)?);
            if let (Some(component), true) = (homes[home].component(), files.len() > 1) {
                options.extend([
                    "-working-dir".to_owned(),
                    absolute(&component.folder).display().to_string(),
                ]);
                options.extend(["-this-package-name".to_owned(), component.package.clone()]);
                let names = modules.iter().map(|&id| members[id].text.name());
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
            units.insert(home, Unit { options, modules: modules.clone() });
        }
        let options: Vec<_> = units.values().map(|unit| &unit.options).collect();
        // Loose files in any folder may have the same options and the same names.
        let place = if top.node.home == LOOSE {
            top.input().path()
        } else {
            &homes[top.node.home].settings.folder
        };
        let subject = (
            real_path(place),
            &top.toolchain.compiler()?.program,
            database_options(&top.toolchain),
            options,
        );
        let workshop = homes.toolchains.scratch.workshop("ghc", subject)?;
        Ok(Compilation { members, homes, top, units, workshop })
    }

    /// Where its interfaces are.
    pub(super) fn outputs(&self) -> Outputs {
        let finished = modified(&self.workshop.folder.join(FINISHED));
        let output = |(position, &home): (usize, &HomeId)| {
            (
                home,
                Output {
                    folder: self.workshop.folder.join(position.to_string()),
                    finished,
                    configured: None,
                    is_ours: true,
                },
            )
        };
        self.units.keys().enumerate().map(output).collect()
    }

    /// The file that GHC is given for a module.
    fn input(&self, member: &Member<'_>) -> Result<PathBuf, String> {
        match (&member.output, member.input()) {
            (Some(generated), _) => Ok(absolute(generated)),
            (None, Input::Bytes { bytes, .. }) => {
                self.homes.toolchains.scratch.file("Input.hs", bytes)
            }
            (None, Input::Path(path))
                if *self.members.buffers.bytes(member.input())?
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
        let homes = self.homes;
        let outputs = self.outputs();
        let mut inputs = Vec::new();
        let unwritable =
            |error| format!("cannot write in {}: {error}", self.workshop.folder.display());
        let mut command = Command::new(absolute(&self.top.toolchain.compiler()?.program));
        command.arg("--make").arg(format!("-j{}", self.members.machine.threads().min(8)));
        command.args(database_options(&self.top.toolchain)).args(OPTIONS);
        if self.top.node.home != LOOSE {
            command.arg("-package-env=-");
        }
        for (home, Unit { options, modules }) in &self.units {
            let folder = &outputs[home].folder;
            let mut arguments = options.clone();
            arguments.extend(["-outputdir".to_owned(), folder.display().to_string()]);
            arguments.extend(OPTIONS.map(str::to_owned));
            for &id in modules {
                let path = self.input(&self.members[id])?;
                if !self.members[id].node.is_boot {
                    arguments.push(path.display().to_string());
                }
                inputs.push((path, id));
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
        let _ = fs::remove_file(self.workshop.folder.join(FINISHED));
        let output = run(command, &homes[self.top.node.home], homes)?;
        if output.has_succeeded {
            fs::write(self.workshop.folder.join(FINISHED), "").map_err(unwritable)?;
        }
        self.workshop.seal();
        let errors =
            if output.has_succeeded { Vec::new() } else { complaints(&output.text) }.into_iter();
        let errors = errors.map(|error| {
            (error.place.as_ref().and_then(|(file, _)| self.locate(file, &inputs)), error)
        });
        Ok(Verdict { errors: errors.collect(), output })
    }

    /// The file of the graph that GHC means. A generated file speaks of a copy of its input.
    fn locate(&self, named: &Path, inputs: &[(PathBuf, NodeId)]) -> Option<NodeId> {
        let named = real_path(&self.homes[self.top.node.home].settings.folder.join(named));
        let is_meant = |(path, id): &&(PathBuf, NodeId)| {
            let written = self.members[*id].input().path();
            let copy = written.file_name().map(|it| path.with_file_name(it));
            [path, written].into_iter().chain(copy.as_deref()).any(|it| real_path(it) == named)
        };
        inputs.iter().find(is_meant).map(|&(_, id)| id)
    }
}
