//! The modules of a run, and which imports which.

// Each module uses only those above it.
mod read;

mod node;

mod identity;
mod missing;
mod order;
mod targets;

mod load;

pub(crate) use load::load;
pub(crate) use node::{Graph, Node, Provider};
pub(crate) use read::{Reader, Text, Texts};
