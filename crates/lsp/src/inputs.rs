//! What is checked around the open files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use tyfam_host::{Input, Workspace};
use tyfam_project::{package_files, project_file};
use tyfam_source::suffix;

/// A folder with more entries than this under it is someone's home, and not a project without a package.
const MAX_ENTRIES: usize = 2000;

/// Paths are real paths.
#[derive(Default)]
pub(crate) struct Inputs {
    /// The client's folders.
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) open: BTreeSet<PathBuf>,
    /// Whether the folders count even where no file is open.
    pub(crate) takes_in_folders: bool,
}

/// How many Haskell files are under a folder, unless it is too large.
fn count_modules(folder: &Path) -> Option<usize> {
    let mut pending = vec![folder.to_owned()];
    let mut count = 0;
    let mut modules = 0;
    while let Some(folder) = pending.pop() {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            count += 1;
            if count > MAX_ENTRIES {
                return None;
            }
            let is_skipped = entry
                .file_name()
                .to_str()
                .is_none_or(|name| name.starts_with('.') || name == "dist-newstyle");
            modules += usize::from(!is_skipped && ["hs", "lhs"].contains(&&*suffix(&entry.path())));
            if !is_skipped && entry.path().is_dir() {
                pending.push(entry.path());
            }
        }
    }
    Some(modules)
}

impl Inputs {
    /// The open files, after the folders that are checked whole, such as one with an open file outside any
    /// package. `workspace` must have planned them.
    pub(crate) fn with_loose_folders(&self, workspace: &Workspace) -> Vec<Input> {
        let is_loose = |path: &&PathBuf| {
            let files = workspace.files_at(path);
            path.is_file()
                && files.first().is_some_and(|&file| workspace.component_of(file).is_none())
        };
        let loose = Vec::from_iter(self.open.iter().filter(is_loose));
        let is_wanted = |folder: &&PathBuf| {
            let has_loose = loose.iter().any(|path| path.starts_with(folder));
            if !has_loose && !self.takes_in_folders {
                return false;
            }
            match package_files(folder).is_empty() && project_file(folder).is_none() {
                true => count_modules(folder).is_some_and(|count| count > 0),
                false => self.takes_in_folders,
            }
        };
        let folders = BTreeSet::from_iter(self.folders.iter().filter(is_wanted));
        folders.into_iter().chain(&self.open).cloned().map(Input::Path).collect()
    }

    /// Whether the same modules are checked with `path` open as without: a package lists it, and another
    /// file of its component is open.
    pub(crate) fn is_covered(&self, path: &Path, workspace: &Workspace) -> bool {
        let component = |path: &Path| workspace.component_of(*workspace.files_at(path).first()?);
        let graph = workspace.engine().modules().graph();
        let files = workspace.files_at(path);
        let is_listed =
            files.iter().filter_map(|&file| graph.of_file(file)).any(|id| graph[id].is_listed);
        let own = component(path);
        is_listed && self.open.iter().any(|other| other != path && component(other) == own)
    }
}
