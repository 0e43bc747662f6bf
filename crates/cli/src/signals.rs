//! Leaving no program running when tyfam is told to stop.

use tyfam_driver::Interrupt;

/// The signals that this process was started to ignore, as under `nohup`: bit 0 is signal 1. Only a
/// system with Linux's `/proc` tells.
#[cfg(unix)]
fn ignored_signals() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|it| u64::from_str_radix(it.trim(), 16).ok()).unwrap_or(0)
}

/// Raises `interrupt` on a signal to stop, and then dies of that signal. One that is ignored stays so.
#[cfg(unix)]
pub(crate) fn forward(interrupt: Interrupt) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let ignored = ignored_signals();
    let heeded =
        [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(|it| ignored >> (it - 1) & 1 == 0);
    let Ok(mut signals) = signal_hook::iterator::Signals::new(heeded) else { return };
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
