//! Why an engine refuses a call.

use std::fmt;

use tyfam_lint::LintError;

use crate::Clause;

/// Why an engine refuses a call. It is left as it was.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// A constructor or family is given the wrong number of arguments.
    Arity {
        /// Its name.
        name: String,
        /// How many it takes.
        expected: usize,
        /// How many it was given.
        found: usize,
    },
    /// A type or a head was made by another engine.
    Foreign,
    /// An axiom is for this constructor.
    NotAFamily(String),
    /// An axiom's right side has this variable, and its left side does not.
    Unbound(String),
    /// An axiom or an assumption has this unknown. Only wanteds may.
    Unknown(String),
    /// An axiom breaks the engine's [`Conditions`](crate::Conditions).
    Condition {
        /// The condition.
        clause: Clause,
        /// The part of the axiom that breaks it.
        subterm: String,
    },
    /// An axiom overlaps the earlier one with this left side.
    Overlap(String),
    /// There is no scope to pop.
    NoScope,
    /// A reduction did not end within the fuel.
    OutOfFuel,
    /// A proof does not hold under the present assumptions.
    Lint(LintError),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Arity { name, expected, found } => {
                write!(f, "`{name}` has arity {expected}, but is applied to {found}")
            }
            Error::Foreign => write!(f, "this belongs to another engine"),
            Error::NotAFamily(name) => write!(f, "`{name}` is a constructor, so it has no axioms"),
            Error::Unbound(name) => write!(f, "`{name}` is not bound by the axiom's left side"),
            Error::Unknown(name) => {
                write!(f, "`{name}` is an unknown, which only wanteds may hold")
            }
            Error::Condition { clause, subterm } => write!(f, "`{subterm}` {}", clause.describe()),
            Error::Overlap(lhs) => write!(f, "this axiom overlaps the one for `{lhs}`"),
            Error::NoScope => write!(f, "there is no scope to pop"),
            Error::OutOfFuel => write!(f, "the reduction did not end within the fuel"),
            Error::Lint(error) => write!(f, "the proof does not hold: {error}"),
        }
    }
}

impl std::error::Error for Error {}
