//! Given equalities, and what can become of one.

use tyfam_rewrite::{Reduction, Rewriter};
use tyfam_types::{Co, Store, Ty};

/// Where a constraint came from. The caller chooses its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin(pub u32);

/// A given equality.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Equation {
    /// Its left side.
    pub lhs: Ty,
    /// Its right side.
    pub rhs: Ty,
    /// The proof.
    pub evidence: Co,
    /// The given that it was derived from.
    pub origin: Origin,
    /// How many uses of the Skolem rule led to it.
    pub(crate) level: u32,
}

/// What became of an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// It rewrites its left side to its right.
    Rule,
    /// It needs the Skolem rule at a level not yet unrolled. Meanwhile it rewrites right to left.
    Loopy,
    /// It cannot hold.
    Contradiction,
    /// It is between polytypes, which no rule takes apart.
    Irreducible,
    /// The fuel ran out on it.
    Unfinished,
    /// It is not decreasing, and has not been admitted. See
    /// [`Completion::admit`](crate::Completion::admit).
    Withheld,
}

impl Standing {
    /// Whether more might follow from the equation than the rules show.
    pub fn is_set_aside(self) -> bool {
        matches!(self, Standing::Loopy | Standing::Unfinished | Standing::Withheld)
    }
}

impl Equation {
    /// Top (§4.3) and Subst (§4.4): rewrites both sides by the axioms and the rules so far.
    pub(crate) fn rewritten(
        self,
        store: &mut Store,
        rewriter: &mut Rewriter,
        reduce: fn(&mut Rewriter, &mut Store, Ty) -> Reduction,
    ) -> Equation {
        let [lhs, rhs] = [self.lhs, self.rhs].map(|side| reduce(rewriter, store, side));
        let back = store.sym(lhs.co);
        let evidence = store.trans(back, self.evidence);
        Equation { lhs: lhs.ty, rhs: rhs.ty, evidence: store.trans(evidence, rhs.co), ..self }
    }

    pub(crate) fn flipped(self, store: &mut Store) -> Equation {
        Equation { lhs: self.rhs, rhs: self.lhs, evidence: store.sym(self.evidence), ..self }
    }
}
