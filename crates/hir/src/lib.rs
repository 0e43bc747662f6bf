//! Haskell modules with names resolved, operators grouped and declarations in dependency order.
//!
//! A module is lowered against the interfaces of those that it imports. Lowering is total: what
//! cannot be resolved is reported and becomes `Missing`.
//!
//! [`Resolver`] is the first release's way in, which is kept for the programs that use it. It lowers
//! modules that import only each other and the bundled library of GHC 9.6.
//!
//! ```
//! use tyfam_diagnostics::FileId;
//! use tyfam_hir::{Known, Resolver, Source};
//! use tyfam_syntax::{Extensions, Mode, parse};
//!
//! let parse = parse("module Flip where\nflipped = not True\n", Mode::Module, Extensions::default());
//! let mut resolver = Resolver::default();
//! let lowered = resolver.lower(Source::new(FileId(0), &parse), &|_| None);
//! assert!(lowered.diagnostics.is_empty());
//! assert_eq!(lowered.module.values.groups.len(), 1);
//!
//! let (definitions, library) = resolver.finish();
//! assert!(library.trusted && definitions.known(Known::Bool).is_some());
//! ```

mod codes;
mod components;
mod definitions;
mod first_release;
mod index;
mod losses;
mod lower;
mod problem;
mod requests;
mod resolve;
mod scope;
mod source;
mod tree;
mod unresolved;

pub use codes::UNKNOWN_MODULE;
pub use definitions::{DefId, Definition, Definitions};
pub use first_release::{Interface, Lowered, Resolver};
#[doc(hidden)]
pub use index::{
    Declared, Import, ImportId, ImportItem, Index, Occurrence, Referent, Selection, Usage,
};
#[doc(hidden)]
pub use losses::Losses;
#[doc(hidden)]
pub use lower::{integer_value, natural_digits};
#[doc(hidden)]
pub use requests::{Locate, Request, requests};
pub use requests::{imported_modules, module_name};
#[doc(hidden)]
pub use resolve::{Resolved, resolve, syntax_errors};
pub use source::{Completeness, Source};
pub use tree::*;
pub use tyfam_interface::{Fixity, Sort as DefSort};
pub use tyfam_release::Known;
#[doc(hidden)]
pub use tyfam_release::{Rules, Warning, WarningSet};
#[doc(hidden)]
pub use tyfam_syntax::Extension;
#[doc(hidden)]
pub use unresolved::{Offer, Unresolved};
