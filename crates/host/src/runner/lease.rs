//! Runners that stay alive between checks, and the use of one by one module.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use tyfam_engine::{HomeId, lock};
use tyfam_splice::{Breakdown, ModuleFile, Runner, Value};

use super::launch::Launch;
use super::process::{Event, Process};
use crate::interrupt::Interrupt;
use crate::planned::Planned;

/// How many runners wait for work. Each holds its packages in memory.
const MOST_IDLE: usize = 4;
/// Compiling may take this many times as long as a splice may.
const COMPILING_FACTOR: u64 = 20;
/// How often a wait looks whether it is cancelled.
const TICK: Duration = Duration::from_millis(20);
/// How long a splice whose check was cancelled gets to end, before its runner is replaced.
const GRACE: Duration = Duration::from_secs(1);

/// What a runner is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Activity {
    /// It is starting, or loading modules.
    Compiling,
    /// It waits for a command.
    Idle,
    Running,
    /// It waits for the reply to a job's line.
    Asking,
}

struct Live {
    launch: Launch,
    process: Process,
    activity: Activity,
}

/// The runners that no module is using.
#[derive(Default)]
pub(crate) struct Pool(Mutex<Vec<Live>>);

impl Pool {
    /// Ends them all.
    pub(crate) fn clear(&self) {
        lock(&self.0).clear();
    }

    /// One that was started with `launch`, if possible with `modules` loaded.
    fn take(&self, launch: &Launch, modules: &[ModuleFile]) -> Option<Live> {
        let mut idle = lock(&self.0);
        idle.retain_mut(|live| live.process.is_alive());
        let fitting = idle.iter().enumerate().filter(|(_, live)| live.launch == *launch);
        let (position, _) = fitting.max_by_key(|(_, live)| live.process.count_loaded(modules))?;
        Some(idle.remove(position))
    }
}

/// A runner for the splices of one module. It goes back to its pool afterwards, even in the middle of its work:
/// in an editor, the next keystroke would otherwise cost a new start.
pub(crate) struct Lease<'a> {
    pool: &'a Pool,
    planned: &'a Planned,
    home: HomeId,
    /// What ends the process, whereas the interrupt of `planned` only cancels a check.
    interrupt: Interrupt,
    live: Option<Live>,
    /// When the job that is running must have ended.
    deadline: Option<Instant>,
}

fn unavailable(error: impl std::fmt::Display) -> Breakdown {
    Breakdown::Unavailable(format!("GHC cannot run it: {error}"))
}

fn after(seconds: u64) -> Option<Instant> {
    Instant::now().checked_add(Duration::from_secs(seconds))
}

impl<'a> Lease<'a> {
    pub(crate) fn new(
        pool: &'a Pool,
        planned: &'a Planned,
        home: HomeId,
        interrupt: Option<Interrupt>,
    ) -> Lease<'a> {
        assert!(planned.homes.options.run_code, "no program may start without --run-code");
        Lease {
            pool,
            planned,
            home,
            interrupt: interrupt.unwrap_or_default(),
            live: None,
            deadline: None,
        }
    }

    fn live(&mut self) -> Result<&mut Live, Breakdown> {
        self.live.as_mut().ok_or(Breakdown::Ended)
    }

    fn send(&mut self, line: &str, activity: Activity) -> Result<(), Breakdown> {
        let live = self.live()?;
        live.activity = activity;
        if live.process.send(line).is_err() {
            self.live = None;
            return Err(Breakdown::Ended);
        }
        Ok(())
    }

    /// The runner's next line, or `None` if that says that it is idle. A runner that breaks down is ended.
    fn wait(&mut self, deadline: Option<Instant>) -> Result<Option<String>, Breakdown> {
        let options = &self.planned.homes.options;
        let live = self.live.as_mut().ok_or(Breakdown::Ended)?;
        let breakdown = loop {
            match live.process.receive(TICK) {
                Event::Line(line) if line == "Idle" => {
                    live.activity = Activity::Idle;
                    return Ok(None);
                }
                _ if deadline.is_some_and(|end| Instant::now() > end) => {
                    let factor =
                        if live.activity == Activity::Compiling { COMPILING_FACTOR } else { 1 };
                    break Breakdown::TooSlow(options.splice_timeout().saturating_mul(factor));
                }
                Event::Line(line) => {
                    live.activity = Activity::Asking;
                    return Ok(Some(line));
                }
                Event::Overflow => break Breakdown::TooLarge(options.splice_size()),
                _ if options.interrupt.as_ref().is_some_and(Interrupt::is_raised) => {
                    return Err(Breakdown::Cancelled);
                }
                Event::Ended if live.activity == Activity::Compiling => {
                    break unavailable(live.process.log().trim());
                }
                Event::Ended => break Breakdown::Ended,
                Event::Silence => {}
            }
        };
        self.live = None;
        Err(breakdown)
    }

    /// Waits for the end of what the runner is doing, and stops any job.
    fn finish(&mut self) -> Result<(), Breakdown> {
        let deadline = match self.live()?.activity {
            Activity::Compiling => {
                after(self.planned.homes.options.splice_timeout().saturating_mul(COMPILING_FACTOR))
            }
            Activity::Idle | Activity::Running | Activity::Asking => Some(Instant::now() + GRACE),
        };
        loop {
            match self.live()?.activity {
                Activity::Idle => return Ok(()),
                Activity::Asking => self.send("Stop", Activity::Running)?,
                Activity::Compiling | Activity::Running => _ = self.wait(deadline)?,
            }
        }
    }

    /// Gets an idle runner, from the pool or else a new one.
    fn acquire(&mut self, modules: &[ModuleFile]) -> Result<(), Breakdown> {
        let unit = self.planned.unit(self.home);
        let launch = Launch::new(self.planned, self.home, &unit).map_err(unavailable)?;
        self.live = self.live.take().or_else(|| self.pool.take(&launch, modules));
        if let result @ (Ok(()) | Err(Breakdown::Cancelled)) = self.finish() {
            return result;
        }
        let size = self.planned.homes.options.splice_size();
        let process = Process::start(&launch, size, self.interrupt.clone()).map_err(unavailable)?;
        self.live = Some(Live { launch, process, activity: Activity::Compiling });
        self.finish()
    }
}

impl Runner for Lease<'_> {
    fn load(&mut self, modules: &[ModuleFile]) -> Result<(), Breakdown> {
        self.acquire(modules)?;
        let live = self.live()?;
        if live.process.has_loaded(modules) {
            return Ok(());
        }
        let command = live.process.load_commands(modules).map_err(unavailable)?;
        self.send(&Value::Text(command).to_string(), Activity::Compiling)?;
        self.finish()
    }

    fn start(&mut self, job: &str) -> Result<(), Breakdown> {
        self.deadline = after(self.planned.homes.options.splice_timeout());
        self.send(&Value::from(job).to_string(), Activity::Running)
    }

    fn receive(&mut self) -> Result<Option<String>, Breakdown> {
        self.wait(self.deadline)
    }

    fn reply(&mut self, line: &str) -> Result<(), Breakdown> {
        self.send(line, Activity::Running)
    }

    fn log(&mut self) -> String {
        self.live.as_ref().map(|live| live.process.log()).unwrap_or_default()
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        let mut idle = lock(&self.pool.0);
        idle.extend(self.live.take());
        if idle.len() > MOST_IDLE {
            idle.remove(0);
        }
    }
}
