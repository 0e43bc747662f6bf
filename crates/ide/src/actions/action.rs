//! Edits to offer.

use tyfam_diagnostics::{Diagnostic, Edit, Span};

use crate::document::{Document, fit};

/// What an action is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    /// It supplies what is missing, or mends what is wrong.
    Fix,
    /// It changes code that is right as it is.
    Rewrite,
    /// It tidies all the imports.
    Imports,
}

/// Edits to offer.
#[derive(Debug)]
pub struct Action {
    /// What they do.
    pub title: String,
    /// What they are for.
    pub kind: ActionKind,
    /// The edits. Some may be of the package's file.
    pub edits: Vec<Edit>,
    /// The diagnostic that they cure.
    pub cures: Option<Diagnostic>,
}

impl Action {
    pub(super) fn fix(title: impl Into<String>, edits: Vec<Edit>) -> Action {
        Action { title: title.into(), kind: ActionKind::Fix, edits, cures: None }
    }
}

impl Document<'_> {
    /// An action with edits of this module, unless they cannot be made to its file.
    pub(super) fn action(
        &self,
        kind: ActionKind,
        title: String,
        mut edits: Vec<Edit>,
    ) -> Option<Action> {
        let fits = edits.iter_mut().all(|edit| fit(self.source, edit));
        fits.then_some(Action { title, kind, edits, cures: None })
    }

    /// Whether two spans share a line of this file, since a cursor need not be on the very word.
    pub(super) fn is_near(&self, a: Span, b: Span) -> bool {
        let line = |offset| {
            let (line, _) = self.source.line(offset);
            line
        };
        a.file == b.file && line(a.start) <= line(b.end) && line(b.start) <= line(a.end)
    }
}
