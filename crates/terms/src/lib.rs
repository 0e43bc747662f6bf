//! Bidirectional type inference for terms, which elaborates them to System FC as it goes.
//!
//! Evidence is left as holes for the solver to fill. Expressions, patterns and bindings contain each
//! other, so their modules are mutually recursive, as the grammar is.
//!
//! This crate serves the others of tyfam, and has no supported interface of its own.

// Each module uses only those above it, or in its own paragraph.
mod primitives;
mod usage;

mod state;

#[doc(hidden)]
pub mod build;

#[doc(hidden)]
pub mod frames;
mod generalise;
#[doc(hidden)]
pub mod wrappers;

mod linear_bindings;
mod packing;
#[doc(hidden)]
pub mod polymorphism;
mod type_arguments;
mod wide_records;

#[doc(hidden)]
pub mod bundling;
#[doc(hidden)]
pub mod defaulting;
#[doc(hidden)]
pub mod entry_points;
mod expect;
mod export;

mod abstractions;
mod ambiguous_updates;
mod application;
#[doc(hidden)]
pub mod bindings;
mod clauses;
mod constructors;
mod expressions;
mod groups;
mod implicit;
mod literals;
mod notation;
mod partial;
mod pattern_synonyms;
mod patterns;
#[doc(hidden)]
pub mod pragmas;
mod quick_look;
pub mod quotes;
#[doc(hidden)]
pub mod records;
mod statements;
mod static_pointers;

#[doc(hidden)]
pub mod methods;

#[doc(hidden)]
pub mod fields;
#[doc(hidden)]
pub mod implied;
#[doc(hidden)]
pub mod with_dict;

#[doc(hidden)]
pub use state::{Elaboration, TermCx, settle};
