//! Interning names and type-level strings.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::Symbol;
use crate::intern::spread;

/// Strings, end to end in one buffer.
#[derive(Clone, Debug)]
pub(crate) struct Symbols {
    text: String,
    /// Symbol `i` is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// Each with its hash, so that growing the table reads no text.
    ids: HashTable<(u32, Symbol)>,
}

impl Symbols {
    /// With room for those of a module of usual size.
    pub(crate) fn new() -> Symbols {
        let mut bounds = Vec::with_capacity(448);
        bounds.push(0);
        Symbols { text: String::with_capacity(4096), bounds, ids: HashTable::with_capacity(448) }
    }

    pub(crate) fn intern(&mut self, text: &str) -> Symbol {
        let hash = FxBuildHasher.hash_one(text) as u32;
        let is_same = |&(other, id): &(u32, Symbol)| other == hash && self.get(id) == text;
        if let Some(&(_, known)) = self.ids.find(spread(hash), is_same) {
            return known;
        }
        let symbol = Symbol(self.ids.len() as u32);
        self.text.push_str(text);
        self.bounds.push(self.text.len());
        self.ids.insert_unique(spread(hash), (hash, symbol), |it| spread(it.0));
        symbol
    }

    #[inline]
    pub(crate) fn get(&self, symbol: Symbol) -> &str {
        &self.text[self.bounds[symbol.index()]..self.bounds[symbol.index() + 1]]
    }
}
