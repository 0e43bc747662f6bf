//! An edit that may cure an error, with what to say if it does.

use std::ops::Range;

use tyfam_diagnostics::{Code, Diagnostic, Edit, FileId, Fix, Span};

use crate::codes;

/// Bytes of the module's text.
pub(crate) type Bytes = Range<u32>;

/// A change to the module's text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Change {
    pub(crate) bytes: Bytes,
    pub(crate) text: String,
}

impl Change {
    pub(crate) fn replace(bytes: Bytes, text: impl Into<String>) -> Change {
        Change { bytes, text: text.into() }
    }

    pub(crate) fn insert(at: u32, text: impl Into<String>) -> Change {
        Change::replace(at..at, text)
    }

    pub(crate) fn delete(bytes: Bytes) -> Change {
        Change::replace(bytes, "")
    }

    pub(crate) fn around(bytes: Bytes, before: impl Into<String>, after: &str) -> Vec<Change> {
        let mut changes =
            vec![Change::insert(bytes.start, before), Change::insert(bytes.end, after)];
        changes.retain(|change| !change.text.is_empty());
        changes
    }

    pub(crate) fn pragma(extension: &str) -> Change {
        Change::insert(0, format!("{{-# LANGUAGE {extension} #-}}\n"))
    }

    /// The changes of a fix, unless it edits another file.
    pub(crate) fn of_fix(fix: &Fix, file: FileId) -> Option<Vec<Change>> {
        let change = |edit: &Edit| {
            (edit.span.file == file)
                .then(|| Change::replace(edit.span.start..edit.span.end, &edit.text))
        };
        fix.edits.iter().map(change).collect()
    }
}

/// How unlikely a candidate is to be what the programmer meant. One below zero is tried before the
/// fixes that the error came with.
pub(crate) type Penalty = i32;

/// The mistake that an edit undoes, in the programmer's terms.
struct Cause {
    /// `None` if the error stays where it is.
    bytes: Option<Bytes>,
    message: String,
}

pub(crate) struct Candidate {
    pub(crate) penalty: Penalty,
    /// In order of position.
    pub(crate) changes: Vec<Change>,
    hint: String,
    /// Without one, the error keeps its message.
    cause: Option<Cause>,
    labels: Vec<(Bytes, String)>,
    note: Option<&'static str>,
    /// The code that fits the cause better than that of the error.
    code: Option<Code>,
    /// Whether the changes only stand in for what the programmer must write, so that they are no fix.
    is_probe: bool,
    /// Whether such an edit often works by chance, so that a lone error keeps its own message.
    is_tentative: bool,
    /// Whether the cause is plain enough to be named if the changes only make the declaration parse.
    pub(crate) is_evident: bool,
}

impl Candidate {
    pub(crate) fn new(
        penalty: Penalty,
        hint: impl Into<String>,
        changes: impl IntoIterator<Item = Change>,
    ) -> Candidate {
        let mut changes = Vec::from_iter(changes);
        changes.sort_by_key(|change| (change.bytes.start, change.bytes.end));
        Candidate {
            penalty,
            changes,
            hint: hint.into(),
            cause: None,
            labels: Vec::new(),
            note: None,
            code: None,
            is_probe: false,
            is_tentative: false,
            is_evident: false,
        }
    }

    pub(crate) fn because(self, bytes: Bytes, message: impl Into<String>) -> Candidate {
        Candidate { cause: Some(Cause { bytes: Some(bytes), message: message.into() }), ..self }
    }

    pub(crate) fn because_in_place(self, message: impl Into<String>) -> Candidate {
        Candidate { cause: Some(Cause { bytes: None, message: message.into() }), ..self }
    }

    pub(crate) fn with_label(mut self, bytes: Bytes, message: impl Into<String>) -> Candidate {
        self.labels.push((bytes, message.into()));
        self
    }

    pub(crate) fn with_note(self, note: &'static str) -> Candidate {
        Candidate { note: Some(note), ..self }
    }

    pub(crate) fn with_code(self, code: Code) -> Candidate {
        Candidate { code: Some(code), ..self }
    }

    pub(crate) fn probe(self) -> Candidate {
        Candidate { is_probe: true, ..self }
    }

    pub(crate) fn tentative(self) -> Candidate {
        Candidate { is_tentative: true, ..self }
    }

    pub(crate) fn evident(self) -> Candidate {
        Candidate { is_evident: true, ..self }
    }

    /// One error, worded by this repair, in place of all that it cures. There is at least one.
    pub(crate) fn word(self, cured: &[Diagnostic]) -> Diagnostic {
        let symptom = &cured[0];
        let span = |bytes: Bytes| Span::new(symptom.span.file, bytes.start, bytes.end);
        let mut error = symptom.clone();
        error.code = self.code.unwrap_or(error.code);
        error.hints.clear();
        error.fixes.clear();
        if let Some(cause) = self.cause
            && (!self.is_tentative || cured.len() > 1)
        {
            error.span = cause.bytes.map_or(error.span, span);
            error.labels.clear();
            error.notes.clear();
            let message = std::mem::replace(&mut error.message, cause.message);
            if codes::is_mismatch(symptom.code) || symptom.code == codes::NO_INSTANCE {
                error = error.with_label(symptom.span, message);
            }
        }
        for (bytes, message) in self.labels {
            error.labels.retain(|label| label.span != span(bytes.clone()));
            error = error.with_label(span(bytes), message);
        }
        error.notes.extend(self.note.map(str::to_owned));
        if self.is_probe {
            return error.with_hint(self.hint);
        }
        let edits =
            self.changes.into_iter().map(|change| Edit::replace(span(change.bytes), change.text));
        error.with_fix(self.hint, edits)
    }
}

/// Source text on one line, short enough for a message.
pub(crate) fn brief(text: &str) -> String {
    const LONGEST: usize = 40;
    let line = Vec::from_iter(text.split_whitespace().take(LONGEST)).join(" ");
    match line.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
