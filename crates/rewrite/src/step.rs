//! One step of a family call: the choice of an equation.

use smallvec::SmallVec;
use tyfam_types::{Args, Axiom, BuiltinFamily, Coercion, Family, FamilySort, Store, Ty, Type};

use crate::arguments::Arguments;
use crate::index::Search;
use crate::matching::Fit;
use crate::rewriter::{NODE, STEP};
use crate::{Demand, Reduction, Rewriter, Rule};

/// A closed family with more equations than this is indexed.
const FEW_EQUATIONS: usize = 12;

impl Rewriter {
    /// Top (§4.3) and TopS (§5), or else a local rule. The step starts from the call with its
    /// arguments as this leaves them.
    pub(crate) fn step(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &mut Arguments,
    ) -> Option<Reduction> {
        if !self.folds.is_empty() {
            self.normalise_arguments(store, args);
        } else if self.is_long_running() {
            self.flatten_towers(store, args);
        }
        let step = match store[family].sort {
            FamilySort::Open => self
                .open_step(store, family, args)
                .or_else(|| self.supplied_step(store, family, args)),
            FamilySort::Closed(_) => self.closed_step(store, family, args),
            FamilySort::Builtin(BuiltinFamily::TypeError) => None,
            FamilySort::Builtin(_) => self.builtin_step(store, family, args),
            _ => None,
        };
        if step.is_some() || self.family_rules.get(&family).is_none_or(|&count| count == 0) {
            return step;
        }
        self.normalise_arguments(store, args);
        let call = store.call(family, &args.types);
        self.local(call)
    }

    /// Lazy reduction of `F [a] = [F (F a)]` doubles a tower of calls at each level, and no two of
    /// those towers are the same. Normalising the inner calls first lets them be remembered.
    #[cold]
    fn flatten_towers(&mut self, store: &mut Store, args: &mut Arguments) {
        let calls_within = |ty| {
            match store.view(ty) {
                Type::Call(_, inner) => &store[inner],
                _ => &[][..],
            }
            .iter()
            .copied()
            .filter(|&it| matches!(store.view(it), Type::Call(..)))
        };
        let is_tower =
            |&ty: &Ty| calls_within(ty).any(|inner| calls_within(inner).next().is_some());
        if let Some(position) = args.types.iter().position(is_tower) {
            let tower = args.types[position];
            match self.speculate(self.fuel_left() / 4, |this| this.normalise(store, tower)) {
                Some(normal) => args.advance(store, position, normal),
                None => self.stay_lazy(),
            }
        }
    }

    fn open_step(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &mut Arguments,
    ) -> Option<Reduction> {
        let mut search = Search::default();
        search.start(&self.axioms.by_patterns, family, &args.types);
        while let Some(ty) = search.demand(&self.axioms.by_patterns) {
            let ty = self.expose(store, ty).ty;
            search.supply(&self.axioms.by_patterns, store, ty);
        }
        for &axiom in &search.found {
            if self.axioms.sees(store[axiom].unit)
                && let Ok(values) = self.match_axiom(store, axiom, args, Fit::Blocked)
            {
                return self.fire(store, axiom, &values, args);
            }
        }
        None
    }

    /// A step by an imported equation. Arguments are reduced only if none applies without that,
    /// since an equation is found by the constructors that its call mentions.
    fn supplied_step(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &mut Arguments,
    ) -> Option<Reduction> {
        if self.fetch_axioms(store, family, &args.types, Demand::Matching)
            && let Some(step) = self.open_step(store, family, args)
        {
            return Some(step);
        }
        if !self.is_supplied(family) {
            return None;
        }
        self.normalise_arguments(store, args);
        if !self.fetch_axioms(store, family, &args.types, Demand::Matching) {
            return None;
        }
        self.open_step(store, family, args)
    }

    /// An equation fires when each earlier one is apart from the call or agrees with it.
    fn closed_step(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &mut Arguments,
    ) -> Option<Reduction> {
        let mut undecided = SmallVec::<[Axiom; 4]>::new();
        // The positions that the index leaves, and the arguments for which it was asked.
        let mut possible: Option<(SmallVec<[usize; 4]>, Args)> = None;
        let mut next = 0;
        while let FamilySort::Closed(equations) = &store[family].sort {
            let axiom = *equations.get(next)?;
            let is_long = equations.len() > FEW_EQUATIONS;
            next += 1;
            match self.match_axiom(store, axiom, args, Fit::Apart) {
                // Asked only now, the index sees the arguments as far as they have been reduced.
                Err(Fit::Apart) if is_long => {
                    possible.take_if(|(_, asked)| *asked != args.types);
                    let (positions, _) = possible.get_or_insert_with(|| {
                        (self.axioms.possible(store, family, &args.types), args.types.clone())
                    });
                    next = *positions.get(positions.partition_point(|&it| it < next))?;
                }
                Err(Fit::Apart) => {}
                Err(_) => undecided.push(axiom),
                Ok(values) => {
                    if self.blocking_equation(store, axiom, &undecided, args).is_none() {
                        return self.fire(store, axiom, &values, args);
                    }
                    // Two stuck calls count as one variable only when they look the same.
                    let before = args.types.clone();
                    self.normalise_arguments(store, args);
                    if args.types != before
                        && self.blocking_equation(store, axiom, &undecided, args).is_none()
                        && let Ok(values) = self.match_axiom(store, axiom, args, Fit::Apart)
                    {
                        return self.fire(store, axiom, &values, args);
                    }
                    undecided.push(axiom);
                }
            }
        }
        None
    }

    /// The first of the `earlier` equations that keeps `axiom` from firing.
    pub(crate) fn blocking_equation(
        &mut self,
        store: &mut Store,
        axiom: Axiom,
        earlier: &[Axiom],
        args: &Arguments,
    ) -> Option<Axiom> {
        earlier.iter().copied().find(|&other| {
            !self.axioms.are_compatible(store, other, axiom)
                && self.axioms.may_match(store, other, &args.types)
        })
    }

    fn builtin_step(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &mut Arguments,
    ) -> Option<Reduction> {
        self.normalise_arguments(store, args);
        let ty = store.evaluate(family, &args.types)?;
        let args = store.ty_list(&args.types);
        let call = store.intern(Type::Call(family, args));
        // Large numbers and strings cost by their size, so that fuel bounds memory too.
        let size =
            store.as_number(ty).map(|n| n.bits() / 8).or(store.as_text(ty).map(|s| s.len() as u64));
        if !self.spend(size.unwrap_or(0) / 2, call) || !self.spend_step(call) {
            return None;
        }
        self.trace.count(family);
        self.trace.record(Rule::Top, call, ty);
        Some(Reduction { ty, co: store.intern_co(Coercion::Builtin(family, args)) })
    }

    fn fire(
        &mut self,
        store: &mut Store,
        axiom: Axiom,
        values: &[Ty],
        args: &Arguments,
    ) -> Option<Reduction> {
        let family = store[axiom].family;
        let nodes = store.node_count();
        let ty = store.instantiate(store[axiom].rhs, values);
        let cost = STEP.max(NODE * (store.node_count() - nodes) as u64);
        if self.trace.is_enabled() {
            self.trace.push(Rule::Top, store.call(family, &args.types), ty, Some(axiom));
        }
        if !self.can_afford(cost) {
            self.give_up(store.call(family, &args.types));
            return None;
        }
        self.spend(cost, ty);
        self.trace.count(family);
        let values = store.ty_list(values);
        Some(Reduction { ty, co: store.intern_co(Coercion::Axiom(axiom, values)) })
    }
}
