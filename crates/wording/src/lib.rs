//! Puts what the type checker finds wrong into words.
//!
//! No stage of inference calls it. They log problems as data, and whoever runs them asks for the
//! messages.
//!
//! This crate serves the others of tyfam, and has no supported interface of its own.

// Each module uses only those above it, or in its own paragraph.
mod codes;
mod elision;
mod show;
mod trial;

mod boot;
mod custom;
mod declarations;
mod extensions;
mod fits;
mod kinds;
mod representations;
mod runaway;
mod setting;
mod sources;

mod chains;
mod fixes;
mod optics;
mod survey;

mod conversions;
mod deriving;
mod homonyms;
mod stuck;
mod synonyms;
mod terms;

mod arguments;
mod classes;
mod conditions;
mod holes;
mod reasons;

mod equalities;
mod instances;

mod describe;
mod observation;

#[doc(hidden)]
pub use {
    describe::describe,
    fits::{Expectation, Fit, may_build, type_of_value},
    observation::{Described, describe_observation, show_each},
    setting::TypeOf,
    show::Show,
};
