//! A record of the rules applied, under the paper's names.

use tyfam_types::{Axiom, Family, Ty};

/// A runaway reduction takes millions of steps, which nobody reads.
const MOST_STEPS: usize = 50_000;

/// A rule of the algorithm. Those that end in `S` act on wanteds, and the rest on givens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Drops `t ~ t`.
    Triv,
    /// Turns a given round.
    Swap,
    /// Splits a given between two applications.
    Decomp,
    /// Applies an axiom in a given.
    Top,
    /// Applies one given in another.
    Subst,
    /// Names a call.
    Skolem,
    /// Finds that a given cannot hold.
    Fail,
    /// Keeps a given as a rewrite rule.
    Orient,
    /// Sets a loopy given aside.
    SetAside,
    /// Takes a loopy given up again.
    Unroll,
    /// Finds that a given is a normal equation.
    Normal,
    /// Finds that a given is a semi-normal equation.
    SemiNormal,
    /// Withholds a given that is not decreasing.
    NotDecreasing,
    /// Admits a withheld given, on which the rules reach a final state.
    Admit,
    /// Proves `t ~ t`.
    TrivS,
    /// Applies an axiom in a wanted.
    TopS,
    /// Applies a given in a wanted.
    LocalS,
    /// Splits a wanted between two applications.
    DecompS,
    /// Solves a unification variable.
    Unify,
    /// Turns a wanted round.
    FunSwapS,
    /// Applies one wanted in another.
    SubstS,
    /// Names a call in a wanted.
    SkolemS,
    /// Finds that a wanted cannot hold.
    FailS,
    /// Stands for this step and all later ones, of which there are too many to keep.
    Omitted,
}

impl Rule {
    /// Its name.
    pub fn name(self) -> String {
        format!("{self:?}")
    }
}

/// What the rules are being applied to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Givens.
    Completing,
    /// One wanted.
    #[default]
    Solving,
    /// The stuck wanteds, taken together.
    Combining,
}

/// One use of a rule.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The rule.
    pub rule: Rule,
    /// What was rewritten, or the left side of the equation acted on.
    pub lhs: Ty,
    /// What it became, or the right side.
    pub rhs: Ty,
    /// The axiom, if one was used.
    pub axiom: Option<Axiom>,
}

/// The steps taken, if asked for, and always their number by family.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    steps: Option<Vec<Step>>,
    by_family: Vec<Option<(Family, u64)>>,
    /// Decides which of the paper's two names a rule has.
    pub phase: Phase,
}

impl Trace {
    pub(crate) fn new(enabled: bool) -> Trace {
        Trace { steps: enabled.then(Vec::new), ..Trace::default() }
    }

    /// Notes a step, given by its name in completion where it has one.
    #[inline]
    pub fn record(&mut self, rule: Rule, lhs: Ty, rhs: Ty) {
        self.push(rule, lhs, rhs, None);
    }

    #[inline]
    pub(crate) fn push(&mut self, rule: Rule, lhs: Ty, rhs: Ty, axiom: Option<Axiom>) {
        let Some(steps) = &mut self.steps else { return };
        let rule = match (self.phase, rule) {
            _ if steps.len() > MOST_STEPS => return,
            _ if steps.len() == MOST_STEPS => Rule::Omitted,
            (Phase::Completing, _) => rule,
            (Phase::Combining, Rule::Subst) => Rule::SubstS,
            (Phase::Combining, Rule::Orient) => return,
            (_, Rule::Triv) => Rule::TrivS,
            (_, Rule::Swap) => Rule::FunSwapS,
            (_, Rule::Decomp) => Rule::DecompS,
            (_, Rule::Top) => Rule::TopS,
            (_, Rule::Subst) => Rule::LocalS,
            (_, Rule::Skolem) => Rule::SkolemS,
            (_, Rule::Fail) => Rule::FailS,
            _ => rule,
        };
        steps.push(Step { rule, lhs, rhs, axiom });
    }

    pub(crate) fn is_enabled(&self) -> bool {
        self.steps.as_ref().is_some_and(|steps| steps.len() <= MOST_STEPS)
    }

    pub(crate) fn count(&mut self, family: Family) {
        if family.index() >= self.by_family.len() {
            self.by_family.resize(family.index() + 1, None);
        }
        self.by_family[family.index()].get_or_insert((family, 0)).1 += 1;
    }

    /// How many steps are kept, for [`Trace::rewind`].
    pub fn mark(&self) -> usize {
        self.steps.as_ref().map_or(0, Vec::len)
    }

    /// Forgets the steps since a mark, which led nowhere.
    pub fn rewind(&mut self, mark: usize) {
        self.steps.iter_mut().for_each(|steps| steps.truncate(mark));
    }

    /// The steps since the last call.
    pub fn take(&mut self) -> Vec<Step> {
        self.steps.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// How many reduction steps each family has taken, the busiest first.
    pub fn steps_by_family(&self) -> Vec<(Family, u64)> {
        let mut counts: Vec<_> = self.by_family.iter().flatten().copied().collect();
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        counts
    }
}
