//! One line on a terminal that says how far a long run has come.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use tyfam_driver::{Options, Progress, printable};

use crate::output::to_stderr;

/// A shorter run shows nothing.
const FIRST: Duration = Duration::from_millis(400);
const INTERVAL: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

/// Shows the progress of `run`, and erases it afterwards.
pub(crate) fn shown<T>(options: &Options, run: impl FnOnce(&Options) -> T) -> T {
    let (sender, receiver) = channel::<Progress>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (mut line, mut due) = ("reading".to_owned(), Instant::now() + FIRST);
            let mut erase = "";
            loop {
                match receiver.recv_timeout(due.saturating_duration_since(Instant::now())) {
                    Ok(it) => line = format!("[{} of {}] {:.60}", it.done + 1, it.total, it.module),
                    Err(RecvTimeoutError::Timeout) => {
                        to_stderr(&format!("{ERASE_LINE}{}", printable(&line)));
                        (erase, due) = (ERASE_LINE, Instant::now() + INTERVAL);
                    }
                    Err(RecvTimeoutError::Disconnected) => return to_stderr(erase),
                }
            }
        });
        let mut options = options.clone();
        options.progress = Some(sender);
        run(&options)
    })
}
