//! The axioms that a module may use, and whether they agree.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_core::Declaration;
use tyfam_types::{Args, Axiom, Family, FamilySort, Level, Store, Ty, Type, Unit};

use crate::apartness::{Unifier, clash};
use crate::error::{Culprit, LintError, Result};

/// Axioms are told apart by this many nodes at most, and after that pair by pair.
const LONGEST_PATH: u32 = 128;

/// An axiom in terms of variables that nothing else mentions.
#[derive(Clone, Debug)]
struct Opened {
    patterns: Args,
    rhs: Ty,
}

#[derive(Debug, Default)]
pub(crate) struct Theory {
    /// In order.
    visible: Vec<Unit>,
    /// The open families of which the module declares an axiom.
    extended: BTreeSet<Family>,
    /// The axioms of open families that it uses.
    used: FxHashSet<Axiom>,
    equations: FxHashMap<Family, Rc<[Axiom]>>,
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

    /// A family's visible equations, in order.
    pub(crate) fn equations(&mut self, store: &Store, family: Family) -> Rc<[Axiom]> {
        let visible_axioms = || {
            let mut by_family = FxHashMap::<Family, Vec<Axiom>>::default();
            for axiom in store.axioms() {
                if self.visible.binary_search(&store[axiom].unit).is_ok() {
                    by_family.entry(store[axiom].family).or_default().push(axiom);
                }
            }
            by_family
        };
        let equations = || match &store[family].sort {
            FamilySort::Closed(equations) => equations[..].into(),
            FamilySort::Open => self
                .by_family
                .get_or_insert_with(visible_axioms)
                .remove(&family)
                .unwrap_or_default()
                .into(),
            _ => Rc::default(),
        };
        Rc::clone(self.equations.entry(family).or_insert_with(equations))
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
        for position in 0.. {
            let earlier = match &store[family].sort {
                FamilySort::Open => {
                    self.used.insert(axiom);
                    return self.sees(store[axiom].unit);
                }
                FamilySort::Closed(equations) if position < equations.len() => equations[position],
                _ => break,
            };
            if earlier == axiom {
                return true;
            }
            let patterns = &store[store[earlier].patterns];
            if patterns.iter().zip(args).any(|(&pattern, &arg)| clash(store, pattern, arg, 4))
                || self.are_compatible(store, earlier, axiom)
            {
                continue;
            }
            let patterns = self.open(store, earlier).patterns;
            if Unifier::default().unify_all(store, &patterns, args) {
                break;
            }
        }
        false
    }

    fn are_compatible(&mut self, store: &mut Store, a: Axiom, b: Axiom) -> bool {
        if let Some(&known) = self.compatible.get(&(a, b)) {
            return known;
        }
        let (x, y) = (self.open(store, a), self.open(store, b));
        let mut unifier = Unifier::default();
        let agree = !unifier.unify_all(store, &x.patterns, &y.patterns)
            || unifier.apply(store, &[x.rhs, y.rhs]).is_some_and(|sides| sides[0] == sides[1]);
        self.compatible.insert((a, b), agree);
        agree
    }

    /// Checks that axioms agree wherever they overlap: all the visible ones of a family that the
    /// module extends, and of any other, those that it uses.
    pub(crate) fn check_consistency(&mut self, store: &mut Store) -> Result<()> {
        let mut families = BTreeMap::<Family, Vec<Axiom>>::new();
        for &axiom in &self.used {
            families.entry(store[axiom].family).or_default().push(axiom);
        }
        for family in self.extended.clone() {
            families.insert(family, self.equations(store, family).to_vec());
        }
        for mut axioms in families.into_values() {
            axioms.sort_unstable();
            let unread = |axiom: Axiom| {
                (axiom, store[store[axiom].patterns].iter().rev().copied().collect())
            };
            let group = axioms.into_iter().map(unread).collect();
            self.check_group(store, group, 0)?;
        }
        Ok(())
    }

    /// Splits axioms by the next node of their patterns. Those with different nodes are apart.
    fn check_group(
        &mut self,
        store: &mut Store,
        group: Vec<(Axiom, Args)>,
        length: u32,
    ) -> Result<()> {
        if group.len() < 2 {
            return Ok(());
        }
        if length == LONGEST_PATH || group.iter().any(|(_, unread)| unread.is_empty()) {
            return (1..group.len())
                .try_for_each(|i| self.check_against(store, group[i].0, &group[..i]));
        }
        let (mut variables, mut others) = (Vec::new(), FxHashMap::<Option<Ty>, Vec<_>>::default());
        for (axiom, mut unread) in group {
            let next = unread.pop();
            match (next.and_then(|ty| store.as_app(ty)), next.map(|ty| store.get(ty))) {
                (Some((function, argument)), _) => {
                    unread.extend([argument, function]);
                    others.entry(None).or_default().push((axiom, unread));
                }
                (_, Some(Type::Con(_) | Type::Lit(_))) => {
                    others.entry(next).or_default().push((axiom, unread))
                }
                _ => variables.push((axiom, unread)),
            }
        }
        for part in others.into_values() {
            variables.iter().try_for_each(|&(axiom, _)| self.check_against(store, axiom, &part))?;
            self.check_group(store, part, length + 1)?;
        }
        self.check_group(store, variables, length + 1)
    }

    fn check_against(
        &mut self,
        store: &mut Store,
        axiom: Axiom,
        others: &[(Axiom, Args)],
    ) -> Result<()> {
        let conflicts = |&&(other, _): &&(Axiom, Args)| {
            let mut pairs = store[store[axiom].patterns].iter().zip(&store[store[other].patterns]);
            !pairs.any(|(&a, &b)| clash(store, a, b, 4))
                && !self.are_compatible(store, axiom, other)
        };
        match others.iter().find(conflicts) {
            None => Ok(()),
            Some(&(other, _)) => Err(LintError::new("two axioms overlap and disagree")
                .within(&store[store[store[axiom].family].name])
                .at(Culprit::Declaration(Declaration::Axiom(axiom.max(other))))),
        }
    }
}
