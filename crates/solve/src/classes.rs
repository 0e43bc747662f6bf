//! One step on a wanted predicate: by a given, by a built-in rule, or by an instance.

use smallvec::SmallVec;
use tyfam_rewrite::{Reduction, Rewriter, Unifier};
use tyfam_types::{
    Args, BuiltinClass, Class, Co, Ev, EvHole, EvList, Evidence, Flags, Instance, Level, Role,
    Store, Ty, Type,
};

use crate::givens::Givens;
use crate::improve::implies;
use crate::instances::{Instances, select};
use crate::unfoldings::{UNSHARED_DEPTH, Unfoldings};
use crate::{Constraints, Given, Goal, Implication, Reason, Wanted};

/// From this depth on, quantified predicates are counted. Each is solved in a scope with a budget of its
/// own, so a search that branches at each would otherwise be exponential.
const DEEP: u32 = 400;

/// One use of an instance: the predicate that it was used for, and the use that asked for that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) predicate: Ty,
    pub(crate) instance: Instance,
    pub(crate) parent: Option<u32>,
}

/// Replaces a wanted by the premises of the rule that proves it.
pub(crate) struct Resolution<'a> {
    pub(crate) store: &'a mut Store,
    pub(crate) rewriter: &'a mut Rewriter,
    pub(crate) givens: &'a mut Givens,
    pub(crate) instances: &'a mut Instances,
    pub(crate) links: &'a mut Vec<Link>,
    pub(crate) unfoldings: &'a mut Unfoldings,
    /// Whether loopy givens have been unrolled, so that wanteds are taken up out of order.
    pub(crate) is_unrolled: bool,
    /// How many more quantified predicates may be taken apart deep in a search.
    pub(crate) deep_implications: &'a mut u64,
    pub(crate) level: Level,
    pub(crate) premises: &'a mut Constraints,
}

impl Resolution<'_> {
    /// Fills the hole, or gives back the wanted in normal form with the reason that it is stuck.
    pub(crate) fn resolve(
        &mut self,
        wanted: &Wanted,
        predicate: Ty,
        hole: EvHole,
    ) -> Result<(), Wanted> {
        if let Type::Call(..) = self.store.view(predicate)
            && self.by_unfolding(wanted, predicate, hole)
        {
            return Ok(());
        }
        let head = self.rewriter.whnf(self.store, predicate);
        if wanted.lineage.depth >= DEEP
            && matches!(self.store.get(head.ty), Type::Forall(..) | Type::Qualified(..))
        {
            let Some(left) = self.deep_implications.checked_sub(1) else {
                return Err(wanted.clone().because(Reason::OutOfFuel));
            };
            *self.deep_implications = left;
        }
        if let Some(evidence) = self.structurally(wanted, head.ty) {
            let back = self.store.sym(head.co);
            let evidence = self.store.cast_ev(evidence, back);
            self.store.fill_ev(hole, evidence);
            return Ok(());
        }
        let normal = self.rewriter.normalise(self.store, predicate);
        if self.rewriter.exhausted().is_some() {
            return Err(wanted.clone().because(Reason::OutOfFuel));
        }
        let hole = self.restate(hole, normal);
        let found = self.by_lookup(wanted, normal.ty, hole);
        match found.or_else(|reason| self.by_loopy_given(wanted, normal.ty).ok_or(reason)) {
            Ok(evidence) => {
                self.store.fill_ev(hole, evidence);
                Ok(())
            }
            Err(reason) => {
                Err(wanted.derive(Goal::Holds { predicate: normal.ty, hole }).because(reason))
            }
        }
    }

    /// Proves a call that reduces to a tuple, by the evidence that it already has if any.
    fn by_unfolding(&mut self, wanted: &Wanted, call: Ty, hole: EvHole) -> bool {
        let call = self.store.zonk(call);
        // With a unification variable, a part could sleep and then wake to find the whole.
        let is_shared = wanted.lineage.unfoldings >= UNSHARED_DEPTH
            && !self.is_unrolled
            && !self.store.flags(call).intersects(Flags::META);
        let call = match is_shared {
            true => self.unfoldings.canonical(self.store, self.rewriter, call),
            false => Reduction::none(call),
        };
        let depth = wanted.lineage.unfoldings;
        let known = self.givens.solved(call.ty);
        let head = self.rewriter.whnf(self.store, call.ty);
        let parts = match self.store.as_class(head.ty) {
            Some((class, parts)) if self.store[class].builtin == Some(BuiltinClass::Tuple) => parts,
            _ => return false,
        };
        let evidence = match known {
            Some(evidence) if is_shared && !self.unfoldings.is_within(call.ty, depth) => evidence,
            _ => {
                let mut parent = wanted.clone();
                parent.lineage.unfoldings += 1;
                self.unfoldings.enter(call.ty, depth);
                let parts = self.require(&parent, &parts);
                let tuple = self.store.intern_ev(Evidence::Builtin(head.ty, parts));
                let back = self.store.sym(head.co);
                let evidence = self.store.cast_ev(tuple, back);
                if is_shared {
                    self.givens.remember(call.ty, evidence);
                }
                evidence
            }
        };
        let back = self.store.sym(call.co);
        let evidence = self.store.cast_ev(evidence, back);
        self.store.fill_ev(hole, evidence);
        true
    }

    /// The hole for a predicate's reduct, given that for the predicate.
    fn restate(&mut self, hole: EvHole, reduction: Reduction) -> EvHole {
        if reduction.co.is_refl() {
            return hole;
        }
        let inner = self.store.fresh_ev_hole();
        let evidence = self.store.ev_hole(inner);
        let back = self.store.sym(reduction.co);
        let evidence = self.store.cast_ev(evidence, back);
        self.store.fill_ev(hole, evidence);
        inner
    }

    /// Equalities, tuples and quantified predicates, which have only one proof.
    fn structurally(&mut self, wanted: &Wanted, predicate: Ty) -> Option<Ev> {
        if let Type::Forall(..) | Type::Qualified(..) = self.store.get(predicate) {
            return Some(self.implication(wanted, predicate));
        }
        let (class, args) = self.store.as_class(predicate)?;
        if self.store[class].builtin? == BuiltinClass::Tuple {
            let mut parent = wanted.clone();
            parent.lineage.bypasses_givens = false;
            let parts = self.require(&parent, &args);
            return Some(self.store.intern_ev(Evidence::Builtin(predicate, parts)));
        }
        let (role, lhs, rhs) = self.store.as_equality(predicate)?;
        let is_nominal = role == Role::Nominal;
        if self.givens.candidates(Some(class)).next().is_some()
            || is_nominal && !self.givens.quantified.is_empty()
        {
            let normal = self.rewriter.normalise(self.store, predicate);
            let given = self.by_given(Some(class), normal.ty);
            let mut parent = wanted.clone();
            parent.lineage.depth += 1;
            if let Some(evidence) = given
                .or_else(|| is_nominal.then(|| self.by_quantified(&parent, normal.ty)).flatten())
            {
                let back = self.store.sym(normal.co);
                return Some(self.store.cast_ev(evidence, back));
            }
        }
        if let [left, right, _, _] = args[..] {
            let hole = self.store.fresh_co_hole();
            self.premises.simple.push(wanted.derive(Goal::Equal { lhs: left, rhs: right, hole }));
        }
        let hole = self.store.fresh_co_hole();
        self.premises.simple.push(wanted.derive(match role {
            Role::Nominal => Goal::Equal { lhs, rhs, hole },
            _ => Goal::Coercible { lhs, rhs, hole },
        }));
        let co = self.store.co_hole(hole);
        Some(self.store.intern_ev(Evidence::Equality(predicate, co)))
    }

    fn implication(&mut self, wanted: &Wanted, predicate: Ty) -> Ev {
        let store = &mut *self.store;
        let level = self.level.deeper();
        let (vars, mut body) = store.open_foralls(predicate, level);
        let mut assumed = Vec::new();
        let mut givens = Vec::new();
        while let Type::Qualified(premise, rest) = store.view(body) {
            let var = store.fresh_ev_var(premise);
            assumed.push(var);
            givens.push(Given {
                evidence: store.ev_var(var),
                predicate: premise,
                origin: wanted.origin,
            });
            body = rest;
        }
        let hole = store.fresh_ev_hole();
        let mut inner = wanted.derive(Goal::Holds { predicate: body, hole });
        // Each use nests an implication, which costs more than a use of an instance.
        inner.lineage.depth += 50;
        let premises: Args = givens.iter().map(|given| given.predicate).collect();
        let class = store.as_class(body).map(|(class, _)| class);
        let is_given_outside = self.givens.candidates(class).any(|given| given.predicate == body);
        inner.lineage.bypasses_givens = !is_given_outside
            && !wanted.lineage.stands_for_code
            && crate::may_loop(store, &premises, body, body);
        let skolems = vars.iter().map(|&(_, var)| var).collect();
        self.premises.implications.push(Implication::new(
            level,
            skolems,
            givens,
            inner.into(),
            wanted.origin,
        ));
        let evidence = store.ev_hole(hole);
        let evidence = assumed
            .iter()
            .rev()
            .fold(evidence, |body, &var| store.intern_ev(Evidence::Lam(var, body)));
        vars.iter().rev().fold(evidence, |body, &(visibility, var)| {
            store.intern_ev(Evidence::TyLam(visibility, var, body))
        })
    }

    /// Wants each predicate, and gives their evidence.
    fn require(&mut self, wanted: &Wanted, predicates: &[Ty]) -> EvList {
        let mut parts = SmallVec::<[Ev; 4]>::new();
        for &predicate in predicates {
            let hole = self.store.fresh_ev_hole();
            self.premises.simple.push(wanted.derive(Goal::Holds { predicate, hole }));
            parts.push(self.store.ev_hole(hole));
        }
        self.store.ev_list(&parts)
    }

    fn by_lookup(&mut self, wanted: &Wanted, predicate: Ty, hole: EvHole) -> Result<Ev, Reason> {
        let class = self.store.as_class(predicate);
        if let Some((class, args)) = &class
            && self.store[*class].builtin == Some(BuiltinClass::ImplicitParameter)
            && let Some(evidence) = self.by_innermost(wanted, *class, predicate, args)
        {
            return Ok(evidence);
        }
        if !wanted.lineage.bypasses_givens
            && let Some(evidence) = self.by_given(class.as_ref().map(|class| class.0), predicate)
        {
            return Ok(evidence);
        }
        let mut parent = wanted.clone();
        parent.lineage.bypasses_givens = false;
        parent.lineage.stands_for_code = false;
        parent.lineage.depth += 1;
        if let Some(evidence) =
            self.givens.solved(predicate).or_else(|| self.by_quantified(&parent, predicate))
        {
            return Ok(evidence);
        }
        let Some((class, args)) = class else {
            let head = self.store.spine(predicate).0;
            let is_call = matches!(self.store.get(head), Type::Call(..));
            return Err(if is_call { Reason::Stuck(head) } else { Reason::NoInstance });
        };
        let evidence = if let Some(premises) = self.store.builtin_premises(predicate) {
            if !premises.is_empty() && self.given_may_apply(class, predicate) {
                return Err(Reason::NoInstance);
            }
            Evidence::Builtin(predicate, self.require(&parent, &premises))
        } else {
            let (instance, values) = self.instances.choose(
                self.store,
                self.rewriter,
                self.level,
                wanted.origin,
                class,
                &args,
            )?;
            let is_settled = self.instances.variations.givens_improve_first
                && !self.store.flags(predicate).intersects(Flags::META);
            let clash = if is_settled { None } else { self.clash_with_given(class, &args) };
            if let Some((a, b)) = clash
                && !self.store.flags(predicate).intersects(Flags::META)
                && !self.store.flags(b).intersects(Flags::META)
            {
                return Err(Reason::Dependency(a, b));
            }
            if clash.is_some() || self.given_may_apply(class, predicate) {
                return Err(Reason::Undetermined(vec![instance]));
            }
            let mut context = Args::from_slice(&self.store[instance].context);
            for premise in &mut context {
                *premise = self.store.instantiate(*premise, &values);
            }
            if !context.is_empty() {
                self.links.push(Link { predicate, instance, parent: wanted.lineage.link });
                parent.lineage.link = Some(self.links.len() as u32 - 1);
            }
            Evidence::Instance(
                instance,
                self.store.ty_list(&values),
                self.require(&parent, &context),
            )
        };
        // Remembered before the premises are solved, so that one of them may be this very
        // predicate.
        self.givens.remember(predicate, self.store.ev_hole(hole));
        Ok(self.store.intern_ev(evidence))
    }

    /// The last resort for a class whose proof should not start with a given, where that is allowed.
    fn by_loopy_given(&mut self, wanted: &Wanted, predicate: Ty) -> Option<Ev> {
        if !wanted.lineage.bypasses_givens || self.instances.variations.refuses_superclass_loops {
            return None;
        }
        let (class, _) = self.store.as_class(predicate)?;
        let evidence = self.by_given(Some(class), predicate)?;
        self.instances.loopy_proofs.push(wanted.origin);
        Some(evidence)
    }

    fn by_given(&mut self, class: Option<Class>, predicate: Ty) -> Option<Ev> {
        self.givens.candidates(class).find_map(|given| {
            let normal = self.rewriter.normalise(self.store, given.predicate);
            (normal.ty == predicate).then(|| self.store.cast_ev(given.evidence, normal.co))
        })
    }

    /// Uses the innermost given implicit parameter of the wanted's name, whatever its type.
    fn by_innermost(
        &mut self,
        wanted: &Wanted,
        class: Class,
        predicate: Ty,
        args: &[Ty],
    ) -> Option<Ev> {
        let Type::App(named, _) = self.store.get(predicate) else { return None };
        let (evidence, lhs) = self.givens.candidates(Some(class)).find_map(|given| {
            let normal = self.rewriter.normalise(self.store, given.predicate);
            let Type::App(other, ty) = self.store.get(normal.ty) else { return None };
            (other == named).then(|| (self.store.cast_ev(given.evidence, normal.co), ty))
        })?;
        let hole = self.store.fresh_co_hole();
        self.premises.simple.push(wanted.derive(Goal::Equal { lhs, rhs: *args.last()?, hole }));
        let co = self.store.co_hole(hole);
        let co = self.store.app_co(Co::refl(named), co);
        Some(self.store.cast_ev(evidence, co))
    }

    /// Whether a given could prove the predicate once its unification variables are solved.
    /// Choosing an instance now would then be a guess.
    fn given_may_apply(&mut self, class: Class, predicate: Ty) -> bool {
        if self.instances.overrule_givens {
            return false;
        }
        let has_meta = |store: &Store, ty| store.flags(ty).intersects(Flags::META);
        self.givens.candidates(Some(class)).any(|given| {
            let given = self.rewriter.normalise(self.store, given.predicate).ty;
            let mut unifier = Unifier::new(&has_meta);
            (has_meta(self.store, given) || has_meta(self.store, predicate))
                && unifier.unify(self.store, given, predicate)
                && unifier.is_finite(self.store)
        })
    }

    /// An argument, and the different one that a given determines by a functional dependency.
    fn clash_with_given(&mut self, class: Class, args: &[Ty]) -> Option<(Ty, Ty)> {
        self.store[class].fundeps.first()?;
        self.givens.candidates(Some(class)).find_map(|given| {
            let given = self.rewriter.normalise(self.store, given.predicate).ty;
            let given = self.store.spine(given).1;
            let fundeps = self.store[class].fundeps.iter();
            fundeps
                .filter(|it| select(args, &it.from) == select(&given, &it.from))
                .flat_map(|it| select(args, &it.to).into_iter().zip(select(&given, &it.to)))
                .find(|(ours, theirs)| ours != theirs)
        })
    }

    /// Uses the quantified given whose head matches a predicate in normal form. Of several, it
    /// takes one that asks for least.
    pub(crate) fn by_quantified(&mut self, wanted: &Wanted, predicate: Ty) -> Option<Ev> {
        let level = self.level;
        let mut best: Option<(Ev, Args, Args, Co)> = None;
        for rule in self.givens.quantified.iter().rev() {
            let fresh = |store: &mut Store, kind| store.fresh_meta(kind, level);
            let found = self.rewriter.match_normal(
                self.store,
                &rule.binders,
                &[rule.head],
                &[predicate],
                fresh,
            );
            let Some((values, Some(proof))) = found else { continue };
            let context = rule.context.iter().map(|&it| self.store.instantiate(it, &values));
            let context: Args = context.collect();
            let is_weaker = |store: &mut Store, other: &Args| {
                context.len() < other.len() || implies(store, other, &context)
            };
            if best.as_ref().is_none_or(|best| is_weaker(self.store, &best.2)) {
                best = Some((rule.evidence, values, context, proof));
            }
        }
        let (mut evidence, values, context, co) = best?;
        if !values.is_empty() {
            let values = self.store.ty_list(&values);
            evidence = self.store.intern_ev(Evidence::TyApp(evidence, values));
        }
        let premises = self.require(wanted, &context);
        for position in 0..context.len() {
            evidence =
                self.store.intern_ev(Evidence::App(evidence, self.store[premises][position]));
        }
        let back = self.store.sym(co);
        Some(self.store.cast_ev(evidence, back))
    }
}
