//! What is defined, bound or said twice.

use tyfam_diagnostics::{Diagnostic, Span};

use super::Problem;
use crate::codes;

/// What there is a second of.
pub(crate) enum Duplicate {
    Definition(String),
    MinimalPragma,
    DefaultDeclaration,
    FieldInConstructor(String),
    InParallelComprehension(String),
    Binder(String),
    FieldInRecord(String),
    ResultVariable(String),
    TypeVariable(String),
    TypeArgumentInScope(String),
    Remark { name: String, what: &'static str },
}

impl Problem for Duplicate {
    fn at(self, span: Span) -> Diagnostic {
        let message = match self {
            Self::Definition(name) => &format!("`{name}` is defined more than once"),
            Self::MinimalPragma => "a class can have only one `MINIMAL` pragma",
            Self::DefaultDeclaration => "a module can have only one `default` declaration",
            Self::FieldInConstructor(name) => {
                &format!("this constructor has two fields named `{name}`")
            }
            Self::InParallelComprehension(name) => {
                &format!("`{name}` is bound twice in this parallel comprehension")
            }
            Self::Binder(name) => &format!("`{name}` is bound more than once"),
            Self::FieldInRecord(label) => &format!("the field `{label}` is given twice"),
            Self::ResultVariable(name) => {
                &format!("`{name}` names both the result and a variable of the family")
            }
            Self::TypeVariable(name) => &format!("the type variable `{name}` is bound twice"),
            Self::TypeArgumentInScope(name) => &format!(
                "`{name}` is already in scope, and a type argument in a pattern must \
                 bind new variables"
            ),
            Self::Remark { name, what } => &format!("`{name}` has more than one {what}"),
        };
        Diagnostic::error(codes::DUPLICATE_DEFINITION, span, message)
    }
}
