//! The axioms in scope, and whether they agree with each other.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use tyfam_types::{Axiom, Family, FamilySort, Instance, Store, Ty, Unit};

use crate::{Conditions, Index, Opened, Unifier, injectivity};

/// Why a declaration cannot stand beside an earlier one, which it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conflict {
    /// Both axioms match some call, and may not.
    Overlap(Axiom),
    /// The axioms give one result for different injective arguments.
    Injectivity(Axiom),
    /// The instances have the same head.
    Duplicate(Instance),
    /// The instances break a functional dependency.
    Dependency(Instance),
}

/// The equations of open families. A closed family's are in its declaration.
#[derive(Clone, Debug, Default)]
pub struct Axioms {
    pub(crate) by_patterns: Index<Family, Axiom>,
    /// Only those of injective families.
    by_result: Index<Family, Axiom>,
    by_family: FxHashMap<Family, Vec<Axiom>>,
    /// For each long closed family, how many equations it had, and their positions.
    closed: FxHashMap<Family, (usize, Index<(), usize>)>,
    /// `None` is every unit.
    visible: Option<FxHashSet<Unit>>,
    /// Axioms that conflict with one of another unit, which matters once both are visible.
    latent: Vec<(Axiom, Conflict)>,
    opened: FxHashMap<Axiom, Opened>,
    compatible: FxHashMap<(Axiom, Axiom), bool>,
}

impl Axioms {
    pub(crate) fn insert(&mut self, store: &Store, axiom: Axiom) {
        let decl = &store[axiom];
        self.by_patterns.insert(store, decl.family, &store[decl.patterns], axiom);
        if store[decl.family].injective.contains(&true) {
            self.by_result.insert(store, decl.family, &[decl.rhs], axiom);
        }
        self.by_family.entry(decl.family).or_default().push(axiom);
    }

    pub(crate) fn set_visible(&mut self, units: &[Unit]) {
        self.visible = Some(units.iter().copied().collect());
    }

    /// Whether a unit's axioms and instances apply.
    #[inline]
    pub fn sees(&self, unit: Unit) -> bool {
        self.visible.as_ref().is_none_or(|visible| visible.contains(&unit))
    }

    /// A family's visible equations, in order.
    pub(crate) fn of_family(&self, store: &Store, family: Family) -> Vec<Axiom> {
        match &store[family].sort {
            FamilySort::Closed(axioms) => axioms.clone(),
            _ => (self.by_family.get(&family).into_iter().flatten().copied())
                .filter(|&axiom| self.sees(store[axiom].unit))
                .collect(),
        }
    }

    /// The positions, in order, of a closed family's equations that might match `args`.
    pub(crate) fn possible(
        &mut self,
        store: &Store,
        family: Family,
        args: &[Ty],
    ) -> SmallVec<[usize; 4]> {
        let FamilySort::Closed(equations) = &store[family].sort else { return SmallVec::new() };
        let (count, index) = self.closed.entry(family).or_default();
        if std::mem::replace(count, equations.len()) != equations.len() {
            *index = Index::default();
            for (position, &axiom) in equations.iter().enumerate() {
                index.insert(store, (), &store[store[axiom].patterns], position);
            }
        }
        index.unifying(store, (), args)
    }

    /// The visible equations of an injective family whose right sides might equal `result`.
    #[doc(hidden)]
    pub fn with_result(&self, store: &Store, family: Family, result: Ty) -> SmallVec<[Axiom; 4]> {
        if let FamilySort::Closed(axioms) = &store[family].sort {
            return SmallVec::from_slice(axioms);
        }
        let mut found = self.by_result.unifying(store, family, &[result]);
        found.retain(|axiom| self.sees(store[*axiom].unit));
        found
    }

    /// An axiom opened with variables that nothing else mentions, the same ones each time.
    #[doc(hidden)]
    pub fn open(&mut self, store: &mut Store, axiom: Axiom) -> Opened {
        self.opened.entry(axiom).or_insert_with(|| Opened::new(store, axiom)).clone()
    }

    /// The first visible axiom that a new equation of an open family conflicts with.
    pub fn conflict(
        &mut self,
        store: &mut Store,
        axiom: Axiom,
        conditions: Conditions,
    ) -> Option<Conflict> {
        let family = store[axiom].family;
        let mut conflicts = Vec::new();
        for other in self.by_patterns.unifying(store, family, &store[store[axiom].patterns]) {
            let is_allowed = match conditions {
                _ if other == axiom => true,
                Conditions::Ghc | Conditions::None => self.are_compatible(store, other, axiom),
                _ => {
                    let patterns = self.open(store, other).patterns;
                    !self.may_match(store, axiom, &patterns)
                }
            };
            if !is_allowed {
                conflicts.push((other, Conflict::Overlap(other)));
            }
        }
        for other in self.by_result.unifying(store, family, &[store[axiom].rhs]) {
            if other != axiom && injectivity::collision(store, other, axiom).is_some() {
                conflicts.push((other, Conflict::Injectivity(other)));
            }
        }
        let (seen, unseen): (Vec<_>, Vec<_>) =
            conflicts.into_iter().partition(|&(other, _)| self.sees(store[other].unit));
        self.latent.extend(unseen.into_iter().map(|(_, conflict)| (axiom, conflict)));
        seen.first().map(|&(_, conflict)| conflict)
    }

    /// The conflicts between visible axioms whose units could not see each other.
    pub fn import_conflicts(&self, store: &Store) -> Vec<(Axiom, Conflict)> {
        let is_visible = |&(axiom, conflict): &(Axiom, Conflict)| match conflict {
            Conflict::Overlap(other) | Conflict::Injectivity(other) => {
                self.sees(store[axiom].unit) && self.sees(store[other].unit)
            }
            _ => false,
        };
        self.latent.iter().copied().filter(is_visible).collect()
    }

    /// Whether two axioms agree on every call that both match.
    #[doc(hidden)]
    pub fn are_compatible(&mut self, store: &mut Store, a: Axiom, b: Axiom) -> bool {
        if let Some(&known) = self.compatible.get(&(a, b)) {
            return known;
        }
        let x = self.open(store, a);
        let y = self.open(store, b);
        let mut unifier = Unifier::for_families();
        let agree = !unifier.unify_all(store, &x.patterns, &y.patterns)
            || (unifier.is_finite(store) && unifier.equates(store, x.rhs, y.rhs));
        self.compatible.insert((a, b), agree);
        agree
    }

    /// Whether an axiom could match these arguments once more is known about them.
    #[doc(hidden)]
    pub fn may_match(&mut self, store: &mut Store, axiom: Axiom, args: &[Ty]) -> bool {
        let patterns = self.open(store, axiom).patterns;
        !crate::are_apart(store, &patterns, args)
    }
}
