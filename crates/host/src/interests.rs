//! Which paths the checks depend on, so that a change to one is traced to what it affects.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::FileId;

/// What depends on one path.
#[derive(Debug, Default)]
pub(crate) struct Interest {
    /// The modules that are read from it: one for each home that has it.
    pub(crate) modules: Vec<FileId>,
    /// Whether it was a file when those were planned.
    was_file: bool,
    /// The modules whose preprocessing looked at it.
    includers: Vec<FileId>,
    /// Whether the plan depends on it.
    is_planned_from: bool,
}

/// Paths by their real folders, since that is how the system reports changes.
#[derive(Debug, Default)]
pub(crate) struct RealFolders(FxHashMap<PathBuf, PathBuf>);

impl RealFolders {
    /// `path` with no link or `..` before its last step. It need not exist.
    pub(crate) fn resolve(&mut self, path: &Path) -> PathBuf {
        let Some((folder, name)) = path.parent().zip(path.file_name()) else {
            return tyfam_project::real_path(path);
        };
        if let Some(real) = self.0.get(folder) {
            return real.join(name);
        }
        let real =
            Path::new(".").join(folder).canonicalize().unwrap_or_else(|_| self.resolve(folder));
        let resolved = real.join(name);
        self.0.insert(folder.to_owned(), real);
        resolved
    }
}

/// All that has been looked at under one plan, whether or not it is there.
#[derive(Debug, Default)]
pub(crate) struct Interests {
    by_path: FxHashMap<PathBuf, Interest>,
    folders: RealFolders,
    /// The paths that no watcher has been told of.
    unwatched: Vec<PathBuf>,
}

impl Interests {
    /// The entry of the file that `path` leads to. Pointing a link elsewhere changes the plan.
    fn entry(&mut self, path: &Path) -> &mut Interest {
        let mut path = self.folders.resolve(path);
        if path.is_symlink() {
            let target = tyfam_project::real_path(&path);
            self.at(path).is_planned_from = true;
            path = target;
        }
        self.at(path)
    }

    fn at(&mut self, path: PathBuf) -> &mut Interest {
        self.by_path.entry(path).or_insert_with_key(|path| {
            self.unwatched.push(path.clone());
            Interest::default()
        })
    }

    pub(crate) fn add_module(&mut self, path: &Path, file: FileId) {
        let interest = self.entry(path);
        interest.modules.push(file);
        interest.was_file = path.is_file();
    }

    pub(crate) fn add_header(&mut self, path: &Path, includer: FileId) {
        let includers = &mut self.entry(path).includers;
        if let Err(position) = includers.binary_search(&includer) {
            includers.insert(position, includer);
        }
    }

    pub(crate) fn add_to_plan(&mut self, path: &Path) {
        self.entry(path).is_planned_from = true;
    }

    /// What depends on a real path.
    pub(crate) fn get(&self, path: &Path) -> Option<&Interest> {
        self.by_path.get(path)
    }

    /// The files to read again after a change to `path`, unless the change may alter the plan.
    pub(crate) fn affected(&self, path: &Path) -> Option<Vec<FileId>> {
        let path = RealFolders::default().resolve(path);
        let interest = self.get(&path)?;
        let has_come_or_gone = !interest.modules.is_empty() && interest.was_file != path.is_file();
        if interest.is_planned_from || has_come_or_gone || path.is_symlink() {
            return None;
        }
        Some([&interest.modules[..], &interest.includers].concat())
    }

    pub(crate) fn take_unwatched(&mut self) -> Vec<PathBuf> {
        std::mem::take(&mut self.unwatched)
    }
}
