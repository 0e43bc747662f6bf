//! What deciding a problem finds.

use tyfam_entail::Answer;
use tyfam_solve::{Assumption, Equation, Standing, Step};
use tyfam_types::{EvVar, Ty};

/// A problem, and all that is found about it.
pub(super) struct Outcome {
    pub(super) givens: Vec<EvVar>,
    /// Those of completion, and those of solving.
    pub(super) steps: [Vec<Step>; 2],
    /// The completed givens, before any unrolling.
    pub(super) system: Vec<(Equation, Standing)>,
    pub(super) assumptions: Vec<(Equation, Assumption)>,
    pub(super) answer: Answer<Ty>,
}
