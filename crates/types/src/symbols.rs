//! Interning names and type-level strings.

use crate::Symbol;
use crate::intern::Crowded;

/// Strings, end to end in one buffer.
#[derive(Clone, Debug)]
pub(crate) struct Symbols {
    text: String,
    /// Symbol `i` is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    ids: Crowded,
}

impl Symbols {
    /// With room for those of a module of usual size.
    pub(crate) fn new() -> Symbols {
        let mut bounds = Vec::with_capacity(448);
        bounds.push(0);
        Symbols { text: String::with_capacity(4096), bounds, ids: Crowded::with_capacity(448) }
    }

    pub(crate) fn intern(&mut self, text: &str) -> Symbol {
        let Symbols { text: all, bounds, ids } = self;
        let next = bounds.len() as u32 - 1;
        let is_at = |index: u32| all[bounds[index as usize]..bounds[index as usize + 1]] == *text;
        let index = ids.find(&text, next, is_at);
        if index == next {
            all.push_str(text);
            bounds.push(all.len());
        }
        Symbol(index)
    }

    #[inline]
    pub(crate) fn get(&self, symbol: Symbol) -> &str {
        &self.text[self.bounds[symbol.index()]..self.bounds[symbol.index() + 1]]
    }
}
