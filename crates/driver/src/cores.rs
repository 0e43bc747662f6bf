//! Keeping the threads of a run on separate cores.
//!
//! Linux often queues a new or woken thread behind the one that caused it, though another core is idle,
//! above all in a virtual machine. It corrects that after some milliseconds, which is much of a run. So
//! the busy thread gives way once, and the other moves itself. Neither stays pinned.

/// A processor core.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Core(usize);

#[cfg(target_os = "linux")]
impl Core {
    /// The one that this thread is on.
    pub(crate) fn current() -> Core {
        Core(rustix::thread::sched_getcpu())
    }

    /// Moves this thread to another core, if it is on this one and may use another.
    pub(crate) fn vacate(self) {
        use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};
        if Core::current() != self || self.0 >= CpuSet::MAX_CPU {
            return;
        }
        let Ok(allowed) = sched_getaffinity(None) else { return };
        let mut others = allowed;
        others.unset(self.0);
        if sched_setaffinity(None, &others).is_ok() {
            let _ = sched_setaffinity(None, &allowed);
        }
    }
}

#[cfg(not(target_os = "linux"))]
impl Core {
    pub(crate) fn current() -> Core {
        Core(0)
    }

    pub(crate) fn vacate(self) {}
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_thread_that_has_moved_may_still_use_every_core() {
        let allowed = || rustix::thread::sched_getaffinity(None).unwrap();
        let before = allowed();
        Core::current().vacate();
        assert!(allowed() == before);
    }
}
