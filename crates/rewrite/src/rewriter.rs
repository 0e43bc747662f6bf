//! The rewrite system: axioms, local rules, and the fuel that bounds their use.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_types::{Axiom, Family, Store, Table, Ty, Type, Unit};

use crate::memo::{Clock, Memo};
use crate::{Axioms, Reduction, Supply, Trace};

/// A reduction step costs this many visits to a node, so that fuel bounds both.
pub(crate) const STEP: u64 = 16;

/// A step that builds many nodes pays this for each, so that fuel bounds memory too.
pub(crate) const NODE: u64 = 4;

/// A piece of work that has taken this many steps is no longer reduced only lazily.
const LONG_RUN: u64 = 5000;

/// What ended a piece of work before it was done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The fuel ran out, or was sure to.
    #[default]
    Fuel,
    /// Reductions were nested more than [`Limit::NESTING`] deep.
    Nesting,
    /// More than [`Limit::NEWTYPES`] newtypes were unwrapped on one path.
    Newtypes,
}

impl Limit {
    /// How deeply reductions may nest. It bounds the stack, which fuel alone would not.
    pub const NESTING: u32 = 300_000;
    /// How many newtypes may be unwrapped on one path. A recursive one would go on for ever.
    pub const NEWTYPES: u32 = 500;
}

/// Reduces types by the visible axioms and the local rules.
#[derive(Clone, Debug)]
pub struct Rewriter {
    pub(crate) axioms: Axioms,
    pub(crate) supply: Option<Arc<dyn Supply>>,
    /// The families for which the supply has nothing.
    pub(crate) unsupplied: Table<bool>,
    /// From a variable, or a call with normal arguments.
    pub(crate) rules: FxHashMap<Ty, Reduction>,
    pub(crate) variable_rules: usize,
    pub(crate) family_rules: FxHashMap<Family, usize>,
    /// From a normal type that starts with a constructor. While there is one, reduction is strict.
    pub(crate) folds: FxHashMap<Ty, Reduction>,
    pub(crate) heads: Memo,
    pub(crate) normal_forms: Memo,
    pub(crate) clock: Clock,
    /// Whether the reduction in progress has used a local rule.
    pub(crate) used_local: bool,
    /// The steps taken.
    pub trace: Trace,
    budget: u64,
    /// What the budget is divided by.
    ration: u64,
    fuel: u64,
    visits: u64,
    depth: u32,
    exhausted: Option<Ty>,
    limit: Limit,
    /// With less fuel than this, the present piece of work is a long one.
    long_run: u64,
    is_speculating: bool,
}

impl Rewriter {
    /// A rewriter with no axioms, which takes at most `fuel` steps between refuellings.
    pub fn new(fuel: u64, trace: bool) -> Rewriter {
        let budget = fuel.saturating_mul(STEP).saturating_add(STEP - 1);
        Rewriter {
            axioms: Axioms::default(),
            supply: None,
            unsupplied: Table::default(),
            rules: FxHashMap::default(),
            variable_rules: 0,
            family_rules: FxHashMap::default(),
            folds: FxHashMap::default(),
            heads: Memo::default(),
            normal_forms: Memo::default(),
            clock: Clock { now: 0, unit_start: 0 },
            used_local: false,
            trace: Trace::new(trace),
            budget,
            ration: 1,
            fuel: budget,
            visits: 0,
            depth: 0,
            exhausted: None,
            limit: Limit::Fuel,
            long_run: 0,
            is_speculating: false,
        }
    }

    /// The axioms.
    pub fn axioms(&mut self) -> &mut Axioms {
        &mut self.axioms
    }

    /// Adds an equation of an open family, unchecked.
    pub fn add_axiom(&mut self, store: &Store, axiom: Axiom) {
        self.axioms.insert(store, axiom);
        self.clock.now += 1;
    }

    /// Makes only these units' axioms apply.
    pub fn set_visible(&mut self, units: &[Unit]) {
        self.axioms.set_visible(units);
        self.clock.now += 1;
        self.clock.unit_start = self.clock.now;
    }

    /// Looks again at calls that were stuck: a closed family may have been given its equations.
    #[doc(hidden)]
    pub fn reconsider(&mut self) {
        self.clock.now += 1;
    }

    /// Adds, replaces or removes the local rule for `lhs`, and returns the old one. The caller
    /// keeps the rules confluent and terminating.
    #[doc(hidden)]
    pub fn set_rule(
        &mut self,
        store: &Store,
        lhs: Ty,
        rule: Option<Reduction>,
    ) -> Option<Reduction> {
        self.clock.now += 1;
        let (table, count) = match store.get(lhs) {
            Type::Var(_) | Type::Meta(_) => (&mut self.rules, Some(&mut self.variable_rules)),
            Type::Call(family, _) => {
                (&mut self.rules, Some(self.family_rules.entry(family).or_default()))
            }
            _ => (&mut self.folds, None),
        };
        let old = match rule {
            Some(rule) => table.insert(lhs, rule),
            None => table.remove(&lhs),
        };
        if let Some(count) = count {
            *count = *count + usize::from(rule.is_some()) - usize::from(old.is_some());
        }
        old
    }

    /// The local rule for a variable or a call.
    #[doc(hidden)]
    pub fn rule(&self, lhs: Ty) -> Option<Reduction> {
        self.rules.get(&lhs).copied()
    }

    /// The local rules for variables and calls, in no particular order.
    #[doc(hidden)]
    pub fn rules(&self) -> impl Iterator<Item = (Ty, Reduction)> {
        self.rules.iter().map(|(&lhs, &rule)| (lhs, rule))
    }

    /// Where the fuel ran out, if it has since the last refuelling.
    #[inline]
    pub fn exhausted(&self) -> Option<Ty> {
        self.exhausted
    }

    /// What [`Rewriter::exhausted`] ran into.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// Starts a new piece of work. Each time that fuel runs out the budget shrinks, so that many
    /// uses of one runaway family cost little more than the first.
    pub fn refuel(&mut self) {
        if self.exhausted.take().is_some() {
            self.budget = if self.ration == 1 { self.share(16) } else { self.budget };
            self.forget_runaway();
        }
        self.fuel = self.share(self.ration);
        self.long_run = self.fuel - (self.fuel / 64).min(LONG_RUN * STEP);
    }

    /// Where a runaway stopped is true, but going on from there only makes it larger.
    fn forget_runaway(&mut self) {
        self.limit = Limit::Fuel;
        self.clock.now += 1;
        self.clock.unit_start = self.clock.now;
    }

    #[inline]
    pub(crate) fn is_long_running(&self) -> bool {
        self.fuel < self.long_run
    }

    pub(crate) fn stay_lazy(&mut self) {
        self.long_run = 0;
    }

    pub(crate) fn fuel_left(&self) -> u64 {
        self.fuel / STEP
    }

    /// Does work that is not needed and need not end, if that takes at most `steps` steps. Failure
    /// costs those steps and all that was remembered, so the caller should soon stop trying.
    #[doc(hidden)]
    pub fn speculate<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.is_speculating || self.exhausted.is_some() {
            let answer = work(self);
            return self.exhausted.is_none().then_some(answer);
        }
        let reserve = self.fuel.saturating_sub(steps.saturating_mul(STEP));
        let long_run = self.long_run;
        self.long_run = long_run.saturating_sub(reserve);
        self.fuel -= reserve;
        self.is_speculating = true;
        let answer = work(self);
        self.fuel += reserve;
        self.is_speculating = false;
        self.long_run = long_run;
        if self.exhausted.take().is_some() {
            self.forget_runaway();
            return None;
        }
        Some(answer)
    }

    fn share(&self, divisor: u64) -> u64 {
        (self.budget / divisor).max(self.budget.min(2000 * STEP))
    }

    /// Gives each piece of work from now on only this fraction of the budget. It is for speculation,
    /// where running out is no sign of a runaway.
    #[doc(hidden)]
    pub fn ration(&mut self, divisor: u64) {
        self.refuel();
        self.ration = divisor;
        self.refuel();
    }

    /// Pays for one step of work on `ty`, and says whether there was enough.
    #[inline]
    #[doc(hidden)]
    pub fn spend_step(&mut self, ty: Ty) -> bool {
        self.spend(STEP, ty)
    }

    /// Pays for going through `count` parts of `ty`.
    #[doc(hidden)]
    pub fn spend_on_parts(&mut self, count: usize, ty: Ty) {
        self.spend(count as u64 * NODE, ty);
    }

    /// All the fuel ever spent, in visits to a node.
    pub fn visits(&self) -> u64 {
        self.visits
    }

    pub(crate) fn can_afford(&self, cost: u64) -> bool {
        self.fuel >= cost
    }

    #[inline]
    pub(crate) fn spend(&mut self, cost: u64, ty: Ty) -> bool {
        self.visits += cost;
        match self.fuel.checked_sub(cost) {
            Some(left) => self.fuel = left,
            None => self.give_up(ty),
        }
        self.exhausted.is_none()
    }

    /// Ends the present piece of work, as if its fuel had run out at `ty`.
    #[doc(hidden)]
    pub fn give_up(&mut self, ty: Ty) {
        self.stop_at(ty, Limit::Fuel);
    }

    /// Ends the present piece of work, which has run into a limit at `ty`.
    #[doc(hidden)]
    pub fn stop_at(&mut self, ty: Ty, limit: Limit) {
        self.fuel = 0;
        if self.exhausted.is_none() {
            self.exhausted = Some(ty);
            self.limit = limit;
        }
    }

    /// Enters one level of a recursion over `ty`, unless it is too deep or the fuel is gone.
    /// Pair each `true` with [`Rewriter::ascend`].
    #[inline]
    #[doc(hidden)]
    pub fn descend(&mut self, ty: Ty) -> bool {
        if self.depth >= Limit::NESTING {
            self.stop_at(ty, Limit::Nesting);
        }
        let may = self.spend(1, ty);
        self.depth += u32::from(may);
        may
    }

    /// Leaves one level of a recursion.
    #[inline]
    #[doc(hidden)]
    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}
