//! One-way matching of patterns whose variables are loose bound ones.

use rustc_hash::FxHashSet;
use tyfam_types::{Store, Ty, Type, Visibility, deep};

/// Only inference tells `forall {a}` from `forall a`.
pub(crate) fn erase(visibility: Visibility) -> Visibility {
    if visibility == Visibility::Inferred { Visibility::Specified } else { visibility }
}

/// The values of a schema's variables so far, the outermost first.
#[derive(Debug)]
pub(crate) struct Matcher {
    pub(crate) values: Vec<Option<Ty>>,
    /// How many of the variables are in scope in the pattern.
    scope: usize,
    /// Whether a call in the pattern fits anything.
    skips_calls: bool,
    /// The pairs that fit, so that shared parts are compared once.
    fitted: FxHashSet<(Ty, Ty, u32)>,
}

impl Matcher {
    pub(crate) fn new(count: usize) -> Matcher {
        let fitted = FxHashSet::default();
        Matcher { values: vec![None; count], scope: count, skips_calls: false, fitted }
    }

    /// Whether `ty` is `pattern` at some values, as they are written.
    pub(crate) fn fits(&mut self, store: &Store, pattern: Ty, ty: Ty) -> bool {
        self.fit(store, pattern, ty, 0)
    }

    /// Learns what it can from the kind of the variable at `position`. That proves nothing: the
    /// caller must compare the kinds once it has all the values.
    pub(crate) fn learn_from_kind(
        &mut self,
        store: &Store,
        position: usize,
        pattern: Ty,
        kind: Ty,
    ) {
        self.scope = position;
        self.skips_calls = true;
        self.fitted.clear();
        self.fit(store, pattern, kind, 0);
    }

    /// The value of a pattern that is a variable.
    pub(crate) fn value(&self, store: &Store, pattern: Ty) -> Option<Ty> {
        let Type::Bound(index) = store.get(pattern) else { return None };
        self.values[self.scope.checked_sub(index as usize + 1)?]
    }

    /// `depth` binders of the pattern's own are above it.
    fn fit(&mut self, store: &Store, pattern: Ty, ty: Ty, depth: u32) -> bool {
        let parts = match (store.get(pattern), store.get(ty)) {
            _ if pattern == ty && store.loose(pattern) <= depth => return true,
            (Type::Bound(index), _) if index >= depth && store.loose(ty) == 0 => {
                let slot = self.scope.checked_sub((index - depth) as usize + 1);
                return slot.is_some_and(|slot| *self.values[slot].get_or_insert(ty) == ty);
            }
            (Type::Call(..), _) if self.skips_calls => return true,
            (Type::Call(f, xs), Type::Call(g, ys)) if f == g => {
                store[xs].iter().zip(&store[ys]).map(|(&x, &y)| (x, y, 0)).collect()
            }
            (Type::Forall(v, j, s), Type::Forall(w, k, t)) if erase(v) == erase(w) => {
                vec![(j, k, 0), (s, t, 1)]
            }
            (Type::Qualified(p, s), Type::Qualified(q, t)) => vec![(p, q, 0), (s, t, 0)],
            _ => match store.as_apps(pattern, ty) {
                Some([(f, g), (s, t)]) => vec![(f, g, 0), (s, t, 0)],
                None => return false,
            },
        };
        let key = (pattern, ty, depth);
        if self.fitted.contains(&key) {
            return true;
        }
        let fits = |(pattern, ty, under)| deep(|| self.fit(store, pattern, ty, depth + under));
        let all_fit = parts.into_iter().all(fits);
        if all_fit {
            self.fitted.insert(key);
        }
        all_fit
    }
}
