//! The modules below one whose instances matter to it, as sets that are cheap to join.
//!
//! In a project of ten thousand modules each may see thousands of those, so no check goes through them
//! one by one.

use std::sync::Arc;

use crate::ModuleName;

const WORD: usize = u64::BITS as usize;

/// A set of modules, with a bit for each. Copies share their bits until one changes.
#[derive(Clone, Debug, Default)]
pub struct ModuleNames(Arc<Vec<u64>>);

/// The modules whose bits are set in `words`.
fn members(words: impl Iterator<Item = u64>) -> impl Iterator<Item = ModuleName> {
    words.enumerate().flat_map(|(position, word)| {
        let without_lowest = |&bits: &u64| Some(bits & bits.wrapping_sub(1));
        let remainders = std::iter::successors(Some(word), without_lowest);
        remainders
            .take_while(|&bits| bits != 0)
            .map(move |bits| ModuleName::at(position * WORD + bits.trailing_zeros() as usize))
    })
}

impl ModuleNames {
    fn word(&self, position: usize) -> u64 {
        self.0.get(position).copied().unwrap_or(0)
    }

    /// Each word, with the one in the same place of `other`.
    fn beside<'a>(&'a self, other: &'a ModuleNames) -> impl Iterator<Item = (u64, u64)> {
        self.0.iter().enumerate().map(|(position, &word)| (word, other.word(position)))
    }

    fn words_mut(&mut self, least_length: usize) -> &mut [u64] {
        let words = Arc::make_mut(&mut self.0);
        if words.len() < least_length {
            words.resize(least_length, 0);
        }
        words
    }

    /// Whether it has no module.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// How many modules it has.
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether it has this one.
    pub fn contains(&self, module: ModuleName) -> bool {
        self.word(module.index() / WORD) >> (module.index() % WORD) & 1 == 1
    }

    /// Whether it has all of `other`.
    pub fn includes(&self, other: &ModuleNames) -> bool {
        other.beside(self).all(|(theirs, ours)| theirs & !ours == 0)
    }

    /// Adds a module.
    pub fn insert(&mut self, module: ModuleName) {
        let position = module.index() / WORD;
        self.words_mut(position + 1)[position] |= 1 << (module.index() % WORD);
    }

    /// Takes a module out.
    pub fn remove(&mut self, module: ModuleName) {
        if self.contains(module) {
            self.words_mut(0)[module.index() / WORD] &= !(1 << (module.index() % WORD));
        }
    }

    /// Adds all of `other`.
    pub fn join(&mut self, other: &ModuleNames) {
        if other.includes(self) {
            self.clone_from(other);
        } else if !self.includes(other) {
            let ours = self.words_mut(other.0.len());
            ours.iter_mut().zip(other.0.iter()).for_each(|(ours, theirs)| *ours |= theirs);
        }
    }

    /// Its modules, in an order that differs from run to run.
    pub fn iter(&self) -> impl Iterator<Item = ModuleName> {
        members(self.0.iter().copied())
    }

    /// Those that `other` lacks.
    pub fn without<'a>(&'a self, other: &'a ModuleNames) -> impl Iterator<Item = ModuleName> {
        members(self.beside(other).map(|(ours, theirs)| ours & !theirs))
    }

    /// Those that `other` has too.
    pub fn among<'a>(&'a self, other: &'a ModuleNames) -> impl Iterator<Item = ModuleName> {
        members(self.beside(other).map(|(ours, theirs)| ours & theirs))
    }
}

impl PartialEq for ModuleNames {
    fn eq(&self, other: &ModuleNames) -> bool {
        self.includes(other) && other.includes(self)
    }
}

impl FromIterator<ModuleName> for ModuleNames {
    fn from_iter<I: IntoIterator<Item = ModuleName>>(modules: I) -> ModuleNames {
        let mut set = ModuleNames::default();
        modules.into_iter().for_each(|module| set.insert(module));
        set
    }
}

/// [`Dependencies`](crate::Dependencies), as sets.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sight {
    /// The modules with an orphan instance.
    pub orphans: ModuleNames,
    /// The modules with an instance of a family.
    pub with_family_instances: ModuleNames,
}

impl Sight {
    /// Adds what an imported module sees.
    pub fn join(&mut self, imported: &Sight) {
        self.orphans.join(&imported.orphans);
        self.with_family_instances.join(&imported.with_family_instances);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(indices: &[usize]) -> ModuleNames {
        indices.iter().copied().map(ModuleName::at).collect()
    }

    fn indices(modules: impl Iterator<Item = ModuleName>) -> Vec<usize> {
        modules.map(ModuleName::index).collect()
    }

    #[test]
    fn sets_of_different_lengths_combine() {
        let short = set(&[0, 63]);
        let long = set(&[63, 64, 200]);
        assert_eq!(indices(long.without(&short)), [64, 200]);
        assert_eq!(indices(short.among(&long)), [63]);

        let mut both = short.clone();
        both.join(&long);
        assert_eq!(indices(both.iter()), [0, 63, 64, 200]);
        assert_eq!(short.len(), 2);

        both.remove(ModuleName::at(64));
        both.remove(ModuleName::at(200));
        assert_eq!(both, short);
    }
}
