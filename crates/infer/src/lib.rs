//! Kind and type inference for lowered Haskell modules, with elaboration to System FC.
//!
//! Constraints are generated bidirectionally. Plain unification happens on the spot, and what it
//! cannot settle goes to [`tyfam_solve`], one top-level declaration at a time.
//!
//! No function here returns an error. A fault is reported, something stands in for the faulty part,
//! and checking goes on; a module with any fault yields no core.

mod checker;
mod codes;
mod context;
mod declare;
mod derive;
mod env;
mod kinds;
mod module;
mod origin;
mod queries;
mod report;
mod residual;
mod shapes;
mod signatures;
mod terms;
mod validity;

pub use checker::{Checked, Checker};
pub use queries::{Entailment, Reduced};
