//! One step of a family call: lazy matching, and the choice of an equation.

use smallvec::{SmallVec, smallvec};
use tyfam_types::{
    Args, Axiom, BuiltinFamily, Co, Coercion, Family, FamilySort, Flags, Store, Symbol, Ty, Type,
    deep,
};

use crate::reduce::rebuild_app;
use crate::{Reduction, Rewriter, Rule};

/// Arguments as far as they have been reduced, each with the proof.
pub(crate) struct Arguments {
    pub(crate) types: Args,
    proofs: SmallVec<[Co; 6]>,
    has_changed: bool,
}

impl Arguments {
    pub(crate) fn new(types: &[Ty]) -> Arguments {
        let proofs = types.iter().map(|&ty| Co::refl(ty)).collect();
        Arguments { types: Args::from_slice(types), proofs, has_changed: false }
    }

    #[inline]
    pub(crate) fn advance(&mut self, store: &mut Store, position: usize, next: Reduction) {
        if next.ty != self.types[position] {
            self.types[position] = next.ty;
            self.proofs[position] = store.trans(self.proofs[position], next.co);
            self.has_changed = true;
        }
    }

    /// From the call as it was, `old`, to the call as it is.
    pub(crate) fn call(&self, store: &mut Store, family: Family, old: Ty) -> Reduction {
        if !self.has_changed {
            return Reduction::none(old);
        }
        Reduction { ty: store.call(family, &self.types), co: store.call_co(family, &self.proofs) }
    }
}

/// How patterns fit arguments. That of several is the greatest of theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Match,
    /// A repeated variable met types that differ as they stand.
    Unequal,
    /// A constructor met a variable or a stuck call.
    Blocked,
    Apart,
}

type Values = SmallVec<[Option<Ty>; 8]>;

/// The values of the schema variables so far.
struct Bindings {
    values: Values,
    /// How many binders are above the pattern being matched.
    scope: usize,
    /// Whether a variable was the head of an application, where its kind is not implied.
    needs_kinds: bool,
}

impl Rewriter {
    /// Top (§4.3) and TopS (§5), or else a local rule. The step starts from the call with its
    /// arguments as this leaves them.
    pub(crate) fn step(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &mut Arguments,
    ) -> Option<Reduction> {
        if !self.folds.is_empty() {
            self.normalise_arguments(store, args);
        }
        let step = match store[family].sort {
            FamilySort::Open => self.open_step(store, family, args),
            FamilySort::Closed(_) => self.closed_step(store, family, args),
            FamilySort::Builtin(BuiltinFamily::TypeError) => None,
            FamilySort::Builtin(_) => self.builtin_step(store, family, args),
        };
        if step.is_some() || self.family_rules.get(&family).is_none_or(|&count| count == 0) {
            return step;
        }
        self.normalise_arguments(store, args);
        let call = store.call(family, &args.types);
        self.local(call)
    }

    fn open_step(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &mut Arguments,
    ) -> Option<Reduction> {
        let mut search = self.axioms.by_patterns.search(family, &args.types);
        while let Some(ty) = search.demand(&self.axioms.by_patterns) {
            let ty = self.expose(store, ty).ty;
            search.supply(&self.axioms.by_patterns, store, ty);
        }
        for axiom in search.finish() {
            if self.axioms.sees(store[axiom].unit)
                && let Ok(values) = self.match_axiom(store, axiom, args)
            {
                return self.fire(store, axiom, &values, args);
            }
        }
        None
    }

    /// An equation fires when each earlier one is apart from the call or agrees with it.
    fn closed_step(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &mut Arguments,
    ) -> Option<Reduction> {
        let mut undecided = SmallVec::<[Axiom; 4]>::new();
        for position in 0.. {
            let FamilySort::Closed(equations) = &store[family].sort else { break };
            let axiom = *equations.get(position)?;
            match self.match_axiom(store, axiom, args) {
                Err(Fit::Apart) => {}
                Err(_) => undecided.push(axiom),
                Ok(values) => {
                    if self.rival(store, axiom, &undecided, args).is_none() {
                        return self.fire(store, axiom, &values, args);
                    }
                    // Two stuck calls count as one variable only when they look the same.
                    let before = args.types.clone();
                    self.normalise_arguments(store, args);
                    if args.types != before
                        && self.rival(store, axiom, &undecided, args).is_none()
                        && let Ok(values) = self.match_axiom(store, axiom, args)
                    {
                        return self.fire(store, axiom, &values, args);
                    }
                    undecided.push(axiom);
                }
            }
        }
        None
    }

    /// The first of the `earlier` equations that keeps `axiom` from firing.
    pub(crate) fn rival(
        &mut self,
        store: &mut Store,
        axiom: Axiom,
        earlier: &[Axiom],
        args: &Arguments,
    ) -> Option<Axiom> {
        earlier.iter().copied().find(|&other| {
            !self.axioms.are_compatible(store, other, axiom)
                && self.axioms.may_match(store, other, &args.types)
        })
    }

    fn builtin_step(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &mut Arguments,
    ) -> Option<Reduction> {
        self.normalise_arguments(store, args);
        let ty = store.evaluate(family, &args.types)?;
        let args = store.ty_list(&args.types);
        let call = store.intern(Type::Call(family, args));
        // Large numbers and strings cost by their size, so that fuel bounds memory too.
        let size =
            store.as_number(ty).map(|n| n.bits() / 8).or(store.as_text(ty).map(|s| s.len() as u64));
        if !self.spend(size.unwrap_or(0) / 2, call) || !self.spend_step(call) {
            return None;
        }
        self.trace.count(family);
        self.trace.record(Rule::Top, call, ty);
        Some(Reduction { ty, co: store.intern_co(Coercion::Builtin(family, args)) })
    }

    fn fire(
        &mut self,
        store: &mut Store,
        axiom: Axiom,
        values: &[Ty],
        args: &Arguments,
    ) -> Option<Reduction> {
        let family = store[axiom].family;
        let ty = store.instantiate(store[axiom].rhs, values);
        if self.trace.is_enabled() {
            self.trace.push(Rule::Top, store.call(family, &args.types), ty, Some(axiom));
        }
        if !self.can_afford_step() {
            self.give_up(store.call(family, &args.types));
            return None;
        }
        self.spend_step(ty);
        self.trace.count(family);
        let values = store.ty_list(values);
        Some(Reduction { ty, co: store.intern_co(Coercion::Axiom(axiom, values)) })
    }

    pub(crate) fn match_axiom(
        &mut self,
        store: &mut Store,
        axiom: Axiom,
        args: &mut Arguments,
    ) -> Result<Args, Fit> {
        let patterns = Args::from_slice(&store[store[axiom].patterns]);
        let count = store[axiom].binders.len();
        let kind = |store: &Store, position: usize| store[axiom].binders[position].1;
        let values = match self.match_all(store, count, kind, &patterns, args) {
            Err(Fit::Unequal) if !self.axioms.may_match(store, axiom, &args.types) => {
                Err(Fit::Apart)
            }
            Err(Fit::Unequal) => {
                self.normalise_arguments(store, args);
                self.match_all(store, count, kind, &patterns, args)
            }
            outcome => outcome,
        };
        Ok(fill(store, values?, kind, |store, kind| store.call(Store::ANY, &[kind])))
    }

    /// Matches patterns under `binders` against types in normal form. It gives the values of the
    /// binders, and a coercion from each type to its pattern at those values. `missing` makes a
    /// value, of a given kind, for each binder that the patterns leave open.
    pub fn match_normal(
        &mut self,
        store: &mut Store,
        binders: &[(Symbol, Ty)],
        patterns: &[Ty],
        types: &[Ty],
        missing: impl FnMut(&mut Store, Ty) -> Ty,
    ) -> Option<(Args, SmallVec<[Co; 6]>)> {
        let mut args = Arguments::new(types);
        let kind = |_: &Store, position: usize| binders[position].1;
        let values = self.match_all(store, binders.len(), kind, patterns, &mut args).ok()?;
        Some((fill(store, values, kind, missing), args.proofs))
    }

    fn match_all(
        &mut self,
        store: &mut Store,
        count: usize,
        kind: impl Fn(&Store, usize) -> Ty,
        patterns: &[Ty],
        args: &mut Arguments,
    ) -> Result<Values, Fit> {
        if patterns.len() != args.types.len() {
            return Err(Fit::Blocked);
        }
        let mut bindings =
            Bindings { values: smallvec![None; count], scope: count, needs_kinds: false };
        let mut fit = Fit::Match;
        for (position, &pattern) in patterns.iter().enumerate() {
            let (own, forced) = self.fit(store, pattern, args.types[position], &mut bindings);
            args.advance(store, position, forced);
            fit = fit.max(own);
            if fit == Fit::Apart {
                break;
            }
        }
        if fit != Fit::Match {
            return Err(fit);
        }
        if (bindings.needs_kinds || bindings.values.contains(&None))
            && !self.fit_kinds(store, &kind, &mut bindings)
        {
            return Err(Fit::Blocked);
        }
        Ok(bindings.values)
    }

    /// Matches each variable's kind against that of its value. Kinds need no evidence.
    fn fit_kinds(
        &mut self,
        store: &mut Store,
        kind: &impl Fn(&Store, usize) -> Ty,
        bindings: &mut Bindings,
    ) -> bool {
        (0..bindings.values.len()).rev().all(|position| {
            let pattern = kind(store, position);
            let actual = bindings.values[position].and_then(|value| self.kind_of(store, value));
            let Some(actual) =
                actual.filter(|_| !store.flags(pattern).intersects(Flags::CALL | Flags::POLY))
            else {
                return true;
            };
            let actual = self.normalise(store, actual).ty;
            bindings.scope = position;
            self.fit(store, pattern, actual, bindings).0 == Fit::Match
        })
    }

    /// Matches one pattern, reducing `ty` only where the pattern has a constructor.
    fn fit(
        &mut self,
        store: &mut Store,
        pattern: Ty,
        ty: Ty,
        bindings: &mut Bindings,
    ) -> (Fit, Reduction) {
        let unchanged = Reduction::none(ty);
        if let Type::Bound(index) = store.get(pattern) {
            let Some(slot) = bindings.scope.checked_sub(index as usize + 1) else {
                return (Fit::Blocked, unchanged);
            };
            let first = *bindings.values[slot].get_or_insert(ty);
            return (if first == ty { Fit::Match } else { compare(store, first, ty) }, unchanged);
        }
        if pattern == ty {
            return (Fit::Match, unchanged);
        }
        if store.loose(pattern) == 0 && store.flags(pattern) != Flags::default() {
            // A part of a quantified given that mentions its surroundings.
            let (ours, theirs) = (self.normalise(store, ty), self.normalise(store, pattern));
            if ours.ty != theirs.ty {
                return (Fit::Blocked, unchanged);
            }
            let co = store.between(ours.co, Co::refl(ours.ty), theirs.co);
            return (Fit::Match, Reduction { ty: pattern, co });
        }
        let root = self.expose(store, ty);
        match (store.get(pattern), store.get(root.ty)) {
            (Type::App(p, q), Type::App(function, argument)) => {
                if !self.spend(1, ty) {
                    return (Fit::Blocked, root);
                }
                bindings.needs_kinds |= matches!(store.get(p), Type::Bound(_));
                let (first, function) = self.fit(store, p, function, bindings);
                let (second, argument) = match first {
                    Fit::Apart => (first, Reduction::none(argument)),
                    _ => deep(|| self.fit(store, q, argument, bindings)),
                };
                let whole = rebuild_app(store, root.ty, function, argument);
                (first.max(second), root.then(store, whole))
            }
            _ if pattern == root.ty => (Fit::Match, root),
            // Only a superclass of a quantified given has a call in its pattern.
            (Type::Call(family, _), Type::Call(other, _)) if family == other => {
                let mut parts = store.children(pattern).into_iter().zip(store.children(root.ty));
                let fits = |(pattern, arg)| matches!(self.fit(store, pattern, arg, bindings), (Fit::Match, it) if it.co.is_refl());
                (if parts.all(fits) { Fit::Match } else { Fit::Blocked }, root)
            }
            (Type::Call(..), _) | (_, Type::Var(_) | Type::Meta(_) | Type::Call(..)) => {
                (Fit::Blocked, root)
            }
            _ => (Fit::Apart, root),
        }
    }
}

/// How two values of one schema variable fit.
fn compare(store: &mut Store, a: Ty, b: Ty) -> Fit {
    let (a, b) = (store.zonk(a), store.zonk(b));
    if a == b {
        Fit::Match
    } else if store.flags(a) | store.flags(b) == Flags::default() {
        Fit::Apart
    } else {
        Fit::Unequal
    }
}

fn fill(
    store: &mut Store,
    found: Values,
    kind: impl Fn(&Store, usize) -> Ty,
    mut missing: impl FnMut(&mut Store, Ty) -> Ty,
) -> Args {
    let mut values = Args::new();
    for (position, value) in found.into_iter().enumerate() {
        values.push(value.unwrap_or_else(|| {
            let kind = store.instantiate(kind(store, position), &values);
            missing(store, kind)
        }));
    }
    values
}
