//! The clock and the processors.
//!
//! Linux often queues a new or woken thread behind the one that caused it, though another core is idle,
//! above all in a virtual machine. It corrects that after some milliseconds, which is much of a run. So
//! the busy thread gives way once, and the other moves itself. Neither stays pinned.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use tyfam_engine::{Core, Machine};

/// The computer that this process runs on.
#[derive(Debug)]
pub(crate) struct Computer {
    start: Instant,
    /// Finding out reads several files, so it waits until a thread is wanted.
    threads: OnceLock<usize>,
}

impl Computer {
    pub(crate) fn new() -> Computer {
        Computer { start: Instant::now(), threads: OnceLock::new() }
    }
}

impl Machine for Computer {
    fn now(&self) -> Duration {
        self.start.elapsed()
    }

    /// The variable is the one that Rust programs have made customary.
    fn threads(&self) -> usize {
        *self.threads.get_or_init(|| {
            let chosen = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok());
            let available = || std::thread::available_parallelism().map_or(1, usize::from);
            chosen.filter(|&count| count > 0).unwrap_or_else(available)
        })
    }

    #[cfg(target_os = "linux")]
    fn core(&self) -> Core {
        Core(rustix::thread::sched_getcpu())
    }

    #[cfg(target_os = "linux")]
    fn vacate(&self, Core(core): Core) {
        use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};
        if self.core() != Core(core) || core >= CpuSet::MAX_CPU {
            return;
        }
        let Ok(allowed) = sched_getaffinity(None) else { return };
        let mut others = allowed;
        others.unset(core);
        if sched_setaffinity(None, &others).is_ok() {
            let _ = sched_setaffinity(None, &allowed);
        }
    }

    #[cfg(not(target_os = "linux"))]
    fn vacate(&self, _: Core) {}
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_thread_that_has_moved_may_still_use_every_core() {
        let allowed = || rustix::thread::sched_getaffinity(None).unwrap();
        let before = allowed();
        let computer = Computer::new();
        computer.vacate(computer.core());
        assert!(allowed() == before);
    }
}
