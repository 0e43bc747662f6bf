//! Patterns.

use la_arena::Idx;
use tyfam_diagnostics::Span;

use crate::{Constructor, ExprId, FieldBinding, Literal, Signature, Variable};

/// A pattern of a module.
pub type PatternId = Idx<Pattern>;

/// A pattern.
#[derive(Debug)]
#[non_exhaustive]
pub struct Pattern {
    /// Its form.
    pub kind: PatternKind,
    /// Where.
    pub span: Span,
}

/// The forms of patterns. Parentheses are dropped.
#[derive(Debug)]
#[non_exhaustive]
pub enum PatternKind {
    /// An error, with the patterns inside it, which still bind their variables.
    Missing(Vec<PatternId>),
    /// `_`.
    Wildcard,
    /// `x`.
    Var(Variable),
    /// `x@p`.
    As(Variable, PatternId),
    /// `~p`.
    Lazy(PatternId),
    /// `!p`.
    Bang(PatternId),
    /// A literal.
    Literal(Literal),
    /// `K @types patterns`, or infix. Each type binds its `implicit` variables.
    Con(Constructor, Vec<Signature>, Vec<PatternId>),
    /// `K { f = p }`, with puns and `..` expanded.
    Record(Constructor, Vec<FieldBinding<PatternId>>),
    /// `(p, q)`.
    Tuple(Vec<PatternId>),
    /// `[p, q]`.
    List(Vec<PatternId>),
    /// `(f -> p)`.
    View(ExprId, PatternId),
    /// `(p :: t)`, which binds the signature's `implicit` variables.
    Annotated(PatternId, Box<Signature>),
    /// A pattern of arrow notation, which may reveal no type and no constraint.
    #[doc(hidden)]
    Plain(PatternId),
    /// `type t`, which binds its `implicit` variables.
    #[doc(hidden)]
    Type(Box<Signature>),
}
