//! What declarations leave for later stages.

use tyfam_diagnostics::Span;
use tyfam_hir::{ClassInstance, DefId, Deriving, Function, TypeVarId};
use tyfam_types::{DataCon, Instance, Ty, TyVar};

/// The parts of declarations that wait until every type of the module is known.
#[derive(Default)]
pub struct Pending<'a> {
    /// The written class instances.
    pub instances: Vec<PendingInstance<'a>>,
    /// The default methods.
    pub defaults: Vec<PendingDefault<'a>>,
    /// The constructors that need a wrapper.
    pub wrappers: Vec<PendingWrapper>,
    /// The fields that need a selector.
    pub selectors: Vec<DefId>,
    /// Each derived class, with its data type unless the deriving is standalone.
    pub deriving: Vec<(&'a Deriving, Option<DataType>)>,
}

/// An instance whose methods are not checked yet.
pub struct PendingInstance<'a> {
    /// It in the store.
    pub instance: Instance,
    /// The source variables among its binders, by position.
    pub scoped: Vec<(TypeVarId, usize)>,
    /// Its declaration, unless it is derived.
    pub written: Option<&'a ClassInstance>,
    /// Where its head is.
    pub span: Span,
}

/// A default method whose body is not checked yet.
pub struct PendingDefault<'a> {
    /// The method.
    pub method: DefId,
    /// The source variables of the class and of the method, by position among all binders.
    pub scoped: Vec<(TypeVarId, usize)>,
    /// Its clauses.
    pub function: &'a Function,
}

/// A data type or a data instance.
#[derive(Clone)]
pub struct DataType {
    /// The variables of its head.
    pub vars: Vec<TyVar>,
    /// The type, applied until it has kind `Type`.
    pub head: Ty,
    /// The context that is written before it.
    pub context: Vec<Ty>,
    /// Its constructors, in order.
    pub constructors: Vec<DataCon>,
    /// Whether it is a newtype.
    pub is_newtype: bool,
}

/// A constructor whose written type is not its type in core, so that a function must adapt it.
pub struct PendingWrapper {
    /// Its name.
    pub def: DefId,
    /// It in core.
    pub con: DataCon,
    /// The variables of its written type.
    pub vars: Vec<TyVar>,
    /// Its variables in core.
    pub layout: tyfam_import::Layout,
}
