//! Tables that give equal values one index.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Interns single values.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    values: Vec<T>,
    table: HashTable<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: Vec::new(), table: HashTable::new() }
    }
}

impl<T: Hash + Eq> Interner<T> {
    /// The value's index, and whether this call added it.
    #[inline]
    pub(crate) fn intern(&mut self, value: T) -> (u32, bool) {
        let hash = FxBuildHasher.hash_one(&value);
        let values = &mut self.values;
        if let Some(&index) = self.table.find(hash, |&index| values[index as usize] == value) {
            return (index, false);
        }
        let index = values.len() as u32;
        values.push(value);
        self.table.insert_unique(hash, index, |&i| FxBuildHasher.hash_one(&values[i as usize]));
        (index, true)
    }

    #[inline]
    pub(crate) fn get(&self, index: u32) -> &T {
        &self.values[index as usize]
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }
}

/// Interns sequences, end to end in one buffer.
#[derive(Clone, Debug)]
pub(crate) struct SliceInterner<T> {
    items: Vec<T>,
    /// Sequence `i` is `items[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    table: HashTable<u32>,
}

impl<T> Default for SliceInterner<T> {
    fn default() -> Self {
        SliceInterner { items: Vec::new(), bounds: vec![0], table: HashTable::new() }
    }
}

impl<T: Hash + Eq + Copy> SliceInterner<T> {
    pub(crate) fn intern(&mut self, slice: &[T]) -> u32 {
        let hash = FxBuildHasher.hash_one(slice);
        if let Some(&index) = self.table.find(hash, |&index| self.get(index) == slice) {
            return index;
        }
        let index = self.bounds.len() as u32 - 1;
        self.items.extend_from_slice(slice);
        self.bounds.push(self.items.len() as u32);
        let (items, bounds) = (&self.items, &self.bounds);
        self.table.insert_unique(hash, index, |&i| FxBuildHasher.hash_one(at(items, bounds, i)));
        index
    }

    #[inline]
    pub(crate) fn get(&self, index: u32) -> &[T] {
        at(&self.items, &self.bounds, index)
    }
}

#[inline]
fn at<'a, T>(items: &'a [T], bounds: &[u32], index: u32) -> &'a [T] {
    &items[bounds[index as usize] as usize..bounds[index as usize + 1] as usize]
}
