//! A stuck wanted sleeps until one of its variables is solved.

use smallvec::SmallVec;
use tyfam_types::{EvHole, Flags, Ty, Type};

use super::{LONG_CHAIN, NODES_PER_STEP, Worklist};
use crate::arithmetic::Pairs;
use crate::constraint::Goal;
use crate::improve::Improvement;
use crate::{Reason, Solver, Wanted};

/// How many equalities may follow from those that one wanted implies directly.
const MOST_IMPLIED: usize = 100;

impl Worklist<'_> {
    /// Puts a stuck wanted to sleep, and draws what it implies.
    pub(super) fn park(&mut self, wanted: Wanted) {
        let position = self.stuck.len() as u32;
        let mut roots = SmallVec::<[Ty; 4]>::from_slice(&wanted.types());
        if let Reason::Kinds(a, b) = wanted.reason {
            roots.extend([a, b]);
        }
        if let Goal::Holds { predicate, .. } = wanted.goal
            && self.store.flags(predicate).intersects(Flags::META)
        {
            self.parked.insert(predicate, position);
        }
        let visited = self.watch(position, &roots);
        if wanted.lineage.depth > LONG_CHAIN {
            self.steps += visited / NODES_PER_STEP;
        }
        let oldest_new = self.store.meta_count();
        let mut pairs = self.improvements(&wanted);
        let mut wanted = wanted;
        wanted.lineage.depth += u32::from(!pairs.is_empty());
        let mut clashes = Vec::new();
        let mut next = 0;
        let most = pairs.len() + MOST_IMPLIED;
        while let Some(&(lhs, rhs)) = pairs.get(next)
            && next < most
        {
            next += 1;
            for part in self.force(wanted.source(), lhs, rhs) {
                let [lhs, rhs] = part.types();
                match part.reason {
                    Reason::Mismatch | Reason::Occurs => {
                        wanted.reason = Reason::Dependency(lhs, rhs);
                        clashes.push(part);
                    }
                    Reason::Rigid => clashes.push(part),
                    Reason::Stuck(_) => {
                        self.implied.push((position, lhs, rhs));
                        pairs.extend(self.improvements(&part));
                    }
                    _ => {}
                }
            }
        }
        // Solving a variable that improvement has just made is no progress.
        self.solver.known.solved.retain(|meta| meta.index() < oldest_new);
        let is_final = wanted.reason.is_insoluble()
            && wanted.types().iter().all(|&ty| !self.store.flags(ty).intersects(Flags::META));
        let may_be_proved =
            !is_final && (wanted.reason.is_insoluble() || !self.solver.known.solved.is_empty());
        self.stuck.push(Some(wanted));
        // The wanted may yet be proved, but what it implied must still hold.
        if may_be_proved {
            self.stuck.extend(clashes.into_iter().map(Some));
        }
    }

    /// Proves a predicate by an equal one that is asleep, and says whether there is one. A long `do`
    /// block wants the same few many times over.
    pub(super) fn share(&mut self, predicate: Ty, hole: EvHole) -> bool {
        if self.parked.is_empty() {
            return false;
        }
        let position = self.parked.get(&self.store.zonk(predicate));
        let Some(Some(Wanted { goal: Goal::Holds { hole: other, .. }, .. })) =
            position.map(|&at| &self.stuck[at as usize])
        else {
            return false;
        };
        let evidence = self.store.ev_hole(*other);
        self.store.fill_ev(hole, evidence);
        true
    }

    fn improvements(&mut self, wanted: &Wanted) -> Pairs {
        if wanted.reason.is_insoluble() {
            return Pairs::new();
        }
        let Solver { known, givens, instances, .. } = &mut *self.solver;
        let rewriter = &mut known.rewriter;
        let stuck_wanteds = &mut self.stuck_wanteds;
        let level = self.level;
        let store = &mut *self.store;
        let pairs = Pairs::new();
        Improvement { store, rewriter, givens, instances, stuck_wanteds, level, pairs }.of(wanted)
    }

    /// Gives the number of nodes that it visited.
    fn watch(&mut self, position: u32, roots: &[Ty]) -> u64 {
        let store = &*self.store;
        let mut visited = 0;
        let mut kinds = SmallVec::<[Ty; 2]>::new();
        for roots in [Some(roots), None] {
            let queued = std::mem::take(&mut kinds);
            store.walk(roots.unwrap_or(&queued), |ty| {
                if let Type::Meta(meta) = store.get(ty) {
                    self.sleepers.entry(meta).or_default().push(position);
                    if store.flags(store[meta].kind).intersects(Flags::META) {
                        kinds.push(store[meta].kind);
                    }
                }
                visited += 1;
                store.flags(ty).intersects(Flags::META)
            });
        }
        visited
    }

    /// Moves to the worklist the wanteds whose variables were solved. It says whether any was.
    pub(super) fn wake(&mut self) -> bool {
        let any = !self.solver.known.solved.is_empty();
        while let Some(meta) = self.solver.known.solved.pop() {
            let level = self.store[meta].level;
            self.solver.outermost_solved = self.solver.outermost_solved.min(level);
            for position in self.sleepers.remove(&meta).unwrap_or_default() {
                self.woken.extend(self.stuck[position as usize].take());
            }
        }
        any
    }
}
