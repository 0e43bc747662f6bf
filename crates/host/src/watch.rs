//! Learning from the system that a project's files have changed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use notify::event::{CreateKind, ModifyKind};
use notify::{
    Config, Event, EventKind, PollWatcher, RecommendedWatcher, RecursiveMode, Watcher as _,
};
use tyfam_engine::lock;
use tyfam_project::{SUFFIXES, is_manifest, is_project};
use tyfam_source::suffix;

/// For a system that has no notifications to give, or none left.
const POLLING_INTERVAL: Duration = Duration::from_millis(250);

/// How far below its project file a new package is looked for, as by `packages: libs/*`.
const GLOB_DEPTH: usize = 2;
/// Past this many folders at once, only those that a check has looked at are watched.
const MOST_FOLDERS: usize = 4000;

/// Something that has changed on disk.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// This file or folder was written, made or removed.
    Path(PathBuf),
    /// Anything may have.
    Unknown,
}

/// What the checks depend on, whether or not it is there, with every folder above.
type Relevant = Arc<Mutex<BTreeSet<PathBuf>>>;

/// Calls a function whenever a file changes that could change a result.
///
/// It watches folders and not files, since an editor may save by renaming a new file over the old.
pub struct Watcher {
    system: Option<Box<dyn notify::Watcher + Send>>,
    is_polling: bool,
    folders: BTreeSet<PathBuf>,
    relevant: Relevant,
    /// Folders that were removed or replaced, and whose watches went with them.
    lost: Relevant,
    /// Folders that have appeared. One may be empty, and get a module or a package later.
    appeared: Relevant,
    on_change: Arc<dyn Fn(Change) + Send + Sync>,
}

/// Whether a file that no check has looked for could be one of a project's. An editor's own files are not.
fn is_source(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
    !is_hidden && (SUFFIXES.contains(&suffix(path).trim_end_matches("-boot")) || is_manifest(path))
}

/// Whether a path is of a folder that is neither hidden nor a build's.
fn may_hold_sources(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str());
    let is_own = |name: &str| {
        !name.starts_with('.') && !["dist", "dist-newstyle", "node_modules"].contains(&name)
    };
    name.is_some_and(is_own) && path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir())
}

/// Adds the folders under `folder` where a module or a package could appear: all for `depth` levels, and
/// below that those whose names could be a part of a module's.
fn add_subfolders(folder: &Path, depth: usize, wanted: &mut BTreeSet<PathBuf>) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let is_module_part =
            entry.file_name().to_str().is_some_and(|name| name.starts_with(char::is_uppercase));
        let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
        if is_folder
            && (depth > 0 || is_module_part)
            && wanted.len() < MOST_FOLDERS
            && may_hold_sources(&entry.path())
        {
            add_subfolders(&entry.path(), depth.saturating_sub(1), wanted);
            wanted.insert(entry.path());
        }
    }
}

fn changes(event: &Event, relevant: &BTreeSet<PathBuf>) -> Vec<Change> {
    if event.need_rescan() {
        return vec![Change::Unknown];
    }
    if event.kind.is_access() {
        return Vec::new();
    }
    let is_new_folder = |path: &Path| match event.kind {
        EventKind::Create(CreateKind::File) => false,
        EventKind::Create(_) | EventKind::Modify(ModifyKind::Name(_)) => path.is_dir(),
        _ => false,
    };
    let concerns =
        |path: &&PathBuf| relevant.contains(*path) || is_source(path) || is_new_folder(path);
    event.paths.iter().filter(concerns).cloned().map(Change::Path).collect()
}

impl Watcher {
    /// It watches nothing yet. `on_change` is called on another thread.
    pub fn new(on_change: impl Fn(Change) + Send + Sync + 'static) -> Watcher {
        let mut watcher = Watcher {
            system: None,
            is_polling: false,
            folders: BTreeSet::new(),
            relevant: Relevant::default(),
            lost: Relevant::default(),
            appeared: Relevant::default(),
            on_change: Arc::new(on_change),
        };
        match RecommendedWatcher::new(watcher.handler(), Config::default()) {
            Ok(system) => watcher.system = Some(Box::new(system)),
            Err(_) => watcher.poll(),
        }
        watcher
    }

    fn handler(&self) -> impl Fn(notify::Result<Event>) + Send + 'static {
        let relevant = self.relevant.clone();
        let lost = self.lost.clone();
        let appeared = self.appeared.clone();
        let on_change = self.on_change.clone();
        move |event| {
            let Ok(event) = event else { return };
            if matches!(event.kind, EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_))) {
                let relevant = lock(&relevant);
                lock(&lost).extend(event.paths.iter().filter(|it| relevant.contains(*it)).cloned());
            }
            let changes = changes(&event, &lock(&relevant));
            for change in changes {
                if let Change::Path(path) = &change
                    && may_hold_sources(path)
                {
                    lock(&appeared).insert(path.clone());
                }
                on_change(change);
            }
        }
    }

    fn poll(&mut self) {
        let config = Config::default().with_poll_interval(POLLING_INTERVAL);
        self.system = PollWatcher::new(self.handler(), config).ok().map(|it| Box::new(it) as _);
        self.is_polling = true;
    }

    /// Also watches these paths, which have real folders. It says whether that took in a new folder, where
    /// a change since the check may have gone unseen.
    pub fn follow(&mut self, paths: &[PathBuf]) -> bool {
        let mut wanted = BTreeSet::new();
        for lost in std::mem::take(&mut *lock(&self.lost)) {
            let (gone, kept) = std::mem::take(&mut self.folders)
                .into_iter()
                .partition(|folder| folder.starts_with(&lost));
            self.folders = kept;
            let gone: BTreeSet<PathBuf> = gone;
            wanted.extend(gone.into_iter().filter(|folder| folder.is_dir()));
        }
        for folder in std::mem::take(&mut *lock(&self.appeared)) {
            add_subfolders(&folder, GLOB_DEPTH, &mut wanted);
            wanted.insert(folder);
        }
        for path in paths {
            match path.parent() {
                Some(folder) if is_project(path) && path.is_file() => {
                    add_subfolders(folder, GLOB_DEPTH, &mut wanted)
                }
                _ if path.extension().is_none() => add_subfolders(path, 0, &mut wanted),
                _ => {}
            }
            let nearest =
                path.ancestors().find(|step| self.folders.contains(*step) || step.is_dir());
            wanted.extend(nearest.map(Path::to_owned));
            let mut relevant = lock(&self.relevant);
            for step in path.ancestors() {
                if !relevant.insert(step.to_owned()) {
                    break;
                }
            }
        }
        self.watch(wanted)
    }

    fn watch(&mut self, mut wanted: BTreeSet<PathBuf>) -> bool {
        let mut has_grown = false;
        while let Some(folder) = wanted.pop_first() {
            let Some(system) = &mut self.system else { break };
            if self.folders.contains(&folder) {
                continue;
            }
            match system.watch(&folder, RecursiveMode::NonRecursive) {
                Ok(()) => has_grown |= self.folders.insert(folder),
                Err(error)
                    if matches!(error.kind, notify::ErrorKind::MaxFilesWatch)
                        && !self.is_polling =>
                {
                    self.poll();
                    wanted.append(&mut self.folders);
                    wanted.insert(folder);
                }
                Err(_) => {}
            }
        }
        has_grown
    }
}
