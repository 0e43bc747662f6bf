//! Decides whether type equalities follow from family axioms and assumptions, and proves it.
//!
//! An [`Engine`] is for a compiler with its own syntax tree: declare constructors and families,
//! add axioms, push and pop assumptions, and solve. [`decide`] is the same procedure for one that
//! builds kinded types in a [`tyfam_types::Store`] itself.
//!
//! ```
//! use tyfam_entail::{Engine, Options, Verdict};
//!
//! let mut engine = Engine::new(Options::default());
//! let int = engine.constructor("Int", 0);
//! let list = engine.constructor("List", 1);
//! let element = engine.family("Element", 1);
//! let e = engine.variable("e");
//! let c = engine.variable("c");
//! let d = engine.unknown("d");
//!
//! // Element (List e) = e
//! let list_e = engine.apply(list, &[e])?;
//! engine.axiom(element, &[list_e], e)?;
//!
//! // c ~ List Int  ⊢  Element c ~ ?d
//! let int = engine.apply(int, &[])?;
//! let list_int = engine.apply(list, &[int])?;
//! let element_c = engine.apply(element, &[c])?;
//! engine.push();
//! engine.assume(c, list_int)?;
//! let answer = engine.solve(&[(element_c, d)])?;
//! assert_eq!((answer.verdict, &answer.substitution[..]), (Verdict::Proved, &[(d, int)][..]));
//! engine.lint(&answer.evidence[0].unwrap())?;
//! engine.pop()?;
//! assert_eq!(engine.solve(&[(element_c, int)])?.verdict, Verdict::Stuck);
//! # Ok::<(), tyfam_entail::Error>(())
//! ```

mod answer;
mod decide;
mod dump;
mod engine;
mod error;
mod signature;

pub use answer::{Answer, Proof, Residual, Verdict};
pub use decide::{decide, lint};
pub use engine::Engine;
pub use error::Error;
pub use signature::{Head, Type, View};
pub use tyfam_solve::{Clause, Conditions, Options, Strategy};
