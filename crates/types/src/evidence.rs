//! The nodes of coercions and of evidence.

use crate::{
    Axiom, Co, CoHole, CoList, DataCon, Ev, EvHole, EvList, EvVar, Family, Instance, Ty, TyList,
    TyVar, Visibility,
};

/// One node of a coercion. Each rule is written with what its parts prove, then what it proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coercion {
    /// `t ~ t`.
    Refl(Ty),
    /// From `s ~ t`, `t ~ s`.
    Sym(Co),
    /// From `s ~ t` and `t ~ u`, `s ~ u`.
    Trans(Co, Co),
    /// From `f ~ g` and `s ~ t`, `f s ~ g t`.
    App(Co, Co),
    /// From `sᵢ ~ tᵢ`, `F s̄ ~ F t̄`.
    Call(Family, CoList),
    /// From `p ~ q` and `s ~ t`, `(p => s) ~ (q => t)`.
    Qualified(Co, Co),
    /// From `j ~ k` and `s ~ t`, `(forall (a :: j). s) ~ (forall (a :: k). t)`.
    Forall(Visibility, TyVar, Co, Co),
    /// From `f s ~ g t`, `f ~ g`.
    Left(Co),
    /// From `f s ~ g t`, `s ~ t`.
    Right(Co),
    /// An axiom with its schema variables replaced.
    Axiom(Axiom, TyList),
    /// One step of a built-in family: the call equals its result.
    Builtin(Family, TyList),
    /// A newtype at these universals has the representation of its field.
    Newtype(DataCon, TyList),
    /// The equation in evidence for `~`, `~~` or `Coercible`.
    Evidence(Ev),
    /// The equation between the two kinds in evidence for `~~`.
    Kinds(Ev),
    /// From `s ~ t`, the equation between their kinds.
    Kind(Co),
    /// Any two types of one kind, as arguments whose role is phantom.
    Phantom(Ty, Ty),
    /// From `f a ~ g a` for a new variable `a`, `f ~ g`.
    Eta(TyVar, Co),
    /// A wanted's coercion. None is left in finished core.
    Hole(CoHole),
}

/// One node of the evidence for a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Evidence {
    /// A given.
    Var(EvVar),
    /// An instance at these types, with evidence for its context.
    Instance(Instance, TyList, EvList),
    /// A superclass of a class predicate, or a component of a tuple.
    Super(Ev, u32),
    /// This `~`, `~~` or `Coercible` predicate, by a coercion between its two sides.
    Equality(Ty, Co),
    /// This predicate of a built-in class, from evidence for its parts.
    Builtin(Ty, EvList),
    /// From `p` and `p ~ q`, `q`.
    Cast(Ev, Co),
    /// From `p`, `forall a. p`.
    TyLam(Visibility, TyVar, Ev),
    /// From `q` under the assumption `p`, `p => q`.
    Lam(EvVar, Ev),
    /// From `forall as. p`, `p` at these types.
    TyApp(Ev, TyList),
    /// From `p => q` and `p`, `q`.
    App(Ev, Ev),
    /// A dictionary that an instance builds from the dictionary itself.
    Fix(EvVar, Ev),
    /// A wanted's evidence. None is left in finished core.
    Hole(EvHole),
    /// In place of evidence for this predicate, an error that stops the program when it is reached.
    Fail(Ty),
}
