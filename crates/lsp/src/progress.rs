//! Telling the client of the first check, and of any that takes long.

use std::io;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tyfam_host::Progress;

use crate::outbox::{Asked, Outbox};

/// Work that ends sooner goes unreported.
const QUIET: Duration = Duration::from_millis(400);
const INTERVAL: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Idle,
    /// Work is under way, and is to be reported from then on.
    Quiet(Instant),
    /// The client has been asked for a token.
    Asked {
        has_ended: bool,
    },
    /// The next report is due then.
    Shown(Instant),
}

pub(crate) struct Reporter {
    modules: Receiver<Progress>,
    phase: Phase,
    /// How many tokens have been asked for.
    count: u64,
    /// That of the last report. The protocol lets it only rise.
    percentage: usize,
}

impl Reporter {
    pub(crate) fn new(modules: Receiver<Progress>) -> Reporter {
        Reporter { modules, phase: Phase::Idle, count: 0, percentage: 0 }
    }

    fn token(&self) -> String {
        format!("tyfam-check-{}", self.count)
    }

    fn send(&self, outbox: &mut Outbox<'_>, value: Value) -> io::Result<()> {
        outbox.notify("$/progress", json!({ "token": self.token(), "value": value }))
    }

    /// When [`Reporter::tick`] has something to do.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        match self.phase {
            Phase::Quiet(due) | Phase::Shown(due) => Some(due),
            Phase::Idle | Phase::Asked { .. } => None,
        }
    }

    pub(crate) fn start(&mut self) {
        self.phase = match self.phase {
            Phase::Idle if self.count == 0 => Phase::Quiet(Instant::now()),
            Phase::Idle => Phase::Quiet(Instant::now() + QUIET),
            Phase::Asked { .. } => Phase::Asked { has_ended: false },
            phase => phase,
        };
    }

    pub(crate) fn end(&mut self, outbox: &mut Outbox<'_>) -> io::Result<()> {
        self.modules.try_iter().for_each(drop);
        match std::mem::replace(&mut self.phase, Phase::Idle) {
            Phase::Asked { .. } => self.phase = Phase::Asked { has_ended: true },
            Phase::Shown(_) => return self.send(outbox, json!({ "kind": "end" })),
            Phase::Idle | Phase::Quiet(_) => {}
        }
        Ok(())
    }

    /// Takes the client's response to the request for a token.
    pub(crate) fn begin(&mut self, is_granted: bool, outbox: &mut Outbox<'_>) -> io::Result<()> {
        let Phase::Asked { has_ended } = std::mem::replace(&mut self.phase, Phase::Idle) else {
            return Ok(());
        };
        if !is_granted {
            return Ok(());
        }
        self.phase = Phase::Shown(Instant::now());
        self.percentage = 0;
        self.send(outbox, json!({ "kind": "begin", "title": "Checking", "percentage": 0 }))?;
        if has_ended { self.end(outbox) } else { Ok(()) }
    }

    pub(crate) fn tick(&mut self, outbox: &mut Outbox<'_>) -> io::Result<()> {
        let now = Instant::now();
        match self.phase {
            Phase::Quiet(due) if due <= now => {
                self.count += 1;
                self.phase = Phase::Asked { has_ended: false };
                outbox.ask(
                    Asked::ProgressToken,
                    "window/workDoneProgress/create",
                    json!({ "token": self.token() }),
                )
            }
            Phase::Shown(due) if due <= now => {
                self.phase = Phase::Shown(now + INTERVAL);
                let Some(Progress { module, done, total, .. }) = self.modules.try_iter().last()
                else {
                    return Ok(());
                };
                self.percentage = self.percentage.max(100 * done / total.max(1)).min(100);
                let message = format!("{done}/{total} {module}");
                self.send(
                    outbox,
                    json!({ "kind": "report", "message": message, "percentage": self.percentage }),
                )
            }
            _ => Ok(()),
        }
    }
}
