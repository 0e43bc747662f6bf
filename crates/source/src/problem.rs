//! What can be wrong with a file or its options, as data, and the words for it. CPP has its own.

use tyfam_diagnostics::{Diagnostic, Span};

use crate::codes;

/// Why a file cannot be read as Haskell.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    UnknownExtension(String),
    NotText,
    LargeFile(usize),
    UnopenedCode,
    UnclosedCode,
    ProseBesideCode,
    NoCode,
    UnsupportedOption(String),
    UnknownOption(String),
}

impl Problem {
    /// Its diagnostic, at `span`.
    pub(crate) fn at(self, span: Span) -> Diagnostic {
        let error = |code, message: &str| Diagnostic::error(code, span, message);
        match self {
            Self::UnknownExtension(flag) => {
                error(codes::UNKNOWN_EXTENSION, &format!("there is no extension `{flag}`"))
            }
            Self::NotText => error(codes::ENCODING, "this file is in UTF-32 or is not text")
                .with_hint("save it as UTF-8"),
            Self::LargeFile(mebibytes) => {
                error(codes::FILE_SIZE_LIMIT, &format!("this file is larger than {mebibytes} MiB"))
                    .with_hint("this limit is fixed; split the file")
            }
            Self::UnopenedCode => {
                error(codes::LITERATE, "this `\\end{code}` has no `\\begin{code}`")
            }
            Self::UnclosedCode => {
                error(codes::LITERATE, "this `\\begin{code}` has no `\\end{code}`")
            }
            Self::ProseBesideCode => error(
                codes::LITERATE,
                "a blank line must separate prose from lines that start with `>`",
            ),
            Self::NoCode => error(
                codes::LITERATE,
                "this literate file has no code: no line starts with `>` or `\\begin{code}`",
            ),
            Self::UnsupportedOption(name) => Diagnostic::unsupported(
                codes::UNSUPPORTED_FEATURE,
                span,
                format!("the option `{name}` is not supported"),
            ),
            Self::UnknownOption(option) => {
                error(codes::UNKNOWN_OPTION, &format!("GHC has no option `{option}`"))
            }
        }
    }
}
