//! Remembered reductions.
//!
//! A reduction that used only axioms stays true for the whole unit, though it may since have become
//! unfinished. One that used a local rule lasts until the local rules change.

use tyfam_types::{Flags, Store, Table, Ty};

use crate::Reduction;

/// Counts changes to the rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    /// Advances with every change.
    pub(crate) now: u32,
    /// When the visible axioms last shrank.
    pub(crate) unit_start: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) result: Reduction,
    pub(crate) is_local: bool,
    time: u32,
    bindings: u32,
}

impl Entry {
    /// Whether nothing has happened since that could take the result further.
    pub(crate) fn is_final(&self, store: &Store, clock: Clock) -> bool {
        self.time == clock.now
            && (self.bindings == store.binding_count()
                || !store.flags(self.result.ty).intersects(Flags::META))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Memo {
    /// For each type, one more than its position in `entries`.
    slots: Table<u32>,
    entries: Vec<Entry>,
}

impl Memo {
    /// An entry that is still true.
    #[inline]
    pub(crate) fn get(&self, ty: Ty, clock: Clock) -> Option<Entry> {
        let entry = self.entries[self.slots.get(ty.index()).checked_sub(1)? as usize];
        let since = if entry.is_local { clock.now } else { clock.unit_start };
        (entry.time >= since).then_some(entry)
    }

    #[inline]
    pub(crate) fn set(
        &mut self,
        store: &Store,
        ty: Ty,
        result: Reduction,
        is_local: bool,
        clock: Clock,
    ) {
        let entry = Entry { result, is_local, time: clock.now, bindings: store.binding_count() };
        match self.slots.slot(ty.index()) {
            slot @ 0 => {
                self.entries.push(entry);
                *slot = self.entries.len() as u32;
            }
            slot => self.entries[*slot as usize - 1] = entry,
        }
    }
}
