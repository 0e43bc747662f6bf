//! Kind and type inference for lowered Haskell modules, with elaboration to System FC.
//!
//! Constraints are generated bidirectionally. Plain unification happens on the spot, and what it
//! cannot settle goes to [`tyfam_solve`], one top-level declaration at a time.
//!
//! No function here returns an error. A fault is reported, something stands in for the faulty part,
//! and checking goes on; a module with any fault yields no core.
//!
//! tyfam gives each module a `Session` of its own. [`Checker`] is the first release's way in, which is
//! kept for the programs that use it.
//!
//! ```
//! use tyfam_diagnostics::FileId;
//! use tyfam_hir::{Resolver, Source};
//! use tyfam_infer::Checker;
//! use tyfam_syntax::{Extensions, Mode, parse};
//!
//! let parse = parse("module M where\nsame x = x == x\n", Mode::Module, Extensions::default());
//! let mut resolver = Resolver::default();
//! let lowered = resolver.lower(Source::new(FileId(0), &parse), &|_| None);
//! let (definitions, library) = resolver.finish();
//!
//! let mut checker = Checker::new(&definitions, Default::default());
//! checker.declare(&library);
//! let checked = checker.check(&lowered.module, true);
//! assert_eq!(checked.signatures, ["same :: Eq a => a -> Bool"]);
//! assert!(checked.core.is_some());
//! ```

// Each module uses only those above it, or in its own paragraph.
mod module;
mod queries;

mod signatures;

mod session;

mod first_release;

pub use first_release::Checker;
pub use queries::{Entailment, Reduced};
pub use session::Checked;
#[doc(hidden)]
pub use {
    module::Publish,
    session::{Recorded, Session},
    tyfam_context::Deferred,
    tyfam_wording::Described,
};
