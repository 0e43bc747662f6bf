//! The units of a stack of databases.

use std::hash::BuildHasher;
use std::ops::Index;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::entry::{Entry, UnitNames};
use crate::unit::Unit;

/// A unit of a [`Catalog`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnitId(u32);

/// Units, in the order of their databases. Of two with one id, the later counts.
#[derive(Debug, Default)]
pub struct Catalog {
    entries: Vec<Entry>,
    by_id: FxHashMap<String, UnitId>,
    /// The hash of each unit's package.
    packages: Vec<u64>,
}

impl Catalog {
    /// A catalog of these.
    pub fn new(units: Vec<Unit>) -> Catalog {
        Catalog::of(units.into_iter().map(Entry::from).collect())
    }

    pub(crate) fn of(entries: Vec<Entry>) -> Catalog {
        let mut by_id = FxHashMap::with_capacity_and_hasher(entries.len(), FxBuildHasher);
        let mut packages = Vec::with_capacity(entries.len());
        for (unit, entry) in (0..).map(UnitId).zip(&entries) {
            let UnitNames { id, package, key } = entry.names();
            by_id.insert(id.to_owned(), unit);
            if key != id {
                by_id.insert(key.to_owned(), unit);
            }
            packages.push(FxBuildHasher.hash_one(package));
        }
        Catalog { entries, by_id, packages }
    }

    /// The unit with this id or [key](Unit::key).
    pub fn find(&self, id: &str) -> Option<UnitId> {
        self.by_id.get(id).copied()
    }

    /// Every unit that counts.
    pub fn units(&self) -> impl Iterator<Item = (UnitId, &Unit)> {
        (0..self.entries.len() as u32).filter_map(|it| self.if_it_counts(UnitId(it)))
    }

    /// Those of one package.
    pub fn units_of(&self, package: &str) -> impl Iterator<Item = (UnitId, &Unit)> {
        let hash = FxBuildHasher.hash_one(package);
        let alike = (0..).map(UnitId).zip(&self.packages).filter(move |&(_, other)| *other == hash);
        alike
            .filter_map(|(id, _)| self.if_it_counts(id))
            .filter(move |&(_, unit)| unit.package == package)
    }

    fn if_it_counts(&self, id: UnitId) -> Option<(UnitId, &Unit)> {
        Some((id, &self[id])).filter(|&(_, unit)| self.find(&unit.id) == Some(id))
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
        self.entries[unit.0 as usize].unit()
    }
}
