//! Improvement: equalities that a stuck wanted implies, though they would not prove it.
//!
//! They come from functional dependencies, injectivity and superclasses. They carry no evidence,
//! and serve only to solve unification variables.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tyfam_rewrite::{Rewriter, Unifier};
use tyfam_types::{Args, Class, Family, FamilySort, Level, Role, Store, Ty, Type};

use crate::Demand;
use crate::arithmetic::{self, Pairs};
use crate::givens::Givens;
use crate::instances::{Instances, select};
use crate::{Goal, Wanted};

/// How many predicates one wanted's superclasses may add. They can be infinite.
const MOST_SUPERCLASSES: usize = 100;

/// What the stuck wanteds of one scope have said so far.
#[derive(Debug, Default)]
pub(crate) struct StuckWanteds {
    /// The determined arguments for a dependency's determining ones.
    dependencies: FxHashMap<(Class, usize, Args), Args>,
    /// The calls of a family that have a result.
    results: FxHashMap<(Family, Ty), SmallVec<[Ty; 2]>>,
}

/// Collects what one wanted implies.
pub(crate) struct Improvement<'a> {
    pub(crate) store: &'a mut Store,
    pub(crate) rewriter: &'a mut Rewriter,
    pub(crate) givens: &'a Givens,
    pub(crate) instances: &'a mut Instances,
    pub(crate) stuck_wanteds: &'a mut StuckWanteds,
    pub(crate) level: Level,
    pub(crate) pairs: Pairs,
}

impl Improvement<'_> {
    pub(crate) fn of(mut self, wanted: &Wanted) -> Pairs {
        match wanted.goal {
            Goal::Equal { lhs, rhs, .. } => self.equality(lhs, rhs),
            Goal::Holds { predicate, .. } => self.predicate(predicate),
            Goal::Coercible { .. } => {}
        }
        self.pairs
    }

    fn predicate(&mut self, predicate: Ty) {
        let mut implied = Args::from_slice(&[predicate]);
        let mut next = 0;
        while let Some(&predicate) = implied.get(next)
            && next < MOST_SUPERCLASSES
        {
            next += 1;
            let predicate = self.rewriter.normalise(self.store, predicate).ty;
            if let Some((Role::Nominal, lhs, rhs)) = self.store.as_equality(predicate) {
                self.pairs.push((lhs, rhs));
            } else if let Some((class, args)) = self.store.as_class(predicate)
                && args.len() == self.store[class].arity as usize
            {
                (0..self.store[class].fundeps.len())
                    .for_each(|position| self.dependency(class, position, &args));
                for position in 0..self.store[class].superclasses.len() {
                    let superclass =
                        self.store.instantiate(self.store[class].superclasses[position], &args);
                    if !implied.contains(&superclass) {
                        implied.push(superclass);
                    }
                }
            }
        }
    }

    /// Whatever agrees with `args` on the determining positions agrees on the determined ones.
    fn dependency(&mut self, class: Class, position: usize, args: &[Ty]) {
        let dependency = self.store[class].fundeps[position].clone();
        let from = select(args, &dependency.from);
        let to = select(args, &dependency.to);
        let mut others = SmallVec::<[Args; 2]>::new();
        for given in self.givens.candidates(Some(class)) {
            let given = self.rewriter.normalise(self.store, given.predicate).ty;
            let given = self.store.spine(given).1;
            if select(&given, &dependency.from) == from {
                others.push(select(&given, &dependency.to));
            }
        }
        let is_given = !others.is_empty() && self.instances.variations.givens_improve_first;
        let key = (class, position, from.clone());
        others
            .push(self.stuck_wanteds.dependencies.entry(key).or_insert_with(|| to.clone()).clone());
        let determining =
            (0..).zip(args).map(|(at, &arg)| dependency.from.contains(&at).then_some(arg));
        self.instances.fetch(self.store, self.rewriter, class, determining, Demand::Matching);
        for instance in self.instances.determined(self.store, class, position, &from) {
            let decl = self.store[instance].clone();
            let head = Args::from_slice(&self.store[decl.head]);
            let fresh = |store: &mut Store, kind| store.fresh_meta(kind, self.level);
            if !is_given
                && self.rewriter.axioms().sees(decl.unit)
                && let Some(values) = self.rewriter.match_some(
                    self.store,
                    &decl.binders,
                    &select(&head, &dependency.from),
                    &from,
                    fresh,
                )
            {
                others.push(
                    select(&head, &dependency.to)
                        .iter()
                        .map(|&ty| self.store.instantiate(ty, &values))
                        .collect(),
                );
            }
        }
        for other in others {
            self.pairs
                .extend(to.iter().copied().zip(other).filter(|(ours, theirs)| ours != theirs));
        }
    }

    fn equality(&mut self, lhs: Ty, rhs: Ty) {
        self.same_result(lhs, rhs);
        self.call(lhs, rhs);
        self.call(rhs, lhs);
    }

    /// What `call ~ result` says about the arguments.
    fn call(&mut self, call: Ty, result: Ty) {
        let Type::Call(family, _) = self.store.get(call) else { return };
        let args = self.store.children(call);
        if let FamilySort::Builtin(builtin) = self.store[family].sort {
            self.pairs
                .extend(arithmetic::invert(self.store, builtin, &args, result).unwrap_or_default());
        } else if self.store[family].injective.contains(&true) {
            self.by_axioms(family, &args, result);
        } else {
            return;
        }
        let stuck_wanteds = self.stuck_wanteds.results.entry((family, result)).or_default();
        let mut others: Vec<Ty> = stuck_wanteds.iter().rev().take(8).copied().collect();
        if !stuck_wanteds.contains(&call) {
            stuck_wanteds.push(call);
        }
        let is_relevant =
            |lhs: &Ty| matches!(self.store.get(*lhs), Type::Call(other, _) if other == family);
        let mut givens: Vec<Ty> =
            self.rewriter.rules().map(|(lhs, _)| lhs).filter(is_relevant).collect();
        givens.sort_unstable();
        others.extend(
            givens.into_iter().filter(|&lhs| self.rewriter.normalise(self.store, lhs).ty == result),
        );
        others.into_iter().for_each(|other| self.same_result(call, other));
    }

    /// Two calls of one family that have the same result have the same injective arguments.
    fn same_result(&mut self, a: Ty, b: Ty) {
        let store = &*self.store;
        let (Type::Call(f, xs), Type::Call(g, ys)) = (store.get(a), store.get(b)) else { return };
        match store[f].sort {
            _ if f != g || a == b => {}
            FamilySort::Builtin(builtin) => {
                self.pairs.extend(arithmetic::cancel(store, builtin, &store[xs], &store[ys]))
            }
            _ => self.pairs.extend(injective_pairs(store, f, &store[xs], &store[ys])),
        }
    }

    /// An equation whose right side matches the result gives the injective arguments.
    fn by_axioms(&mut self, family: Family, args: &[Ty], result: Ty) {
        let is_closed = matches!(self.store[family].sort, FamilySort::Closed(_));
        self.rewriter.fetch_axioms(self.store, family, &[], Demand::Unifying);
        let candidates = self.rewriter.axioms().with_result(self.store, family, result);
        for (position, &axiom) in candidates.iter().enumerate() {
            let opened = self.rewriter.axioms().open(self.store, axiom);
            let is_own = |_: &Store, ty| opened.vars.contains(&ty);
            let mut unifier = Unifier::new(&is_own).by_injectivity();
            let store = &mut *self.store;
            // A result that is itself stuck would fit every equation.
            let is_stuck =
                matches!(store.get(result), Type::Call(..)) && !opened.vars.contains(&opened.rhs);
            if is_stuck || !unifier.unify(store, opened.rhs, result) {
                continue;
            }
            let mut values = Args::new();
            for (&var, (_, kind)) in opened.vars.iter().zip(store[axiom].binders.clone()) {
                let kind = store.instantiate(kind, &values);
                let value = unifier.apply(store, var).filter(|&value| value != var);
                values.push(value.unwrap_or_else(|| store.fresh_meta(kind, self.level)));
            }
            let patterns = store.instantiate_all(store[axiom].patterns, &values);
            let axioms = self.rewriter.axioms();
            if is_closed
                && candidates[..position].iter().any(|&earlier| {
                    !axioms.are_compatible(store, earlier, axiom)
                        && axioms.may_match(store, earlier, &patterns)
                })
            {
                continue;
            }
            self.pairs.extend(injective_pairs(store, family, args, &patterns));
        }
    }
}

fn injective_pairs(store: &Store, family: Family, xs: &[Ty], ys: &[Ty]) -> Pairs {
    let pairs = xs.iter().copied().zip(ys.iter().copied()).zip(&store[family].injective);
    pairs.filter(|(_, injective)| **injective).map(|(pair, _)| pair).collect()
}

/// Whether each of `weaker` is one of `stronger`, or a superclass of one.
pub(crate) fn implies(store: &mut Store, stronger: &[Ty], weaker: &[Ty]) -> bool {
    let mut implied = stronger.to_vec();
    let mut next = 0;
    while let Some(&predicate) = implied.get(next)
        && next < MOST_SUPERCLASSES
    {
        next += 1;
        let Some((class, args)) = store.as_class(predicate) else { continue };
        for superclass in store[class].superclasses.clone() {
            implied.push(store.instantiate(superclass, &args));
        }
    }
    weaker.iter().all(|predicate| implied.contains(predicate))
}
