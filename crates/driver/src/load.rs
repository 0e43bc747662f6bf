//! Reads and parses modules and all that they import, in parallel.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_hir::{imported_modules, module_name};
use tyfam_syntax::{Mode, Parse};

use crate::discover::{Settings, Target};
use crate::sources::Source;
use crate::{Input, Report, codes, read};

/// The suffixes of files that can hold a module. Only the first two are supported.
pub(crate) const SUFFIXES: [&str; 5] = ["hs", "lhs", "hsc", "x", "y"];

/// A file of the module graph.
pub(crate) struct Loaded {
    pub(crate) file: FileId,
    pub(crate) settings: Arc<Settings>,
    /// `None` if an error came before parsing.
    pub(crate) parse: Option<Parse>,
    /// The imports that are files too: each one's place in the graph, and its name's span.
    pub(crate) imports: Vec<(usize, Span)>,
}

/// The files of a run. The first `roots` were asked for, and the rest are imported.
pub(crate) struct Graph {
    pub(crate) files: Vec<Loaded>,
    pub(crate) roots: usize,
}

#[derive(Default)]
struct Loader {
    targets: Vec<Target>,
    by_real_path: FxHashMap<PathBuf, usize>,
    /// Each place where a module has been looked for, without a suffix, and what was there.
    probed: FxHashMap<PathBuf, Option<usize>>,
    /// The roots by module name, or `None` where two share one.
    named: FxHashMap<String, Option<usize>>,
}

pub(crate) fn load(roots: Vec<Target>, mode: Mode, report: &mut Report) -> Graph {
    let mut loader = Loader::default();
    roots.into_iter().for_each(|target| _ = loader.add(target));
    let roots = loader.targets.len();
    let mut files: Vec<Loaded> = Vec::new();
    while files.len() < loader.targets.len() {
        let wave = files.len()..loader.targets.len();
        let mode = if wave.start == 0 { mode } else { Mode::Module };
        files.extend(read_all(&loader.targets[wave.clone()], mode, report));
        for (index, parse) in files[..roots]
            .iter()
            .enumerate()
            .skip(wave.start)
            .filter_map(|(i, it)| Some((i, it.parse.as_ref()?)))
        {
            let entry = loader.named.entry(module_name(parse).to_owned());
            entry.and_modify(|shared| *shared = None).or_insert(Some(index));
        }
        for index in wave {
            files[index].imports = loader.imports(index, &files[index], report);
        }
    }
    check_names(&files, report);
    Graph { files, roots }
}

fn read_all(targets: &[Target], mode: Mode, report: &mut Report) -> Vec<Loaded> {
    let first = report.sources.len();
    let read = |(index, target): (usize, &Target)| {
        read::module(&target.input, FileId((first + index) as u32), mode, &target.settings)
    };
    // Starting threads costs more than a few files do.
    let results: Vec<_> = match targets.len() {
        ..4 => targets.iter().enumerate().map(read).collect(),
        _ => targets.par_iter().enumerate().map(read).collect(),
    };
    let loaded = results.into_iter().zip(targets).map(|(result, target)| {
        let (source, parse) = match result {
            Ok((source, parse)) => {
                (source, parse.map_err(|error| report.diagnostics.push(*error)).ok())
            }
            Err(failure) => {
                report.failures.push(failure);
                (Source::new(target.input.path().to_owned(), String::new()), None)
            }
        };
        Loaded {
            file: report.sources.add(source),
            settings: target.settings.clone(),
            parse,
            imports: Vec::new(),
        }
    });
    loaded.collect()
}

/// The folder that `A/B/C.hs` is under, if it holds `A.B.C`, or else the file's own folder.
fn implied_root(path: &Path, module: &str) -> PathBuf {
    let folder = path.parent().unwrap_or(Path::new(""));
    let nesting: PathBuf = module.rsplit_once('.').map_or("", |(it, _)| it).split('.').collect();
    let strip = |folder: &Path| {
        let root = folder.ancestors().nth(nesting.components().count());
        root.filter(|_| folder.ends_with(&nesting)).map(Path::to_owned)
    };
    let real = || Path::new(".").join(folder).canonicalize().ok();
    strip(folder).or_else(|| strip(&real()?)).unwrap_or_else(|| folder.to_owned())
}

impl Loader {
    fn add(&mut self, target: Target) -> usize {
        *self.by_real_path.entry(target.input.real_path()).or_insert_with(|| {
            self.targets.push(target);
            self.targets.len() - 1
        })
    }

    fn imports(&mut self, index: usize, loaded: &Loaded, report: &Report) -> Vec<(usize, Span)> {
        let Some(parse) = &loaded.parse else { return Vec::new() };
        let settings = self.targets[index].settings.clone();
        let root = implied_root(&report.sources[loaded.file].path, module_name(parse));
        let found = imported_modules(parse).filter_map(|(name, range)| {
            let mut folders = settings.search_path.iter().chain([&root]);
            let on_path = folders.find_map(|folder| self.probe(folder, name, &settings));
            let beside = || {
                self.named
                    .get(name)
                    .copied()
                    .flatten()
                    .filter(|_| tyfam_library::Module::named(name).is_none())
            };
            Some((on_path.or_else(beside)?, Span::new(loaded.file, range.start, range.end)))
        });
        found.collect()
    }

    fn probe(&mut self, folder: &Path, module: &str, settings: &Arc<Settings>) -> Option<usize> {
        let stem = folder.join(module.replace('.', "/"));
        if let Some(&found) = self.probed.get(&stem) {
            return found;
        }
        let path =
            SUFFIXES.iter().map(|suffix| stem.with_extension(suffix)).find(|it| it.is_file());
        let found = path
            .map(|path| self.add(Target { input: Input::Path(path), settings: settings.clone() }));
        self.probed.insert(stem, found);
        found
    }
}

/// An imported file must hold the module that it was looked for as.
fn check_names(files: &[Loaded], report: &mut Report) {
    for &(imported, span) in files.iter().flat_map(|loaded| &loaded.imports) {
        let Loaded { file, parse: Some(parse), .. } = &files[imported] else { continue };
        let wanted = &report.sources[span.file].text[span.start as usize..span.end as usize];
        if module_name(parse) != wanted && parse.problems().is_empty() {
            let path = report.sources[*file].path.display();
            let message =
                format!("{path} holds the module `{}`, not `{wanted}`", module_name(parse));
            report.diagnostics.push(Diagnostic::error(codes::MODULE_NAME, span, message));
        }
    }
}
