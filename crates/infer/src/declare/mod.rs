//! Type-level declarations and instances, one dependency group at a time.

mod axioms;
mod builtin;
mod classes;
mod constructors;
mod data;
mod families;
pub(crate) mod fields;
mod first_pass;
mod group;
mod headers;
pub(crate) mod instances;
mod records;
mod roles;
mod synonyms;
pub(crate) mod written;

use tyfam_diagnostics::Span;
use tyfam_hir::{ClassInstance, DefId, Deriving, Function, TypeVarId};
use tyfam_types::{DataCon, Instance, Ty, TyVar};

pub(crate) use axioms::{add_equation, check_imported_data};
pub(crate) use builtin::wire_primitives;
pub(crate) use group::group;

/// The parts of declarations that wait until every type of the module is known.
#[derive(Default)]
pub(crate) struct Pending<'a> {
    pub instances: Vec<PendingInstance<'a>>,
    pub defaults: Vec<PendingDefault<'a>>,
    /// The fields that need a selector.
    pub selectors: Vec<DefId>,
    /// Each derived class, with its data type unless the deriving is standalone.
    pub deriving: Vec<(&'a Deriving, Option<DataType>)>,
}

/// An instance whose methods are not checked yet.
pub(crate) struct PendingInstance<'a> {
    pub instance: Instance,
    pub scoped: Vec<(TypeVarId, usize)>,
    pub written: Option<&'a ClassInstance>,
    pub span: Span,
}

/// A default method whose body is not checked yet.
pub(crate) struct PendingDefault<'a> {
    pub method: DefId,
    /// The source variables of the class and of the method, by position among all binders.
    pub scoped: Vec<(TypeVarId, usize)>,
    pub function: &'a Function,
}

/// A data type or a data instance.
#[derive(Clone)]
pub(crate) struct DataType {
    pub vars: Vec<TyVar>,
    /// The type, applied until it has kind `Type`.
    pub head: Ty,
    pub constructors: Vec<DataCon>,
    pub is_newtype: bool,
}
