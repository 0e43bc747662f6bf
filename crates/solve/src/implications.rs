//! The walk over nested implications, and entering and leaving their givens.

use tyfam_complete::Standing;
use tyfam_types::{Flags, Level, Store, Ty, Type, deep};

use crate::givens::Mark;
use crate::worklist::Worklist;
use crate::{Constraints, Given, Implication, Inaccessible, Origin, Solver};

/// Deeper than any variable.
pub(crate) const NOWHERE: Level = Level(u32::MAX);

/// What [`Solver::leave`] restores.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope {
    givens: Mark,
    barrier: Option<(Level, Origin)>,
}

impl Solver {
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
                && let Some((equation, _)) =
                    self.known.completion.added().find(|entry| entry.1 == Standing::Contradiction)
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
        let mut suspects = Vec::new();
        for (lhs, rhs, co, given) in self.givens.assume(store, &mut self.known, givens) {
            let mut nominal = Vec::new();
            self.representations(store).assume(lhs, rhs, co, 0, &mut nominal);
            for (lhs, rhs, co) in nominal {
                self.known.assume(store, lhs, rhs, co, given.origin);
            }
            suspects.push(([lhs, rhs], given.origin));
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
            .chain(suspects)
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
