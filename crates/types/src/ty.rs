//! Type nodes.

use smallvec::SmallVec;

use crate::{Family, Meta, Natural, Symbol, Ty, TyCon, TyList, TyVar};

/// A short sequence of types.
pub type Args = SmallVec<[Ty; 6]>;

/// One node of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A constructor.
    Con(TyCon),
    /// An application, to a visible or a hidden argument. It always decomposes.
    App(Ty, Ty),
    /// A saturated family call. It never decomposes.
    Call(Family, TyList),
    /// A rigid variable.
    Var(TyVar),
    /// A unification variable.
    Meta(Meta),
    /// The variable of the `n`th enclosing binder, from 0.
    Bound(u32),
    /// A binder's visibility and kind, and the body under it.
    Forall(Visibility, Ty, Ty),
    /// `predicate => body`.
    Qualified(Ty, Ty),
    /// A literal.
    Lit(Literal),
}

/// How a `forall`'s argument is supplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Visibility {
    /// `forall {a}.`: only by inference.
    Inferred,
    /// `forall a.`: by inference, or with `@`.
    Specified,
    /// `forall a ->`: as an ordinary argument.
    Required,
}

/// A type-level literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    /// A number.
    Natural(Natural),
    /// A string.
    Symbol(Symbol),
    /// A character.
    Char(char),
}
