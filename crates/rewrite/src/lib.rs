//! Type family axioms as a rewrite system: the conditions on them, their index, and reduction.
//!
//! - Every reduction comes with a coercion from the old type to the new one.
//! - Reduction is lazy: an argument is reduced only as far as a pattern needs. A long
//!   reduction also tries to normalise towers of calls, which laziness can multiply.
//! - Reduction always ends. When the fuel runs out, calls stay as they are and
//!   [`Rewriter::exhausted`] says so.
//!
//! ```
//! use tyfam_rewrite::{Conditions, Rewriter};
//! use tyfam_types::{AxiomDecl, FamilyDecl, Store, Type, Unit};
//!
//! // type family Element c;  type instance Element [e] = e
//! let mut store = Store::new();
//! let name = store.symbol("Element");
//! let kind = store.function(Store::TYPE, Store::TYPE);
//! let family = store.declare_family(FamilyDecl::open(name, kind, 1));
//! let e = store.intern(Type::Bound(0));
//! let list = store.list(e);
//! let binders = vec![(store.symbol("e"), Store::TYPE)];
//! let patterns = store.ty_list(&[list]);
//! let axiom = store.declare_axiom(AxiomDecl { unit: Unit(0), family, binders, patterns, rhs: e });
//!
//! let mut rewriter = Rewriter::new(1000, false);
//! assert_eq!(rewriter.axioms().conflict(&mut store, axiom, Conditions::Ghc), None);
//! rewriter.add_axiom(&store, axiom);
//! let string = store.list(Store::CHAR);
//! let call = store.call(family, &[string]);
//! assert_eq!(rewriter.normalise(&mut store, call).ty, Store::CHAR);
//! ```

mod apartness;
mod arguments;
mod axioms;
mod conditions;
mod index;
mod injectivity;
mod matching;
mod memo;
mod opened;
mod reduce;
mod reduction;
mod rewriter;
mod step;
mod stuck;
mod supply;
mod trace;
mod violation;

pub use apartness::are_apart;
pub use axioms::{Axioms, Conflict};
pub use conditions::{Assumption, Conditions, check_axiom};
pub use reduction::Reduction;
pub use rewriter::{Limit, Rewriter};
pub use stuck::{Cause, Stuck};
#[doc(hidden)]
pub use supply::{Demand, Supply};
pub use trace::{Rule, Step, Trace};
pub use violation::{Clause, Violation};
#[doc(hidden)]
pub use {
    apartness::Unifier, conditions::classify_assumption, index::Index, opened::Opened, trace::Phase,
};
