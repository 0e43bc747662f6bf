//! What the parser can find wrong.

use std::ops::Range;

use crate::Extension;

/// The reason for a [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// The text is not Haskell.
    Syntax,
    /// The text is Haskell only with this extension.
    NeedsExtension(Extension),
    /// A pragma names an extension that GHC does not have.
    UnknownExtension,
    /// The text uses an extension that tyfam does not check.
    Unsupported(Extension),
    /// The text nests deeper than [`MAX_NESTING`](crate::MAX_NESTING).
    TooDeep,
    /// A declaration, or the whole text, has more tokens than can be checked in reasonable memory.
    TooLong,
}

/// Something wrong with the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The reason.
    pub kind: ProblemKind,
    /// The bytes at fault.
    pub range: Range<u32>,
    /// One line for the user.
    pub message: String,
    /// A likely cure.
    pub hint: Option<&'static str>,
}

impl Problem {
    /// Whether it only says that a splice or a quasi-quote is there.
    #[doc(hidden)]
    pub fn is_splice(&self) -> bool {
        use Extension::{QuasiQuotes, TemplateHaskell};
        matches!(self.kind, ProblemKind::Unsupported(TemplateHaskell | QuasiQuotes))
    }

    pub(crate) fn new(kind: ProblemKind, range: Range<u32>, message: String) -> Problem {
        Problem { kind, range, message, hint: None }
    }

    pub(crate) fn syntax(range: Range<u32>, message: impl Into<String>) -> Problem {
        Problem::new(ProblemKind::Syntax, range, message.into())
    }

    pub(crate) fn needs(range: Range<u32>, extension: Extension, what: &str) -> Problem {
        let message = format!("{what} needs the {} extension", extension.name());
        Problem::new(ProblemKind::NeedsExtension(extension), range, message)
    }

    pub(crate) fn unsupported(range: Range<u32>, extension: Extension) -> Problem {
        let message = format!("{} is not supported", extension.name());
        Problem::new(ProblemKind::Unsupported(extension), range, message)
    }
}
