//! `base` 4.18 and its neighbours, as signatures without code.
//!
//! This was the bundled library of tyfam's first release, and is kept for the programs that use it.
//! tyfam itself reads `tyfam-bundled`, and does not depend on this crate.
//!
//! `cargo xtask library` generates the source from GHC's interface files, and the build indexes
//! it. Names are resolved against the static index, and only the [`Slice`] that a program mentions
//! is ever parsed, so what a run does not use costs nothing.
//!
//! ```
//! use tyfam_library::{Entity, Module, Namespace, Slice};
//!
//! let prelude = Module::named("Prelude").unwrap();
//! let not = Entity::named(Namespace::Value, "not").find(|&it| prelude.exports(it)).unwrap();
//! let mut slice = Slice::default();
//! slice.add(not);
//! assert!(slice.source().contains("GHC.Classes.not :: GHC.Types.Bool -> GHC.Types.Bool"));
//! assert!(!slice.source().contains("Maybe"));
//! ```

mod hash;
mod index;
mod slice;

pub use index::{Entity, Module, packages};
pub use slice::Slice;
pub use tyfam_interface::{Fixity, Namespace, Sort};
