//! What a check of coverage reports.

use tyfam_diagnostics::Span;
use tyfam_hir::{PatternId, Variable};

use crate::examples::Example;

/// How many missing cases of one match are found.
pub const MOST_EXAMPLES: usize = 40;

/// What has patterns or guards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    /// The clauses of a function.
    Function(Variable),
    /// `case`, `\case` or `\cases`.
    Case,
    /// `if | …`, or the guards of a pattern binding.
    Guards,
    /// `\p -> …`.
    Lambda,
    /// The left side of a pattern binding, or a lazy pattern.
    Binding,
    /// `r {f = x}`.
    Update,
}

/// What is wrong with a match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// Some values match no clause.
    Incomplete {
        /// The whole match.
        span: Span,
        /// What it is.
        construct: Construct,
        /// Those values, in at most [`MOST_EXAMPLES`] rows.
        missing: Vec<Example>,
        /// Whether there were too many models, so that some of the rows may be covered after all.
        is_approximate: bool,
    },
    /// No value reaches this clause, or this guarded alternative.
    Unreachable(Span),
    /// The `!` of this pattern has nothing to evaluate.
    IdleBang(PatternId),
}
