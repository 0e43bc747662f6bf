//! Stopping a run, and the programs that it has started.

use std::io;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Arc, Mutex, MutexGuard};

use tyfam_engine::lock;

/// Lets another thread stop a run. Its report then means nothing. Clones stop the same runs.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    own: Arc<Mutex<State>>,
    /// The state of the one that it is within.
    outer: Option<Arc<Mutex<State>>>,
}

#[derive(Debug, Default)]
struct State {
    is_raised: bool,
    /// The programs that are running. Each leads a process group.
    children: Vec<u32>,
}

impl Interrupt {
    /// Ends every program that the run has started, with theirs. No further module or program starts.
    pub fn raise(&self) {
        let mut state = lock(&self.own);
        state.is_raised = true;
        state.children.iter().copied().for_each(end_group);
    }

    /// Whether [`Interrupt::raise`] has been called.
    pub fn is_raised(&self) -> bool {
        self.states().any(|it| it.is_raised)
    }

    /// One that stops a run when either this or `outer` is raised.
    pub(crate) fn within(&self, outer: Option<&Interrupt>) -> Interrupt {
        Interrupt { own: self.own.clone(), outer: outer.map(|outer| outer.own.clone()) }
    }

    fn states(&self) -> impl Iterator<Item = MutexGuard<'_, State>> {
        [&self.own].into_iter().chain(&self.outer).map(|it| lock(it))
    }

    /// Starts a program that this can end, with all that the program starts.
    pub(crate) fn spawn(&self, command: &mut Command) -> io::Result<Child> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let states: Vec<_> = self.states().collect();
        if states.iter().any(|it| it.is_raised) {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let child = command.spawn()?;
        states.into_iter().for_each(|mut it| it.children.push(child.id()));
        Ok(child)
    }

    fn wait(&self, child: &mut Child) -> io::Result<ExitStatus> {
        let status = child.wait();
        self.states().for_each(|mut it| it.children.retain(|&it| it != child.id()));
        status
    }

    /// Runs a program to its end, unless it is interrupted.
    pub(crate) fn run(&self, command: &mut Command) -> io::Result<ExitStatus> {
        self.wait(&mut self.spawn(command)?)
    }

    /// Ends a program that was [started](Interrupt::spawn) here.
    pub(crate) fn end(&self, child: &mut Child) {
        end_group(child.id());
        let _ = child.kill();
        let _ = self.wait(child);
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
