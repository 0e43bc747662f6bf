//! What is left to try when every wanted is asleep.

use tyfam_types::Ty;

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
                || self.rewrite_by_wanteds())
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
            .filter(|&&(wanted, ..)| stuck(wanted).is_some())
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
}
