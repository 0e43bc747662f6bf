//! Which installed unit a dependency means.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::{Catalog, UnitId};
use crate::version::{Range, Version};

/// Why no unit will do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// No version of the library is installed.
    Absent,
    /// Only these are.
    OutOfRange(Vec<Version>),
    /// It was built against the unit with this id, which is gone.
    Broken(String),
}

/// Chooses units for one project, so that they agree with each other where they can.
#[derive(Clone, Debug)]
pub struct Chooser<'a> {
    catalog: &'a Catalog,
    planned: FxHashSet<UnitId>,
    /// The unit in use for each library, directly or not.
    in_use: FxHashMap<(&'a str, Option<&'a str>), UnitId>,
}

impl<'a> Chooser<'a> {
    /// Units with the `planned` ids, such as those of the last build, are preferred.
    pub fn new<'p>(
        catalog: &'a Catalog,
        planned: impl IntoIterator<Item = &'p str>,
    ) -> Chooser<'a> {
        let planned = planned.into_iter().filter_map(|id| catalog.find(id)).collect();
        Chooser { catalog, planned, in_use: FxHashMap::default() }
    }

    /// Whether a unit is one of the planned ones.
    #[doc(hidden)]
    pub fn is_planned(&self, unit: UnitId) -> bool {
        self.planned.contains(&unit)
    }

    fn library_of(&self, unit: UnitId) -> (&'a str, Option<&'a str>) {
        (&self.catalog[unit].package, self.catalog[unit].library.as_deref())
    }

    /// The units of a library that are in `range`.
    pub fn candidates(
        &self,
        package: &str,
        library: Option<&str>,
        range: &Range,
    ) -> Result<Vec<UnitId>, Refusal> {
        let all =
            self.catalog.units_of(package).filter(|&(_, unit)| unit.library.as_deref() == library);
        let (fitting, others): (Vec<_>, Vec<_>) =
            all.partition(|&(_, unit)| range.admits(&unit.version));
        if !fitting.is_empty() {
            return Ok(fitting.into_iter().map(|(id, _)| id).collect());
        }
        let mut versions: Vec<Version> =
            others.iter().map(|&(_, unit)| unit.version.clone()).collect();
        versions.sort();
        versions.dedup();
        Err(if versions.is_empty() { Refusal::Absent } else { Refusal::OutOfRange(versions) })
    }

    /// A planned unit, or else the newest of those that agree with the earlier choices.
    pub fn choose(
        &mut self,
        package: &str,
        library: Option<&str>,
        range: &Range,
    ) -> Result<UnitId, Refusal> {
        let catalog = self.catalog;
        let candidates = self.candidates(package, library, range)?.into_iter();
        let ranked =
            candidates.map(|unit| (unit, catalog.closure([unit]))).max_by_key(|(unit, closure)| {
                let differs = |it: &&UnitId| {
                    self.in_use.get(&self.library_of(**it)).is_some_and(|used| used != *it)
                };
                let conflicts = closure.iter().flatten().filter(differs).count();
                (
                    closure.is_ok(),
                    self.planned.contains(unit),
                    Reverse(conflicts),
                    &catalog[*unit].version,
                )
            });
        let (unit, closure) = ranked.ok_or(Refusal::Absent)?;
        for used in closure.map_err(|id| Refusal::Broken(id.to_owned()))? {
            self.in_use.entry(self.library_of(used)).or_insert(used);
        }
        Ok(unit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::unit::Unit;

    fn catalog() -> Catalog {
        let units =
            [("a-1", ""), ("a-2", ""), ("b-1", "a-1"), ("c-1", "gone-1")].map(|(id, needs)| {
                let (package, version) = id.split_once('-').unwrap();
                let mut unit = Unit::new(id, package, version.parse().unwrap(), []);
                unit.depends = needs.split_whitespace().map(str::to_owned).collect();
                unit
            });
        Catalog::new(units.into())
    }

    fn choose(planned: &[&str], wanted: &[(&str, &str)]) -> Result<String, Refusal> {
        let catalog = catalog();
        let mut chooser = Chooser::new(&catalog, planned.iter().copied());
        let chosen =
            wanted.iter().map(|(name, range)| chooser.choose(name, None, &range.parse().unwrap()));
        Ok(catalog[chosen.collect::<Vec<_>>().pop().unwrap()?].id.clone())
    }

    #[test]
    fn the_plan_wins_then_agreement_then_the_newest() {
        assert_eq!(choose(&[], &[("a", "")]).unwrap(), "a-2");
        assert_eq!(choose(&[], &[("b", ""), ("a", "")]).unwrap(), "a-1");
        assert_eq!(choose(&["a-1"], &[("a", "")]).unwrap(), "a-1");
        assert_eq!(choose(&["a-1"], &[("a", ">= 2")]).unwrap(), "a-2");
    }

    #[test]
    fn a_refusal_says_why() {
        assert_eq!(choose(&[], &[("z", "")]), Err(Refusal::Absent));
        assert_eq!(
            choose(&[], &[("b", "> 1")]),
            Err(Refusal::OutOfRange(vec!["1".parse().unwrap()]))
        );
        assert_eq!(choose(&[], &[("c", "")]), Err(Refusal::Broken("gone-1".into())));
    }
}
