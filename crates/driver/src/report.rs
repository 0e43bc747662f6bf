//! The outcome of a run.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tyfam_diagnostics::{Diagnostic, FileId, Severity};
use tyfam_engine::{Findings, Work};
use tyfam_source::{Files, Sources};

/// A run's verdict. Its number is the command line's exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Accepted, and lint passed.
    Accepted = 0,
    /// Not accepted: errors, or a limit reached.
    Rejected = 1,
    /// Wrong usage, or a file cannot be read.
    Unusable = 2,
    /// No verdict: something is unsupported.
    Unsupported = 3,
    /// A bug in tyfam.
    Bug = 4,
}

/// Everything that a run has to say.
#[derive(Debug, Default)]
pub struct Report {
    pub(crate) sources: Sources,
    pub(crate) findings: Findings,
    /// Traces and statistics, for standard error.
    pub(crate) log: String,
    /// Whether the answer is no, though no diagnostic says so.
    pub(crate) is_negative: bool,
    pub(crate) modules: usize,
    /// How many of those have the result of an earlier check.
    pub(crate) unchanged: usize,
    /// The components that only `--all-targets` checks.
    pub(crate) left_out: Vec<String>,
    /// The warnings that are errors, and that tyfam does not give.
    pub(crate) unchecked_warnings: Vec<&'static str>,
    /// How many diagnostics are shown, if not the usual number. With 0, all are.
    pub(crate) most_shown: Option<usize>,
    pub(crate) work: Work,
}

impl Report {
    /// A report of what reading these files has found.
    pub(crate) fn of(files: Files) -> Report {
        let (findings, sources) = Findings::of(files);
        Report { sources, findings, ..Report::default() }
    }

    /// The verdict. An error anywhere outweighs something unsupported elsewhere.
    pub fn status(&self) -> Status {
        if !self.findings.bugs.is_empty() {
            Status::Bug
        } else if !self.findings.failures.is_empty() {
            Status::Unusable
        } else if self.is_negative || self.count(Severity::Error) > 0 {
            Status::Rejected
        } else if self.count(Severity::Unsupported) > 0 || !self.findings.obstacles.is_empty() {
            Status::Unsupported
        } else {
            Status::Accepted
        }
    }

    pub(crate) fn count(&self, severity: Severity) -> usize {
        self.findings.diagnostics.iter().filter(|it| it.severity == severity).count()
    }

    /// The errors, warnings and unsupported features, by file and position.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.findings.diagnostics
    }

    /// The command's answer: core, types, a normal form or a verdict.
    pub fn output(&self) -> &str {
        &self.findings.output
    }

    /// The trace and the statistics that were asked for.
    pub fn log(&self) -> &str {
        &self.log
    }

    /// How long each phase took, summed over the threads.
    pub fn timings(&self) -> &[(&'static str, Duration)] {
        &self.work.timings
    }

    /// How much work of each kind was done. Unlike the timings, these are the same on every run that
    /// uses no kept result.
    pub fn counters(&self) -> &[(&'static str, u64)] {
        &self.work.counters
    }

    /// The file that a diagnostic's span is in.
    pub fn path(&self, file: FileId) -> Option<&Path> {
        self.sources.get(file).map(|source| source.path.as_path())
    }

    /// Every file that was read.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.sources.iter().map(|source| &source.path)
    }

    /// Adds the time since `start` to a phase.
    pub(crate) fn time(&mut self, phase: &'static str, start: Instant) {
        self.work.add_time(phase, start.elapsed());
    }

    /// Puts the diagnostics in their final form and order.
    pub(crate) fn settle(&mut self) {
        self.findings.settle(|file| self.sources.get(file).map(|source| &**source));
    }
}
