//! Learning from the system that a run's files have changed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use notify::event::{CreateKind, ModifyKind};
use notify::{
    Config, Event, EventKind, PollWatcher, RecommendedWatcher, RecursiveMode, Watcher as _,
};
use tyfam_project::{SUFFIXES, is_manifest, real_path};
use tyfam_source::suffix;

use crate::report::Report;
use crate::toolchain::lock;

/// For a system that has no notifications to give, or none left.
const POLLING_INTERVAL: Duration = Duration::from_millis(250);

/// What a run depended on, whether or not it is there, with every folder above.
type Relevant = Arc<Mutex<BTreeSet<PathBuf>>>;

/// Calls a function whenever a file changes that could change a report.
///
/// It watches folders and not files, since an editor may save by renaming a new file over the old.
#[doc(hidden)]
pub struct Watcher {
    system: Option<Box<dyn notify::Watcher + Send>>,
    is_polling: bool,
    folders: BTreeSet<PathBuf>,
    relevant: Relevant,
    /// Folders that were removed or replaced, and whose watches went with them.
    lost: Relevant,
    on_change: Arc<dyn Fn() + Send + Sync>,
}

/// Whether a file that no run has looked for could be one of a project's. An editor's own files are not.
fn is_source(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
    !is_hidden && (SUFFIXES.contains(&suffix(path).trim_end_matches("-boot")) || is_manifest(path))
}

fn matters(event: &Event, relevant: &BTreeSet<PathBuf>) -> bool {
    let is_new_folder = |path: &Path| match event.kind {
        EventKind::Create(CreateKind::File) => false,
        EventKind::Create(_) | EventKind::Modify(ModifyKind::Name(_)) => path.is_dir(),
        _ => false,
    };
    let concerns =
        |path: &PathBuf| relevant.contains(path) || is_source(path) || is_new_folder(path);
    event.need_rescan() || !event.kind.is_access() && event.paths.iter().any(concerns)
}

impl Watcher {
    /// It watches nothing yet. `on_change` is called on another thread.
    pub fn new(on_change: impl Fn() + Send + Sync + 'static) -> Watcher {
        let (folders, relevant, lost) = Default::default();
        let mut watcher = Watcher {
            system: None,
            is_polling: false,
            folders,
            relevant,
            lost,
            on_change: Arc::new(on_change),
        };
        match RecommendedWatcher::new(watcher.handler(), Config::default()) {
            Ok(system) => watcher.system = Some(Box::new(system)),
            Err(_) => watcher.poll(),
        }
        watcher
    }

    fn handler(&self) -> impl Fn(notify::Result<Event>) + Send + 'static {
        let (relevant, lost, on_change) =
            (self.relevant.clone(), self.lost.clone(), self.on_change.clone());
        move |event| {
            let Ok(event) = event else { return };
            if matches!(event.kind, EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_))) {
                let relevant = lock(&relevant);
                lock(&lost).extend(event.paths.iter().filter(|it| relevant.contains(*it)).cloned());
            }
            if matters(&event, &lock(&relevant)) {
                on_change();
            }
        }
    }

    fn poll(&mut self) {
        let config = Config::default().with_poll_interval(POLLING_INTERVAL);
        self.system = PollWatcher::new(self.handler(), config).ok().map(|it| Box::new(it) as _);
        (self.is_polling, self.folders) = (true, BTreeSet::new());
    }

    /// Also watches all that `report` depends on. It says whether that took in a new folder, where a
    /// change since the run may have gone unseen.
    pub fn follow(&mut self, report: &Report) -> bool {
        for path in std::mem::take(&mut *lock(&self.lost)) {
            self.folders.retain(|it| !it.starts_with(&path));
        }
        let mut wanted = BTreeSet::new();
        for path in report.paths().chain(&report.consulted) {
            let written = crate::external::absolute(path);
            // A link and its target can each change.
            let target = written.is_symlink().then(|| real_path(path));
            for path in [written].into_iter().chain(target) {
                wanted.extend(
                    path.ancestors()
                        .find(|it| self.folders.contains(*it) || it.is_dir())
                        .map(Path::to_owned),
                );
                let mut relevant = lock(&self.relevant);
                let _ = path.ancestors().all(|it| relevant.insert(it.to_owned()));
            }
        }
        let mut has_grown = false;
        for folder in wanted {
            let (Some(system), false) = (self.system.as_mut(), self.folders.contains(&folder))
            else {
                continue;
            };
            match system.watch(&folder, RecursiveMode::NonRecursive) {
                Ok(()) => has_grown |= self.folders.insert(folder),
                Err(error)
                    if matches!(error.kind, notify::ErrorKind::MaxFilesWatch)
                        && !self.is_polling =>
                {
                    self.poll();
                    return self.follow(report);
                }
                Err(_) => {}
            }
        }
        has_grown
    }
}
