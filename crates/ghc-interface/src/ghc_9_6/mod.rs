//! The format of GHC 9.6, and what that compiler knows without reading a file.
//!
//! `cargo xtask wired-in` generates `known-keys.txt` and `wired-in.hi` from an installed GHC.

mod decode;
mod file;
mod known;
mod reader;
mod skip;
mod strings;

pub(crate) use file::{Contents, File, WIRED_IN};
pub use known::VERSION;
