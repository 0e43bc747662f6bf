//! Leaving no program running when tyfam is told to stop.

use tyfam_driver::Interrupt;

/// Raises `interrupt` on a signal to stop, and then dies of that signal.
#[cfg(unix)]
pub(crate) fn forward(interrupt: Interrupt) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])
    else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            // Holding this keeps the run from reporting the end of its programs as their failure.
            let _silence = (std::io::stdout().lock(), std::io::stderr().lock());
            interrupt.raise();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

/// A console's interrupt already reaches every program that shares the console.
#[cfg(not(unix))]
pub(crate) fn forward(_: Interrupt) {}
