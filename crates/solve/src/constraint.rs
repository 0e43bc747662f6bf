//! Constraints: what is wanted, under what is given.

use tyfam_types::{CoHole, Coercion, Ev, EvHole, Instance, Level, Meta, Store, Ty, TyVar};

use crate::{Limit, Origin};

/// What is to be proved, and where the proof goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// Two types are equal.
    Equal {
        /// The left side.
        lhs: Ty,
        /// The right side.
        rhs: Ty,
        /// For `lhs ~ rhs`.
        hole: CoHole,
    },
    /// Two types have one representation.
    Coercible {
        /// The left side.
        lhs: Ty,
        /// The right side.
        rhs: Ty,
        /// For the representational coercion.
        hole: CoHole,
    },
    /// A predicate holds.
    Holds {
        /// Any type of kind `Constraint`.
        predicate: Ty,
        /// For its evidence.
        hole: EvHole,
    },
}

/// Why a wanted is left.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The solver has not looked at it.
    Unexamined,
    /// The sides start with different constructors.
    Mismatch,
    /// The sides have these different kinds.
    Kinds(Ty, Ty),
    /// One side holds the other under a constructor.
    Occurs,
    /// A side is a variable that may not stand for the other.
    Rigid,
    /// Solving it would let this variable out of its scope.
    Escape(TyVar),
    /// A side is a unification variable from outside a given equality.
    Untouchable {
        /// The variable.
        meta: Meta,
        /// The innermost such given.
        given: Origin,
    },
    /// A unification variable would have to stand for a polytype.
    Polytype,
    /// This call does not reduce.
    Stuck(Ty),
    /// The sides are not known to have one representation.
    Representation,
    /// No instance or given matches.
    NoInstance,
    /// These instances match, and none is the most specific.
    Overlapping(Vec<Instance>),
    /// The first instance matches, but the others, or a given, might once more is known.
    Undetermined(Vec<Instance>),
    /// A functional dependency, injectivity or a superclass forces these different types to be
    /// equal.
    Dependency(Ty, Ty),
    /// It cannot hold together with the other wanteds.
    Contradicts,
    /// Reduction or instance search did not end within the fuel.
    OutOfFuel,
}

impl Reason {
    /// Whether no further knowledge, short of inconsistent givens, could prove the wanted.
    pub fn is_insoluble(&self) -> bool {
        use Reason::{Contradicts, Dependency, Kinds, Mismatch, Occurs, OutOfFuel, Polytype};
        matches!(
            self,
            Mismatch | Kinds(..) | Occurs | Polytype | Dependency(..) | Contradicts | OutOfFuel
        )
    }
}

/// How a wanted was derived from the one that the caller made.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lineage {
    /// The last use of an instance, as a position in the solver's table of them.
    pub(crate) link: Option<u32>,
    /// How many instances and improvements led here.
    pub(crate) depth: u32,
    /// How many calls of constraint families were unfolded on the way here.
    pub(crate) unfoldings: u32,
    /// Whether a step that could be repeated for ever, and so is taken once, has been taken.
    pub(crate) is_split: bool,
    /// Whether its proof must not start with a given, since that [may loop](crate::may_loop).
    pub(crate) bypasses_givens: bool,
    /// Whether its quantifiers stand for the binders of some code, whose givens may be used freely.
    pub(crate) stands_for_code: bool,
    /// Whether it relates the bodies of two `forall`s, where GHC can apply no quantified given.
    pub(crate) is_under_binder: bool,
}

/// What a derived wanted inherits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source {
    pub(crate) origin: Origin,
    pub(crate) lineage: Lineage,
}

impl Source {
    pub(crate) fn derive(self, goal: Goal) -> Wanted {
        Wanted { lineage: self.lineage, ..Wanted::new(goal, self.origin) }
    }
}

/// Something to prove.
#[derive(Clone, Debug)]
pub struct Wanted {
    /// What. In a residual it is the smallest part that is left, in normal form.
    pub goal: Goal,
    /// The caller's origin, which derived wanteds inherit.
    pub origin: Origin,
    /// Why it is left.
    pub reason: Reason,
    /// A given that completion set aside, so that the wanted might follow after all.
    pub set_aside: Option<Origin>,
    /// What it ran into, if the reason is [`Reason::OutOfFuel`].
    pub limit: Limit,
    pub(crate) lineage: Lineage,
}

impl Wanted {
    fn new(goal: Goal, origin: Origin) -> Wanted {
        Wanted {
            goal,
            origin,
            reason: Reason::Unexamined,
            set_aside: None,
            limit: Limit::Fuel,
            lineage: Lineage::default(),
        }
    }

    /// `lhs ~ rhs`.
    pub fn equal(lhs: Ty, rhs: Ty, hole: CoHole, origin: Origin) -> Wanted {
        Wanted::new(Goal::Equal { lhs, rhs, hole }, origin)
    }

    /// `Coercible lhs rhs`, for a coercion.
    pub fn coercible(lhs: Ty, rhs: Ty, hole: CoHole, origin: Origin) -> Wanted {
        Wanted::new(Goal::Coercible { lhs, rhs, hole }, origin)
    }

    /// Any predicate.
    pub fn holds(predicate: Ty, hole: EvHole, origin: Origin) -> Wanted {
        Wanted::new(Goal::Holds { predicate, hole }, origin)
    }

    /// The same, but with a proof that must not start with a given.
    #[doc(hidden)]
    #[must_use]
    pub fn bypassing_givens(mut self) -> Wanted {
        self.lineage.bypasses_givens = true;
        self
    }

    /// The same, where its `forall`s and contexts stand for those that some generated code is under.
    #[doc(hidden)]
    #[must_use]
    pub fn standing_for_code(mut self) -> Wanted {
        self.lineage.stands_for_code = true;
        self
    }

    /// Its goal as a predicate.
    pub fn predicate(&self, store: &mut Store) -> Ty {
        match self.goal {
            Goal::Equal { lhs, rhs, .. } => store.equality(lhs, rhs),
            Goal::Coercible { lhs, rhs, .. } => store.coercible(lhs, rhs),
            Goal::Holds { predicate, .. } => predicate,
        }
    }

    /// Fills its hole, given evidence for its [predicate](Wanted::predicate).
    #[doc(hidden)]
    pub fn fill(&self, store: &mut Store, evidence: Ev) {
        match self.goal {
            Goal::Holds { hole, .. } => store.fill_ev(hole, evidence),
            Goal::Equal { hole, .. } | Goal::Coercible { hole, .. } => {
                let co = store.intern_co(Coercion::Evidence(evidence));
                store.fill_co(hole, co);
            }
        }
    }

    /// Another wanted from the same source.
    pub(crate) fn derive(&self, goal: Goal) -> Wanted {
        self.source().derive(goal)
    }

    pub(crate) fn source(&self) -> Source {
        Source { origin: self.origin, lineage: self.lineage }
    }

    pub(crate) fn because(self, reason: Reason) -> Wanted {
        Wanted { reason, ..self }
    }

    /// The types in its goal. A predicate is repeated.
    pub fn types(&self) -> [Ty; 2] {
        match self.goal {
            Goal::Equal { lhs, rhs, .. } | Goal::Coercible { lhs, rhs, .. } => [lhs, rhs],
            Goal::Holds { predicate, .. } => [predicate; 2],
        }
    }
}

/// Something assumed.
#[derive(Clone, Copy, Debug)]
pub struct Given {
    /// The proof.
    pub evidence: Ev,
    /// What it proves. It may hold unification variables.
    pub predicate: Ty,
    /// The caller's origin.
    pub origin: Origin,
}

/// `forall skolems. givens => wanted`.
#[derive(Clone, Debug)]
pub struct Implication {
    /// The level of its skolems, deeper than that of its surroundings.
    pub level: Level,
    /// The variables that it binds.
    pub skolems: Vec<TyVar>,
    /// What may be assumed.
    pub givens: Vec<Given>,
    /// What is to be proved.
    pub wanted: Constraints,
    /// The caller's origin.
    pub origin: Origin,
    /// Whether its givens have been reported as contradictory.
    pub(crate) is_reported: bool,
}

impl Implication {
    /// An implication that has not been looked at.
    pub fn new(
        level: Level,
        skolems: Vec<TyVar>,
        givens: Vec<Given>,
        wanted: Constraints,
        origin: Origin,
    ) -> Implication {
        Implication { level, skolems, givens, wanted, origin, is_reported: false }
    }
}

/// A conjunction of wanteds and implications.
#[derive(Clone, Debug, Default)]
pub struct Constraints {
    /// The wanteds.
    pub simple: Vec<Wanted>,
    /// The implications.
    pub implications: Vec<Implication>,
}

impl Constraints {
    /// Whether nothing is wanted.
    pub fn is_empty(&self) -> bool {
        self.simple.is_empty() && self.implications.is_empty()
    }

    /// Adds all of `other`.
    pub fn append(&mut self, other: Constraints) {
        self.simple.extend(other.simple);
        self.implications.extend(other.implications);
    }
}

impl From<Wanted> for Constraints {
    fn from(wanted: Wanted) -> Constraints {
        Constraints { simple: vec![wanted], implications: Vec::new() }
    }
}

/// An implication whose givens contradict each other.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Inaccessible {
    /// The implication.
    pub implication: Origin,
    /// The given that led to the contradiction.
    pub given: Origin,
    /// The left side of an equation that follows, and cannot hold.
    pub lhs: Ty,
    /// Its right side.
    pub rhs: Ty,
}
