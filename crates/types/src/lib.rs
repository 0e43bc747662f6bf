//! Hash-consed types, coercions and evidence, and the declarations that they mention.
//!
//! Everything lives in one [`Store`] and is named by a 32-bit id.
//!
//! - Equal ids are equal types. Bound variables are de Bruijn indices, so alpha-equivalent types
//!   share an id.
//! - A type can be exponentially larger than its graph, so no traversal walks it as a tree.
//! - Kinds are types. A poly-kinded constructor or family takes its kinds as hidden arguments.
//! - A family call is always saturated. Every other application is binary.
//! - `Type`, `Constraint` and `(->)` abbreviate `TYPE`, `CONSTRAINT` and `FUN` at the lifted,
//!   unrestricted case. [`Store::app`] builds them, and [`Store::as_app`] sees through them.
//!
//! ```
//! use tyfam_types::Store;
//!
//! let mut store = Store::new();
//! let string = store.list(Store::CHAR);
//! let function = store.function(string, Store::CHAR);
//! assert_eq!(store.as_function(function), Some((string, Store::CHAR)));
//! assert_eq!(store.display(function), "[Char] -> Char");
//! ```

mod arithmetic;
mod caches;
mod construct;
mod declarations;
mod evidence;
mod finish;
mod fresh;
mod ids;
mod intern;
mod kinds;
mod nodes;
mod on_demand;
mod predicates;
mod primitives;
mod print;
mod proofs;
mod representations;
mod sequences;
mod store;
mod substitute;
mod summary;
mod symbols;
mod table;
mod traverse;
mod ty;
mod used;
mod variables;

pub use declarations::{
    AxiomDecl, BuiltinClass, BuiltinFamily, ClassDecl, DataConDecl, FamilyDecl, FamilySort, FunDep,
    InstanceDecl, Method, Notation, Overlap, Role, TyConDecl, TyConSort,
};
pub use evidence::{Coercion, Evidence};
pub use finish::Finisher;
pub use ids::{
    Axiom, Class, Co, CoHole, CoList, DataCon, Ev, EvHole, EvList, EvVar, Family, Instance, Level,
    Meta, Natural, Symbol, Ty, TyCon, TyList, TyVar, Unit,
};
pub use num_bigint::BigUint;
pub use print::Printer;
pub use representations::Function;
pub use store::Store;
pub use summary::Flags;
#[doc(hidden)]
pub use table::Table;
pub use ty::{Args, Literal, Type, Visibility};
pub use variables::{EvVarDecl, MetaDecl, MetaSort, TyVarDecl};

/// Runs one level of a recursion whose depth the input decides, growing the stack if it is low.
#[doc(hidden)]
#[inline]
pub fn deep<R>(step: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, step)
}
