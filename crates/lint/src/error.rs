//! Why core was refused.

use std::fmt;

use tyfam_core::{Declaration, TermId};
use tyfam_types::{Co, Ev, Instance, Printer, Store, Ty};

pub(crate) type Result<T> = std::result::Result<T, LintError>;

/// A part of a program that can be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Culprit {
    /// A coercion.
    Coercion(Co),
    /// Evidence.
    Evidence(Ev),
    /// A term.
    Term(TermId),
    /// A declaration.
    Declaration(Declaration),
    /// The dictionary of an instance.
    Dictionary(Instance),
}

/// The first fault found.
#[derive(Clone, Debug)]
pub struct LintError(Box<Fault>);

#[derive(Clone, Debug)]
struct Fault {
    message: String,
    context: Option<String>,
    culprits: Vec<Culprit>,
}

impl LintError {
    pub(crate) fn new(message: impl Into<String>) -> LintError {
        LintError(Box::new(Fault { message: message.into(), context: None, culprits: Vec::new() }))
    }

    /// A form that a later version of core has, and that this lint has no rule for.
    pub(crate) fn unknown() -> LintError {
        LintError::new("lint has no rule for this")
    }

    /// A message in which each `{}` stands for the next type.
    #[cold]
    pub(crate) fn about(store: &Store, template: &str, types: &[Ty]) -> LintError {
        let mut printer = Printer::new(store);
        let mut pieces = template.split("{}");
        let mut message = pieces.next().unwrap_or_default().to_owned();
        for (piece, &ty) in pieces.zip(types) {
            message += &format!("`{}`{piece}", printer.show_kinds(true).print(ty));
        }
        LintError::new(message)
    }

    pub(crate) fn at(mut self, culprit: Culprit) -> LintError {
        if self.0.culprits.len() < 8 {
            self.0.culprits.push(culprit);
        }
        self
    }

    pub(crate) fn within(mut self, name: &str) -> LintError {
        self.0.context.get_or_insert_with(|| name.to_owned());
        self
    }

    /// The part at fault, then a few of those around it.
    pub fn culprits(&self) -> &[Culprit] {
        &self.0.culprits
    }
}

impl fmt::Display for LintError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(context) = &self.0.context {
            write!(f, "in `{context}`: ")?;
        }
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for LintError {}

#[inline]
pub(crate) fn ensure(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(LintError::new(otherwise)) }
}
