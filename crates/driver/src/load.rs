//! Reads and parses modules and all that they import, in parallel.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_hir::{Request, module_name, requests};
use tyfam_interface::{ModuleName, Names};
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
    /// Its module. No two files have the same.
    pub(crate) identity: ModuleName,
    /// The imports that were found, in order of position.
    pub(crate) imports: Vec<Import>,
    /// Whether it is the run's only file.
    pub(crate) is_alone: bool,
}

impl Loaded {
    /// The files that it imports.
    pub(crate) fn needs(&self) -> impl Iterator<Item = usize> {
        self.imports.iter().filter_map(|import| match import.provider {
            Provider::Source(index) => Some(index),
            Provider::Installed => None,
        })
    }
}

/// An import, and the module that it means.
pub(crate) struct Import {
    /// Where the module's name is.
    pub(crate) span: Span,
    pub(crate) identity: ModuleName,
    pub(crate) provider: Provider,
}

/// Where a module's interface comes from.
#[derive(Clone, Copy)]
pub(crate) enum Provider {
    /// The file at this place in the graph.
    Source(usize),
    Installed,
}

/// The files of a run. The first `roots` were asked for, and the rest are imported.
pub(crate) struct Graph {
    pub(crate) files: Vec<Loaded>,
    pub(crate) roots: usize,
    /// Each file after those that it imports. One that closes a cycle has lost its tree and its imports.
    pub(crate) order: Vec<usize>,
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

pub(crate) fn load(roots: Vec<Target>, mode: Mode, names: &Names, report: &mut Report) -> Graph {
    let mut loader = Loader::default();
    roots.into_iter().for_each(|target| _ = loader.add(target));
    let roots = loader.targets.len();
    let mut files: Vec<Loaded> = Vec::new();
    let mut identities = FxHashSet::default();
    while files.len() < loader.targets.len() {
        let wave = files.len()..loader.targets.len();
        let mode = if wave.start == 0 { mode } else { Mode::Module };
        files.extend(read_all(
            &loader.targets[wave.clone()],
            mode,
            (names, &mut identities),
            report,
        ));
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
            files[index].imports = loader.imports(index, &files[index], names, report);
        }
    }
    for index in 0..files.len() {
        files[index].is_alone = files.len() == 1;
        for position in 0..files[index].imports.len() {
            if let Provider::Source(imported) = files[index].imports[position].provider {
                files[index].imports[position].identity = files[imported].identity;
            }
        }
    }
    check_names(&files, report);
    let order = dependency_order(&mut files, report);
    Graph { files, roots, order }
}

fn read_all(
    targets: &[Target],
    mode: Mode,
    (names, identities): (&Names, &mut FxHashSet<ModuleName>),
    report: &mut Report,
) -> Vec<Loaded> {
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
        let (file, name) = (report.sources.add(source), parse.as_ref().map_or("Main", module_name));
        // Loose files may hold many modules of one name, such as `Main`.
        let mut identity = names.module("main", name);
        if !identities.insert(identity) {
            identity = names.module(&format!("main-{}", file.0), name);
        }
        Loaded {
            file,
            identity,
            is_alone: false,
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

    fn imports(
        &mut self,
        index: usize,
        loaded: &Loaded,
        names: &Names,
        report: &Report,
    ) -> Vec<Import> {
        let Some(parse) = &loaded.parse else { return Vec::new() };
        let settings = self.targets[index].settings.clone();
        let root = implied_root(&report.sources[loaded.file].path, module_name(parse));
        let found =
            requests(parse).into_iter().filter_map(|Request { module, package, range, .. }| {
                let span = Span::new(loaded.file, range.start, range.end);
                let bundled = tyfam_bundled::locate(module, package);
                if range.is_empty() || package.is_some() && bundled.is_some() {
                    return bundled.map(|(unit, module)| Import {
                        span,
                        identity: names.module(unit, module),
                        provider: Provider::Installed,
                    });
                }
                let mut folders = settings.search_path.iter().chain([&root]);
                match (folders.find_map(|folder| self.probe(folder, module, &settings)), bundled) {
                    (None, Some((unit, module))) => Some(Import {
                        span,
                        identity: names.module(unit, module),
                        provider: Provider::Installed,
                    }),
                    // A file's identity is known only once it is read.
                    (on_path, _) => {
                        let index =
                            on_path.or_else(|| self.named.get(module).copied().flatten())?;
                        Some(Import {
                            span,
                            identity: loaded.identity,
                            provider: Provider::Source(index),
                        })
                    }
                }
            });
        let mut imports: Vec<Import> = found.collect();
        imports.sort_by_key(|import| import.span.start);
        imports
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
    for &Import { span, provider, .. } in files.iter().flat_map(|loaded| &loaded.imports) {
        let Provider::Source(imported) = provider else { continue };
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

/// Each file after those that it imports. An import that closes a cycle is reported, and its file is
/// then left unchecked.
fn dependency_order(files: &mut [Loaded], report: &mut Report) -> Vec<usize> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Open,
        Done,
    }
    let mut states = vec![State::New; files.len()];
    let (mut order, mut closing) = (Vec::new(), Vec::new());
    for root in 0..files.len() {
        let mut path = Vec::from_iter((states[root] == State::New).then_some((root, 0)));
        while let Some((index, followed)) = path.pop() {
            let Some(import) = files[index].imports.get(followed) else {
                states[index] = State::Done;
                order.push(index);
                continue;
            };
            states[index] = State::Open;
            path.push((index, followed + 1));
            let Provider::Source(next) = import.provider else { continue };
            match states[next] {
                State::New => path.push((next, 0)),
                State::Open => {
                    let cycle =
                        path.iter().map(|it| it.0).skip_while(|&it| it != next).chain([next]);
                    let names: Vec<&str> =
                        cycle.filter_map(|it| files[it].parse.as_ref()).map(module_name).collect();
                    let message = format!("these imports form a cycle: {}", names.join(" → "));
                    report.diagnostics.push(Diagnostic::error(
                        codes::IMPORT_CYCLE,
                        import.span,
                        message,
                    ));
                    closing.push(index);
                }
                State::Done => {}
            }
        }
    }
    for index in closing {
        (files[index].parse, files[index].imports) = (None, Vec::new());
    }
    order
}
