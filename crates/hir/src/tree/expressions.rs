//! Expressions.

use la_arena::Idx;
use tyfam_diagnostics::Span;

use crate::{Bindings, DefId, Name, PatternId, Schema, Signature, TypeId};

/// An expression of a module.
pub type ExprId = Idx<Expr>;
/// A local variable's binder.
pub type LocalId = Idx<Local>;

/// A local variable's name, and where it is bound.
#[derive(Debug)]
#[non_exhaustive]
pub struct Local {
    /// Its name.
    pub name: Name,
    /// Where.
    pub span: Span,
}

/// A term variable, where it is bound or used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variable {
    /// Bound by a pattern, `let` or `where`.
    Local(LocalId),
    /// A top-level value, method or field.
    Global(DefId),
}

impl Variable {
    pub(crate) fn local(self) -> Option<LocalId> {
        match self {
            Variable::Local(local) => Some(local),
            Variable::Global(_) => None,
        }
    }
}

/// A data constructor or a pattern synonym.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    /// A declared one. From GHC 9.10 on, a term or a pattern may name a type here.
    Def(DefId),
    /// `[]`.
    Nil,
    /// `(:)`.
    Cons,
    /// `()`, `(,)` and longer, with the arity.
    Tuple(u32),
}

/// A literal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Literal {
    /// An integer as spelt, with a leading `-` in a negative pattern.
    Integer(Name),
    /// A fraction as spelt, likewise.
    Fraction(Name),
    /// A character.
    Char(char),
    /// A string, with its escapes decoded.
    String(Name),
    /// One that ends in `#`, as spelt.
    Primitive(Primitive, Name),
}

/// The type of a literal that ends in `#`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Primitive {
    /// `1#`, an `Int#`.
    Int,
    /// `1##`, a `Word#`.
    Word,
    /// `1.0#`, a `Float#`.
    Float,
    /// `1.0##`, a `Double#`.
    Double,
    /// `'x'#`, a `Char#`.
    Char,
    /// `"x"#`, an `Addr#`.
    String,
    /// `1#Int8`, an `Int8#`.
    Int8,
    /// `1#Int16`, an `Int16#`.
    Int16,
    /// `1#Int32`, an `Int32#`.
    Int32,
    /// `1#Int64`, an `Int64#`.
    Int64,
    /// `1#Word8`, a `Word8#`.
    Word8,
    /// `1#Word16`, a `Word16#`.
    Word16,
    /// `1#Word32`, a `Word32#`.
    Word32,
    /// `1#Word64`, a `Word64#`.
    Word64,
}

/// An expression.
#[derive(Debug)]
#[non_exhaustive]
pub struct Expr {
    /// Its form.
    pub kind: ExprKind,
    /// Where.
    pub span: Span,
}

/// The forms of expressions. Parentheses are dropped, and `a + b` is `App(+, [a, b])`.
#[derive(Debug)]
#[non_exhaustive]
pub enum ExprKind {
    /// An error.
    Missing,
    /// A variable.
    Var(Variable),
    /// A constructor.
    Con(Constructor),
    /// A literal.
    Literal(Literal),
    /// `_`, or a name that starts with `_` and is not in scope.
    Hole(Name),
    /// `#label`.
    Label(Name),
    /// A head, which may be a parenthesised application, with at least one argument. `(x +)` is
    /// `App(+, [x])`.
    App(ExprId, Vec<Argument>),
    /// `(+ x)`: the operator, then the operand.
    RightSection(ExprId, ExprId),
    /// `-x`.
    Negate(ExprId),
    /// A lambda, `\case` or `\cases`. With no clause it takes one argument.
    Lambda(Vec<Clause>),
    /// `let bindings in body`.
    Let(Box<Bindings>, ExprId),
    /// `if a then b else c`.
    If(ExprId, ExprId, ExprId),
    /// `if | guards -> a | ...`.
    MultiIf(Vec<Guarded>),
    /// `case x of clauses`, each with one pattern.
    Case(ExprId, Vec<Clause>),
    /// `do { statements; last }`.
    Do(Vec<Statement>, ExprId),
    /// `[element | statements]`.
    Comprehension(ExprId, Vec<Statement>),
    /// `(a, b)`, or the section `(a,)`. `()` is a constructor.
    Tuple(Vec<Option<ExprId>>),
    /// `[a, b]`, with at least one element.
    List(Vec<ExprId>),
    /// `[from, then .. to]`.
    Range(ExprId, Option<ExprId>, Option<ExprId>),
    /// `K { f = x }`, with puns and `..` expanded.
    Record(Constructor, Vec<FieldBinding<ExprId>>),
    /// `r { f = x }`, with at least one field.
    Update(ExprId, Vec<FieldBinding<ExprId>>),
    /// `x :: t`.
    Annotated(ExprId, Box<Signature>),
    /// `?name`.
    Implicit(Name),
    /// A Template Haskell quote.
    Quote(Box<Quote>),
    /// `$$x`, inside a typed quote.
    Splice(ExprId),
    /// `$$x` outside every quote, and what it gave.
    #[doc(hidden)]
    Expanded(ExprId, ExprId),
    /// A `case` for the pattern of a statement. Its second clause calls `fail`, and is left out if
    /// the first always matches.
    #[doc(hidden)]
    Fallible(ExprId, Vec<Clause>),
    /// An expression that syntax requires to have this type.
    #[doc(hidden)]
    Required(Box<Schema>, ExprId),
    /// A step of arrow notation that only moves values about, and has this type.
    #[doc(hidden)]
    Plumbing(Box<Schema>),
    /// The `StaticPtr` to an expression, with the local variables that the expression uses.
    #[doc(hidden)]
    Static(ExprId, Vec<LocalId>),
    /// An update whose fields several types have: its bindings for each of those types.
    #[doc(hidden)]
    AmbiguousUpdate(ExprId, Vec<Vec<FieldBinding<ExprId>>>),
    /// `type t`, or a type variable: a required type argument, or a part of one.
    #[doc(hidden)]
    Type(TypeId),
    /// `K {..}`, where `K` has no named field, and so must have no argument.
    #[doc(hidden)]
    Nullary(Constructor),
}

/// A Template Haskell quote. Only a typed one has its contents type-checked.
#[derive(Debug)]
#[non_exhaustive]
pub struct Quote {
    /// What is quoted.
    pub quoted: Quoted,
    /// What each untyped splice in it stands for, and its expression. A use of a local variable
    /// from outside the quote is the splice of `lift` of it.
    pub splices: Vec<(Quoted, ExprId)>,
}

/// What a quote holds, or a splice supplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quoted {
    /// `[| x |]`.
    Expression,
    /// `[p| x |]`.
    Pattern,
    /// `[t| x |]`.
    Type,
    /// `[d| x |]`.
    Declarations,
    /// `'x` or `''T`.
    Name,
    /// `[|| x ||]`.
    Typed(ExprId),
    /// The quoter of a quasi-quote.
    #[doc(hidden)]
    Quoter,
}

/// An argument of an expression.
#[derive(Clone, Copy, Debug)]
pub enum Argument {
    /// `x`.
    Value(ExprId),
    /// `@t`.
    Type(TypeId),
}

/// `field = value`. No field is repeated; whether the constructor has it is not yet checked.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FieldBinding<T> {
    /// The field.
    pub field: DefId,
    /// The expression or pattern.
    pub value: T,
    /// Where the field is named.
    pub span: Span,
}

/// A statement of `do`, a qualifier of a comprehension, or a guard.
#[derive(Debug)]
#[non_exhaustive]
pub enum Statement {
    /// `pattern <- x`.
    Bind(PatternId, ExprId),
    /// `let bindings`.
    Let(Box<Bindings>),
    /// An action or a condition.
    Expr(ExprId),
}

/// `patterns | guards = body where bindings`. All clauses of one function have as many patterns.
#[derive(Debug)]
#[non_exhaustive]
pub struct Clause {
    /// The patterns.
    pub patterns: Vec<PatternId>,
    /// Each `@t`, with the number of patterns before it. It binds its `implicit` variables.
    #[doc(hidden)]
    pub type_patterns: Vec<(usize, Signature)>,
    /// What follows them.
    pub rhs: Rhs,
    /// Where.
    pub span: Span,
}

/// A right-hand side.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rhs {
    /// Its `where` bindings.
    pub bindings: Option<Box<Bindings>>,
    /// At least one alternative.
    pub alternatives: Vec<Guarded>,
}

/// `| guards = body`, or with no guards, `= body`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Guarded {
    /// The guards.
    pub guards: Vec<Statement>,
    /// The body.
    pub body: ExprId,
}
