//! Forms that the parser lets through, and that are not allowed where they stand.

use tyfam_diagnostics::{Diagnostic, Span};

use super::Problem;
use crate::codes;

/// A form in the wrong place. The parser reads patterns as expressions, and constructors as types.
pub(crate) enum Syntax {
    Role,
    QualifiedFixity,
    QualifiedImportItem,
    ImportDotsAndNames,
    NegatedCommand,
    NotCommand,
    EmptyCases,
    CommandAsExpression,
    PatternAsExpression,
    WhereOnTwoWaySynonym,
    NegatedPattern,
    PrimitivePattern,
    TupleSectionPattern,
    ExpressionAsPattern,
    AppliedPattern,
    LateTypeArgument,
    TypeWithOneTick,
    LastStatement,
    Unquotable(&'static str),
    ConstructorsAfterKind,
    LinearRecordArrow,
    NegativeNumberInType,
    TickWithoutConstructor,
    ImplicitParameterInKind,
    FieldsWithoutConstructor,
    MisplacedMark(&'static str),
    UnknownInGiven,
    NotEquality,
}

impl Problem for Syntax {
    fn at(self, span: Span) -> Diagnostic {
        let message = match self {
            Self::Role => "expected `nominal`, `representational`, `phantom` or `_`",
            Self::QualifiedFixity => "a fixity declaration takes unqualified names",
            Self::QualifiedImportItem => "an import list takes only unqualified names",
            Self::ImportDotsAndNames => "an import takes either `..` or names",
            Self::NegatedCommand => "a command cannot be negated",
            Self::NotCommand => "expected a command here, such as `arrow -< input`",
            Self::EmptyCases => "`\\cases` needs at least one alternative",
            Self::CommandAsExpression => "this is a command, where an expression is expected",
            Self::PatternAsExpression => "this is a pattern, where an expression is expected",
            Self::WhereOnTwoWaySynonym => {
                "only a pattern synonym defined with `<-` can have a `where`"
            }
            Self::NegatedPattern => "in a pattern, `-` can only come before a number",
            Self::PrimitivePattern => "a primitive string or fraction cannot be a pattern",
            Self::TupleSectionPattern => "a tuple pattern cannot leave a component out",
            Self::ExpressionAsPattern => "this is an expression, where a pattern is expected",
            Self::AppliedPattern => "only a constructor can be applied in a pattern",
            Self::LateTypeArgument => "in a pattern, type arguments must come first",
            Self::TypeWithOneTick => "this is a type, which takes two ticks",
            Self::LastStatement => "a `do` block must end with an expression",
            Self::Unquotable(what) => &format!("a quote cannot hold {what}"),
            Self::ConstructorsAfterKind => "after a result kind, constructors follow `where`",
            Self::LinearRecordArrow => "only `->` can follow a constructor's named fields",
            Self::NegativeNumberInType => "a number in a type cannot be negative",
            Self::TickWithoutConstructor => "expected a constructor after the tick",
            Self::ImplicitParameterInKind => "a kind cannot have an implicit parameter",
            Self::FieldsWithoutConstructor => "record fields can only follow a constructor",
            Self::MisplacedMark(marks) => {
                &format!("{marks} can only mark a whole field of a constructor")
            }
            Self::UnknownInGiven => "a unification variable can only be in a wanted",
            Self::NotEquality => {
                "expected `s ~ t`, with parentheses around a side that has `->` or `forall`"
            }
        };
        Diagnostic::error(codes::SYNTAX, span, message)
    }
}
