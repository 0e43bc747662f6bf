//! The language server, as an editor sees it.

mod actions;
mod client;
mod editor;
mod features;
mod protocol;
mod random;
mod reading;
mod rename;
#[path = "../support/mod.rs"]
mod support;
mod writing;
