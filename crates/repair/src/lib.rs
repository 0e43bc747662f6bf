//! Finds the small edit that cures an error, and words the error by it.
//!
//! In `when done putStrLn "bye"`, inference finds that `()` is not `IO ()`. Here the rules propose edits
//! near that error, such as swapping two arguments or putting parentheses around two. Each is tried on an
//! excerpt of the module, the likeliest first. The first that leaves the declaration without an error
//! becomes the fix, and the message says that `when` has too many arguments.
//!
//! - It runs only on a module with an error, and always leaves one, so it changes no verdict.
//! - The fixes that other stages offer are tried too, and withdrawn if they fail.
//! - Its work is bounded by a count of bytes checked, so its answers do not depend on the machine.
//!
//! This crate serves the others of tyfam, and has no supported interface of its own.

// Each module uses only those above it.
mod codes;

mod candidate;
mod lines;
mod outline;
mod repeats;

mod focus;

mod excerpt;
mod sites;

mod trial;

mod rules;

mod imports;
mod search;

#[doc(hidden)]
pub use {
    imports::first_harmless,
    search::explain,
    trial::{Checker, Detail, Module},
};
