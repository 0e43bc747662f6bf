//! Whether two types could ever be equal: unification that commits to nothing.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_types::{Args, Flags, Store, Ty, Type, deep};

/// Whether no choice of variables, and no reduction of calls, makes two sequences equal.
pub fn are_apart(store: &mut Store, lhs: &[Ty], rhs: &[Ty]) -> bool {
    !Unifier::for_families().unify_all(store, lhs, rhs)
}

/// As in GHC, no family may tell `Type` from `Constraint`, though they are not equal.
pub(crate) fn are_the_two_sorts(a: Ty, b: Ty) -> bool {
    matches!(
        (a.min(b), a.max(b)),
        (Store::TYPE, Store::CONSTRAINT) | (Store::TYPE_OF, Store::CONSTRAINT_OF)
    )
}

/// A most general unifier, kept apart from the store.
///
/// There is no occurs check: a looping family can inhabit `a ~ [a]`, so those two are not apart.
/// A call counts as a variable, the same one wherever the same call occurs.
pub struct Unifier<'a> {
    is_flexible: &'a dyn Fn(&Store, Ty) -> bool,
    values: FxHashMap<Ty, Ty>,
    seen: FxHashSet<(Ty, Ty)>,
    by_injectivity: bool,
    joins_sorts: bool,
}

impl<'a> Unifier<'a> {
    /// A unifier that may choose the variables and calls that `is_flexible` accepts.
    pub fn new(is_flexible: &'a dyn Fn(&Store, Ty) -> bool) -> Self {
        Unifier {
            is_flexible,
            values: Default::default(),
            seen: Default::default(),
            by_injectivity: false,
            joins_sorts: false,
        }
    }

    /// A unifier that fails only on what a family may tell apart.
    pub(crate) fn for_families() -> Self {
        Unifier { joins_sorts: true, ..Unifier::new(&|_, _| true) }
    }

    /// Makes a call unify with anything and teach nothing, except that two calls of one family
    /// unify their injective arguments.
    #[must_use]
    pub fn by_injectivity(self) -> Self {
        Unifier { by_injectivity: true, ..self }
    }

    fn follow(&self, store: &Store, mut ty: Ty) -> Ty {
        loop {
            ty = store.resolve(ty);
            match self.values.get(&ty) {
                Some(&value) => ty = value,
                None => return ty,
            }
        }
    }

    /// Unifies pair by pair. `false` means that some pair is apart.
    pub fn unify_all(&mut self, store: &mut Store, lhs: &[Ty], rhs: &[Ty]) -> bool {
        lhs.iter().zip(rhs).all(|(&a, &b)| self.unify(store, a, b))
    }

    /// Unifies two types, choosing a variable of the first where there is a choice.
    pub fn unify(&mut self, store: &mut Store, lhs: Ty, rhs: Ty) -> bool {
        let a = self.follow(store, lhs);
        let b = self.follow(store, rhs);
        if a == b || self.joins_sorts && are_the_two_sorts(a, b) {
            return true;
        }
        if !self.joins_sorts
            && !(store.flags(a) | store.flags(b))
                .intersects(Flags::VAR | Flags::META | Flags::CALL | Flags::POLY)
        {
            return false;
        }
        let flexible = |ty| {
            matches!(store.get(ty), Type::Var(_) | Type::Meta(_) | Type::Call(..))
                && (self.is_flexible)(store, ty)
        };
        let is_variable = |ty| !matches!(store.get(ty), Type::Call(..)) && flexible(ty);
        match (store.get(a), store.get(b)) {
            _ if is_variable(a) => self.choose(store, a, b),
            _ if is_variable(b) => self.choose(store, b, a),
            (Type::Call(f, xs), Type::Call(g, ys)) if self.by_injectivity && f == g => {
                let pairs = store[xs].iter().zip(&store[ys]).zip(&store[f].injective);
                let (xs, ys): (Args, Args) =
                    pairs.filter(|(_, injective)| **injective).map(|((&x, &y), _)| (x, y)).unzip();
                !self.seen.insert((a, b)) || deep(|| self.unify_all(store, &xs, &ys))
            }
            (Type::Call(..), _) | (_, Type::Call(..)) if self.by_injectivity => true,
            _ if flexible(a) => self.choose(store, a, b),
            _ if flexible(b) => self.choose(store, b, a),
            (Type::Qualified(p, q), Type::Qualified(r, s))
            | (Type::Forall(_, p, q), Type::Forall(_, r, s)) => {
                !self.seen.insert((a, b)) || deep(|| self.unify_all(store, &[p, q], &[r, s]))
            }
            _ => store.as_apps(a, b).is_some_and(|[(p, r), (q, s)]| {
                !self.seen.insert((a, b)) || deep(|| self.unify_all(store, &[p, q], &[r, s]))
            }),
        }
    }

    fn choose(&mut self, store: &mut Store, variable: Ty, value: Ty) -> bool {
        if store.loose(variable) > 0 || store.loose(value) > 0 {
            return true;
        }
        self.values.insert(variable, value);
        match (store.kind_of(variable), store.kind_of(value)) {
            (Some(a), Some(b)) => deep(|| self.unify(store, a, b)),
            _ => true,
        }
    }

    /// A type under the unifier, or `None` if that is infinite.
    pub fn apply(&self, store: &mut Store, ty: Ty) -> Option<Ty> {
        self.apply_with(store, ty, &mut FxHashMap::default())
    }

    fn apply_with(
        &self,
        store: &mut Store,
        ty: Ty,
        done: &mut FxHashMap<Ty, Option<Ty>>,
    ) -> Option<Ty> {
        let ty = self.follow(store, ty);
        if !store.flags(ty).intersects(Flags::VAR | Flags::META | Flags::CALL) {
            return Some(ty);
        }
        if let Some(&image) = done.get(&ty) {
            return image;
        }
        done.insert(ty, None);
        let mut is_finite = true;
        let image = store.rebuild(ty, |store, child, _| {
            let image = deep(|| self.apply_with(store, child, done));
            is_finite &= image.is_some();
            image.unwrap_or(child)
        });
        done.insert(ty, is_finite.then_some(image));
        is_finite.then_some(image)
    }

    /// Whether no variable had to contain itself.
    pub fn is_finite(&self, store: &mut Store) -> bool {
        let mut done = FxHashMap::default();
        self.values.keys().all(|&variable| self.apply_with(store, variable, &mut done).is_some())
    }

    /// Whether two types are the same finite type under the unifier.
    pub fn equates(&self, store: &mut Store, lhs: Ty, rhs: Ty) -> bool {
        self.apply(store, lhs).is_some_and(|lhs| self.apply(store, rhs) == Some(lhs))
    }
}
