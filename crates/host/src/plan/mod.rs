//! From the paths that the user names to the modules to check, and where their imports lead.

// Each module uses only those above it.
mod generated;

mod home;

mod homes;

mod imports;
mod macros;

mod owner;

mod walk;

pub(crate) use home::{Home, LOOSE, Site};
pub(crate) use homes::{Homes, choice};
pub(crate) use imports::{Found, Refusal};
pub(crate) use macros::{Macros, Questions};
pub(crate) use owner::Membership;
pub use walk::Reach;
pub(crate) use walk::{Plan, Request, plan};
