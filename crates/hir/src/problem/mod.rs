//! What lowering finds wrong, as data, and the words for it.
//!
//! Lowering reports a variant and a place. The code and the message are chosen here.

mod duplicate;
mod malformed;
mod misuse;
mod naming;
mod syntax;

use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_syntax::ProblemKind;

use crate::codes;
pub(crate) use {
    duplicate::Duplicate, malformed::Malformed, misuse::Misuse, naming::Naming, syntax::Syntax,
};

/// Something wrong with a module.
pub(crate) trait Problem {
    /// Its diagnostic, at `span`.
    fn at(self, span: Span) -> Diagnostic;
}

/// The diagnostic for what the parser has found.
pub(crate) fn of_parser(file: FileId, problem: &tyfam_syntax::Problem) -> Diagnostic {
    let span = Span::new(file, problem.range.start, problem.range.end);
    let message = problem.message.clone();
    match problem.kind {
        ProblemKind::NeedsExtension(extension) => misuse::needs_extension(extension, span, message),
        ProblemKind::UnknownExtension => Diagnostic::error(codes::UNKNOWN_EXTENSION, span, message),
        ProblemKind::Unsupported(_) => {
            Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message)
        }
        ProblemKind::TooDeep => Diagnostic::error(codes::NESTING_LIMIT, span, message)
            .with_hint("this limit is fixed; give the inner parts names of their own"),
        ProblemKind::TooLong => Diagnostic::error(codes::TOKEN_LIMIT, span, message).with_hint(
            "this limit is fixed; split it, or read the data from a file when the program runs",
        ),
        _ => {
            let error = Diagnostic::error(codes::SYNTAX, span, message);
            problem.hint.into_iter().fold(error, Diagnostic::with_hint)
        }
    }
}
