//! Source positions and diagnostics as plain data. Rendering is a front end's job.
//!
//! ```
//! use tyfam_diagnostics::{Code, Diagnostic, FileId, Severity, Span};
//!
//! let span = Span::new(FileId(0), 4, 9);
//! let error = Diagnostic::error(Code("not-in-scope"), span, "`lenth` is not in scope")
//!     .with_hint("did you mean `length`?");
//! assert_eq!(error.severity, Severity::Error);
//! ```

/// A source file of one run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

impl FileId {
    /// The bundled library, whose text is never shown.
    pub const BUNDLED: FileId = FileId(u32::MAX);
}

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The file.
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The bytes `start..end` of `file`.
    pub fn new(file: FileId, start: u32, end: u32) -> Span {
        Span { file, start, end }
    }

    /// The smallest span that holds both.
    pub fn cover(self, other: Span) -> Span {
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// The stable name of a kind of diagnostic, as `explain` takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub &'static str);

/// What a diagnostic means for the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The program is still accepted.
    Warning,
    /// The program is not accepted.
    Error,
    /// The program uses something that tyfam does not implement, so there is no verdict.
    Unsupported,
}

/// A remark attached to a piece of source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// What it points at.
    pub span: Span,
    /// What it says.
    pub message: String,
}

/// A change to a file's text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced. It is empty for an insertion.
    pub span: Span,
    /// What replaces it.
    pub text: String,
}

impl Edit {
    /// Puts `text` in place of `span`.
    pub fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    /// Inserts `text` where `span` starts.
    pub fn before(span: Span, text: impl Into<String>) -> Edit {
        Edit::replace(Span { end: span.start, ..span }, text)
    }

    /// Inserts `text` where `span` ends.
    pub fn after(span: Span, text: impl Into<String>) -> Edit {
        Edit::replace(Span { start: span.end, ..span }, text)
    }
}

/// Edits that together cure an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// The hint that they carry out.
    pub message: String,
    /// The edits, in order of position. They do not overlap.
    pub edits: Vec<Edit>,
}

/// What a diagnostic is about, for the stages that drop it or change its severity. They never read
/// its wording. Names have no qualifier.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// A variable or a constructor that is not in scope, in an expression, where it could be left
    /// to fail when the program runs.
    UnboundTerm(String),
    /// Any other name that a scope, a module or a class lacks.
    MissingName(String),
    /// A constraint that does not hold, but might with an instance of one of these classes or families.
    MissingInstance(Vec<String>),
    /// An interface lacks a declaration that another mentions.
    MissingDeclaration,
    /// A use of something whose `WARNING` pragma has this category, such as `x-partial`.
    Category(String),
    /// A warning that a flag has made an error.
    FatalWarning,
}

/// As much of a type as tells which conversion could fit.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The constructor at the head of its result, without a qualifier. It is empty for a variable.
    pub head: String,
    /// Whether that head has arguments, as in `m a`.
    pub is_applied: bool,
    /// How many parameters it has, if it is a function.
    pub parameters: usize,
}

/// The two types of an expression that has the wrong one.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// What it has.
    pub found: Shape,
    /// What it should have.
    pub expected: Shape,
}

/// One thing to tell the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What it means for the verdict.
    pub severity: Severity,
    /// Its kind.
    pub code: Code,
    /// Where it is.
    pub span: Span,
    /// One line that makes sense alone.
    pub message: String,
    /// Remarks on the source. One at [`Diagnostic::span`] is the primary label.
    pub labels: Vec<Label>,
    /// Facts that explain it.
    pub notes: Vec<String>,
    /// Next steps.
    pub hints: Vec<String>,
    /// Those of the next steps that are edits.
    pub fixes: Vec<Fix>,
    /// What it is about, if a later stage may need to know.
    #[doc(hidden)]
    pub subject: Option<Subject>,
    /// The types that differ, for the search for a repair.
    #[doc(hidden)]
    pub mismatch: Option<Box<Mismatch>>,
}

impl Diagnostic {
    fn new(severity: Severity, code: Code, span: Span, message: String) -> Diagnostic {
        Diagnostic {
            severity,
            code,
            span,
            message,
            labels: Vec::new(),
            notes: Vec::new(),
            hints: Vec::new(),
            fixes: Vec::new(),
            subject: None,
            mismatch: None,
        }
    }

    /// An error.
    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, code, span, message.into())
    }

    /// A warning.
    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, code, span, message.into())
    }

    /// Something that tyfam does not implement.
    pub fn unsupported(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Unsupported, code, span, message.into())
    }

    /// Records what it is about.
    #[doc(hidden)]
    #[must_use]
    pub fn about(mut self, subject: Subject) -> Diagnostic {
        self.subject = Some(subject);
        self
    }

    /// Adds a remark on a piece of source.
    #[must_use]
    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    /// Adds a fact.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    /// Adds a next step.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hints.push(hint.into());
        self
    }

    /// Adds a next step, with the edits that carry it out.
    #[must_use]
    pub fn with_fix(
        mut self,
        hint: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Diagnostic {
        let message = hint.into();
        let mut edits = Vec::from_iter(edits);
        edits.sort_by_key(|edit| edit.span);
        self.hints.push(message.clone());
        self.fixes.push(Fix { message, edits });
        self
    }

    /// Adds the fix that turns on a language extension, by a pragma at the start of the file.
    #[must_use]
    pub fn with_extension(self, name: &str) -> Diagnostic {
        self.with_extension_hint(format!("turn on `{name}`"), name)
    }

    /// Like [`Diagnostic::with_extension`], with a hint that says more.
    #[must_use]
    pub fn with_extension_hint(self, hint: impl Into<String>, name: &str) -> Diagnostic {
        let pragma =
            Edit::replace(Span::new(self.span.file, 0, 0), format!("{{-# LANGUAGE {name} #-}}\n"));
        self.with_fix(hint, [pragma])
    }
}
