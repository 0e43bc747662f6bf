//! Two questions about a checked module, answered as text: what a type reduces to, and whether some
//! equalities follow from others.
//!
//! - It needs no disk and no clock, so the command line and the playground share it.
//! - A proof is shown only after lint has passed it.
//!
//! ```
//! use tyfam_engine::{Answer, Cancellation, Config, Engine, Goal, Inquiry, MemoryHost};
//!
//! let mut host = MemoryHost::default();
//! let problem = host.write("p.ent", "given a ~ [b]\nwanted [a] ~ [[b]]\n");
//! host.root = Some(problem);
//! let mut engine = Engine::new(host, Config { reads_problems: true, ..Config::default() });
//! engine.ask(Inquiry { answer: Answer::Module, query: None });
//! engine.check(Goal::Project, &Cancellation::default());
//! let decision = tyfam_answers::entail(&mut engine.take_answers()[0]).unwrap();
//! assert!(decision.is_proved());
//! ```

// Each module uses only those above it.
mod entail;
mod reduce;

#[doc(hidden)]
pub use {
    entail::{Decision, Undecided, entail},
    reduce::{PrintedStep, Reduction, print_steps, reduce},
};
