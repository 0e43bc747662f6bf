//! Template Haskell for a checker that runs no code itself: GHC runs a splice, and tyfam checks the module.
//!
//! - A small Haskell program, the [`RUNNER`], stays alive in the user's GHC. It sends each question that a
//!   splice asks, and then the syntax tree that the splice made.
//! - GHC sees only the splice's own code. The project's declarations that it quotes are [stand-ins](Batch).
//! - Questions are [answered](Scene) from interfaces, the module's own among them.
//! - The tree is [grafted](graft) onto the module's, node by node. It is never parsed.
//!
//! ```
//! use tyfam_splice::Value;
//!
//! let tree = Value::read("(LitE (IntegerL 42))").unwrap();
//! assert_eq!(tree, Value::node("LitE", [Value::node("IntegerL", [42.into()])]));
//! ```

// Each module uses only those above it.
mod value;

mod names;
mod tuples;

mod graft;
mod print;
mod scene;

mod reify;
mod stand_ins;

mod answers;

mod conversation;

#[doc(hidden)]
pub use {
    conversation::{Breakdown, Exchange, Expansion, Outcome, Request, Runner, run},
    graft::{Malformed, Numbering, graft},
    names::ProjectModules,
    print::{excerpt, print},
    scene::Scene,
    stand_ins::{Batch, ImportLine, ModuleFile, Providers, called, pragmas},
    value::Value,
};

/// The name and the text of the runner's module.
#[doc(hidden)]
pub const RUNNER: (&str, &str) = ("Tyfam.Runner", include_str!("../runner/Tyfam/Runner.hs"));

/// Every cycle of calls over a tree passes through here, so that none overflows the stack.
fn deep<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, body)
}
