//! Bidirectional type inference for terms, which elaborates them to core as it goes.

mod application;
pub(crate) mod bindings;
pub(crate) mod build;
mod clauses;
pub(crate) mod constructors;
pub(crate) mod defaulting;
mod expect;
mod export;
mod expressions;
pub(crate) mod frames;
pub(crate) mod generalise;
mod groups;
mod literals;
pub(crate) mod methods;
mod packing;
mod partial;
pub(crate) mod pattern_synonyms;
mod patterns;
pub(crate) mod polymorphism;
pub(crate) mod pragmas;
pub(crate) mod records;
mod statements;
mod views;
