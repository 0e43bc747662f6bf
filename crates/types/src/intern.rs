//! Tables that give equal values one index.
//!
//! A hash table as large as a whole run misses the cache on nearly every probe. But most values
//! mention an id that was made just before, and that few other values mention. So each value is
//! first looked for beside its youngest id, its anchor, and is hashed only when that is crowded.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use num_bigint::BigUint;
use rustc_hash::FxBuildHasher;

use crate::table::{append, growth};
use crate::{Co, Coercion, Evidence, Table};

/// The sorts of ids that anchor the values of one table.
const SORTS: usize = 5;

/// Which of a table's sorts of ids, and the id.
type Anchor = Option<(usize, u32)>;

/// A value whose anchor depends on nothing but itself.
pub(crate) trait Anchored: Hash + Eq {
    fn anchor(&self) -> Anchor;
}

/// Finds the index of a value that is kept elsewhere.
#[derive(Clone, Debug, Default)]
struct Finder {
    /// The first values of each anchor: one more than each index, or 0.
    anchored: [Table<[u32; 2]>; SORTS],
    crowded: Crowded,
}

/// The values that have no anchor, or found no room beside it. Each is there as its hash and its index, so that
/// growing the table reads no value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Crowded(HashTable<(u32, u32)>);

impl Crowded {
    pub(crate) fn with_capacity(capacity: usize) -> Crowded {
        Crowded(HashTable::with_capacity(capacity))
    }

    /// The index at which `is_at` finds the value, or else `next`, which is recorded as its index.
    #[inline(always)]
    pub(crate) fn find(
        &mut self,
        value: &impl Hash,
        next: u32,
        is_at: impl Fn(u32) -> bool,
    ) -> u32 {
        let hash = FxBuildHasher.hash_one(value) as u32;
        if let Some(index) = self.get(hash, is_at) {
            return index;
        }
        self.insert(hash, next);
        next
    }

    /// The index at which `is_at` finds a value with this hash.
    #[inline(always)]
    pub(crate) fn get(&self, hash: u32, is_at: impl Fn(u32) -> bool) -> Option<u32> {
        self.0
            .find(spread(hash), |&(other, index)| other == hash && is_at(index))
            .map(|&(_, index)| index)
    }

    #[inline(never)]
    pub(crate) fn insert(&mut self, hash: u32, index: u32) {
        if self.0.len() == self.0.capacity() {
            self.0.reserve(growth(self.0.len()), |&(hash, _)| spread(hash));
        }
        self.0.insert_unique(spread(hash), (hash, index), |&(hash, _)| spread(hash));
    }
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

impl Finder {
    /// The index at which `is_at` finds the value, or else `next`, which is recorded as its index.
    #[inline(always)]
    fn find<T: Anchored>(&mut self, value: &T, next: u32, is_at: impl Fn(u32) -> bool) -> u32 {
        if let Some((sort, id)) = value.anchor() {
            for slot in self.anchored[sort].slot(id as usize) {
                match slot.checked_sub(1) {
                    Some(index) if is_at(index) => return index,
                    Some(_) => {}
                    None => {
                        *slot = next + 1;
                        return next;
                    }
                }
            }
        }
        self.crowded.find(value, next, is_at)
    }
}

/// Interns single values.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    values: Vec<T>,
    finder: Finder,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: Vec::new(), finder: Finder::default() }
    }
}

impl<T: Anchored> Interner<T> {
    /// The value's index, and whether this call added it.
    #[inline(always)]
    pub(crate) fn intern(&mut self, value: T) -> (u32, bool) {
        let next = self.values.len() as u32;
        let index = self.finder.find(
            &value,
            next,
            #[inline(always)]
            |index| self.values[index as usize] == value,
        );
        if index == next {
            append(&mut self.values, value);
        }
        (index, index == next)
    }

    #[inline]
    pub(crate) fn get(&self, index: u32) -> &T {
        &self.values[index as usize]
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }
}

#[inline]
fn youngest(coercions: &[Co]) -> Anchor {
    Some((0, coercions.iter().filter_map(|co| co.index()).max()? as u32))
}

impl Anchored for Coercion {
    #[inline(always)]
    fn anchor(&self) -> Anchor {
        match *self {
            Coercion::Sym(a) | Coercion::Left(a) | Coercion::Right(a) => youngest(&[a]),
            Coercion::Trans(a, b) | Coercion::App(a, b) => youngest(&[a, b]),
            Coercion::Axiom(_, args) | Coercion::Builtin(_, args) => Some((1, args.0)),
            Coercion::Call(_, args) => Some((2, args.0)),
            Coercion::Hole(hole) => Some((3, hole.0)),
            Coercion::Evidence(ev) => Some((4, ev.0)),
            _ => None,
        }
    }
}

impl Anchored for Evidence {
    #[inline]
    fn anchor(&self) -> Anchor {
        match *self {
            Evidence::Hole(hole) => Some((0, hole.0)),
            Evidence::Var(var) => Some((1, var.0)),
            Evidence::Super(of, _) | Evidence::Cast(of, _) => Some((2, of.0)),
            _ => None,
        }
    }
}

impl Anchored for BigUint {
    fn anchor(&self) -> Anchor {
        None
    }
}
