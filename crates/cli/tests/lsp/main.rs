//! The language server, as an editor sees it.

mod client;
mod features;
mod protocol;
mod random;
#[path = "../support/mod.rs"]
mod support;
