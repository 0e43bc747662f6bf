//! Checking a module with splices: GHC runs a splice, and tyfam checks the module.
//!
//! The module is checked with every expansion that is kept of it, right or not. What a splice can ask about
//! lies before it, so that one check answers the questions of all its splices. If each kept expansion got the
//! same answers then, the check stands. Otherwise those splices run again, and so does the check.

// Each module uses only those above it.
mod kept;

mod inputs;
mod sites;

mod replay;
mod report;

mod settle;

mod expand;

pub(crate) use expand::{Expanded, expand, printed, without_expansions};
pub(crate) use replay::replay;
