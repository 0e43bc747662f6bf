//! Checks a module's type-level declarations and the heads of its instances, one dependency group at a
//! time, and writes its interface.
//!
//! It builds no terms. Whatever needs one, such as a method or a selector, is left pending.
//!
//! This crate serves the others of tyfam, and has no supported interface of its own.

// Each module uses only those above it, or in its own paragraph.
mod arrows;
#[doc(hidden)]
pub mod heads;
mod orphans;
mod pending;
#[doc(hidden)]
pub mod safety;
mod written;

#[doc(hidden)]
pub mod axioms;
mod headers;
#[doc(hidden)]
pub mod interface;
mod records;
#[doc(hidden)]
pub mod validity;

#[doc(hidden)]
pub mod boot;
mod constructors;
mod families;
mod first_pass;
#[doc(hidden)]
pub mod rivals;
mod roles;
mod synonyms;

mod classes;
mod data;

#[doc(hidden)]
pub mod instances;

#[doc(hidden)]
pub mod group;

#[doc(hidden)]
pub use pending::{DataType, Pending, PendingDefault, PendingInstance, PendingWrapper};
