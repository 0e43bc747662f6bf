//! What the arguments of a constraint start with, which tells most instances from it without copying them.

use smallvec::SmallVec;
use tyfam_interface::{InstanceKey, Name, Names};
use tyfam_solve::Demand;
use tyfam_types::{Literal, Store, Ty, Type};

use crate::entities::Entities;

/// What an argument starts with, as far as an instance's key can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Named(Name),
    /// Something that no key names, so only a key that says nothing fits it.
    Unnamed,
    /// Every key fits it.
    Any,
}

pub(crate) type Heads = SmallVec<[Head; 4]>;

/// `Type` is not apart from `Constraint`, so no key names these.
const SORTS: [Ty; 4] = [Store::TYPE, Store::CONSTRAINT, Store::TYPE_OF, Store::CONSTRAINT_OF];

impl Head {
    pub(crate) fn of(entities: &mut Entities, store: &Store, ty: Ty, demand: Demand) -> Head {
        let root = store.head(ty);
        if SORTS.contains(&root) {
            return Head::Any;
        }
        match store.get(root) {
            Type::Con(_) | Type::Lit(_) => {
                in_key(entities, store, root).map_or(Head::Unnamed, Head::Named)
            }
            _ if demand == Demand::Unifying => Head::Any,
            _ => Head::Unnamed,
        }
    }

    pub(crate) fn fits(self, key: Name) -> bool {
        self == Head::Any || self == Head::Named(key)
    }
}

/// Whether an instance with this key could apply to arguments with these heads.
pub(crate) fn fit(heads: &[Head], key: &InstanceKey) -> bool {
    heads.iter().zip(&key.heads).all(|(head, entry)| entry.is_none_or(|name| head.fits(name)))
}

/// What an instance's key says of this argument.
pub(crate) fn in_key(entities: &mut Entities, store: &Store, ty: Ty) -> Option<Name> {
    let root = store.head(ty);
    match store.get(root) {
        _ if SORTS.contains(&root) => None,
        Type::Lit(literal) => Some(literal_name(entities.modules.names(), store, literal)),
        _ => entities.name_of(store, store.full_head(root)?),
    }
}

fn literal_name(names: &Names, store: &Store, literal: Literal) -> Name {
    names.literal(&match literal {
        // In decimal, a long number would take quadratic time to write.
        Literal::Natural(value) => format!("{:#x}", store[value]),
        Literal::Symbol(text) => format!("\"{}\"", &store[text]),
        Literal::Char(character) => format!("'{character}'"),
    })
}
