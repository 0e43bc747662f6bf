//! The solver's settings.

use crate::{Conditions, Strategy};

/// How the solver works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The reduction steps allowed for one constraint. A large step counts as several.
    /// It also bounds instance search.
    pub fuel: u64,
    /// When calls are named by skolems.
    pub strategy: Strategy,
    /// How many times a loopy given may be unrolled. 0 is the paper's §8.2.
    pub skolem_depth: u32,
    /// Which axioms are allowed.
    pub conditions: Conditions,
    /// Whether to record each step.
    pub trace: bool,
}

/// The choices in which releases of GHC differ. The default is none of them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Variations {
    /// A given such as `Int ~ Bool` casts between its own two sides.
    pub uses_contradictions: bool,
    /// A class whose proof [may loop](crate::may_loop) is not proved so even as a last resort.
    pub refuses_superclass_loops: bool,
    /// A functional dependency consults the instances only where no given applies, and never holds
    /// up an instance that matches.
    pub givens_improve_first: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            fuel: 2_000_000,
            strategy: Default::default(),
            skolem_depth: 8,
            conditions: Default::default(),
            trace: false,
        }
    }
}

impl Options {
    /// Under the strong condition unrolling ends by itself, so the bound is only a safeguard.
    pub(crate) fn depth(&self) -> u32 {
        if self.conditions == Conditions::Strong {
            self.skolem_depth.max(10_000)
        } else {
            self.skolem_depth
        }
    }
}
