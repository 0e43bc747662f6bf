//! Completion (§4): turns given equalities into rules that, with the axioms, rewrite confluently.
//!
//! - A rule's left side is a variable or a stuck call, and does not occur in its right side.
//! - The arguments of every call in a rule are in normal form. A new rule sends those that it would
//!   disturb back to the worklist, and finds them through an index.
//! - The rest of a right side is rewritten only when the rule is used.
//! - Popping a scope restores the rules exactly.
//!
//! ```
//! use tyfam_complete::{Completion, Origin, Strategy};
//! use tyfam_rewrite::Rewriter;
//! use tyfam_types::{Coercion, Level, Store};
//!
//! let mut store = Store::new();
//! let name = store.symbol("a");
//! let a = store.fresh_var(name, Store::TYPE, Level::TOP);
//! let a = store.var(a);
//! let lhs = store.list(a);
//! let rhs = store.list(Store::CHAR);
//! let predicate = store.equality(lhs, rhs);
//! let given = store.fresh_ev_var(predicate);
//! let given = store.ev_var(given);
//! let proof = store.intern_co(Coercion::Evidence(given));
//!
//! let mut rewriter = Rewriter::new(1000, false);
//! let mut completion = Completion::new(Strategy::Lazy);
//! completion.push();
//! completion.assume(&mut store, &mut rewriter, lhs, rhs, proof, Origin(0));
//! assert_eq!(rewriter.normalise(&mut store, a).ty, Store::CHAR);
//! completion.pop(&store, &mut rewriter);
//! assert_eq!(rewriter.normalise(&mut store, a).ty, a);
//! ```

mod equation;
mod rules;
mod skolems;
mod system;
mod unroll;

pub use equation::{Equation, Origin, Standing};
pub use system::{Completion, Strategy};
