//! Haskell modules with names resolved, operators grouped and declarations in dependency order.

mod definitions;
mod known;
mod tree;

pub use definitions::{DefId, DefSort, Definition, Definitions, Fixity};
pub use known::Known;
pub use tree::*;
