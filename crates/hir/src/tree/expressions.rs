//! Expressions, patterns and bindings.

use la_arena::Idx;
use tyfam_diagnostics::Span;

use crate::{DefId, Name, Signature, TypeId};

/// An expression of a module.
pub type ExprId = Idx<Expr>;
/// A pattern of a module.
pub type PatternId = Idx<Pattern>;
/// A local variable's binder.
pub type LocalId = Idx<Local>;

/// A local variable's name, and where it is bound.
#[derive(Debug)]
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
    /// A declared one.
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
pub enum Literal {
    /// An integer as spelt, with a leading `-` in a negative pattern.
    Integer(Name),
    /// A fraction as spelt, likewise.
    Fraction(Name),
    /// A character.
    Char(char),
    /// A string, with its escapes decoded.
    String(Name),
}

/// An expression.
#[derive(Debug)]
pub struct Expr {
    /// Its form.
    pub kind: ExprKind,
    /// Where.
    pub span: Span,
}

/// The forms of expressions. Parentheses are dropped, and `a + b` is `App(+, [a, b])`.
#[derive(Debug)]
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
pub struct Clause {
    /// The patterns.
    pub patterns: Vec<PatternId>,
    /// What follows them.
    pub rhs: Rhs,
    /// Where.
    pub span: Span,
}

/// A right-hand side.
#[derive(Debug)]
pub struct Rhs {
    /// Its `where` bindings.
    pub bindings: Option<Box<Bindings>>,
    /// At least one alternative.
    pub alternatives: Vec<Guarded>,
}

/// `| guards = body`, or with no guards, `= body`.
#[derive(Debug)]
pub struct Guarded {
    /// The guards.
    pub guards: Vec<Statement>,
    /// The body.
    pub body: ExprId,
}

/// A pattern.
#[derive(Debug)]
pub struct Pattern {
    /// Its form.
    pub kind: PatternKind,
    /// Where.
    pub span: Span,
}

/// The forms of patterns. Parentheses are dropped.
#[derive(Debug)]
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
}

/// The declarations of a `let`, a `where` or a module.
#[derive(Debug, Default)]
pub struct Bindings {
    /// A signature for each variable that has one, and a binding. For `f, g :: t` each variable has
    /// its own copy, with its own type variables. A pattern synonym's is under its own id.
    pub signatures: Vec<(Variable, Signature)>,
    /// The strongly connected components, each after those that it uses. A use of a variable with
    /// a complete signature, other than a pattern synonym, is no dependency.
    pub groups: Vec<BindingGroup>,
    /// Each type that a `SPECIALISE` pragma gives one of these variables.
    pub specialisations: Vec<(Variable, Signature)>,
}

/// A `where` holds its own `where`s, so dropping recurses as deeply as the source nests.
impl Drop for Bindings {
    fn drop(&mut self) {
        crate::lower::deep(|| self.groups.clear());
    }
}

/// Bindings whose types are inferred together.
#[derive(Debug)]
pub struct BindingGroup {
    /// The bindings.
    pub bindings: Vec<Binding>,
    /// Whether they depend on themselves.
    pub recursive: bool,
    /// The local variables that they use and that are bound outside them, for `MonoLocalBinds`.
    pub free_locals: Vec<LocalId>,
}

/// One binding.
#[derive(Debug)]
pub enum Binding {
    /// `f x = ...`, or `x = ...`, which has one clause with no patterns. So has `!x = ...`.
    Function(Function),
    /// `(x, y) = ...`.
    Pattern(PatternBinding),
    /// `pattern P x <- ...`.
    Synonym(PatternSynonym),
}

/// A function's clauses.
#[derive(Debug)]
pub struct Function {
    /// What they define. In a class or an instance, the method.
    pub name: Variable,
    /// At least one clause.
    pub clauses: Vec<Clause>,
    /// All of them.
    pub span: Span,
}

/// `pattern = rhs`.
#[derive(Debug)]
pub struct PatternBinding {
    /// The pattern.
    pub pattern: PatternId,
    /// The variables that it binds.
    pub variables: Vec<Variable>,
    /// The right-hand side.
    pub rhs: Rhs,
    /// Where.
    pub span: Span,
}

/// A pattern synonym's definition.
#[derive(Debug)]
pub struct PatternSynonym {
    /// The synonym.
    pub def: DefId,
    /// Its parameters, which `pattern` binds.
    pub parameters: Vec<LocalId>,
    /// The field for each parameter, in the record form.
    pub fields: Vec<DefId>,
    /// What it matches.
    pub pattern: PatternId,
    /// How it builds a value, if it can. For `pattern P x = p`, one clause whose body is `p` read
    /// as an expression. Uses of the synonym in it are no dependency.
    pub builder: Option<Vec<Clause>>,
    /// Where.
    pub span: Span,
}
