//! An account of the work that was done.

use std::ops::AddAssign;
use std::time::Duration;

use crate::machine::Machine;

/// What checking has cost. A result that was used again costs nothing.
#[derive(Clone, Debug, Default)]
pub struct Work {
    /// How long each phase took, summed over the threads.
    pub timings: Vec<(&'static str, Duration)>,
    /// How much of each kind of work was done.
    pub counters: Vec<(&'static str, u64)>,
    /// How many modules were checked by tyfam, boot files aside.
    pub checked: usize,
}

fn add_share<T: AddAssign>(totals: &mut Vec<(&'static str, T)>, name: &'static str, share: T) {
    match totals.iter_mut().find(|(known, _)| *known == name) {
        Some((_, total)) => *total += share,
        None => totals.push((name, share)),
    }
}

impl Work {
    /// Adds to the time of a phase.
    pub fn add_time(&mut self, phase: &'static str, time: Duration) {
        add_share(&mut self.timings, phase, time);
    }

    pub(crate) fn count(&mut self, what: &'static str, count: u64) {
        add_share(&mut self.counters, what, count);
    }

    pub(crate) fn timed<T>(
        &mut self,
        machine: &dyn Machine,
        phase: &'static str,
        work: impl FnOnce() -> T,
    ) -> T {
        let start = machine.now();
        let result = work();
        self.add_time(phase, machine.now() - start);
        result
    }

    pub(crate) fn append(&mut self, other: Work) {
        for (phase, time) in other.timings {
            self.add_time(phase, time);
        }
        for (what, count) in other.counters {
            self.count(what, count);
        }
        self.checked += other.checked;
    }
}
