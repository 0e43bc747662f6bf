//! From the syntax tree to a [`Module`](crate::Module), in two passes: one declares the top-level
//! names, and one lowers each declaration while it notes what that mentions.
//!
//! There are three stages, each with state of its own: [`names`], [`types`] and [`terms`]. A stage's
//! code is generic in the state of those after it, so it cannot touch them. [`items`] is the rest of
//! the last stage: the declarations that hold both types and terms.

// Each module uses only those above it. The one way back is the grammar's: a quote holds declarations.
mod notes;
mod numbers;
mod views;

mod index;
mod state;

mod operators;

mod names;

mod types;

mod terms;

mod items;

mod module;

pub(crate) use module::{Outcome, lower};
pub use numbers::{integer_value, natural_digits};

/// How many were allocated before `id`.
fn raw<T>(id: la_arena::Idx<T>) -> usize {
    u32::from(id.into_raw()) as usize
}

/// Adds `more` to a list, without a copy if that is empty, as it is in a module of one group.
fn append<T>(list: &mut Vec<T>, more: Vec<T>) {
    if list.is_empty() { *list = more } else { list.extend(more) }
}

/// Every cycle of calls passes through here, so that no tree overflows the stack.
pub(crate) fn deep<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, body)
}
