//! Coverage of patterns, after *Lower Your Guards* (Graf, Peyton Jones and Scott, ICFP 2020).
//!
//! Each pattern becomes a list of guards on values. A *model* is one way for the values to be, and a set
//! of models flows through the guards of a match. What flows past the last clause is missing, and a
//! right-hand side that nothing reaches is redundant. For
//!
//! ```haskell
//! f (Just True) = 1
//! f Nothing = 2
//! ```
//!
//! the models `x ≠ Just` and `x = Just y, y ≠ True` pass the first clause. Only the second passes the
//! next, and it is shown as `Just False`.
//!
//! - **Types go to the solver.** A constructor is impossible where its givens contradict the others.
//! - **What an outer match has established holds within it**, since its models flow into its bodies.
//! - **The number of models is bounded.** Past the limit a guard is forgotten, which can only make
//!   more cases look missing and fewer clauses look redundant.

// Each module uses only those above it.
mod givens;

mod model;
mod typing;

mod values;

mod oracle;

mod examples;
mod guards;

mod findings;

mod walk;

pub use examples::Example;
pub use findings::{Construct, Finding, MOST_EXAMPLES};
pub use walk::check;

/// Every cycle of calls that follows the source passes through here.
fn deep<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, body)
}
