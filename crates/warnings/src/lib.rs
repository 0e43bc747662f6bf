//! GHC's warnings about a module that has been checked, with their fixes.
//!
//! - **A warning's code is the name of its flag**, and it is on the line where GHC puts it.
//! - **One that is off costs nothing.** Each check starts by asking for its flag, and only some need
//!   the module's index.
//! - **In doubt, there is no warning**, since `-Werror` makes an error of it.
//!
//! ```
//! use tyfam_release::{Warning, WarningFlags};
//!
//! let mut flags = WarningFlags::default();
//! assert!(!tyfam_warnings::needs_index(&flags));
//! flags.follow("-Wall");
//! assert!(tyfam_warnings::needs_index(&flags));
//! assert!(tyfam_warnings::IMPLEMENTED.has(Warning::UnusedImports));
//! ```

// Each module uses only those above it.
mod catalogue;
mod edits;
mod outline;
mod reach;
mod sink;

mod stubs;

mod characters;
mod constraints;
mod declarations;
mod deprecations;
mod exports;
mod foreign;
mod fragile;
mod imports;
mod instances;
mod locals;
mod matches;
mod methods;
mod numbers;
mod operators;
mod outdated;
mod rules;
mod signatures;
mod spelling;
mod terms;
mod top_level;

mod check;

pub use catalogue::{IMPLEMENTED, needs_index};
pub use check::{Checked, check};
