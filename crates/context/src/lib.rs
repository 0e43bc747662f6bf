//! What is in scope while one module is checked, its constraints, and what is wrong with it, as data.
//!
//! - Plain unification happens on the spot, and what it cannot settle becomes a constraint.
//! - No step returns an error. A problem is logged, something stands in for the faulty part, and
//!   checking goes on.
//! - An imported entity gets the same entries in the environment as one of the module's own.
//!
//! This crate serves the others of tyfam, and has no supported interface of its own.

// Each module uses only those above it, or in its own paragraph.
pub mod notes;
mod observation;
#[doc(hidden)]
pub mod origin;
#[doc(hidden)]
pub mod predicates;
mod telescope;

#[doc(hidden)]
pub mod problem;
#[doc(hidden)]
pub mod residual;
mod shape;

mod env;
mod log;

mod context;

#[doc(hidden)]
pub mod representations;

#[doc(hidden)]
pub mod unsolved;
#[doc(hidden)]
pub mod views;

#[doc(hidden)]
pub mod imported;

#[doc(hidden)]
pub use {
    context::{Cx, Names, Outer, Stage},
    env::{
        Associated, ClassInfo, ConstructorInfo, DataInstance, Deferred, Env, Global, Outline,
        Scheme,
    },
    log::Log,
    observation::Observation,
    shape::Shape,
    telescope::Telescope,
};
