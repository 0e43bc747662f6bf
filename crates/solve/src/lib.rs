//! Solves wanted equalities (§5, §7) and class constraints under givens, and builds their evidence.
//!
//! - Nothing is guessed: a unification variable is solved only when the wanteds force its value.
//! - A given equality makes the variables from outside it untouchable.
//! - Evidence never rests on a wanted other than through that wanted's own hole.
//! - What cannot be solved comes back, simplified, with the [`Reason`].

mod arithmetic;
mod assignment;
mod classes;
mod coercible;
mod combine;
mod constraint;
mod equalities;
mod givens;
mod implications;
mod improve;
mod instances;
mod loops;
mod options;
mod solver;
mod unfoldings;
mod unify;
mod unsatisfiable;
mod worklist;

pub use constraint::{Constraints, Given, Goal, Implication, Inaccessible, Reason, Wanted};
pub use options::Options;
pub use solver::{OutOfFuel, Solver};
pub use tyfam_complete::{Equation, Origin, Standing, Strategy};
pub use tyfam_rewrite::{
    Assumption, Cause, Clause, Conditions, Conflict, Limit, Reduction, Rule, Step, Stuck,
    Violation, are_apart,
};
#[doc(hidden)]
pub use tyfam_rewrite::{Demand, Supply};
#[doc(hidden)]
pub use {
    instances::Replacement, loops::may_loop, options::Variations, unsatisfiable::use_unsatisfiable,
};
