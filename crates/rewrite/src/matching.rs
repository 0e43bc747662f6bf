//! Lazy matching: an argument is reduced only as far as a pattern needs.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use tyfam_types::{Args, Axiom, Co, Flags, Store, Symbol, Ty, Type, deep};

use crate::apartness::are_the_two_sorts;
use crate::arguments::Arguments;
use crate::reduce::rebuild_app;
use crate::{Reduction, Rewriter};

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

/// The values of the schema variables so far.
struct Bindings {
    values: SmallVec<[Option<Ty>; 10]>,
    /// How many binders are above the pattern being matched.
    scope: usize,
    /// Whether a variable was the head of an application, where its kind is not implied.
    needs_kinds: bool,
    /// The fit at which to stop, and leave the other arguments unreduced.
    enough: Fit,
}

impl Bindings {
    #[inline]
    fn new(count: usize, enough: Fit) -> Bindings {
        Bindings { values: smallvec![None; count], scope: count, needs_kinds: false, enough }
    }

    /// Gives values to the variables that have none, and that stand outside the calls of a kind.
    fn learn_outside_calls(&mut self, store: &Store, pattern: Ty, actual: Ty) {
        let mut stack = vec![(pattern, actual, 0)];
        let mut seen = FxHashSet::default();
        while let Some((pattern, actual, depth)) = stack.pop() {
            match (store.get(pattern), store.get(actual)) {
                _ if store.loose(pattern) <= depth || !seen.insert((pattern, depth)) => {}
                (Type::Bound(index), _) if store.loose(actual) == 0 => {
                    if let Some(slot) = self.scope.checked_sub((index - depth) as usize + 1) {
                        self.values[slot].get_or_insert(actual);
                    }
                }
                (Type::Forall(_, j, s), Type::Forall(_, k, t)) => {
                    stack.extend([(j, k, depth), (s, t, depth + 1)])
                }
                _ => {
                    let parts = store.as_apps(pattern, actual).into_iter().flatten();
                    stack.extend(parts.map(|(pattern, actual)| (pattern, actual, depth)));
                }
            }
        }
    }

    /// The values, with what `missing` makes of its kind for each that no pattern gave.
    #[inline]
    fn fill(
        &self,
        store: &mut Store,
        kind: impl Fn(&Store, usize) -> Ty,
        mut missing: impl FnMut(&mut Store, Ty) -> Ty,
    ) -> Args {
        let mut values = Args::new();
        for (position, value) in self.values.iter().enumerate() {
            values.push(value.unwrap_or_else(|| {
                let kind = store.instantiate(kind(store, position), &values);
                missing(store, kind)
            }));
        }
        values
    }
}

impl Rewriter {
    /// The values of an axiom's variables. Matching stops once the fit is as bad as `enough`.
    pub(crate) fn match_axiom(
        &mut self,
        store: &mut Store,
        axiom: Axiom,
        args: &mut Arguments,
        enough: Fit,
    ) -> Result<Args, Fit> {
        let patterns = Args::from_slice(&store[store[axiom].patterns]);
        let kind = |store: &Store, position: usize| store[axiom].binders[position].1;
        let mut bindings = Bindings::new(store[axiom].binders.len(), enough);
        let mut fit = self.match_all(store, kind, &patterns, args, &mut bindings);
        if fit == Fit::Unequal {
            if !self.axioms.may_match(store, axiom, &args.types) {
                return Err(Fit::Apart);
            }
            self.normalise_arguments(store, args);
            bindings = Bindings::new(bindings.values.len(), enough);
            fit = self.match_all(store, kind, &patterns, args, &mut bindings);
        }
        match fit {
            Fit::Match => Ok(bindings.fill(store, kind, |store, it| store.call(Store::ANY, &[it]))),
            _ => Err(fit),
        }
    }

    /// Like [`Rewriter::match_normal`], for only some of a head's patterns. Those left out may be
    /// the hidden ones, so the kinds of the variables are matched too.
    #[doc(hidden)]
    pub fn match_some(
        &mut self,
        store: &mut Store,
        binders: &[(Symbol, Ty)],
        patterns: &[Ty],
        types: &[Ty],
        missing: impl FnMut(&mut Store, Ty) -> Ty,
    ) -> Option<Args> {
        let mut bindings =
            Bindings { needs_kinds: true, ..Bindings::new(binders.len(), Fit::Blocked) };
        let kind = |_: &Store, position: usize| binders[position].1;
        let fit = self.match_all(store, kind, patterns, &mut Arguments::new(types), &mut bindings);
        (fit == Fit::Match).then(|| bindings.fill(store, kind, missing))
    }

    /// Matches patterns under `binders` against types in normal form. It gives the values of the
    /// binders, and a coercion from the first type to its pattern at those values. `missing` makes
    /// a value, of a given kind, for each binder that the patterns leave open.
    #[doc(hidden)]
    pub fn match_normal(
        &mut self,
        store: &mut Store,
        binders: &[(Symbol, Ty)],
        patterns: &[Ty],
        types: &[Ty],
        missing: impl FnMut(&mut Store, Ty) -> Ty,
    ) -> Option<(Args, Option<Co>)> {
        let mut args = Arguments::new(types);
        let mut bindings = Bindings::new(binders.len(), Fit::Blocked);
        let kind = |_: &Store, position: usize| binders[position].1;
        (self.match_all(store, kind, patterns, &mut args, &mut bindings) == Fit::Match)
            .then(|| (bindings.fill(store, kind, missing), args.proofs().first().copied()))
    }

    fn match_all(
        &mut self,
        store: &mut Store,
        kind: impl Fn(&Store, usize) -> Ty,
        patterns: &[Ty],
        args: &mut Arguments,
        bindings: &mut Bindings,
    ) -> Fit {
        if patterns.len() != args.types.len() {
            return Fit::Blocked;
        }
        let mut fit = Fit::Match;
        for (position, &pattern) in patterns.iter().enumerate() {
            let (own, forced) = self.fit(store, pattern, args.types[position], bindings);
            args.advance(store, position, forced);
            fit = fit.max(own);
            if fit >= bindings.enough {
                break;
            }
        }
        let needs_kinds =
            fit == Fit::Match && (bindings.needs_kinds || bindings.values.contains(&None));
        if needs_kinds && !self.fit_kinds(store, &kind, bindings) { Fit::Blocked } else { fit }
    }

    /// Matches each variable's kind against that of its value. Kinds need no evidence.
    fn fit_kinds(
        &mut self,
        store: &mut Store,
        kind: &impl Fn(&Store, usize) -> Ty,
        bindings: &mut Bindings,
    ) -> bool {
        let is_required = bindings.needs_kinds;
        let mut postponed = SmallVec::<[(usize, Ty); 2]>::new();
        for position in (0..bindings.values.len()).rev() {
            let Some(value) = bindings.values[position] else { continue };
            let actual = match self.kind_of(store, value) {
                Some(actual) => self.normalise(store, actual).ty,
                None if is_required => return false,
                None => continue,
            };
            let pattern = kind(store, position);
            bindings.scope = position;
            if store.flags(pattern).intersects(Flags::CALL | Flags::POLY) {
                bindings.learn_outside_calls(store, pattern, actual);
                postponed.push((position, actual));
            } else if self.fit(store, pattern, actual, bindings).0 != Fit::Match {
                return false;
            }
        }
        if !is_required || postponed.is_empty() {
            return true;
        }
        // A call cannot be matched on, so such a kind is compared once its variables are known.
        let values = bindings.fill(store, kind, |store, it| store.call(Store::ANY, &[it]));
        postponed.into_iter().all(|(position, actual)| {
            let expected = store.instantiate(kind(store, position), &values[..position]);
            self.normalise(store, expected).ty == actual
        })
    }

    /// Matches one pattern, reducing `ty` only where the pattern has a constructor.
    #[inline(always)]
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
        self.fit_structure(store, pattern, ty, bindings)
    }

    fn fit_structure(
        &mut self,
        store: &mut Store,
        pattern: Ty,
        ty: Ty,
        bindings: &mut Bindings,
    ) -> (Fit, Reduction) {
        if store.loose(pattern) == 0 && store.flags(pattern) != Flags::default() {
            // A part of a quantified given that mentions its surroundings.
            let ours = self.normalise(store, ty);
            let theirs = self.normalise(store, pattern);
            if ours.ty != theirs.ty {
                return (Fit::Blocked, Reduction::none(ty));
            }
            let co = store.between(ours.co, Co::refl(ours.ty), theirs.co);
            return (Fit::Match, Reduction { ty: pattern, co });
        }
        let root = self.expose(store, ty);
        if let Some([(p, function), (q, argument)]) = store.as_apps(pattern, root.ty) {
            if !self.spend(1, ty) {
                return (Fit::Blocked, root);
            }
            bindings.needs_kinds |= matches!(store.get(p), Type::Bound(_));
            let (first, function) = self.fit(store, p, function, bindings);
            let (second, argument) = match first {
                _ if first >= bindings.enough => (first, Reduction::none(argument)),
                _ if matches!(store.get(q), Type::Bound(_)) => {
                    self.fit(store, q, argument, bindings)
                }
                _ => deep(|| self.fit(store, q, argument, bindings)),
            };
            let whole = rebuild_app(store, root.ty, function, argument);
            return (first.max(second), root.then(store, whole));
        }
        match (store.get(pattern), store.get(root.ty)) {
            _ if pattern == root.ty => (Fit::Match, root),
            // Only a superclass of a quantified given has a call in its pattern.
            (Type::Call(family, _), Type::Call(other, _)) if family == other => {
                let mut parts = store.children(pattern).into_iter().zip(store.children(root.ty));
                let fits = |(pattern, arg)| {
                    let (fit, reduced) = self.fit(store, pattern, arg, bindings);
                    matches!(fit, Fit::Match) && reduced.co.is_refl()
                };
                (if parts.all(fits) { Fit::Match } else { Fit::Blocked }, root)
            }
            (Type::Call(..), _) | (_, Type::Var(_) | Type::Meta(_) | Type::Call(..)) => {
                (Fit::Blocked, root)
            }
            _ if are_the_two_sorts(pattern, root.ty) => (Fit::Blocked, root),
            _ => (Fit::Apart, root),
        }
    }
}

/// How two values of one schema variable fit.
fn compare(store: &mut Store, a: Ty, b: Ty) -> Fit {
    let a = store.zonk(a);
    let b = store.zonk(b);
    if a == b {
        Fit::Match
    } else if store.flags(a) | store.flags(b) == Flags::default() && !are_the_two_sorts(a, b) {
        Fit::Apart
    } else {
        Fit::Unequal
    }
}
