//! `check --watch`. Polling a few hundred files is cheap, and works on every file system.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use tyfam_driver::{Options, Status, Task};

use crate::arguments::Flags;
use crate::output::{complain, to_stderr};

const INTERVAL: Duration = Duration::from_millis(150);

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// The Haskell files in a folder, so that a new one is noticed and an editor's own files are not.
fn listing(folder: &Path) -> BTreeSet<PathBuf> {
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let is_haskell = |path: &PathBuf| path.extension().is_some_and(|it| it == "hs" || it == "lhs");
    entries.map(|entry| entry.path()).filter(is_haskell).collect()
}

/// Checks whenever a file changes, until the process is interrupted.
pub(crate) fn watch(paths: &[PathBuf], options: &Options, flags: &Flags) -> Status {
    if paths.iter().any(|path| path == Path::new("-")) {
        complain("error", "standard input cannot be watched");
        return Status::Unusable;
    }
    loop {
        let started = SystemTime::now();
        let Some((_, report)) = crate::run(&Task::Check, paths, options, flags) else {
            return Status::Unusable;
        };
        let files: Vec<&PathBuf> = report.paths().collect();
        let parents = files.iter().filter_map(|file| file.parent());
        let folders: BTreeSet<&Path> = parents.chain(paths.iter().map(PathBuf::as_path)).collect();
        let snapshot = || {
            let stamps: Vec<_> = files.iter().map(|file| stamp(file)).collect();
            (stamps, folders.iter().map(|folder| listing(folder)).collect::<Vec<_>>())
        };
        let before = snapshot();
        let during = started..SystemTime::now();
        let is_stale = before.0.iter().flatten().any(|(saved, _)| during.contains(saved));
        to_stderr("watching for changes; Ctrl-C stops\n");
        while !is_stale && snapshot() == before {
            std::thread::sleep(INTERVAL);
        }
        to_stderr("\n");
    }
}
