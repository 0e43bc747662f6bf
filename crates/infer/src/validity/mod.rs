//! The rules that well-kinded types and declarations must also obey. Bundled ones are exempt.

mod ambiguity;
mod classes;
mod dependencies;
mod foreign;
mod instances;
mod types;

pub(crate) use classes::class;
pub(crate) use dependencies::{close_over_dependencies, with_superclasses};
pub(crate) use foreign::foreign;
pub(crate) use instances::{instance_context, instance_head, is_with_dict};
pub(crate) use types::{
    inferred, kind, monotype, polytype, signature, synonym, term_type, unsaturated, visible_count,
};
