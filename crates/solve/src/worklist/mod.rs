//! Solving the wanteds of one scope.

mod rewriting;
mod sleep;
mod stalled;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tyfam_types::{CoHole, Coercion, Level, Meta, Store, Ty, Type};

use crate::classes::Resolution;
use crate::coercible::Coercing;
use crate::constraint::Source;
use crate::improve::StuckWanteds;
use crate::unify::{Mode, Unification};
use crate::{Constraints, Goal, Implication, Reason, Solver, Wanted};

/// A chain of instances may be as long as the fuel divided by this.
const FUEL_PER_LINK: u64 = 200;

/// A runaway search can handle larger types at each link, which is quadratic. So past this many
/// links, it pays in steps for the nodes that it builds or watches.
const LONG_CHAIN: u32 = 200;
const NODES_PER_STEP: u64 = 2;

/// The wanteds of one scope.
pub(crate) struct Worklist<'a> {
    solver: &'a mut Solver,
    store: &'a mut Store,
    level: Level,
    /// The next is last.
    pending: Vec<Wanted>,
    /// These wait until nothing else is pending, so that a chain of solutions wakes each only once.
    woken: Vec<Wanted>,
    stuck: Vec<Option<Wanted>>,
    sleepers: FxHashMap<Meta, SmallVec<[u32; 2]>>,
    /// Where each predicate with a unification variable is among the stuck wanteds.
    parked: FxHashMap<Ty, u32>,
    stuck_wanteds: StuckWanteds,
    /// Equalities that stuck wanteds imply, and that are stuck themselves.
    implied: Vec<(u32, Ty, Ty)>,
    implications: &'a mut Vec<Implication>,
    steps: u64,
    /// How many levels of loopy equations may be unrolled.
    depth: u32,
    /// How many variables had been solved when combining last found nothing.
    combined: Option<u32>,
    /// Whether the givens have been unrolled further since then.
    has_unrolled: bool,
}

impl<'a> Worklist<'a> {
    /// Solves what it can of `constraints.simple`. That may add implications.
    pub(crate) fn simplify(
        solver: &'a mut Solver,
        store: &'a mut Store,
        level: Level,
        constraints: &'a mut Constraints,
    ) {
        let mut pending = std::mem::take(&mut constraints.simple);
        // As in GHC, equalities come first, so that no instance improves what one of them determines.
        pending.sort_by_cached_key(|wanted| match wanted.goal {
            Goal::Holds { predicate, .. } => store.as_equality(predicate).is_none(),
            Goal::Equal { .. } | Goal::Coercible { .. } => false,
        });
        pending.reverse();
        let depth = solver.options.depth();
        let implications = &mut constraints.implications;
        let mut work = Worklist {
            solver,
            store,
            level,
            pending,
            woken: Vec::new(),
            stuck: Default::default(),
            sleepers: Default::default(),
            parked: Default::default(),
            stuck_wanteds: Default::default(),
            implied: Default::default(),
            implications,
            steps: 0,
            depth,
            combined: None,
            has_unrolled: false,
        };
        let mut is_long = false;
        loop {
            while let Some(wanted) = work.next() {
                is_long |= wanted.lineage.depth > LONG_CHAIN;
                // A wanted that the chain wakes again and again is part of its cost.
                let is_charged = is_long && !matches!(wanted.goal, Goal::Equal { .. });
                let nodes = work.store.node_count();
                work.step(wanted);
                if is_charged {
                    work.steps += (work.store.node_count() - nodes) as u64 / NODES_PER_STEP;
                }
                work.wake();
            }
            if !work.restart() {
                break;
            }
        }
        constraints.simple = work.finish();
    }

    fn next(&mut self) -> Option<Wanted> {
        if self.pending.is_empty() {
            self.pending.extend(self.woken.drain(..).rev());
        }
        self.pending.pop()
    }

    fn step(&mut self, wanted: Wanted) {
        let fuel = self.solver.options.fuel;
        self.steps += u64::from(wanted.lineage.depth > 0 || wanted.lineage.unfoldings > 0);
        if wanted.reason == Reason::OutOfFuel
            || u64::from(wanted.lineage.depth) > (fuel / FUEL_PER_LINK).max(200)
            || self.steps > (fuel / 2).max(1000)
        {
            return self.abandon(wanted);
        }
        self.solver.known.rewriter.refuel();
        let bindings = self.store.binding_count();
        let mut rest = Constraints::default();
        match wanted.goal {
            Goal::Equal { lhs, rhs, hole } => {
                let known = &mut self.solver.known;
                let co = Unification::new(
                    self.store,
                    known,
                    Mode::Full,
                    self.level,
                    wanted.source(),
                    &mut rest,
                )
                .unify(lhs, rhs);
                // What is left after unrolling is larger than what was asked, and no easier.
                if known.completion.unrolled() > 0
                    && let Some(part) = rest.simple.first()
                    && !rest.simple.iter().any(|part| part.reason.is_insoluble())
                {
                    rest = wanted.clone().because(part.reason.clone()).into();
                } else {
                    self.store.fill_co(hole, co);
                }
            }
            Goal::Coercible { lhs, rhs, hole } => {
                let known = self.solver.representations(self.store);
                let level = self.level;
                let proved = FxHashMap::default();
                let co =
                    Coercing { known, level, parent: wanted.source(), residual: &mut rest, proved }
                        .coerce(lhs, rhs, 0);
                self.store.fill_co(hole, co);
            }
            Goal::Holds { predicate, hole } if self.share(predicate, hole) => return,
            Goal::Holds { predicate, hole } => {
                let stuck = self.resolution(&mut rest).resolve(&wanted, predicate, hole).err();
                rest.simple.extend(stuck);
            }
        }
        if rest.simple.iter().any(|part| part.reason == Reason::OutOfFuel) {
            return self.abandon(Wanted { limit: self.solver.known.rewriter.limit(), ..wanted });
        }
        self.implications.append(&mut rest.implications);
        // A part that was stuck early in the step may have been freed later in it.
        let is_stale = self.store.binding_count() != bindings;
        let waiting = self.pending.len();
        for part in rest.simple {
            if is_stale || part.reason == Reason::Unexamined {
                self.pending.push(part);
            } else if !self.by_quantified(&part) {
                self.park(part);
            }
        }
        self.pending[waiting..].reverse();
    }

    /// Gives up on a wanted and on its relatives, which could multiply without end.
    fn abandon(&mut self, wanted: Wanted) {
        while self.pending.last().is_some_and(|next| {
            next.origin == wanted.origin && (next.lineage.depth > 0 || next.lineage.unfoldings > 0)
        }) {
            self.pending.pop();
        }
        self.stuck.push(Some(wanted.because(Reason::OutOfFuel)));
    }

    fn resolution<'b>(&'b mut self, premises: &'b mut Constraints) -> Resolution<'b> {
        let Solver { known, givens, instances, links, unfoldings, deep_implications, .. } =
            &mut *self.solver;
        Resolution {
            store: self.store,
            is_unrolled: known.completion.unrolled() > 0,
            rewriter: &mut known.rewriter,
            unfoldings,
            givens,
            instances,
            links,
            deep_implications,
            level: self.level,
            premises,
        }
    }

    /// Proves a stuck equality of either role from a quantified given, either way round.
    fn by_quantified(&mut self, wanted: &Wanted) -> bool {
        type Relation = fn(&mut Store, Ty, Ty) -> Ty;
        let (relation, lhs, rhs, hole): (Relation, Ty, Ty, CoHole) = match wanted.goal {
            _ if self.solver.givens.quantified.is_empty() => return false,
            Goal::Equal { lhs, rhs, hole } => (Store::equality, lhs, rhs, hole),
            Goal::Coercible { .. } if wanted.lineage.is_under_binder => return false,
            Goal::Coercible { lhs, rhs, hole } => (Store::coercible, lhs, rhs, hole),
            Goal::Holds { .. } => return false,
        };
        let mut parent = wanted.clone();
        parent.lineage.depth += 1;
        for (a, b) in [(lhs, rhs), (rhs, lhs)] {
            let predicate = relation(self.store, a, b);
            let mut premises = Constraints::default();
            if let Some(evidence) = self.resolution(&mut premises).by_quantified(&parent, predicate)
            {
                let co = self.store.intern_co(Coercion::Evidence(evidence));
                let co = if a == lhs { co } else { self.store.sym(co) };
                self.store.fill_co(hole, co);
                self.pending.extend(premises.simple);
                return true;
            }
        }
        false
    }

    /// Unifies two types without evidence, and gives the parts that are left.
    fn force(&mut self, parent: Source, lhs: Ty, rhs: Ty) -> Vec<Wanted> {
        let mut rest = Constraints::default();
        Unification::new(
            self.store,
            &mut self.solver.known,
            Mode::Full,
            self.level,
            parent,
            &mut rest,
        )
        .unify(lhs, rhs);
        rest.simple
    }

    /// The residual. Skolems mean nothing outside their scope, so they are replaced.
    fn finish(self) -> Vec<Wanted> {
        let store = self.store;
        let set_aside = self.solver.known.set_aside();
        let mut residual: Vec<Wanted> = self.stuck.into_iter().flatten().collect();
        for wanted in &mut residual {
            wanted.set_aside = set_aside;
            let mut expand = |ty: &mut Ty| *ty = store.expand_skolems(*ty);
            match &mut wanted.goal {
                Goal::Equal { lhs, rhs, .. } | Goal::Coercible { lhs, rhs, .. } => {
                    [lhs, rhs].into_iter().for_each(&mut expand)
                }
                Goal::Holds { predicate, .. } => expand(predicate),
            }
            match &mut wanted.reason {
                Reason::Kinds(a, b) | Reason::Dependency(a, b) => {
                    [a, b].into_iter().for_each(&mut expand)
                }
                Reason::Stuck(call) => expand(call),
                _ => {}
            }
            if wanted.reason == Reason::Rigid
                && let Some(call) =
                    wanted.types().into_iter().find(|&ty| matches!(store.get(ty), Type::Call(..)))
            {
                wanted.reason = Reason::Stuck(call);
            }
        }
        residual
    }
}
