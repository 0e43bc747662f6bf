//! The part of the library that a program can observe.

use crate::index::{Entity, Item};

/// Marks a unit that is in the slice.
const INCLUDED: u8 = u8::MAX;

/// Some entities, all that their declarations mention, and every instance whose head mentions
/// nothing else. No other instance can match a type built from them.
#[derive(Clone, Debug)]
pub struct Slice {
    /// For each unit, [`INCLUDED`], or how much of its instance head is.
    progress: Vec<u8>,
    units: Vec<Item>,
}

impl Default for Slice {
    fn default() -> Slice {
        Slice { progress: vec![0; Item::COUNT], units: Vec::new() }
    }
}

impl Slice {
    /// Adds an entity.
    #[inline]
    pub fn add(&mut self, entity: Entity) {
        if !self.contains(entity) {
            self.include(entity.unit());
        }
    }

    /// Adds the tuples of one arity, for the sake of their instances.
    pub fn add_tuple(&mut self, arity: usize) {
        if let Some(unit) =
            Item::tuple(arity).filter(|unit| self.progress[unit.index()] != INCLUDED)
        {
            self.include(unit);
        }
    }

    /// Whether `entity` is declared in the slice.
    pub fn contains(&self, entity: Entity) -> bool {
        self.progress[entity.unit().index()] == INCLUDED
    }

    fn include(&mut self, unit: Item) {
        let mut pending = vec![unit];
        while let Some(unit) = pending.pop() {
            if std::mem::replace(&mut self.progress[unit.index()], INCLUDED) == INCLUDED {
                continue;
            }
            self.units.push(unit);
            pending.extend(unit.needs());
            for instance in unit.instances() {
                self.progress[instance.index()] += 1;
                if self.progress[instance.index()] == instance.awaited() {
                    pending.push(instance);
                }
            }
        }
    }

    /// Its declarations as Haskell, in which every name, even a binder, is qualified by the module
    /// that defines it.
    pub fn source(&self) -> String {
        let mut units = self.units.clone();
        units.sort_unstable();
        units.iter().flat_map(|unit| [unit.source(), "\n"]).collect()
    }
}
