//! From the paths that the user names to the modules to check.

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Span;
use tyfam_syntax::Extensions;

use crate::{Input, Options, Report, Status, cabal, read};

/// How a module is read. Its package decides, and then the command line.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) extensions: Extensions,
    /// Where imports are looked for, before the root that the module's name implies.
    pub(crate) search_path: Vec<PathBuf>,
    pub(crate) include_path: Vec<PathBuf>,
    pub(crate) preprocessor_options: Vec<String>,
    /// The packages whose versions it can ask for. Outside a package, those that come with GHC.
    pub(crate) packages: Option<Vec<(String, String)>>,
    /// Its package's dependencies that are neither bundled nor local.
    pub(crate) missing_packages: Vec<(String, Span)>,
}

impl Settings {
    pub(crate) fn switch(&mut self, flag: &str) -> Result<(), String> {
        let changed = self.extensions.with_flag(flag);
        self.extensions = changed.ok_or_else(|| format!("there is no extension `{flag}`"))?;
        Ok(())
    }

    pub(crate) fn follow(&mut self, options: &Options) -> Result<(), String> {
        self.search_path.extend_from_slice(&options.search_path);
        options.extensions.iter().try_for_each(|flag| self.switch(flag))
    }
}

/// A module to read.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub(crate) input: Input,
    pub(crate) settings: Arc<Settings>,
}

/// `path` without its `.` steps.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|step| *step != Component::CurDir).collect()
}

/// Finds the modules of files, folders and packages.
pub(crate) struct Walk<'a> {
    options: &'a Options,
    settings: Arc<Settings>,
    /// The modules of [`Options::package`].
    packaged: Vec<Target>,
    /// The folders visited, by their real paths, so that links cannot lead in circles.
    seen: FxHashSet<PathBuf>,
    pub(crate) targets: Vec<Target>,
    report: &'a mut Report,
}

impl<'a> Walk<'a> {
    /// `None`, and a failure in the report, if an option is wrong.
    pub(crate) fn new(options: &'a Options, report: &'a mut Report) -> Option<Walk<'a>> {
        let mut settings = Settings::default();
        settings.follow(options).map_err(|failure| report.failures.push(failure)).ok()?;
        let mut packaged = Vec::new();
        if let Some(path) = &options.package {
            let manifest = Some(path.clone()).filter(|it| cabal::is_manifest(it));
            let Some(manifest) = manifest.or_else(|| cabal::manifest(path)) else {
                report.failures.push(format!("there is no package at {}", path.display()));
                return None;
            };
            packaged = cabal::targets(&tidy(&manifest), options, report);
        }
        Some(Walk {
            options,
            settings: packaged.first().map_or(settings.into(), |first| first.settings.clone()),
            packaged,
            seen: FxHashSet::default(),
            targets: Vec::new(),
            report,
        })
    }

    /// Adds one module.
    pub(crate) fn file(&mut self, input: Input) {
        let listed = self.packaged.iter().find(|it| it.input.real_path() == input.real_path());
        let settings = listed.map_or(&self.settings, |it| &it.settings).clone();
        self.targets.push(Target { input, settings });
    }

    /// Adds a module, or all those of a folder, a package or a project.
    pub(crate) fn any(&mut self, input: &Input) {
        let before = self.targets.len() + self.seen.len();
        let path = match input {
            Input::Path(path) if path.is_dir() || cabal::is_manifest(path) => path,
            _ => return self.file(input.clone()),
        };
        let found = self.targets.len();
        if path.is_dir() {
            self.folder(path)
        } else {
            self.package(path)
        }
        let is_repeated = path.is_dir() && before == self.targets.len() + self.seen.len();
        if self.targets.len() == found && !is_repeated && self.report.status() == Status::Accepted {
            self.report
                .failures
                .push(format!("there are no Haskell modules in {}", path.display()));
        }
    }

    fn package(&mut self, manifest: &Path) {
        self.targets.extend(cabal::targets(&tidy(manifest), self.options, self.report));
    }

    fn folder(&mut self, folder: &Path) {
        if !folder.canonicalize().is_ok_and(|real| self.seen.insert(real)) {
            return;
        }
        if let Some(manifest) = cabal::manifest(folder) {
            return self.package(&manifest);
        }
        let listing =
            fs::read_dir(folder).and_then(|entries| entries.map(|it| Ok(it?.path())).collect());
        let mut paths: Vec<PathBuf> = match listing {
            Ok(paths) => paths,
            Err(error) => return self.report.failures.push(read::failure(folder, &error)),
        };
        paths.sort();
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with('.') || name == "dist-newstyle" {
                continue;
            }
            // A pipe or a device would never end; a broken link is reported when it is read.
            let is_readable = path.is_file() || !path.exists();
            if path.is_dir() {
                self.folder(&path);
            } else if is_readable && matches!(&*read::suffix(&path), "hs" | "lhs") {
                self.file(Input::Path(tidy(&path)));
            }
        }
    }
}
