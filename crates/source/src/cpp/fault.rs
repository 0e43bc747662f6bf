//! What can go wrong in CPP, as data, and the words for it.

use tyfam_diagnostics::{Diagnostic, Span};

use crate::codes;
use crate::problem::Problem;

/// Why preprocessing stopped.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// A header cannot be read, for the reason that the system gives.
    Unreadable(String),
    Undecodable(Problem),
    /// A fault within the header that this includes.
    InHeader(String, Box<Fault>),
    NoOperator,
    DivisionByZero,
    Expected(String),
    NotNumber(String),
    NoOperand,
    UndefinedMacro(String),
    UnclosedComment,
    UnclosedArguments,
    NoMacroName,
    UnclosedParameters,
    MacroArity {
        piece: String,
        parameters: usize,
        arguments: usize,
    },
    NoEndif,
    NoIf(String),
    AfterElse(String),
    NoFileName,
    ErrorDirective(String),
    DeepCondition,
    LargeExpansion,
    DeepMacros,
    LargeOutput,
    DeepIncludes,
    UnknownPackage(String),
    NoHeader(String),
}

impl Fault {
    /// Its diagnostic, at `span`.
    pub(crate) fn at(self, span: Span) -> Diagnostic {
        let error = |message: &str| Diagnostic::error(codes::PREPROCESSOR, span, message);
        let limit = |message: &str| {
            Diagnostic::error(codes::PREPROCESSOR_LIMIT, span, message)
                .with_hint("this limit is fixed")
        };
        let unsupported =
            |message: &str| Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message);
        match self {
            Self::Unreadable(reason) => error(&reason),
            Self::Undecodable(problem) => error(&problem.at(span).message),
            Self::InHeader(name, fault) => {
                let mut inner = fault.at(span);
                if inner.code == codes::PREPROCESSOR {
                    inner.message = format!("in `{name}`: {}", inner.message);
                }
                inner
            }
            Self::NoOperator => error("expected an operator in this condition"),
            Self::DivisionByZero => error("this condition divides by zero"),
            Self::Expected(token) => error(&format!("expected `{token}` in this condition")),
            Self::NotNumber(word) => error(&format!("`{word}` is not a number")),
            Self::NoOperand => error("expected a number or a name in this condition"),
            Self::UndefinedMacro(word) => error(&format!("the macro `{word}` is not defined")),
            Self::UnclosedComment => error("this `/*` starts a C comment that does not end"),
            Self::UnclosedArguments => error("the arguments of a macro have no closing `)`"),
            Self::NoMacroName => error("expected the name of a macro"),
            Self::UnclosedParameters => error("the parameters of this macro have no closing `)`"),
            Self::MacroArity { piece, parameters, arguments } => {
                error(&format!("the macro `{piece}` takes {parameters} arguments, not {arguments}"))
            }
            Self::NoEndif => error("this conditional has no `#endif`"),
            Self::NoIf(name) => error(&format!("this `#{name}` has no `#if`")),
            Self::AfterElse(name) => error(&format!("this `#{name}` comes after `#else`")),
            Self::NoFileName => error("expected a file name in quotes after `#include`"),
            Self::ErrorDirective(rest) => error(&format!("#error {rest}")),
            Self::DeepCondition => limit("this condition nests too deeply"),
            Self::LargeExpansion => limit("macros and includes expand to too much text"),
            Self::DeepMacros => limit("macros nest too deeply"),
            Self::LargeOutput => limit("the preprocessed text is larger than a file may be"),
            Self::DeepIncludes => limit("includes nest too deeply"),
            Self::UnknownPackage(package) => unsupported(&format!(
                "this asks for the version of `{package}`, which is not a known dependency"
            )),
            Self::NoHeader(name) => unsupported(&format!(
                "the header `{name}` is not beside this file, in `include-dirs`, or \
                 in a dependency"
            )),
        }
    }
}
