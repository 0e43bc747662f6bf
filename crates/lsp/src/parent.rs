//! Ending with the process that started the server.

/// Calls `on_end` on another thread once a process has ended. One that cannot be seen now, as from inside a
/// container, is not watched.
#[cfg(unix)]
pub(crate) fn watch(process: i64, on_end: impl FnOnce() + Send + 'static) {
    use rustix::process::{Pid, test_kill_process};

    const INTERVAL: std::time::Duration = std::time::Duration::from_secs(1);
    let Some(id) = i32::try_from(process).ok().filter(|&id| id > 0).and_then(Pid::from_raw) else {
        return;
    };
    let is_there = move || test_kill_process(id) != Err(rustix::io::Errno::SRCH);
    if is_there() {
        std::thread::spawn(move || {
            while is_there() {
                std::thread::sleep(INTERVAL);
            }
            on_end();
        });
    }
}

/// Elsewhere the server ends only with its input.
#[cfg(not(unix))]
pub(crate) fn watch(_: i64, _: impl FnOnce() + Send + 'static) {}
