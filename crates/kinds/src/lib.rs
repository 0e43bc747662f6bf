//! Kind inference: from types as written to types in the store, and the rules that well-kinded types
//! must also obey.
//!
//! - Synonyms are expanded at once, and a family call is saturated.
//! - Bound variables are nameless, so whatever may mention them is solved before they are closed.
//!
//! This crate serves the others of tyfam, and has no supported interface of its own.

// Each module uses only those above it, or in its own paragraph.
#[doc(hidden)]
pub mod ambiguity;
#[doc(hidden)]
pub mod extensions;
mod promotion;
#[doc(hidden)]
pub mod termination;

#[doc(hidden)]
pub mod validity;

mod application;
#[doc(hidden)]
pub mod binders;
mod forms;

#[doc(hidden)]
pub mod signature;

#[doc(hidden)]
pub use {
    application::{Applied, application, apply_constructor, apply_entity, expect_kind},
    forms::{
        check, check_all, check_context, check_kind, check_open, check_result_kind,
        check_tuple_length, infer, list_of,
    },
};
