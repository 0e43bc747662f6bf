//! Taking up equations that were set aside: loopy ones, and those that are not decreasing.

use tyfam_rewrite::{Rewriter, Rule};
use tyfam_types::Store;

use crate::rules::Run;
use crate::{Completion, Equation, Standing};

/// Each level can multiply the size of the equations, so it gets only this fraction of the fuel.
const RATION: u64 = 200;

/// How many times the premises are looked at again after one unrolling.
const MOST_REVIEWS: usize = 4;

impl Completion {
    /// How many levels of loopy equations are unrolled.
    pub fn unrolled(&self) -> u32 {
        self.scope.unrolled
    }

    /// Unrolls the loopy equations once more in the present scope, and says whether it did. It does
    /// not if `depth` levels are unrolled, the givens are contradictory, or the level is too large.
    pub fn unroll(&mut self, store: &mut Store, rewriter: &mut Rewriter, depth: u32) -> bool {
        let loopy = self.standing(Standing::Loopy);
        let unrolled = self.scope.unrolled + 1;
        if loopy.is_empty() || unrolled > depth || self.has(Standing::Contradiction) {
            return false;
        }
        let mark = rewriter.trace.mark();
        self.push();
        self.scope.unrolled = unrolled;
        rewriter.ration(RATION);
        let mut equations: Vec<Equation> =
            loopy.into_iter().rev().map(|id| self.retire(store, rewriter, id)).collect();
        for equation in &equations {
            rewriter.trace.record(Rule::Unroll, equation.rhs, equation.lhs);
        }
        for review in 0..=MOST_REVIEWS {
            Run::complete(self, store, rewriter, equations);
            equations = if review < MOST_REVIEWS { self.lost(store, rewriter) } else { Vec::new() };
            if equations.is_empty() {
                break;
            }
        }
        rewriter.ration(1);
        if self.added().any(|(_, standing)| standing == Standing::Unfinished) {
            self.pop(store, rewriter);
            rewriter.trace.rewind(mark);
            return false;
        }
        self.merge();
        self.scope.unrolled = unrolled;
        true
    }

    fn has(&self, standing: Standing) -> bool {
        self.aside().any(|(_, other)| other == standing)
    }

    /// The givens and skolem definitions that the rules no longer prove.
    ///
    /// A loopy `α ~ [F α]` folds `[F α]` to `α`, and so hides the axiom for `F [F α]`. An equation
    /// that was simplified by that axiom before the fold arrived now says less than it did. The
    /// same happens at every level, so unrolling alone would never bring it back.
    fn lost(&mut self, store: &mut Store, rewriter: &mut Rewriter) -> Vec<Equation> {
        if !self.has(Standing::Loopy)
            || self.has(Standing::Contradiction)
            || self.has(Standing::Unfinished)
        {
            return Vec::new();
        }
        let mark = rewriter.trace.mark();
        let mut lost = Vec::new();
        for premise in &self.premises {
            let equation = premise.rewritten(store, rewriter, Rewriter::normalise);
            if equation.lhs != equation.rhs {
                lost.push(equation);
            }
        }
        lost.retain(|it| !self.aside().any(|(own, _)| (own.lhs, own.rhs) == (it.lhs, it.rhs)));
        if rewriter.exhausted().is_some() {
            lost.clear();
        }
        rewriter.refuel();
        rewriter.trace.rewind(mark);
        lost
    }

    /// Admits the withheld equations on which the rules reach a final state within `depth`
    /// unrollings. One may end the unrolling of another, so they are tried together first.
    pub fn admit(&mut self, store: &mut Store, rewriter: &mut Rewriter, depth: u32) {
        let withheld = self.standing(Standing::Withheld);
        if withheld.len() > 1 && self.try_out(store, rewriter, &withheld, depth) {
            return;
        }
        for id in withheld {
            if self.is_live(id) {
                self.try_out(store, rewriter, &[id], depth);
            }
        }
    }

    fn try_out(
        &mut self,
        store: &mut Store,
        rewriter: &mut Rewriter,
        ids: &[usize],
        depth: u32,
    ) -> bool {
        let mark = rewriter.trace.mark();
        self.push();
        self.scope.withholds = false;
        let equations: Vec<Equation> =
            ids.iter().rev().map(|&id| self.retire(store, rewriter, id)).collect();
        Run::complete(self, store, rewriter, equations.clone());
        while self.unroll(store, rewriter, depth) {}
        let is_final = !self.added().any(|(_, standing)| standing.is_set_aside());
        if !is_final && self.added().all(|(_, standing)| standing != Standing::Contradiction) {
            self.pop(store, rewriter);
            rewriter.trace.rewind(mark);
            return false;
        }
        if is_final {
            for equation in &equations {
                rewriter.trace.record(Rule::Admit, equation.lhs, equation.rhs);
            }
        }
        self.merge();
        true
    }
}
