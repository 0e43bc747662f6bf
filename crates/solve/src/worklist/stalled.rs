//! What is left to try when every wanted is asleep.

use rustc_hash::FxHashMap;
use tyfam_rewrite::Reduction;
use tyfam_types::{Ty, Type};

use super::Worklist;
use crate::combine::{combine, outer_shape, touchable_metas};
use crate::{Goal, Reason, Wanted};

impl Worklist<'_> {
    /// Tries each way to go on, and says whether one has given the worklist more to do.
    pub(super) fn restart(&mut self) -> bool {
        self.stuck.iter().any(Option::is_some)
            && (self.combine()
                || self.unroll()
                || self.recombine()
                || self.split()
                || self.rewrite_coercibles())
    }

    fn combine(&mut self) -> bool {
        // Combining unrolls the givens for itself, so it is not repeated at every level.
        let now = Some(self.store.binding_count());
        if std::mem::replace(&mut self.combined, now) == now && self.implied.is_empty() {
            return false;
        }
        let stuck = |position: u32| {
            self.stuck[position as usize].as_ref().filter(|wanted| !wanted.reason.is_insoluble())
        };
        let own = (0..self.stuck.len() as u32).filter_map(|position| match stuck(position)?.goal {
            Goal::Equal { lhs, rhs, .. } => Some((position, (lhs, rhs))),
            _ => None,
        });
        let implied = self
            .implied
            .iter()
            .filter(|entry| stuck(entry.0).is_some())
            .map(|&(at, lhs, rhs)| (at, (lhs, rhs)));
        let (positions, equalities): (Vec<u32>, Vec<(Ty, Ty)>) = own.chain(implied).unzip();
        let sides: Vec<Ty> = equalities.iter().flat_map(|&(lhs, rhs)| [lhs, rhs]).collect();
        let metas = touchable_metas(self.store, &sides, self.solver.known.touchable());
        if equalities.is_empty()
            || (metas.is_empty()
                && equalities.len() == 1
                && self.solver.known.set_aside().is_none())
        {
            return false;
        }
        let found = combine(self.store, &mut self.solver.known, &equalities, &metas, self.depth);
        let Some(wanted) = &mut self.stuck[positions[found.contradiction.unwrap_or(0)] as usize]
        else {
            return false;
        };
        if found.contradiction.is_some() {
            wanted.reason = Reason::Contradicts;
            return false;
        }
        let parent = wanted.source();
        for (meta, value) in found.solutions {
            self.force(parent, meta, value);
            self.deepen();
        }
        self.wake()
    }

    /// A wanted can hide a consequence behind a fold that the unrolled givens no longer need.
    fn recombine(&mut self) -> bool {
        std::mem::take(&mut self.has_unrolled) && {
            self.combined = None;
            self.combine()
        }
    }

    /// A value that was found by unrolling is as deep as the unrolling went. What is wanted of it
    /// lies deeper still, so it gets a second allowance.
    fn deepen(&mut self) {
        self.depth = self.solver.options.depth().saturating_mul(2);
    }

    /// Unrolls loopy givens once more, and tries everything again.
    fn unroll(&mut self) -> bool {
        let is_soluble = self.stuck.iter().flatten().any(|wanted| !wanted.reason.is_insoluble());
        if !is_soluble || !self.solver.known.unroll(self.store, self.depth) {
            return false;
        }
        self.has_unrolled = true;
        let is_soluble = |wanted: &mut Wanted| wanted.reason != Reason::Contradicts;
        self.pending
            .extend(self.stuck.iter_mut().rev().filter_map(|slot| slot.take_if(is_soluble)));
        true
    }

    /// Gives a variable that occurs in its own solution, under calls only, its outer shape. That
    /// could go on for ever, so it is done once for each wanted.
    fn split(&mut self) -> bool {
        for position in 0..self.stuck.len() {
            if let Some(wanted) = &mut self.stuck[position]
                && let (Goal::Equal { lhs, rhs, .. }, Reason::Stuck(_)) =
                    (wanted.goal, &wanted.reason)
                && !wanted.lineage.is_split
                && let Some((meta, shape)) = [(lhs, rhs), (rhs, lhs)]
                    .into_iter()
                    .find_map(|(meta, value)| Some((meta, outer_shape(self.store, meta, value)?)))
            {
                wanted.lineage.is_split = true;
                let parent = wanted.source();
                self.force(parent, meta, shape);
                self.deepen();
                if self.wake() {
                    return true;
                }
            }
        }
        false
    }

    /// A wanted `F a ~ T a` shows a stuck `Coercible (F a) t` the constructor that it needs. The
    /// proof rests on the equality's, which only a quantified given could make rest on this one.
    fn rewrite_coercibles(&mut self) -> bool {
        let is_candidate =
            |it: &Wanted| it.reason == Reason::Representation && !it.lineage.is_split;
        if !self.stuck.iter().flatten().any(is_candidate)
            || !self.solver.givens.quantified.is_empty()
        {
            return false;
        }
        let (store, mut results) = (&mut *self.store, FxHashMap::default());
        for wanted in self.stuck.iter().flatten() {
            let Goal::Equal { lhs, rhs, hole } = wanted.goal else { continue };
            let co = store.co_hole(hole);
            for (call, ty, co) in [(lhs, rhs, co), (rhs, lhs, store.sym(co))] {
                if let (Type::Call(..), Type::Con(_)) = (store.get(call), store.get(store.head(ty)))
                {
                    results.insert(call, Reduction { ty, co });
                }
            }
        }
        for slot in &mut self.stuck {
            if let Some(Wanted { goal: Goal::Coercible { lhs, rhs, hole }, .. }) = *slot
                && [lhs, rhs].iter().any(|side| results.contains_key(side))
                && let Some(mut wanted) = slot.take_if(|wanted| is_candidate(wanted))
            {
                let [lhs, rhs] =
                    [lhs, rhs].map(|it| results.get(&it).copied().unwrap_or(Reduction::none(it)));
                let inner = store.fresh_co_hole();
                let middle = store.co_hole(inner);
                let co = store.between(lhs.co, middle, rhs.co);
                store.fill_co(hole, co);
                wanted.lineage.is_split = true;
                self.pending.push(wanted.derive(Goal::Coercible {
                    lhs: lhs.ty,
                    rhs: rhs.ty,
                    hole: inner,
                }));
            }
        }
        !self.pending.is_empty()
    }
}
