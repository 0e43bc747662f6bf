//! What is known about equality at one point: the rules, and which variables may be solved.

use tyfam_complete::{Completion, Standing};
use tyfam_rewrite::Rewriter;
use tyfam_types::{Co, Level, Meta, Store, Ty, deep};

use crate::{Conditions, Options, Origin};

/// The axioms and the given equalities.
#[derive(Clone, Debug)]
pub(crate) struct Equalities {
    pub(crate) rewriter: Rewriter,
    pub(crate) completion: Completion,
    /// The level and the origin of the innermost given that could constrain an outer variable.
    pub(crate) barrier: Option<(Level, Origin)>,
    /// The variables solved since the worklist last looked.
    pub(crate) solved: Vec<Meta>,
    /// Whether a contradiction casts between its own sides. It never casts anything else.
    pub(crate) uses_contradictions: bool,
}

impl Equalities {
    pub(crate) fn new(options: &Options) -> Equalities {
        let mut completion = Completion::new(options.strategy);
        if options.conditions == Conditions::Normal {
            completion.require_decreasing();
        }
        Equalities {
            rewriter: Rewriter::new(options.fuel, options.trace),
            completion,
            barrier: None,
            solved: Vec::new(),
            uses_contradictions: false,
        }
    }

    /// Unification variables of at least this level may be solved.
    pub(crate) fn touchable(&self) -> Level {
        self.barrier.map_or(Level::TOP, |(level, _)| level)
    }

    pub(crate) fn assume(&mut self, store: &mut Store, lhs: Ty, rhs: Ty, co: Co, origin: Origin) {
        self.completion.assume(store, &mut self.rewriter, lhs, rhs, co, origin);
    }

    pub(crate) fn unroll(&mut self, store: &mut Store, depth: u32) -> bool {
        self.completion.unroll(store, &mut self.rewriter, depth)
    }

    /// A proof of `lhs ~ rhs` among the givens that are not rules.
    pub(crate) fn assumed(&self, store: &mut Store, lhs: Ty, rhs: Ty) -> Option<Co> {
        let whole = self.assumed_whole(store, lhs, rhs);
        if whole.is_some() || !self.uses_contradictions || self.contradictions() == 0 {
            return whole;
        }
        // A given `Maybe a ~ [a]` has been taken apart, and only `Maybe ~ []` is left of it.
        let [function, argument] = store.as_apps(lhs, rhs)?;
        let mut part = |(lhs, rhs): (Ty, Ty)| match lhs == rhs {
            true => Some(Co::refl(lhs)),
            false => deep(|| self.assumed(store, lhs, rhs)),
        };
        let function = part(function)?;
        let argument = part(argument)?;
        Some(store.app_co(function, argument))
    }

    fn assumed_whole(&self, store: &mut Store, lhs: Ty, rhs: Ty) -> Option<Co> {
        let is_usable = |standing| self.uses_contradictions || standing != Standing::Contradiction;
        let mut usable = self.completion.aside().filter(|&(_, standing)| is_usable(standing));
        usable.find_map(|(given, _)| match (store.zonk(given.lhs), store.zonk(given.rhs)) {
            sides if sides == (lhs, rhs) => Some(given.evidence),
            sides if sides == (rhs, lhs) => Some(store.sym(given.evidence)),
            _ => None,
        })
    }

    pub(crate) fn contradictions(&self) -> usize {
        self.completion.aside().filter(|&(_, standing)| standing == Standing::Contradiction).count()
    }

    /// A given that has not been used in full.
    pub(crate) fn set_aside(&self) -> Option<Origin> {
        (self.completion.aside())
            .find(|(_, standing)| standing.is_set_aside())
            .map(|(given, _)| given.origin)
    }
}
