//! What a check has to say, as data.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, Edit, FileId, Label, Severity};
use tyfam_source::{Files, Source, Sources};

/// How many characters are kept at each end of a message.
const MESSAGE_END: usize = 1000;

/// What a check, or one stage of it, has to say.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Findings {
    /// What is wrong at a place in a file.
    pub diagnostics: Vec<Diagnostic>,
    /// Why the check cannot be made as asked, such as a file that cannot be read.
    pub failures: Vec<String>,
    /// What is wrong with installed packages, so that there is no verdict.
    pub obstacles: BTreeSet<String>,
    /// What went wrong in tyfam itself.
    pub bugs: Vec<String>,
    /// The core or the signatures that were asked for.
    pub output: String,
    /// How many modules an error or something unsupported kept from being type-checked.
    pub unchecked: usize,
    /// How many have their verdict from GHC.
    pub delegated: usize,
}

/// Cuts the middle out of a message that quotes a huge name or literal.
fn clip(message: &mut String) {
    let head = message.char_indices().nth(MESSAGE_END);
    let tail = message.char_indices().nth_back(MESSAGE_END);
    if let (Some((head, _)), Some((tail, _))) = (head, tail)
        && head < tail
    {
        message.replace_range(head..tail, "…");
    }
}

/// Makes one label of those with the same span.
fn join_labels(labels: &mut Vec<Label>) {
    for label in std::mem::take(labels) {
        match labels.iter_mut().find(|earlier| earlier.span == label.span) {
            Some(earlier) if earlier.message == label.message => {}
            Some(earlier) => earlier.message = format!("{}; {}", earlier.message, label.message),
            None => labels.push(label),
        }
    }
}

impl Findings {
    /// What reading these files has found, and their texts.
    pub fn of(files: Files) -> (Findings, Sources) {
        let Files { sources, diagnostics, failures, .. } = files;
        (Findings { diagnostics, failures, ..Findings::default() }, sources)
    }

    /// Adds what a later stage has found.
    pub fn append(&mut self, other: Findings) {
        let Findings { diagnostics, failures, obstacles, bugs, output, unchecked, delegated } =
            other;
        self.diagnostics.extend(diagnostics);
        for failure in failures {
            self.add_failure(failure);
        }
        self.obstacles.extend(obstacles);
        self.bugs.extend(bugs);
        self.output += &output;
        self.unchecked += unchecked;
        self.delegated += delegated;
    }

    /// Adds a failure, unless it is there.
    pub fn add_failure(&mut self, failure: String) {
        if !self.failures.contains(&failure) {
            self.failures.push(failure);
        }
    }

    /// Makes the diagnostics ready to show: sorted, each once, and with only the labels and fixes that
    /// have a place in a file of the user's. Call it once.
    pub fn settle<'a>(&mut self, source: impl Fn(FileId) -> Option<&'a Source>) {
        for diagnostic in &mut self.diagnostics {
            diagnostic.labels.retain(|label| source(label.span.file).is_some());
            join_labels(&mut diagnostic.labels);
            let fit = |edit: &mut Edit| source(edit.span.file).is_some_and(|text| text.fit(edit));
            diagnostic.fixes.retain_mut(|fix| fix.edits.iter_mut().all(fit));
            let labels = diagnostic.labels.iter_mut().map(|label| &mut label.message);
            let remarks = diagnostic.notes.iter_mut().chain(&mut diagnostic.hints);
            labels.chain(remarks).chain([&mut diagnostic.message]).for_each(clip);
            if source(diagnostic.span.file).is_none() && diagnostic.severity != Severity::Warning {
                self.bugs.push(format!("in the bundled library: {}", diagnostic.message));
            }
        }
        let path = |diagnostic: &Diagnostic| source(diagnostic.span.file).map(|text| &text.path);
        self.diagnostics.retain(|diagnostic| path(diagnostic).is_some());
        self.diagnostics.sort_by_key(|diagnostic| (path(diagnostic), diagnostic.span.start));
        // Two components may share a file. What both say is taken from the first.
        let mut first_reader = FxHashMap::default();
        self.diagnostics.retain(|diagnostic| {
            let Diagnostic { span, code, message, .. } = diagnostic;
            let said = (path(diagnostic), span.start, span.end, *code, message.clone());
            *first_reader.entry(said).or_insert(span.file) == span.file
        });
        // Both CPP and an import can come upon one missing package.
        let is_repeat = |one: &Diagnostic, other: &Diagnostic| {
            one.severity == Severity::Unsupported
                && (one.span, one.code, &one.message) == (other.span, other.code, &other.message)
        };
        self.diagnostics.dedup_by(|one, other| one == other || is_repeat(one, other));
    }
}
