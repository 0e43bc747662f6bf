//! Leaving no program running when tyfam is told to stop.

use tyfam_driver::Interrupt;

/// Raises the interrupt that `current` gives on a signal to stop, and then dies of that signal.
#[cfg(unix)]
pub(crate) fn forward(current: impl Fn() -> Interrupt + Send + 'static) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])
    else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            // Holding this keeps the run from reporting the end of its programs as their failure.
            let _silence = (std::io::stdout().lock(), std::io::stderr().lock());
            current().raise();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

/// A console's interrupt already reaches every program that shares the console.
#[cfg(not(unix))]
pub(crate) fn forward(_: impl Fn() -> Interrupt) {}
