//! An index of family instances, which finds the pairs that could conflict.
//!
//! `type instance F Int = Bool` in one module and `type instance F Int = Char` in another would let a third
//! cast `Bool` to `Char`. Lint sees one module, so this crate is trusted to miss no such pair.
//!
//! - It leaves a pair out only if two constructors or literals differ in their patterns, and for an injective
//!   family, in their right sides too. Who declared an instance plays no part.
//! - It reads interfaces, and shares nothing with the solver.
//! - An answer depends on the question alone, never on earlier ones, so threads and runs may share an index.
//! - Each pair is found once, when the later of its modules arrives. A module arrives again once the
//!   index has been [told](Index::outdate) that its interface is replaced.

// Each module uses only those above it.
mod key;

mod outline;
mod tree;

mod family;

mod index;

#[doc(hidden)]
pub use {
    family::Located,
    index::{Index, Question, Rivals},
    outline::Outline,
};
