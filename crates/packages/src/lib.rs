//! What is installed: GHC, and the units in its package databases and in those of cabal and stack.
//!
//! - GHC is started to ask where its database is, and a tool that Cabal knows to ask for its version. Each
//!   is one that the user named, or one on `PATH` or in stack's folder; never one that a project's file names.
//! - What is learnt is kept in the user's [`Cache`], so that a second run starts nothing. An entry
//!   that is stale or damaged is ignored.
//!
//! ```
//! use tyfam_packages::{Catalog, Chooser, Range, Unit};
//!
//! let units = ["1.0", "2.0"].map(|version| {
//!     Unit::new(&format!("tiny-{version}"), "tiny", version.parse().unwrap(), ["Tiny"])
//! });
//! let catalog = Catalog::new(units.into());
//! let range: Range = ">= 1 && < 2".parse().unwrap();
//! let chosen = Chooser::new(&catalog, []).choose("tiny", None, &range).unwrap();
//! assert_eq!(catalog[chosen].provider("Tiny"), Some(("tiny-1.0", "Tiny")));
//! ```

mod build;
mod cache;
mod catalog;
mod choose;
mod database;
mod entry;
mod environment;
mod folders;
mod ghc;
mod installation;
mod problem;
mod shim;
mod snapshot;
mod stamp;
mod store;
mod tools;
mod unit;
mod upkeep;
mod version;

pub use build::{LastBuild, PlannedPackage};
pub use cache::Cache;
pub use catalog::{Catalog, UnitId};
pub use choose::{Chooser, Refusal};
#[doc(hidden)]
pub use folders::tool_folder;
pub use ghc::{Ghc, find_program};
pub use installation::{Installation, Request};
pub use problem::Problem;
#[doc(hidden)]
pub use snapshot::{Dispute, StackSettings, stack_configuration};
pub use stamp::Stamp;
#[doc(hidden)]
pub use tools::tool_version;
pub use unit::Unit;
#[doc(hidden)]
pub use upkeep::Usage;
pub use version::{Range, Version};
