//! The walk over nested implications, and entering and leaving their givens.

use tyfam_complete::Standing;
use tyfam_types::{Flags, Level, Store, Ty, Type, deep};

use crate::solver::{NOWHERE, Scope};
use crate::worklist::Worklist;
use crate::{Constraints, Equation, Given, Implication, Inaccessible, Solver};

/// What it costs to take a quantified predicate apart deep in a search.
const FUEL_PER_IMPLICATION: u64 = 5000;

impl Solver {
    /// Solves what it can, fills the holes of that, and returns the rest, which may be solved
    /// again.
    pub fn solve(
        &mut self,
        store: &mut Store,
        level: Level,
        mut constraints: Constraints,
    ) -> Constraints {
        self.deep_implications = self.options.fuel / FUEL_PER_IMPLICATION;
        let scope = self.enter(store, level, &[]);
        self.solve_nested(store, level, None, &mut constraints);
        self.leave(store, scope);
        constraints
    }

    /// Assumes and completes `givens` until the matching [`Solver::pop`]. Add no axiom meanwhile.
    pub fn push(&mut self, store: &mut Store, level: Level, givens: &[Given]) {
        let scope = self.enter(store, level, givens);
        self.pushed.push(scope);
    }

    /// Forgets the givens of the last [`Solver::push`].
    pub fn pop(&mut self, store: &Store) {
        if let Some(scope) = self.pushed.pop() {
            self.leave(store, scope);
        }
    }

    /// An equation that follows from the pushed givens and cannot hold. Loopy givens are unrolled
    /// as far as they may be, so that the answer does not depend on what is wanted.
    pub fn contradiction(&mut self, store: &mut Store) -> Option<Equation> {
        let scope = self.enter(store, Level::TOP, &[]);
        let mark = self.known.rewriter.trace.mark();
        let found = loop {
            let found = self
                .known
                .completion
                .aside()
                .find(|&(_, standing)| standing == Standing::Contradiction);
            if found.is_some() || !self.known.unroll(store, self.options.depth()) {
                break found;
            }
        };
        self.leave(store, scope);
        if found.is_none() {
            self.known.rewriter.trace.rewind(mark);
        }
        found.map(|(equation, _)| equation)
    }

    pub(crate) fn solve_nested(
        &mut self,
        store: &mut Store,
        level: Level,
        parent: Option<Level>,
        constraints: &mut Constraints,
    ) {
        loop {
            if !constraints.simple.is_empty() {
                Worklist::simplify(self, store, level, constraints);
            }
            let earlier = std::mem::replace(&mut self.outermost_solved, NOWHERE);
            constraints.implications.retain_mut(|implication| {
                deep(|| self.solve_implication(store, level, implication));
                !implication.wanted.is_empty()
            });
            let solved = self.outermost_solved;
            self.outermost_solved = solved.min(earlier);
            // Only the scope that owns the outermost solved variable goes round again. If each did,
            // the work would be exponential in the nesting.
            if constraints.is_empty()
                || solved > level
                || parent.is_some_and(|parent| solved <= parent)
            {
                return;
            }
        }
    }

    fn solve_implication(
        &mut self,
        store: &mut Store,
        parent: Level,
        implication: &mut Implication,
    ) {
        let mut has_changed = true;
        while has_changed {
            for given in &mut implication.givens {
                given.predicate = store.zonk(given.predicate);
            }
            let scope = self.enter(store, implication.level, &implication.givens);
            self.solve_nested(store, implication.level, Some(parent), &mut implication.wanted);
            if !implication.is_reported
                && let Some((equation, _)) = self
                    .known
                    .completion
                    .added()
                    .find(|&(_, standing)| standing == Standing::Contradiction)
            {
                implication.is_reported = true;
                let [lhs, rhs] =
                    [equation.lhs, equation.rhs].map(|side| store.expand_skolems(side));
                self.inaccessible.push(Inaccessible {
                    implication: implication.origin,
                    given: equation.origin,
                    lhs,
                    rhs,
                });
            }
            self.leave(store, scope);
            has_changed = !implication.wanted.is_empty()
                && implication
                    .givens
                    .iter()
                    .any(|given| store.zonk(given.predicate) != given.predicate);
        }
    }

    /// Opens a scope with these givens.
    pub(crate) fn enter(&mut self, store: &mut Store, level: Level, givens: &[Given]) -> Scope {
        let scope = Scope { givens: self.givens.mark(), barrier: self.known.barrier };
        self.known.completion.push();
        if givens.is_empty() {
            return scope;
        }
        let mut coercibles = Vec::new();
        for (lhs, rhs, co, given) in self.givens.assume(store, &mut self.known, givens) {
            let mut nominal = Vec::new();
            self.representations(store).assume(lhs, rhs, co, 0, &mut nominal);
            for (lhs, rhs, co) in nominal {
                self.known.assume(store, lhs, rhs, co, given.origin);
            }
            coercibles.push(([lhs, rhs], given.origin));
        }
        self.known.completion.admit(store, &mut self.known.rewriter, self.options.depth());
        // An equation that only defines one of the scope's own variables says nothing about others.
        let is_definition = |lhs, standing| {
            standing == Standing::Rule
                && matches!(store.get(lhs), Type::Var(var) if store[var].level >= level)
        };
        let equations = self
            .known
            .completion
            .added()
            .filter(|(given, standing)| !is_definition(given.lhs, *standing));
        let culprit = (equations.map(|(given, _)| ([given.lhs, given.rhs], given.origin)))
            .chain(
                self.givens
                    .opaque_since(scope.givens)
                    .map(|given| ([given.predicate; 2], given.origin)),
            )
            .chain(coercibles)
            .find(|(types, _)| mentions_outer(store, types, level));
        self.known.barrier = culprit.map(|(_, origin)| (level, origin)).or(scope.barrier);
        scope
    }

    pub(crate) fn leave(&mut self, store: &Store, scope: Scope) {
        self.known.completion.pop(store, &mut self.known.rewriter);
        self.known.barrier = scope.barrier;
        self.givens.restore(scope.givens);
    }
}

/// Whether some types hold a variable from outside `level`.
fn mentions_outer(store: &Store, types: &[Ty], level: Level) -> bool {
    let mut found = false;
    store.walk(types, |ty| {
        found |= match store.get(ty) {
            Type::Var(var) => store[var].level < level,
            Type::Meta(meta) => store[meta].level < level,
            _ => false,
        };
        !found && store.flags(ty).intersects(Flags::VAR | Flags::META)
    });
    found
}
