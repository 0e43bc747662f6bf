//! The axioms that a module may use, and whether they agree.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_core::Declaration;
use tyfam_types::{Args, Axiom, Family, FamilySort, Level, Store, Ty, Unit};

use crate::apartness::{Unifier, clash};
use crate::error::{Culprit, LintError, Result};
use crate::index::Index;

/// More equations than this are indexed.
const FEW: usize = 8;

/// An axiom in terms of variables that nothing else mentions.
#[derive(Clone, Debug)]
struct Opened {
    patterns: Args,
    rhs: Ty,
}

/// Some equations of one family, in order.
#[derive(Debug)]
pub(crate) struct Equations {
    axioms: Vec<Axiom>,
    index: Option<Index>,
}

impl Equations {
    fn new(store: &Store, axioms: Vec<Axiom>) -> Equations {
        let patterns = axioms.iter().map(|&axiom| &store[store[axiom].patterns]);
        Equations { index: (axioms.len() > FEW).then(|| Index::new(store, patterns)), axioms }
    }

    /// The equations, in order, but for some that are apart from `args`.
    pub(crate) fn possible(
        &self,
        store: &Store,
        args: &[Ty],
    ) -> impl Iterator<Item = Axiom> + use<'_> {
        let (all, some) = match &self.index {
            Some(index) => (&[][..], index.possible(store, args)),
            None => (&self.axioms[..], Vec::new()),
        };
        all.iter().copied().chain(some.into_iter().map(|position| self.axioms[position]))
    }
}

/// Whether an axiom can be seen at a glance not to match.
pub(crate) fn clashes(store: &Store, axiom: Axiom, args: &[Ty]) -> bool {
    let patterns = &store[store[axiom].patterns];
    patterns.iter().zip(args).any(|(&pattern, &arg)| clash(store, pattern, arg, 4))
}

#[derive(Debug, Default)]
pub(crate) struct Theory {
    /// In order.
    visible: Vec<Unit>,
    /// The open families of which the module declares an axiom.
    extended: BTreeSet<Family>,
    /// The axioms of open families that it uses.
    used: FxHashSet<Axiom>,
    equations: FxHashMap<Family, Rc<Equations>>,
    /// The visible axioms, once they are needed.
    by_family: Option<FxHashMap<Family, Vec<Axiom>>>,
    opened: FxHashMap<Axiom, Opened>,
    compatible: FxHashMap<(Axiom, Axiom), bool>,
}

impl Theory {
    pub(crate) fn new(visible: &[Unit]) -> Theory {
        let mut visible = visible.to_vec();
        visible.sort_unstable();
        Theory { visible, ..Theory::default() }
    }

    pub(crate) fn sees(&self, unit: Unit) -> bool {
        self.visible.binary_search(&unit).is_ok()
    }

    pub(crate) fn extend(&mut self, family: Family) {
        self.extended.insert(family);
    }

    /// A family's visible equations.
    pub(crate) fn equations(&mut self, store: &Store, family: Family) -> Rc<Equations> {
        let visible_axioms = || {
            let mut by_family = FxHashMap::<Family, Vec<Axiom>>::default();
            for axiom in store.axioms() {
                if self.visible.binary_search(&store[axiom].unit).is_ok() {
                    by_family.entry(store[axiom].family).or_default().push(axiom);
                }
            }
            by_family
        };
        #[deny(clippy::wildcard_enum_match_arm)]
        let mut axioms = || match &store[family].sort {
            FamilySort::Closed(equations) => equations.clone(),
            FamilySort::Open => self
                .by_family
                .get_or_insert_with(visible_axioms)
                .remove(&family)
                .unwrap_or_default(),
            FamilySort::Builtin(_) | _ => Vec::new(),
        };
        let entry = self.equations.entry(family);
        Rc::clone(entry.or_insert_with(|| Rc::new(Equations::new(store, axioms()))))
    }

    fn open(&mut self, store: &mut Store, axiom: Axiom) -> Opened {
        let open = || {
            let vars = store.open_binders(&store[axiom].binders.clone(), Level::TOP);
            let patterns = store.instantiate_all(store[axiom].patterns, &vars);
            Opened { rhs: store.instantiate(store[axiom].rhs, &vars), patterns }
        };
        self.opened.entry(axiom).or_insert_with(open).clone()
    }

    /// Whether an axiom may be used on these arguments, which it matches. An open family's must be
    /// visible. Before a closed family's, each equation must be apart from them or agree with it.
    pub(crate) fn permits(&mut self, store: &mut Store, axiom: Axiom, args: &[Ty]) -> bool {
        let family = store[axiom].family;
        if store[family].sort == FamilySort::Open {
            self.used.insert(axiom);
            return self.sees(store[axiom].unit);
        }
        for earlier in self.equations(store, family).possible(store, args) {
            if earlier == axiom {
                return true;
            }
            if !clashes(store, earlier, args) && !self.are_compatible(store, earlier, axiom) {
                let patterns = self.open(store, earlier).patterns;
                if Unifier::default().unify_all(store, &patterns, args) {
                    break;
                }
            }
        }
        false
    }

    fn are_compatible(&mut self, store: &mut Store, a: Axiom, b: Axiom) -> bool {
        if let Some(&known) = self.compatible.get(&(a, b)) {
            return known;
        }
        let x = self.open(store, a);
        let y = self.open(store, b);
        let mut unifier = Unifier::default();
        let agree = !unifier.unify_all(store, &x.patterns, &y.patterns)
            || unifier.apply(store, &[x.rhs, y.rhs]).is_some_and(|sides| sides[0] == sides[1]);
        self.compatible.insert((a, b), agree);
        agree
    }

    /// Checks that axioms agree wherever they overlap: all the visible ones of a family that the
    /// module extends, and of any other, those that it uses.
    pub(crate) fn check_consistency(&mut self, store: &mut Store) -> Result<()> {
        let mut used = BTreeMap::<Family, Vec<Axiom>>::new();
        for axiom in self.used.iter().copied().collect::<BTreeSet<_>>() {
            if !self.extended.contains(&store[axiom].family) {
                used.entry(store[axiom].family).or_default().push(axiom);
            }
        }
        for family in self.extended.clone() {
            let equations = self.equations(store, family);
            self.check_overlaps(store, &equations)?;
        }
        used.into_values().try_for_each(|axioms| {
            let equations = Equations::new(store, axioms);
            self.check_overlaps(store, &equations)
        })
    }

    fn check_overlaps(&mut self, store: &mut Store, equations: &Equations) -> Result<()> {
        for &axiom in &equations.axioms {
            let patterns = Args::from_slice(&store[store[axiom].patterns]);
            for earlier in equations.possible(store, &patterns).take_while(|&it| it != axiom) {
                if !clashes(store, earlier, &patterns)
                    && !self.are_compatible(store, earlier, axiom)
                {
                    return Err(LintError::new("two axioms overlap and disagree")
                        .within(&store[store[store[axiom].family].name])
                        .at(Culprit::Declaration(Declaration::Axiom(axiom))));
                }
            }
        }
        Ok(())
    }
}
