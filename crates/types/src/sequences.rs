//! Interning sequences of ids. As with single values, each is first looked for beside its youngest.

use crate::intern::Crowded;
use crate::table::append;
use crate::{Co, Ev, Table, Ty};

/// An id that sequences are made of.
pub(crate) trait Item: Copy + Eq {
    fn bits(self) -> u32;

    /// Greater for an id that was made later.
    fn age(self) -> u32 {
        self.bits()
    }
}

impl Item for Ty {
    fn bits(self) -> u32 {
        self.0
    }
}

impl Item for Ev {
    fn bits(self) -> u32 {
        self.0
    }
}

impl Item for Co {
    fn bits(self) -> u32 {
        self.0
    }

    fn age(self) -> u32 {
        if self.is_refl() { 0 } else { self.0 }
    }
}

/// A sequence's hash, which is never 0, and its index. Most that differ are told apart unread.
type Entry = (u32, u32);

/// Sequences, end to end in one buffer.
#[derive(Clone, Debug)]
pub(crate) struct Sequences<T> {
    items: Vec<T>,
    /// Sequence `i` is `items[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    /// For each id, the first sequence in which it is the youngest.
    anchored: Table<Entry>,
    others: Crowded,
}

impl<T> Default for Sequences<T> {
    fn default() -> Self {
        Sequences {
            items: Default::default(),
            bounds: vec![0],
            anchored: Default::default(),
            others: Default::default(),
        }
    }
}

impl<T: Item> Sequences<T> {
    #[inline]
    pub(crate) fn intern(&mut self, items: &[T]) -> u32 {
        let mut anchor = 0;
        let mut mixed = 1u64;
        for item in items {
            anchor = anchor.max(item.age());
            mixed = (mixed.rotate_left(26) ^ u64::from(item.bits()))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        let hash = ((mixed >> 32) as u32).max(1);
        let is_at = |index: u32| {
            // For the usual two or three items, a loop is quicker than a call of `memcmp`.
            let known = self.get(index);
            known.len() == items.len() && (0..items.len()).all(|i| known[i] == items[i])
        };
        let found = match self.anchored.get(anchor as usize) {
            (0, _) => None,
            (other, index) if other == hash && is_at(index) => Some(index),
            _ => self.others.get(hash, is_at),
        };
        found.unwrap_or_else(|| self.add(items, anchor, hash))
    }

    #[inline(never)]
    fn add(&mut self, items: &[T], anchor: u32, hash: u32) -> u32 {
        let index = self.bounds.len() as u32 - 1;
        items.iter().for_each(|&item| append(&mut self.items, item));
        append(&mut self.bounds, self.items.len() as u32);
        match self.anchored.slot(anchor as usize) {
            slot @ (0, _) => *slot = (hash, index),
            _ => self.others.insert(hash, index),
        }
        index
    }

    #[inline]
    pub(crate) fn get(&self, index: u32) -> &[T] {
        &self.items[self.bounds[index as usize] as usize..self.bounds[index as usize + 1] as usize]
    }
}
