//! The core of one module.

use la_arena::Arena;
use tyfam_types::{Axiom, Ev, EvVar, Family, Instance, TyCon, TyVar};

use crate::{Term, TermId, Var, VarDecl};

/// The core of one module.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The module's name.
    pub name: String,
    /// Its terms. Each is used once, except variables and other leaves.
    pub terms: Arena<Term>,
    /// Its term variables.
    pub vars: Arena<VarDecl>,
    /// What it declares, in order.
    pub declarations: Vec<Declaration>,
    /// Variables of closed types that are defined elsewhere: imported, or foreign.
    pub externals: Vec<Var>,
    /// The dictionary of each of its class instances.
    pub dictionaries: Vec<Dictionary>,
    /// Its top-level bindings, all in each other's scope.
    pub bindings: Vec<Binding>,
}

/// Something that a module adds to the store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Declaration {
    /// A data type with its constructors, a data family, or a class.
    TyCon(TyCon),
    /// A family, with its equations if it is closed.
    Family(Family),
    /// An equation of an open family.
    Axiom(Axiom),
    /// One constructor of a data family's instance.
    DataCon(tyfam_types::DataCon),
    /// A class instance. One that has a [`Dictionary`] need not be listed.
    Instance(Instance),
}

/// A top-level binding.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// The variable.
    pub var: Var,
    /// Its definition.
    pub term: TermId,
}

/// What makes an instance true.
#[derive(Clone, Debug)]
pub struct Dictionary {
    /// The instance.
    pub instance: Instance,
    /// A variable for each of its binders.
    pub ty_vars: Vec<TyVar>,
    /// A variable for each predicate of its context.
    pub givens: Vec<EvVar>,
    /// Evidence for each superclass.
    pub superclasses: Vec<Ev>,
    /// The methods.
    pub methods: Methods,
}

/// The methods of an instance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Methods {
    /// A term for each, in the class's order.
    Terms(Vec<TermId>),
    /// The structural ones of a stock derivation, built on this evidence for the fields.
    Stock(Vec<Ev>),
}
