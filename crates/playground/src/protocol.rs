//! What the page asks, and what it is told.

use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
pub(crate) struct Request {
    pub(crate) program: Program,
    pub(crate) question: Question,
}

#[derive(Clone, Deserialize)]
pub(crate) struct Program {
    /// A series of GHC, such as `9.6`.
    pub(crate) release: String,
    /// Flags such as `-Wall`.
    pub(crate) warnings: Vec<String>,
    pub(crate) files: Vec<File>,
    /// The position in `files` of the one that a question is about.
    pub(crate) open: usize,
}

#[derive(Clone, Deserialize)]
pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) text: String,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Question {
    Check,
    /// As `Check`, with the fixes of the open file's problems.
    Fixes,
    Hover {
        offset: usize,
    },
    Complete {
        offset: usize,
    },
    Types,
    Core,
    Reduce {
        ty: String,
    },
    Entail,
}

/// A piece of the file at this position in the program.
#[derive(Serialize)]
pub(crate) struct Range {
    pub(crate) file: usize,
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// That of its start, counted from 1.
    pub(crate) line: u32,
}

#[derive(Serialize)]
pub(crate) struct Change {
    pub(crate) range: Range,
    pub(crate) text: String,
}

#[derive(Serialize)]
pub(crate) struct Fix {
    pub(crate) title: String,
    pub(crate) changes: Vec<Change>,
}

#[derive(Serialize)]
pub(crate) struct Label {
    pub(crate) range: Range,
    pub(crate) message: String,
}

/// A diagnostic, or a message about the whole check.
#[derive(Default, Serialize)]
pub(crate) struct Problem {
    pub(crate) severity: &'static str,
    pub(crate) code: Option<&'static str>,
    pub(crate) message: String,
    pub(crate) range: Option<Range>,
    pub(crate) labels: Vec<Label>,
    pub(crate) notes: Vec<String>,
    pub(crate) hints: Vec<String>,
    pub(crate) fixes: Vec<Fix>,
}

#[derive(Serialize)]
pub(crate) struct Hover {
    pub(crate) range: Range,
    pub(crate) text: String,
}

#[derive(Serialize)]
pub(crate) struct Completion {
    pub(crate) label: String,
    pub(crate) ty: Option<String>,
    /// If it is not in scope, the module that `changes` import it from.
    pub(crate) module: Option<String>,
    pub(crate) changes: Vec<Change>,
}

#[derive(Serialize)]
pub(crate) struct Completions {
    pub(crate) range: Range,
    pub(crate) items: Vec<Completion>,
}

#[derive(Serialize)]
pub(crate) struct Step {
    pub(crate) rule: String,
    pub(crate) lhs: String,
    pub(crate) rhs: String,
    pub(crate) equation: Option<Range>,
}

/// The answer to a question about the open file as a whole.
#[derive(Default, Serialize)]
pub(crate) struct Printed {
    /// The types, the core that lint has passed, the normal form, or the verdict on a problem.
    pub(crate) text: Option<String>,
    /// The first steps of a reduction.
    pub(crate) steps: Vec<Step>,
    /// How many more it took.
    pub(crate) omitted: usize,
    /// The steps of an entailment problem.
    pub(crate) trace: String,
    pub(crate) problems: Vec<Problem>,
}
