//! Stopping a run, and the programs that it has started.

use std::io;
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// Lets another thread stop a run. Its report then means nothing. Clones stop the same runs.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<State>);

#[derive(Debug, Default)]
struct State {
    is_raised: AtomicBool,
    /// The programs that are running. Each leads a process group.
    children: Mutex<Vec<u32>>,
}

impl Interrupt {
    /// Ends every program that the run has started, with theirs. No further module or program starts.
    pub fn raise(&self) {
        self.0.is_raised.store(true, Ordering::SeqCst);
        self.with_children(|all| all.iter().copied().for_each(end_group));
    }

    /// Whether [`Interrupt::raise`] has been called.
    pub fn is_raised(&self) -> bool {
        self.0.is_raised.load(Ordering::SeqCst)
    }

    fn with_children<T>(&self, action: impl FnOnce(&mut Vec<u32>) -> T) -> T {
        action(&mut self.0.children.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Runs a program to its end, unless it is interrupted.
    pub(crate) fn run(&self, command: &mut Command) -> io::Result<ExitStatus> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut child = self.with_children(|all| {
            if self.is_raised() {
                return Err(io::Error::from(io::ErrorKind::Interrupted));
            }
            command.spawn().inspect(|it| all.push(it.id()))
        })?;
        let status = child.wait();
        self.with_children(|all| all.retain(|&it| it != child.id()));
        status
    }
}

#[cfg(unix)]
fn end_group(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(group) = leader.try_into().ok().and_then(Pid::from_raw) {
        let _ = kill_process_group(group, Signal::KILL);
    }
}

/// Elsewhere a console's interrupt reaches every program that shares the console.
#[cfg(not(unix))]
fn end_group(_: u32) {}
