//! The clock and the processors, and stopping work from another thread.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A processor core.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Core(pub usize);

/// What the scheduler needs of a computer. The defaults are those of one with a single core and no clock.
pub trait Machine: Sync {
    /// The time since some fixed moment.
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    /// How many threads may run at once. It is asked only when there is work for a second.
    fn threads(&self) -> usize {
        1
    }

    /// The core that this thread is on.
    fn core(&self) -> Core {
        Core::default()
    }

    /// Moves this thread to another core, if it is on this one.
    fn vacate(&self, _core: Core) {}
}

/// Says whether a check's results are still wanted. The default always says that they are.
#[derive(Clone, Default)]
pub struct Cancellation(Option<Arc<dyn Fn() -> bool + Send + Sync>>);

impl Cancellation {
    /// One that is raised when `is_raised` holds. Once that has held, it must go on holding.
    pub fn when(is_raised: impl Fn() -> bool + Send + Sync + 'static) -> Cancellation {
        Cancellation(Some(Arc::new(is_raised)))
    }

    /// Whether work should stop.
    pub fn is_raised(&self) -> bool {
        self.0.as_ref().is_some_and(|is_raised| is_raised())
    }
}

impl fmt::Debug for Cancellation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cancellation").field(&self.is_raised()).finish()
    }
}

/// Locks a mutex, even after a panic in one module's check: the other modules go on.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
