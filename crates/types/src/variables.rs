//! Rigid variables, unification variables and evidence variables.

use crate::{Level, Symbol, Ty};

/// A rigid type variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TyVarDecl {
    /// Its name, which need not be unique.
    pub name: Symbol,
    /// Its kind.
    pub kind: Ty,
    /// The level of the implication that binds it. Types cache it, so it never changes.
    pub level: Level,
}

/// A unification variable.
#[derive(Clone, Debug)]
pub struct MetaDecl {
    /// The name of the variable that it instantiates, for messages.
    pub name: Option<Symbol>,
    /// Its kind.
    pub kind: Ty,
    /// Its value may mention only rigid variables of at most this level.
    pub level: Level,
    /// What it may stand for.
    pub sort: MetaSort,
    /// Its value, which [`Store::bind`](crate::Store::bind) sets.
    pub value: Option<Ty>,
}

/// What a unification variable may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MetaSort {
    /// Any type without `forall` or a context.
    Monotype,
    /// Only a rigid variable, or another of this sort.
    Variable,
}

/// The evidence of a given.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EvVarDecl {
    /// The predicate that it proves.
    pub pred: Ty,
}
