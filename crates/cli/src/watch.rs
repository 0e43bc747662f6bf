//! `check --watch`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;
use std::time::Duration;

use tyfam_driver::{Format, Input, Options, Report, Status, Task, Workspace};
use tyfam_host::{Change, Watcher};

use crate::arguments::Flags;
use crate::output::{complain, show, to_stderr};

/// A save or a checkout is several changes in a row, so a check waits for a pause as long as this.
const PAUSE: Duration = Duration::from_millis(30);
/// How many changes it waits out, of files that never rest.
const MOST_AWAITED: usize = 1000;

/// Whether two reports say the same, however much work each took.
fn say_the_same(one: &Report, other: &Report) -> bool {
    one.render(Format::Json) == other.render(Format::Json) && one.paths().eq(other.paths())
}

/// Checks whenever a file changes, until the process is interrupted.
pub(crate) fn watch(paths: &[PathBuf], options: Options, flags: &Flags) -> Status {
    if paths.iter().any(|path| path == Path::new("-")) {
        complain("error", "standard input cannot be watched");
        return Status::Unusable;
    }
    let inputs: Vec<Input> = paths.iter().cloned().map(Input::Path).collect();
    let (sender, changes) = channel();
    let mut watcher = Watcher::new(move |change| _ = sender.send(change));
    let mut workspace = Workspace::new(options);
    let mut report = workspace.check(&inputs);
    loop {
        // A change in a folder that was not watched yet may have gone unseen.
        while watcher.follow(&workspace.take_unwatched()) {
            let again = workspace.check_after(&[Change::Unknown]);
            // The first has the timings of the real work.
            if !say_the_same(&again, &report) {
                report = again;
            }
        }
        show(&report, &Task::Check, flags);
        workspace.save();
        to_stderr("watching for changes; Ctrl-C stops\n");
        let Ok(first) = changes.recv() else { return report.status() };
        let more = std::iter::from_fn(|| changes.recv_timeout(PAUSE).ok()).take(MOST_AWAITED);
        let batch = BTreeSet::from_iter(more.chain([first]));
        to_stderr("\n");
        report = workspace.check_after(&Vec::from_iter(batch));
    }
}
