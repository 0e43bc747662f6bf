//! The rules of completion, each under the paper's name.

use rustc_hash::FxHashSet;
use tyfam_rewrite::{Assumption, Phase, Rewriter, Rule, classify_assumption};
use tyfam_types::{Co, Coercion, Flags, Store, Ty, Type};

use crate::{Completion, Equation, Origin, Standing, Strategy};

/// How many levels flattening may go beyond unrolling. Naming a call in a loopy equation unrolls
/// it, so without a bound the flat strategy would not end.
const FLAT_AHEAD: u32 = 2;

impl Completion {
    /// Adds `evidence : lhs ~ rhs` to the present scope, and completes.
    pub fn assume(
        &mut self,
        store: &mut Store,
        rewriter: &mut Rewriter,
        lhs: Ty,
        rhs: Ty,
        evidence: Co,
        origin: Origin,
    ) {
        let given = Equation { lhs, rhs, evidence, origin, level: 0 };
        self.premises.push(given);
        // How far the earlier givens had to be unrolled says nothing about this one.
        self.scope.unrolled = 0;
        Run::complete(self, store, rewriter, vec![given]);
    }
}

/// One run of the rules, until the worklist is empty.
pub(crate) struct Run<'a> {
    pub(crate) system: &'a mut Completion,
    pub(crate) store: &'a mut Store,
    pub(crate) rewriter: &'a mut Rewriter,
    pub(crate) worklist: Vec<Equation>,
    /// The pairs decomposed, so that shared parts are split once.
    decomposed: FxHashSet<(Ty, Ty)>,
}

impl Run<'_> {
    pub(crate) fn complete(
        system: &mut Completion,
        store: &mut Store,
        rewriter: &mut Rewriter,
        worklist: Vec<Equation>,
    ) {
        let phase = rewriter.trace.phase;
        if phase == Phase::Solving {
            rewriter.trace.phase = Phase::Completing;
        }
        rewriter.refuel();
        let mut run = Run { system, store, rewriter, worklist, decomposed: FxHashSet::default() };
        while let Some(equation) = run.worklist.pop() {
            run.step(equation);
        }
        run.rewriter.refuel();
        run.rewriter.trace.phase = phase;
    }

    fn step(&mut self, original: Equation) {
        self.rewriter.spend_step(original.lhs);
        let mut given = original.rewritten(self.store, self.rewriter, Rewriter::expose);
        if given.lhs != given.rhs && self.store.as_apps(given.lhs, given.rhs).is_none() {
            given = given.rewritten(self.store, self.rewriter, Rewriter::normalise);
        }
        if self.rewriter.exhausted().is_some() {
            self.keep(original, Standing::Unfinished);
        } else if given.lhs == given.rhs {
            self.triv(given);
        } else if let Some(parts) = self.store.as_apps(given.lhs, given.rhs) {
            self.decomp(given, parts);
        } else if self.is_open(given.lhs) || self.is_open(given.rhs) {
            let given = self.swap(given);
            self.orient(given);
        } else if [given.lhs, given.rhs]
            .iter()
            .all(|&ty| matches!(self.store.get(ty), Type::Forall(..) | Type::Qualified(..)))
        {
            self.keep(given, Standing::Irreducible);
        } else {
            self.fail(given);
        }
    }

    /// Whether a type could be the left side of a rule.
    fn is_open(&self, ty: Ty) -> bool {
        matches!(self.store.get(ty), Type::Var(_) | Type::Meta(_) | Type::Call(..))
    }

    fn keep(&mut self, given: Equation, standing: Standing) {
        let waiting = self.worklist.len();
        self.system.keep(self.store, self.rewriter, given, standing, &mut self.worklist);
        // A pair may have been split into rules that were just withdrawn.
        if self.worklist.len() > waiting && !self.decomposed.is_empty() {
            self.decomposed = FxHashSet::default();
        }
    }

    /// Triv (§4.1): `t ~ t` says nothing.
    fn triv(&mut self, given: Equation) {
        self.rewriter.trace.record(Rule::Triv, given.lhs, given.rhs);
    }

    /// Decomp (§4.2): `f s ~ g t` becomes `f ~ g` and `s ~ t`.
    /// Families are not injective, so `F a ~ F b` never comes here.
    fn decomp(&mut self, given: Equation, [functions, arguments]: [(Ty, Ty); 2]) {
        if !self.decomposed.insert((given.lhs, given.rhs)) {
            return;
        }
        self.rewriter.trace.record(Rule::Decomp, given.lhs, given.rhs);
        let parts = [
            (arguments, Coercion::Right(given.evidence)),
            (functions, Coercion::Left(given.evidence)),
        ];
        for ((lhs, rhs), proof) in parts {
            if lhs != rhs {
                self.worklist.push(Equation {
                    lhs,
                    rhs,
                    evidence: self.store.intern_co(proof),
                    ..given
                });
            }
        }
    }

    /// Fail (§4.6): two constructors differ, or a side holds the other under a constructor.
    fn fail(&mut self, given: Equation) {
        self.rewriter.trace.record(Rule::Fail, given.lhs, given.rhs);
        self.keep(given, Standing::Contradiction);
    }

    /// Swap (§4.1): puts on the left the side that is better rewritten away.
    fn swap(&mut self, given: Equation) -> Equation {
        let store = &*self.store;
        let rank = |side: Ty, other: Ty| match store.get(side) {
            Type::Call(..) if self.is_open(other) && store.contains(side, other) => (6, 0, 0),
            Type::Meta(meta)
                if self.system.flexible().is_some_and(|level| store[meta].level >= level) =>
            {
                (5, store[meta].level.0, meta.index())
            }
            Type::Call(..) => (4, 0, 0),
            Type::Var(var) if store.skolem_definition(var).is_some() => (3, 0, var.index()),
            // The inner variable goes, so that nothing outside comes to mention it.
            Type::Var(var) => (1, 2 * store[var].level.0, var.index()),
            Type::Meta(meta) => (1, 2 * store[meta].level.0 + 1, meta.index()),
            _ => (0, 0, 0),
        };
        if rank(given.lhs, given.rhs) >= rank(given.rhs, given.lhs) {
            return given;
        }
        self.rewriter.trace.record(Rule::Swap, given.lhs, given.rhs);
        given.flipped(self.store)
    }

    /// Makes a rule of an equation whose left side is a variable or a stuck call.
    fn orient(&mut self, given: Equation) {
        let store = &*self.store;
        let is_recursive = store.contains(given.rhs, given.lhs);
        if is_recursive && store.contains_rigidly(given.rhs, given.lhs) {
            return self.fail(given);
        }
        if is_recursive && store.flags(given.rhs).intersects(Flags::POLY) {
            return self.keep(given, Standing::Irreducible);
        }
        if self.system.scope.withholds && self.classify(given) == Assumption::NotDecreasing {
            return self.keep(given, Standing::Withheld);
        }
        let store = &*self.store;
        let has_call = |ty: Ty| {
            store.flags(ty).intersects(Flags::CALL) && !store.flags(ty).intersects(Flags::POLY)
        };
        let is_flat = self.system.strategy == Strategy::Flat;
        let is_nested = is_flat && store.children(given.lhs).into_iter().any(has_call);
        let may_grow = is_recursive
            || (is_flat && !is_nested && has_call(given.rhs) && !self.is_open(given.rhs));
        let flat_levels = self.system.unrolled() + FLAT_AHEAD;
        if may_grow && given.level > self.system.unrolled() {
            self.set_aside(given);
        } else if is_flat && (is_nested || has_call(given.rhs)) && given.level <= flat_levels {
            self.flatten(given);
        } else if is_recursive {
            self.skolem(given);
        } else {
            self.rule(given);
        }
    }

    /// Sets a loopy equation aside (§8.2). A second one for the same left side is instead
    /// compared with the first, since neither rewrites the other.
    fn set_aside(&mut self, given: Equation) {
        match self.system.loopy_for(given.lhs) {
            Some(first) => {
                let evidence = self.store.trans(first.evidence, given.evidence);
                self.worklist.push(Equation { lhs: first.lhs, evidence, ..given });
            }
            None => {
                self.rewriter.trace.record(Rule::SetAside, given.lhs, given.rhs);
                self.keep(given, Standing::Loopy);
            }
        }
    }

    fn classify(&mut self, given: Equation) -> Assumption {
        let class = classify_assumption(self.store, given.lhs, given.rhs);
        // What the Skolem rule makes of a given is not another given.
        if given.level == 0 || class == Assumption::NotDecreasing {
            let rule = match class {
                Assumption::Normal => Rule::Normal,
                Assumption::SemiNormal => Rule::SemiNormal,
                Assumption::NotDecreasing => Rule::NotDecreasing,
            };
            self.rewriter.trace.record(rule, given.lhs, given.rhs);
            self.system.classified.push((given, class));
        }
        class
    }

    pub(super) fn rule(&mut self, given: Equation) {
        // Splitting `f s ~ g t` can equate types whose kinds were not known to be equal.
        let [lhs, rhs] = [given.lhs, given.rhs]
            .map(|side| self.store.kind_of(side).map(|kind| self.store.zonk(kind)));
        let kinds = lhs.zip(rhs).filter(|(lhs, rhs)| lhs != rhs);
        if kinds.is_some_and(|(lhs, rhs)| have_distinct_heads(self.store, lhs, rhs)) {
            // Rewriting with it would make ill-kinded types.
            self.keep(given, Standing::Irreducible);
        } else {
            self.rewriter.trace.record(Rule::Orient, given.lhs, given.rhs);
            self.keep(given, Standing::Rule);
        }
        if let Some((lhs, rhs)) = kinds {
            let evidence = self.store.intern_co(Coercion::Kind(given.evidence));
            self.worklist.push(Equation { lhs, rhs, evidence, ..given });
        }
    }
}

fn have_distinct_heads(store: &Store, a: Ty, b: Ty) -> bool {
    store.full_head(a).zip(store.full_head(b)).is_some_and(|(a, b)| a != b)
}
