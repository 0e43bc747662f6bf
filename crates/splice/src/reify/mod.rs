//! Declarations, types and instances as Template Haskell's trees.

// Each module uses only those above it.
mod types;

mod constructors;
mod matching;

mod instances;

mod declarations;
