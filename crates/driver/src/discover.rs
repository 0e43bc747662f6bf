//! From the paths that the user names to the modules to check.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use tyfam_syntax::Extensions;

use crate::{Input, Options, Report, read};

/// How a module is read. Its package decides, or else the command line.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) extensions: Extensions,
    /// Where imports are looked for, each folder with the settings for what is found there, or
    /// `None` for these same ones.
    pub(crate) search_path: Vec<(PathBuf, Option<Arc<Settings>>)>,
}

impl Settings {
    pub(crate) fn of(options: &Options) -> Result<Settings, String> {
        let mut extensions = Extensions::default();
        for flag in &options.extensions {
            extensions = extensions
                .with_flag(flag)
                .ok_or_else(|| format!("there is no extension `{flag}`"))?;
        }
        let search_path = options.search_path.iter().map(|folder| (folder.clone(), None)).collect();
        Ok(Settings { extensions, search_path })
    }
}

/// A module to read.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub(crate) input: Input,
    pub(crate) settings: Arc<Settings>,
}

/// The modules of `inputs`, where a folder stands for all that are in it.
pub(crate) fn targets(
    inputs: &[Input],
    settings: &Arc<Settings>,
    report: &mut Report,
) -> Vec<Target> {
    let mut targets = Vec::new();
    for input in inputs {
        match input {
            Input::Path(folder) if folder.is_dir() => {
                let mut walk =
                    Walk { settings, seen: FxHashSet::default(), targets: Vec::new(), report };
                walk.folder(folder);
                if walk.targets.is_empty() && walk.report.status() == crate::Status::Accepted {
                    walk.report
                        .failures
                        .push(format!("there are no Haskell files in {}", folder.display()));
                }
                targets.append(&mut walk.targets);
            }
            _ => targets.push(Target { input: input.clone(), settings: settings.clone() }),
        }
    }
    targets
}

struct Walk<'a> {
    settings: &'a Arc<Settings>,
    /// The folders visited, by their real paths, so that links cannot lead in circles.
    seen: FxHashSet<PathBuf>,
    targets: Vec<Target>,
    report: &'a mut Report,
}

impl Walk<'_> {
    fn folder(&mut self, folder: &Path) {
        let listing = folder.canonicalize().and_then(|real| match self.seen.insert(real) {
            true => fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect(),
            false => Ok(Vec::new()),
        });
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
            if path.is_dir() {
                self.folder(&path);
            } else if name.ends_with(".hs") || name.ends_with(".lhs") {
                let input = Input::Path(path.strip_prefix(".").unwrap_or(&path).to_owned());
                self.targets.push(Target { input, settings: self.settings.clone() });
            }
        }
    }
}
