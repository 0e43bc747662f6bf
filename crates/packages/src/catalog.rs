//! The units of a stack of databases.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::unit::Unit;

/// A unit of a [`Catalog`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnitId(u32);

/// Units, in the order of their databases. Of two with one id, the later counts.
#[derive(Debug, Default)]
pub struct Catalog {
    units: Vec<Unit>,
    by_id: FxHashMap<String, UnitId>,
}

impl Catalog {
    /// A catalog of these.
    pub fn new(units: Vec<Unit>) -> Catalog {
        let mut by_id = FxHashMap::default();
        for (id, unit) in (0..).map(UnitId).zip(&units) {
            by_id.insert(unit.id.clone(), id);
            if unit.key() != unit.id {
                by_id.insert(unit.key().to_owned(), id);
            }
        }
        Catalog { units, by_id }
    }

    /// The unit with this id or [key](Unit::key).
    pub fn find(&self, id: &str) -> Option<UnitId> {
        self.by_id.get(id).copied()
    }

    /// Every unit that counts.
    pub fn units(&self) -> impl Iterator<Item = (UnitId, &Unit)> {
        (0..).map(UnitId).zip(&self.units).filter(|(id, unit)| self.find(&unit.id) == Some(*id))
    }

    /// Those of one package.
    pub fn units_of(&self, package: &str) -> impl Iterator<Item = (UnitId, &Unit)> {
        let named = (0..).map(UnitId).zip(&self.units).filter(move |it| it.1.package == package);
        named.filter(|(id, unit)| self.find(&unit.id) == Some(*id))
    }

    /// These units and all that they were built against, or else the id of one that is not there.
    pub fn closure(&self, roots: impl IntoIterator<Item = UnitId>) -> Result<Vec<UnitId>, &str> {
        let mut seen = FxHashSet::default();
        let mut all: Vec<UnitId> = roots.into_iter().filter(|&it| seen.insert(it)).collect();
        let mut done = 0;
        while let Some(&unit) = all.get(done) {
            for id in &self[unit].depends {
                let dependency = self.find(id).ok_or(id.as_str())?;
                if seen.insert(dependency) {
                    all.push(dependency);
                }
            }
            done += 1;
        }
        Ok(all)
    }
}

impl Index<UnitId> for Catalog {
    type Output = Unit;

    fn index(&self, unit: UnitId) -> &Unit {
        &self.units[unit.0 as usize]
    }
}
