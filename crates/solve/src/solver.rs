//! The solver's interface.

use rustc_hash::FxHashSet;
use tyfam_complete::Standing;
use tyfam_rewrite::{Rewriter, check_axiom};
use tyfam_types::{Axiom, Class, Co, DataCon, Family, Instance, Level, Store, Ty, TyVar, Unit};

use crate::classes::Link;
use crate::coercible::Representations;
use crate::constraint::{Lineage, Source};
use crate::equalities::Equalities;
use crate::givens::{Givens, Mark};
use crate::instances::Instances;
use crate::unfoldings::Unfoldings;
use crate::unify::{Mode, Unification};
use crate::{
    Assumption, Conflict, Constraints, Equation, Inaccessible, Limit, Options, Origin, Reduction,
    Step, Stuck, Violation, Wanted,
};

/// A reduction did not end within the fuel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutOfFuel {
    /// What was being reduced when it ran out.
    pub call: Ty,
    /// Whether it was the fuel, or a fixed limit.
    pub limit: Limit,
}

/// Deeper than any variable.
pub(crate) const NOWHERE: Level = Level(u32::MAX);

/// What [`Solver::leave`] restores.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope {
    pub(crate) givens: Mark,
    pub(crate) barrier: Option<(Level, Origin)>,
}

/// Holds the axioms and instances, and solves constraints under them.
#[derive(Clone, Debug)]
pub struct Solver {
    pub(crate) options: Options,
    pub(crate) known: Equalities,
    pub(crate) givens: Givens,
    pub(crate) instances: Instances,
    pub(crate) links: Vec<Link>,
    pub(crate) unfoldings: Unfoldings,
    /// How many more quantified predicates this call of `solve` may take apart deep in a search.
    pub(crate) deep_implications: u64,
    /// The least level of a variable solved since this was last reset.
    pub(crate) outermost_solved: Level,
    visible_newtypes: Option<FxHashSet<DataCon>>,
    /// The newtypes that have been unwrapped, if someone has asked.
    unwrapped: Option<FxHashSet<DataCon>>,
    pub(crate) inaccessible: Vec<Inaccessible>,
    /// The scopes that the caller has opened.
    pub(crate) pushed: Vec<Scope>,
}

impl Solver {
    /// A solver with no axioms or instances, to which every unit is visible.
    pub fn new(options: Options) -> Solver {
        Solver {
            known: Equalities::new(&options),
            options,
            givens: Givens::default(),
            instances: Instances::default(),
            links: Vec::new(),
            unfoldings: Unfoldings::default(),
            deep_implications: 0,
            outermost_solved: NOWHERE,
            visible_newtypes: None,
            unwrapped: None,
            inaccessible: Vec::new(),
            pushed: Vec::new(),
        }
    }

    /// The options that it was made with.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Makes only these units' axioms and instances apply.
    pub fn enter_unit(&mut self, visible: &[Unit]) {
        self.known.rewriter.set_visible(visible);
    }

    /// Says where imported instances, axioms and newtypes come from.
    #[doc(hidden)]
    pub fn set_supply(&mut self, supply: std::sync::Arc<dyn crate::Supply>) {
        self.known.rewriter.set_supply(supply);
    }

    /// Lets `Coercible` unwrap only these constructors.
    pub fn set_visible_newtypes(&mut self, constructors: impl IntoIterator<Item = DataCon>) {
        self.visible_newtypes = Some(constructors.into_iter().collect());
    }

    /// Whether an instance is chosen even though a given may yet apply, as under
    /// IncoherentInstances. It starts off.
    pub fn set_incoherent(&mut self, incoherent: bool) {
        self.instances.overrule_givens = incoherent;
    }

    /// Starts to note which instances are chosen over which.
    #[doc(hidden)]
    pub fn record_replacements(&mut self) {
        self.instances.replacements = Some(Vec::new());
    }

    /// What has been noted since [`Solver::record_replacements`].
    #[doc(hidden)]
    pub fn take_replacements(&mut self) -> Vec<crate::Replacement> {
        self.instances.replacements.take().unwrap_or_default()
    }

    /// The wanteds that asked to bypass the givens, and were proved by one as a last resort.
    #[doc(hidden)]
    pub fn take_loopy_proofs(&mut self) -> Vec<Origin> {
        std::mem::take(&mut self.instances.loopy_proofs)
    }

    /// Follows a release of GHC where they differ.
    #[doc(hidden)]
    pub fn set_variations(&mut self, variations: crate::Variations) {
        self.known.uses_contradictions = variations.uses_contradictions;
        self.instances.variations = variations;
    }

    /// Says that a variable will never be instantiated, so that it holds up no choice between
    /// overlapping instances. Existentials and the variables of an instance's head are such.
    #[doc(hidden)]
    pub fn mark_opaque(&mut self, var: TyVar) {
        self.instances.opaque.insert(var);
    }

    /// Checks one equation, open or closed, against the conditions and its injectivity annotation.
    /// `undecidable` is whether UndecidableInstances is on.
    pub fn check_axiom(
        &mut self,
        store: &mut Store,
        axiom: Axiom,
        undecidable: bool,
    ) -> Result<(), Violation> {
        self.known.rewriter.reconsider();
        check_axiom(store, axiom, self.options.conditions, undecidable)
    }

    /// The first visible axiom that an equation of an open family would conflict with.
    pub fn conflict(&mut self, store: &mut Store, axiom: Axiom) -> Option<Conflict> {
        self.known.rewriter.axioms().conflict(store, axiom, self.options.conditions)
    }

    /// Adds an equation of an open family. It is added even if it conflicts with a visible one.
    pub fn add_axiom(&mut self, store: &mut Store, axiom: Axiom) -> Result<(), Conflict> {
        let conflict = self.conflict(store, axiom);
        self.trust_axiom(store, axiom);
        conflict.map_or(Ok(()), Err)
    }

    /// Adds an equation of an open family, unchecked.
    pub fn trust_axiom(&mut self, store: &Store, axiom: Axiom) {
        self.known.rewriter.add_axiom(store, axiom);
    }

    /// Adds an instance. It is added even if it conflicts with a visible one.
    pub fn add_instance(&mut self, store: &mut Store, instance: Instance) -> Result<(), Conflict> {
        let conflict = self.instances.conflict(store, &mut self.known.rewriter, instance);
        self.trust_instance(store, instance);
        conflict.map_or(Ok(()), Err)
    }

    /// Adds an instance, unchecked.
    pub fn trust_instance(&mut self, store: &Store, instance: Instance) {
        self.instances.insert(store, instance);
    }

    /// Whether another instance might match all that this one does.
    #[doc(hidden)]
    pub fn has_more_general(&self, store: &Store, instance: Instance) -> bool {
        self.instances.matching(store, instance).iter().any(|&other| other != instance)
    }

    /// Whether one instance would be chosen for these arguments, whatever its context needs.
    #[doc(hidden)]
    pub fn has_instance(&mut self, store: &mut Store, class: Class, args: &[Ty]) -> bool {
        let rewriter = &mut self.known.rewriter;
        rewriter.refuel();
        self.instances.choose(store, rewriter, Level::TOP, Origin(0), class, args).is_ok()
    }

    /// The conflicts between visible axioms whose units could not see each other.
    pub fn import_conflicts(&mut self, store: &mut Store) -> Vec<(Axiom, Conflict)> {
        self.known.rewriter.axioms().import_conflicts(store)
    }

    /// A coercion for `lhs ~ rhs`, as far as plain unification goes. It solves variables of `level`
    /// or deeper, and defers the rest: outer variables, calls, and mismatches that a given may
    /// mend.
    pub fn unify(
        &mut self,
        store: &mut Store,
        level: Level,
        lhs: Ty,
        rhs: Ty,
        origin: Origin,
        deferred: &mut Constraints,
    ) -> Co {
        if lhs == rhs {
            return Co::refl(lhs);
        }
        self.known.rewriter.refuel();
        let source = Source { origin, lineage: Lineage::default() };
        Unification::new(store, &mut self.known, Mode::Eager, level, source, deferred)
            .unify(lhs, rhs)
    }

    /// The completed form of the pushed givens.
    pub fn equations(&self) -> impl Iterator<Item = (Equation, Standing)> {
        self.known.completion.equations()
    }

    /// Under [`Conditions::Normal`](crate::Conditions::Normal), how each pushed given was
    /// classified once normalised. One that was reconsidered comes again.
    pub fn assumptions(&self) -> &[(Equation, Assumption)] {
        self.known.completion.classified()
    }

    pub(crate) fn representations<'a>(&'a mut self, store: &'a mut Store) -> Representations<'a> {
        let rewriter = &mut self.known.rewriter;
        let givens = &mut self.givens.representations;
        let visible = self.visible_newtypes.as_ref();
        Representations { store, rewriter, givens, visible, unwrapped: self.unwrapped.as_mut() }
    }

    /// From now on, notes each newtype that is unwrapped.
    #[doc(hidden)]
    pub fn record_unwrapped(&mut self) {
        self.unwrapped = Some(FxHashSet::default());
    }

    /// The constructors of those, in no order.
    #[doc(hidden)]
    pub fn take_unwrapped(&mut self) -> Vec<DataCon> {
        self.unwrapped.take().into_iter().flatten().collect()
    }

    /// The instances through which a residual wanted arose, each with its predicate, nearest first.
    pub fn instance_chain(&self, wanted: &Wanted) -> Vec<(Ty, Instance)> {
        let link = |position: Option<u32>| self.links.get(position? as usize);
        std::iter::successors(link(wanted.lineage.link), |previous| link(previous.parent))
            .map(|link| (link.predicate, link.instance))
            .collect()
    }

    /// The implications found to have contradictory givens since the last call.
    #[doc(hidden)]
    pub fn take_inaccessible(&mut self) -> Vec<Inaccessible> {
        std::mem::take(&mut self.inaccessible)
    }

    /// A type's normal form.
    pub fn normalise(&mut self, store: &mut Store, ty: Ty) -> Result<Reduction, OutOfFuel> {
        self.reduce(store, ty, Rewriter::normalise)
    }

    /// A type reduced until its head is settled or stuck.
    pub fn whnf(&mut self, store: &mut Store, ty: Ty) -> Result<Reduction, OutOfFuel> {
        self.reduce(store, ty, Rewriter::whnf)
    }

    fn reduce(
        &mut self,
        store: &mut Store,
        ty: Ty,
        how: fn(&mut Rewriter, &mut Store, Ty) -> Reduction,
    ) -> Result<Reduction, OutOfFuel> {
        let rewriter = &mut self.known.rewriter;
        rewriter.refuel();
        let reduction = how(rewriter, store, ty);
        rewriter
            .exhausted()
            .map_or(Ok(reduction), |call| Err(OutOfFuel { call, limit: rewriter.limit() }))
    }

    /// Explains the first call that is left in a type's normal form.
    pub fn why_stuck(&mut self, store: &mut Store, ty: Ty) -> Option<Stuck> {
        self.known.rewriter.refuel();
        self.known.rewriter.why_stuck(store, ty)
    }

    /// The steps since the last call, if [`Options::trace`] is set.
    pub fn take_trace(&mut self) -> Vec<Step> {
        self.known.rewriter.trace.take()
    }

    /// How many times a type has been looked at, a reduction step counting as several looks.
    #[doc(hidden)]
    pub fn visits(&self) -> u64 {
        self.known.rewriter.visits()
    }

    /// How many reduction steps each family has taken, the busiest first.
    pub fn steps_by_family(&self) -> Vec<(Family, u64)> {
        self.known.rewriter.trace.steps_by_family()
    }
}
