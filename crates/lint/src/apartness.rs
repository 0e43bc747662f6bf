//! Unification, for telling that an axiom can never match.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_types::{Flags, Store, Ty, Type, deep};

use crate::shapes::kind_of;

/// A unifier that may choose every variable and every call. It fails only on types that are
/// apart. There is no occurs check, since a looping family can make `a` equal `[a]`.
#[derive(Debug, Default)]
pub(crate) struct Unifier {
    values: FxHashMap<Ty, Ty>,
    seen: FxHashSet<(Ty, Ty)>,
}

impl Unifier {
    fn follow(&self, mut ty: Ty) -> Ty {
        while let Some(&value) = self.values.get(&ty) {
            ty = value;
        }
        ty
    }

    pub(crate) fn unify_all(&mut self, store: &mut Store, lhs: &[Ty], rhs: &[Ty]) -> bool {
        lhs.iter().zip(rhs).all(|(&a, &b)| deep(|| self.unify(store, a, b)))
    }

    fn unify(&mut self, store: &mut Store, a: Ty, b: Ty) -> bool {
        let a = self.follow(a);
        let b = self.follow(b);
        let rank = |ty| match store.get(ty) {
            Type::Var(_) | Type::Meta(_) => 2,
            Type::Call(..) => 1,
            _ => 0,
        };
        let (variable, value) = if rank(a) >= rank(b) { (a, b) } else { (b, a) };
        if a == b {
            return true;
        } else if rank(variable) > 0 {
            if store.loose(variable) > 0 || store.loose(value) > 0 {
                return true;
            }
            self.values.insert(variable, value);
            return match [variable, value].map(|ty| kind_of(store, ty, &mut |_, kind| kind)) {
                [Some(j), Some(k)] => self.unify_all(store, &[j], &[k]),
                _ => true,
            };
        }
        match (store.get(a), store.get(b)) {
            (Type::Qualified(p, q), Type::Qualified(r, s))
            | (Type::Forall(_, p, q), Type::Forall(_, r, s)) => {
                !self.seen.insert((a, b)) || self.unify_all(store, &[p, q], &[r, s])
            }
            _ => store.as_apps(a, b).is_some_and(|[(p, r), (q, s)]| {
                !self.seen.insert((a, b)) || self.unify_all(store, &[p, q], &[r, s])
            }),
        }
    }

    /// Some types under the unifier, or `None` if it makes any variable infinite.
    pub(crate) fn apply(&self, store: &mut Store, types: &[Ty]) -> Option<Vec<Ty>> {
        let mut done = FxHashMap::default();
        for &variable in self.values.keys() {
            self.image(store, variable, &mut done)?;
        }
        types.iter().map(|&ty| self.image(store, ty, &mut done)).collect()
    }

    fn image(&self, store: &mut Store, ty: Ty, done: &mut FxHashMap<Ty, Option<Ty>>) -> Option<Ty> {
        let ty = self.follow(ty);
        if store.flags(ty) == Flags::default() {
            return Some(ty);
        }
        if let Some(&image) = done.get(&ty) {
            return image;
        }
        done.insert(ty, None);
        let mut is_finite = true;
        let image = store.rebuild(ty, |store, child, _| {
            let image = deep(|| self.image(store, child, done));
            is_finite &= image.is_some();
            image.unwrap_or(child)
        });
        done.insert(ty, is_finite.then_some(image));
        is_finite.then_some(image)
    }
}

/// Whether two types can be seen to differ without unifying: somewhere two constructors meet. It
/// looks only a few nodes deep, and serves to spare most calls a full unification.
pub(crate) fn clash(store: &Store, a: Ty, b: Ty, depth: u32) -> bool {
    let mut f = a;
    let mut g = b;
    while let Some([(p, r), _]) = store.as_apps(f, g) {
        f = p;
        g = r;
    }
    let is_rigid = |ty| matches!(store.get(ty), Type::Con(_) | Type::Lit(_) | Type::App(..));
    match (store.get(a), store.get(b)) {
        _ if f != g && is_rigid(f) && is_rigid(g) => true,
        (Type::App(p, q), Type::App(r, s)) if depth > 0 && a != b => {
            clash(store, q, s, depth - 1) || clash(store, p, r, depth - 1)
        }
        _ => false,
    }
}
