//! Rewriting one stuck wanted by another.
//!
//! A wanted `F a ~ T b` shows a stuck `Coercible (F a) t` or `C (F a)` the constructor that it needs.
//! The new proof rests on the equality's, which only a quantified given could make rest on the new one.

use rustc_hash::FxHashMap;
use tyfam_rewrite::Reduction;
use tyfam_types::{Flags, Store, Ty, Type, deep};

use super::Worklist;
use crate::{Goal, Reason, Wanted};

/// What some calls are wanted to be.
type Results = FxHashMap<Ty, Reduction>;

impl Worklist<'_> {
    /// Restates the wanteds that this helps, and says whether there are any.
    pub(super) fn rewrite_by_wanteds(&mut self) -> bool {
        if !self.solver.givens.quantified.is_empty() {
            return false;
        }
        let mut results = self.wanted_results();
        if results.is_empty() {
            return false;
        }
        for position in 0..self.stuck.len() {
            let Some(wanted) = self.stuck[position].clone() else { continue };
            let restated = self.coercible(&wanted, &results);
            if let Some(restated) = restated.or_else(|| self.class(&wanted, &mut results)) {
                self.stuck[position] = None;
                self.pending.push(restated);
            }
        }
        !self.pending.is_empty()
    }

    fn wanted_results(&mut self) -> Results {
        let store = &mut *self.store;
        let mut results = Results::default();
        for wanted in self.stuck.iter().flatten() {
            let Goal::Equal { lhs, rhs, hole } = wanted.goal else { continue };
            let co = store.co_hole(hole);
            for (call, ty, co) in [(lhs, rhs, co), (rhs, lhs, store.sym(co))] {
                let is_rigid = matches!(store.get(store.head(ty)), Type::Con(_) | Type::Lit(_));
                if is_rigid && matches!(store.get(call), Type::Call(..)) {
                    results.insert(call, Reduction { ty, co });
                }
            }
        }
        results
    }

    fn coercible(&mut self, wanted: &Wanted, results: &Results) -> Option<Wanted> {
        let Goal::Coercible { lhs, rhs, hole } = wanted.goal else { return None };
        let has_call =
            |side| matches!(self.store.get(side), Type::Call(..)) && results.contains_key(&side);
        if wanted.reason != Reason::Representation
            || wanted.lineage.is_split
            || !has_call(lhs) && !has_call(rhs)
        {
            return None;
        }
        let result = |side| results.get(&side).copied().unwrap_or(Reduction::none(side));
        let [lhs, rhs] = [lhs, rhs].map(result);
        let inner = self.store.fresh_co_hole();
        let middle = self.store.co_hole(inner);
        let co = self.store.between(lhs.co, middle, rhs.co);
        self.store.fill_co(hole, co);
        let mut restated = wanted.derive(Goal::Coercible { lhs: lhs.ty, rhs: rhs.ty, hole: inner });
        restated.lineage.is_split = true;
        Some(restated)
    }

    /// A class is restated only if an instance then applies, whose context may solve the call's variables.
    fn class(&mut self, wanted: &Wanted, results: &mut Results) -> Option<Wanted> {
        let Goal::Holds { predicate, hole } = wanted.goal else { return None };
        let flags = self.store.flags(predicate);
        if wanted.reason.is_insoluble()
            || !flags.intersects(Flags::CALL)
            || !flags.intersects(Flags::META)
        {
            return None;
        }
        let step = rewrite(self.store, predicate, results);
        if step.ty == predicate {
            return None;
        }
        let (class, args) = self.store.as_class(step.ty)?;
        let rewriter = &mut self.solver.known.rewriter;
        let instances = &mut self.solver.instances;
        instances.choose(self.store, rewriter, self.level, wanted.origin, class, &args).ok()?;
        let inner = self.store.fresh_ev_hole();
        let evidence = self.store.ev_hole(inner);
        let back = self.store.sym(step.co);
        let evidence = self.store.cast_ev(evidence, back);
        self.store.fill_ev(hole, evidence);
        let mut restated = wanted.derive(Goal::Holds { predicate: step.ty, hole: inner });
        restated.lineage.depth += 1;
        Some(restated)
    }
}

/// Replaces the calls that stand among a type's applications. `results` remembers each part.
fn rewrite(store: &mut Store, ty: Ty, results: &mut Results) -> Reduction {
    if let Some(&known) = results.get(&ty) {
        return known;
    }
    let Type::App(function, argument) = store.get(ty) else {
        return Reduction::none(ty);
    };
    if !store.flags(ty).intersects(Flags::CALL) {
        return Reduction::none(ty);
    }
    let [function, argument] =
        [function, argument].map(|part| deep(|| rewrite(store, part, results)));
    let whole = Reduction {
        ty: store.app(function.ty, argument.ty),
        co: store.app_co(function.co, argument.co),
    };
    results.insert(ty, whole);
    whole
}
