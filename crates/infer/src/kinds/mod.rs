//! Kind inference: from types as written to types in the store.

mod application;
pub(crate) mod binders;
mod forms;
mod promotion;
pub(crate) mod signature;

pub(crate) use application::{Applied, apply_entity, expect_kind};
pub(crate) use forms::{check, check_all, check_context, check_kind, check_tuple_length, infer};
