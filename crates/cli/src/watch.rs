//! `check --watch`.

use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;
use std::time::Duration;

use tyfam_driver::{Format, Input, Options, Status, Task, Watcher, Workspace};

use crate::arguments::Flags;
use crate::output::{complain, show, to_stderr};

/// A save or a checkout is several changes in a row, so a check waits for a pause as long as this.
const PAUSE: Duration = Duration::from_millis(30);
/// How many changes it waits out, of files that never rest.
const MOST_AWAITED: usize = 1000;

/// Checks whenever a file changes, until the process is interrupted.
pub(crate) fn watch(paths: &[PathBuf], options: Options, flags: &Flags) -> Status {
    if paths.iter().any(|path| path == Path::new("-")) {
        complain("error", "standard input cannot be watched");
        return Status::Unusable;
    }
    let inputs: Vec<Input> = paths.iter().cloned().map(Input::Path).collect();
    let (sender, changes) = channel();
    let (mut workspace, mut watcher) =
        (Workspace::new(options), Watcher::new(move || _ = sender.send(())));
    loop {
        let mut report = workspace.check(&inputs);
        while watcher.follow(&report) {
            let again = workspace.check(&inputs);
            // The first has the timings of the real work.
            if (again.render(Format::Json), again.summary())
                == (report.render(Format::Json), report.summary())
            {
                break;
            }
            report = again;
        }
        show(&report, &Task::Check, flags);
        to_stderr("watching for changes; Ctrl-C stops\n");
        if changes.recv().is_err() {
            return report.status();
        }
        let _ = (0..MOST_AWAITED).all(|_| changes.recv_timeout(PAUSE).is_ok());
        to_stderr("\n");
    }
}
