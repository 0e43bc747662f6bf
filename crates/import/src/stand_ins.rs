//! Synonyms and families, which mean nothing until they have all their arguments.

use rustc_hash::FxHashMap;
use tyfam_types::{Family, Store, Ty, TyCon};

use crate::shapes;

/// What a type-level name means.
#[derive(Clone, Copy, Debug)]
pub enum TypeEntity {
    /// A data type, a data family or a class.
    Con(TyCon),
    /// A family, and its stand-in.
    Family(Family, TyCon),
    /// A synonym, by its stand-in.
    Synonym(TyCon),
    /// A declaration whose kind is being inferred: a variable of that kind.
    Inferring(Ty),
}

/// What a stand-in becomes once it has all its arguments.
#[derive(Clone, Copy, Debug)]
pub enum Saturated {
    /// A call.
    Family(Family),
    /// An expansion.
    Synonym {
        /// How many arguments it needs, hidden ones included.
        arity: usize,
        /// Under `arity` binders, and absent until the synonym's body is checked.
        rhs: Option<Ty>,
    },
}

impl Saturated {
    /// How many arguments it needs, hidden ones included.
    pub fn arity(self, store: &Store) -> usize {
        match self {
            Saturated::Family(family) => store[family].arity as usize,
            Saturated::Synonym { arity, .. } => arity,
        }
    }
}

/// The synonyms and families, by the constructor that stands in for an unsaturated use.
#[derive(Clone, Debug, Default)]
pub struct StandIns(pub FxHashMap<TyCon, Saturated>);

impl StandIns {
    /// What a constructor stands in for.
    pub fn get(&self, tycon: TyCon) -> Option<Saturated> {
        self.0.get(&tycon).copied()
    }

    /// A family's call or a synonym's expansion. With too few arguments, its stand-in.
    pub fn expand(&self, store: &mut Store, stand_in: TyCon, args: &[Ty]) -> Ty {
        let split =
            self.get(stand_in).and_then(|it| Some((it, args.split_at_checked(it.arity(store))?)));
        let (head, extra) = match split {
            Some((Saturated::Family(family), (own, extra))) => (store.call(family, own), extra),
            Some((Saturated::Synonym { rhs: Some(rhs), .. }, (own, extra))) => {
                (store.instantiate(rhs, own), extra)
            }
            _ => (store.con(stand_in), args),
        };
        store.apps(head, extra)
    }

    /// Expands the stand-ins that substituting a synonym's arguments has saturated.
    pub fn expand_all(&self, store: &mut Store, mut ty: Ty) -> Ty {
        let saturated = |store: &Store, ty| {
            let (tycon, args) = store.as_con_app(ty)?;
            let entity = self.get(tycon)?;
            // Arguments with loose variables cannot be moved under another binder.
            let is_ready = match entity {
                Saturated::Family(_) => true,
                Saturated::Synonym { rhs, .. } => {
                    rhs.is_some_and(|rhs| store.loose(ty) == 0 || !shapes::has_polytype(store, rhs))
                }
            };
            (is_ready && args.len() == entity.arity(store)).then_some((tycon, args))
        };
        while let Some(redex) =
            shapes::find(store, &[ty], None, |ty| saturated(store, ty).is_some())
            && let Some((tycon, args)) = saturated(store, redex)
        {
            let expansion = self.expand(store, tycon, &args);
            let replaced =
                store.map(ty, |store, ty, _| (store.resolve(ty) == redex).then_some(expansion));
            if std::mem::replace(&mut ty, replaced) == replaced {
                break;
            }
        }
        ty
    }
}
