//! Types and kinds.

use la_arena::Idx;
use tyfam_diagnostics::Span;

use crate::{Constructor, DefId, Name};

/// A type or a kind of a module.
pub type TypeId = Idx<Type>;

/// A type variable's binder.
pub type TypeVarId = Idx<TypeVar>;

/// A type variable's name, and where it is bound, or first used if it is implicit.
#[derive(Debug)]
#[non_exhaustive]
pub struct TypeVar {
    /// Its name.
    pub name: Name,
    /// Where.
    pub span: Span,
}

/// A type or a kind as written.
#[derive(Debug)]
#[non_exhaustive]
pub struct Type {
    /// Its form.
    pub kind: TypeKind,
    /// Where.
    pub span: Span,
}

/// The forms of types. An operator is an application, and `*` under `StarIsType` is `Star`.
#[derive(Debug)]
#[non_exhaustive]
pub enum TypeKind {
    /// An error.
    Missing,
    /// A variable.
    Var(TypeVarId),
    /// A data type, synonym, family or class.
    Con(DefId),
    /// A data constructor, ticked or not.
    Promoted(Constructor),
    /// `*`.
    Star,
    /// `(->)`.
    Arrow,
    /// `[]`, the type constructor.
    ListCon,
    /// `(,)` and longer, with the arity.
    TupleCon(u32),
    /// A head, which may be a parenthesised application, with at least one argument.
    App(TypeId, Vec<TypeArg>),
    /// `a -> b`.
    Function(TypeId, TypeId),
    /// `forall binders. body`.
    Forall(Vec<TypeBinder>, TypeId),
    /// `forall binders -> body`.
    VisibleForall(Vec<TypeBinder>, TypeId),
    /// `(p, q) => body`, with the outermost tuple of the context split.
    Qualified(Vec<TypeId>, TypeId),
    /// `[a]`.
    List(TypeId),
    /// `()` or `(a, b)`: a type or a constraint.
    Tuple(Vec<TypeId>),
    /// `'[a]`, or `[a, b]`.
    PromotedList(Vec<TypeId>),
    /// `'(a, b)`.
    PromotedTuple(Vec<TypeId>),
    /// `(t :: k)`.
    Annotated(TypeId, TypeId),
    /// A number, in decimal digits.
    Natural(Name),
    /// A string, with its escapes decoded.
    Symbol(Name),
    /// A character.
    Char(char),
    /// `_`. Lowering refuses one outside family equations, type arguments and the signatures of
    /// bindings, expressions and patterns; and in a standalone deriving context.
    Wildcard,
    /// `?name :: t`.
    Implicit(Name, TypeId),
    /// `a %m -> b`: the multiplicity, then the two sides. `%1` is `%One`.
    Multiplied(TypeId, TypeId, TypeId),
}

/// An argument of a type.
#[derive(Clone, Copy, Debug)]
pub enum TypeArg {
    /// `t`.
    Visible(TypeId),
    /// `@k`.
    Kind(TypeId),
}

/// `a`, `(a :: k)` or `{a :: k}`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TypeBinder {
    /// The variable.
    pub var: TypeVarId,
    /// Its annotation.
    pub kind: Option<TypeId>,
    /// Whether it is in braces.
    pub inferred: bool,
    /// Whether it is `@a`, in a declaration's head.
    #[doc(hidden)]
    pub is_invisible: bool,
}

impl TypeBinder {
    /// A binder with no annotation and no braces.
    pub fn plain(var: TypeVarId) -> TypeBinder {
        TypeBinder { var, kind: None, inferred: false, is_invisible: false }
    }
}

/// A type that binds its own free variables.
///
/// With `ScopedTypeVariables`, the definition refers to the variables of `explicit` by their ids;
/// an instance's methods and a pattern's scope refer to those of `implicit` too.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature {
    /// The variables not in scope, in order of first occurrence. Empty under an outermost `forall`.
    pub implicit: Vec<TypeVarId>,
    /// The binders of an outermost, unparenthesised `forall ... .`. A pattern signature or a type
    /// argument has none: its `forall` stays in `body`.
    pub explicit: Vec<TypeBinder>,
    /// The rest.
    pub body: TypeId,
    /// Its named wildcards, such as `_a`. They scope over the definition too.
    pub named: Vec<TypeVarId>,
    /// Whether it has a wildcard.
    pub partial: bool,
    /// The whole signature, with the names that it is for.
    pub span: Span,
}
