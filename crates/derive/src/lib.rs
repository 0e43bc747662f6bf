//! Derived instances: which instance a `deriving` asks for, where its methods come from, and its context.
//!
//! A stock instance has no method bodies, only the evidence that they would need.
//!
//! This crate serves the others of tyfam, and has no supported interface of its own.

// Each module uses only those above it, or in its own paragraph.
mod subject;

mod generic;
mod via;

mod stock;

mod heads;

mod derived;

mod contexts;

#[doc(hidden)]
pub use {contexts::declare, derived::Derived};
