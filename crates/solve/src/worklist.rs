//! Solving the wanteds of one scope. A stuck wanted sleeps until one of its variables is solved.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tyfam_types::{CoHole, Coercion, Flags, Level, Meta, Store, Ty, Type};

use crate::arithmetic::Pairs;
use crate::classes::Resolution;
use crate::coercible::Coercing;
use crate::combine::{combine, outer_shape, touchable_metas};
use crate::constraint::Source;
use crate::improve::{Improvement, Siblings};
use crate::unify::{Mode, Unification};
use crate::{Constraints, Goal, Implication, Reason, Solver, Wanted};

/// A chain of instances may be as long as the fuel divided by this.
const FUEL_PER_LINK: u64 = 400;

/// How many equalities may follow from those that one wanted implies directly.
const MOST_IMPLIED: usize = 100;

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
    siblings: Siblings,
    /// Equalities that stuck wanteds imply, and that are stuck themselves.
    implied: Vec<(u32, Ty, Ty)>,
    implications: &'a mut Vec<Implication>,
    steps: u64,
    /// How many variables had been solved when combining last found nothing.
    combined: Option<u32>,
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
        pending.reverse();
        let (stuck, sleepers, siblings, implied) = Default::default();
        let implications = &mut constraints.implications;
        let mut work = Worklist {
            solver,
            store,
            level,
            pending,
            woken: Vec::new(),
            stuck,
            sleepers,
            siblings,
            implied,
            implications,
            steps: 0,
            combined: None,
        };
        loop {
            while let Some(wanted) = work.next() {
                work.step(wanted);
                work.wake();
            }
            if work.stuck.iter().all(Option::is_none)
                || !(work.combine() || work.unroll() || work.split())
            {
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
        self.steps += u64::from(wanted.lineage.depth > 0);
        if wanted.reason == Reason::OutOfFuel
            || u64::from(wanted.lineage.depth) > (fuel / FUEL_PER_LINK).max(200)
            || self.steps > (fuel / 4).max(1000)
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
                let (level, proved) = (self.level, FxHashMap::default());
                let co =
                    Coercing { known, level, parent: wanted.source(), residual: &mut rest, proved }
                        .coerce(lhs, rhs, 0);
                self.store.fill_co(hole, co);
            }
            Goal::Holds { predicate, hole } => {
                let stuck = self.resolution(&mut rest).resolve(&wanted, predicate, hole).err();
                rest.simple.extend(stuck);
            }
        }
        if rest.simple.iter().any(|part| part.reason == Reason::OutOfFuel) {
            return self.abandon(wanted);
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
        while self
            .pending
            .last()
            .is_some_and(|next| next.origin == wanted.origin && next.lineage.depth > 0)
        {
            self.pending.pop();
        }
        self.stuck.push(Some(wanted.because(Reason::OutOfFuel)));
    }

    fn resolution<'b>(&'b mut self, premises: &'b mut Constraints) -> Resolution<'b> {
        let Solver { known, givens, instances, links, .. } = &mut *self.solver;
        Resolution {
            store: self.store,
            rewriter: &mut known.rewriter,
            givens,
            instances,
            links,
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
            Goal::Coercible { lhs, rhs, hole } => (Store::coercible, lhs, rhs, hole),
            Goal::Holds { .. } => return false,
        };
        let mut parent = wanted.clone();
        parent.lineage.depth += 1;
        for (a, b) in [(lhs, rhs), (rhs, lhs)] {
            let (predicate, mut premises) = (relation(self.store, a, b), Constraints::default());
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

    /// Puts a stuck wanted to sleep, and draws what it implies.
    fn park(&mut self, wanted: Wanted) {
        let position = self.stuck.len() as u32;
        let mut roots = SmallVec::<[Ty; 4]>::from_slice(&wanted.types());
        if let Reason::Kinds(a, b) = wanted.reason {
            roots.extend([a, b]);
        }
        self.watch(position, &roots);
        let oldest_new = self.store.meta_count();
        let mut pairs = self.improvements(&wanted);
        let mut wanted = wanted;
        wanted.lineage.depth += u32::from(!pairs.is_empty());
        let mut clashes = Vec::new();
        let (mut next, most) = (0, pairs.len() + MOST_IMPLIED);
        while let Some(&(lhs, rhs)) = pairs.get(next).filter(|_| next < most) {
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
        self.stuck.extend(clashes.into_iter().filter(|_| may_be_proved).map(Some));
    }

    fn improvements(&mut self, wanted: &Wanted) -> Pairs {
        if wanted.reason.is_insoluble() {
            return Pairs::new();
        }
        let Solver { known, givens, instances, .. } = &mut *self.solver;
        let (rewriter, siblings, level) = (&mut known.rewriter, &mut self.siblings, self.level);
        let (store, pairs) = (&mut *self.store, Pairs::new());
        Improvement { store, rewriter, givens, instances, siblings, level, pairs }.of(wanted)
    }

    fn watch(&mut self, position: u32, roots: &[Ty]) {
        let store = &*self.store;
        let mut kinds = SmallVec::<[Ty; 2]>::new();
        for roots in [Some(roots), None] {
            let queued = std::mem::take(&mut kinds);
            store.walk(roots.unwrap_or(&queued), |ty| {
                if let Type::Meta(meta) = store.get(ty) {
                    self.sleepers.entry(meta).or_default().push(position);
                    kinds.extend(
                        store
                            .flags(store[meta].kind)
                            .intersects(Flags::META)
                            .then_some(store[meta].kind),
                    );
                }
                store.flags(ty).intersects(Flags::META)
            });
        }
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

    /// Moves to the worklist the wanteds whose variables were solved. It says whether any was.
    fn wake(&mut self) -> bool {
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

    fn combine(&mut self) -> bool {
        // Combining unrolls the givens for itself, so only a solved variable changes what it finds.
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
        let found = combine(
            self.store,
            &mut self.solver.known,
            &equalities,
            &metas,
            self.solver.options.depth(),
        );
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
        }
        self.wake()
    }

    /// Unrolls loopy givens once more, and tries everything again.
    fn unroll(&mut self) -> bool {
        let has_hope = self.stuck.iter().flatten().any(|wanted| !wanted.reason.is_insoluble());
        if !has_hope || !self.solver.known.unroll(self.store, self.solver.options.depth()) {
            return false;
        }
        let has_hope = |wanted: &mut Wanted| wanted.reason != Reason::Contradicts;
        self.pending.extend(self.stuck.iter_mut().rev().filter_map(|slot| slot.take_if(has_hope)));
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
                if self.wake() {
                    return true;
                }
            }
        }
        false
    }

    /// The residual. Skolems mean nothing outside their scope, so they are replaced.
    fn finish(self) -> Vec<Wanted> {
        let (store, set_aside) = (self.store, self.solver.known.set_aside());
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
