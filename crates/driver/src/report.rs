//! The outcome of a run.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, Edit, FileId, Severity};
use tyfam_packages::Problem;
use tyfam_source::{Files, Source, Sources};

use crate::toolchain::Unavailable;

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

/// Cuts the middle out of a message that quotes a huge name or literal.
fn clip(message: &mut String) {
    const KEPT: usize = 1000;
    let (head, tail) = (message.char_indices().nth(KEPT), message.char_indices().nth_back(KEPT));
    if let (Some((head, _)), Some((tail, _))) = (head, tail)
        && head < tail
    {
        message.replace_range(head..tail, "…");
    }
}

fn add_each<T: Copy + std::ops::AddAssign>(
    totals: &mut Vec<(&'static str, T)>,
    shares: &[(&'static str, T)],
) {
    for &(name, share) in shares {
        match totals.iter_mut().find(|it| it.0 == name) {
            Some((_, total)) => *total += share,
            None => totals.push((name, share)),
        }
    }
}

/// Everything that a run has to say.
#[derive(Debug, Default)]
pub struct Report {
    pub(crate) sources: Sources,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The command's answer, for standard output.
    pub(crate) output: String,
    /// Traces and statistics, for standard error.
    pub(crate) log: String,
    /// Why the run could not be made as asked.
    pub(crate) failures: Vec<String>,
    /// What is wrong with installed packages, so that there is no verdict.
    pub(crate) obstacles: BTreeSet<String>,
    /// Other files and folders that the outcome depends on, whether or not they are there.
    pub(crate) consulted: Vec<PathBuf>,
    /// What lint found wrong with tyfam's own output.
    pub(crate) bugs: Vec<String>,
    /// Whether the answer is no, though no diagnostic says so.
    pub(crate) is_negative: bool,
    pub(crate) modules: usize,
    /// The modules that an error or something unsupported kept from being type-checked.
    pub(crate) unchecked: usize,
    /// The modules whose verdict is GHC's.
    pub(crate) delegated: usize,
    /// The components that only `--all-targets` checks.
    pub(crate) left_out: Vec<String>,
    pub(crate) timings: Vec<(&'static str, Duration)>,
    pub(crate) counters: Vec<(&'static str, u64)>,
}

impl Report {
    /// A report of what reading these files has found.
    pub(crate) fn of(files: Files) -> Report {
        let Files { sources, diagnostics, failures, consulted, .. } = files;
        Report { sources, diagnostics, failures, consulted, ..Report::default() }
    }

    /// Says why installed packages cannot be used. Naming a program that is no GHC is wrong usage.
    pub(crate) fn add_problem(&mut self, problem: &Unavailable) {
        let message = problem.to_string();
        if !matches!(problem, Unavailable::Packages(Problem::NotGhc(..))) {
            self.obstacles.insert(message);
        } else if !self.failures.contains(&message) {
            self.failures.push(message);
        }
    }

    /// The verdict. An error anywhere outweighs something unsupported elsewhere.
    pub fn status(&self) -> Status {
        if !self.bugs.is_empty() {
            Status::Bug
        } else if !self.failures.is_empty() {
            Status::Unusable
        } else if self.is_negative || self.count(Severity::Error) > 0 {
            Status::Rejected
        } else if self.count(Severity::Unsupported) > 0 || !self.obstacles.is_empty() {
            Status::Unsupported
        } else {
            Status::Accepted
        }
    }

    pub(crate) fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|it| it.severity == severity).count()
    }

    /// The errors, warnings and unsupported features, by file and position.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The command's answer: core, types, a normal form or a verdict.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// The trace and the statistics that were asked for.
    pub fn log(&self) -> &str {
        &self.log
    }

    /// How long each phase took, summed over the threads.
    pub fn timings(&self) -> &[(&'static str, Duration)] {
        &self.timings
    }

    /// How much work of each kind was done. Unlike the timings, these are the same on every run.
    pub fn counters(&self) -> &[(&'static str, u64)] {
        &self.counters
    }

    /// The file that a diagnostic's span is in.
    pub fn path(&self, file: FileId) -> Option<&Path> {
        self.sources.get(file).map(|source| source.path.as_path())
    }

    /// The text that a span refers to.
    #[doc(hidden)]
    pub fn source(&self, file: FileId) -> Option<&Source> {
        self.sources.get(file).map(|it| &**it)
    }

    /// What went wrong that has no place in a file.
    #[doc(hidden)]
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        let bugs =
            self.bugs.iter().map(|it| format!("this is a bug in tyfam, not in your program: {it}"));
        self.failures.iter().chain(&self.obstacles).cloned().chain(bugs)
    }

    /// Every file that was read.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.sources.iter().map(|source| &source.path)
    }

    /// Adds the time since `start` to a phase.
    pub(crate) fn time(&mut self, phase: &'static str, start: Instant) {
        self.add_work(&[(phase, start.elapsed())], &[]);
    }

    /// Adds a module's share to the timings and the counters.
    pub(crate) fn add_work(
        &mut self,
        timings: &[(&'static str, Duration)],
        counters: &[(&'static str, u64)],
    ) {
        add_each(&mut self.timings, timings);
        add_each(&mut self.counters, counters);
    }

    /// Puts the diagnostics in their final order, and drops what points into the bundled library.
    pub(crate) fn settle(&mut self) {
        let sources = &self.sources;
        for diagnostic in &mut self.diagnostics {
            diagnostic.labels.retain(|label| sources.get(label.span.file).is_some());
            let fit =
                |it: &mut Edit| sources.get(it.span.file).is_some_and(|source| source.fit(it));
            diagnostic.fixes.retain_mut(|fix| fix.edits.iter_mut().all(fit));
            let labels = diagnostic.labels.iter_mut().map(|label| &mut label.message);
            let remarks = diagnostic.notes.iter_mut().chain(&mut diagnostic.hints);
            labels.chain(remarks).chain([&mut diagnostic.message]).for_each(clip);
            if sources.get(diagnostic.span.file).is_none()
                && diagnostic.severity != Severity::Warning
            {
                self.bugs.push(format!("in the bundled library: {}", diagnostic.message));
            }
        }
        self.diagnostics.retain(|it| sources.get(it.span.file).is_some());
        self.diagnostics.sort_by_key(|it| (&sources[it.span.file].path, it.span.start));
        // Two components may share a file.
        let key = |it: &Diagnostic| {
            (&sources[it.span.file].path, it.span.start, it.span.end, it.code, it.message.clone())
        };
        let mut seen = FxHashMap::default();
        self.diagnostics.retain(|it| *seen.entry(key(it)).or_insert(it.span.file) == it.span.file);
        self.diagnostics.dedup();
    }
}
