//! Breaches of the rules for operators, clauses, records, pattern synonyms and quotes.

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_syntax::Extension;

use super::Problem;
use crate::codes;

/// A construct whose names resolve, but that breaks a rule of its own.
pub(crate) enum Misuse {
    ClauseArity { arity: usize, other: usize, later: Span },
    NotBuilderClause(String),
    EmptyBuilder,
    NotInvertible,
    RecursiveSynonym(String),
    RepeatedSynonymParameter(String),
    UnboundSynonymParameter(String),
    NestedField,
    WildcardWithoutFields,
    UpdateWithoutFields,
    QualifiedOverloadedField,
    LongNumber(usize),
    LongTuple { what: &'static str, parts: &'static str, arity: usize, most: usize },
    Wildcard,
    NeedsExtension { what: &'static str, extension: Extension },
    NotStatic { name: String, binder: Span },
    PrecedenceRange,
    MixedOperators { left: String, right: String },
    LooseSection { inner: String, outer: String },
    TermAsType(String),
    KindVariableInType(String),
    NestedQuote,
    QuotedLocalName(String),
    QuotedVariableInSplice(String),
    OwnVariableInSplice(String),
    TypedSpliceInUntypedQuote,
    UntypedSpliceInTypedQuote,
}

impl Problem for Misuse {
    fn at(self, span: Span) -> Diagnostic {
        let error = |code, message: &str| Diagnostic::error(code, span, message);
        match self {
            Self::ClauseArity { arity, other, later } => {
                let count =
                    |n| if n == 1 { "1 pattern".to_owned() } else { format!("{n} patterns") };
                let message =
                    format!("this clause has {}, but a later one has {other}", count(arity));
                error(codes::CLAUSE_ARITY, &message).with_label(later, count(other))
            }
            Self::NotBuilderClause(name) => error(
                codes::INVALID_PATTERN_SYNONYM,
                &format!("expected a clause that builds `{name}`"),
            ),
            Self::EmptyBuilder => {
                error(codes::INVALID_PATTERN_SYNONYM, "this `where` needs at least one clause")
            }
            Self::NotInvertible => error(
                codes::INVALID_PATTERN_SYNONYM,
                "this part of the pattern cannot be built from the synonym's parameters",
            )
            .with_hint("write `<-` in place of `=` for a synonym that only matches"),
            Self::RecursiveSynonym(name) => error(
                codes::INVALID_PATTERN_SYNONYM,
                &format!("the pattern synonym `{name}` is defined in terms of itself"),
            ),
            Self::RepeatedSynonymParameter(name) => error(
                codes::INVALID_PATTERN_SYNONYM,
                &format!("the parameter `{name}` comes twice"),
            ),
            Self::UnboundSynonymParameter(name) => error(
                codes::INVALID_PATTERN_SYNONYM,
                &format!("the pattern does not bind the parameter `{name}`"),
            ),
            Self::NestedField => {
                error(codes::INVALID_RECORD, "only an update can name a nested field")
            }
            Self::WildcardWithoutFields => {
                error(codes::INVALID_RECORD, "`..` needs a constructor with named fields")
            }
            Self::UpdateWithoutFields => {
                error(codes::INVALID_RECORD, "a record update must name each field that it changes")
            }
            Self::QualifiedOverloadedField => {
                error(codes::INVALID_RECORD, "a field of an overloaded update cannot be qualified")
            }
            Self::LongNumber(most) => error(
                codes::LONG_NUMBER,
                &format!("a number in a type may have at most {most} digits"),
            ),
            Self::LongTuple { what, parts, arity, most } => error(
                codes::LONG_TUPLE,
                &format!("this {what} has {arity} {parts}, and the most allowed is {most}"),
            ),
            Self::Wildcard => {
                error(codes::MISPLACED_WILDCARD, "a wildcard is not allowed in this type")
            }
            Self::NeedsExtension { what, extension } => {
                let message = format!("{what} needs the {} extension", extension.name());
                needs_extension(extension, span, message)
            }
            Self::NotStatic { name, binder } => error(
                codes::NOT_STATIC,
                &format!("`static` cannot depend on `{name}`, whose value varies"),
            )
            .with_label(binder, "a pattern binds it here"),
            Self::PrecedenceRange => {
                error(codes::OPERATOR_PRECEDENCE, "a precedence must be from 0 to 9")
            }
            Self::MixedOperators { left, right } => error(
                codes::OPERATOR_PRECEDENCE,
                &format!("{left} and {right} cannot be mixed without parentheses"),
            ),
            Self::LooseSection { inner, outer } => error(
                codes::OPERATOR_PRECEDENCE,
                &format!("{inner} does not bind more tightly than {outer}"),
            )
            .with_hint("put the operand in parentheses"),
            Self::TermAsType(name) => error(
                codes::UNPROMOTABLE,
                &format!("`{name}` is a term variable, so it cannot be a type"),
            )
            .with_note(
                "with `RequiredTypeArguments`, a name that a term has is not bound implicitly",
            )
            .with_hint("bind it with `forall`, or give it another name"),
            Self::KindVariableInType(name) => error(
                codes::UNPROMOTABLE,
                &format!("`{name}` is bound by the kind's `forall`, so the type cannot use it"),
            ),
            Self::NestedQuote => error(
                codes::WRONG_STAGE,
                "a quote cannot be inside another without a splice between them",
            ),
            Self::QuotedLocalName(name) => error(
                codes::WRONG_STAGE,
                &format!(
                    "`{name}` is a local variable, so its name can be quoted only in a \
                     splice of the quote that binds it"
                ),
            ),
            Self::QuotedVariableInSplice(name) => error(
                codes::WRONG_STAGE,
                &format!("`{name}` is bound in a quote, so a splice cannot use its value"),
            )
            .with_hint(format!("quote it, as in `[| {name} |]`")),
            Self::OwnVariableInSplice(name) => error(
                codes::WRONG_STAGE,
                &format!("a top-level splice runs before this module is compiled, so it cannot use `{name}`"),
            )
            .with_hint(format!("define it in another module, or quote it, as in `[| {name} |]`")),
            Self::TypedSpliceInUntypedQuote => {
                error(codes::WRONG_STAGE, "an untyped quote takes `$`, and not `$$`")
            }
            Self::UntypedSpliceInTypedQuote => {
                error(codes::WRONG_STAGE, "a typed quote takes `$$`, and not `$`")
            }
        }
    }
}

pub(crate) fn needs_extension(extension: Extension, span: Span, message: String) -> Diagnostic {
    let hint = format!("add `{{-# LANGUAGE {} #-}}` at the top of the file", extension.name());
    Diagnostic::error(codes::NEEDS_EXTENSION, span, message)
        .with_extension_hint(hint, extension.name())
}
