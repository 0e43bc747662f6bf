//! The class instances in scope: their consistency, and the choice among those that match.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use tyfam_rewrite::{Conflict, Demand, Index, Rewriter, Unifier};
use tyfam_types::{Args, Class, Instance, Level, Overlap, Store, Ty, TyVar, Type};

use crate::{Origin, Reason};

/// The instances of every unit. The rewriter knows which units are visible.
#[derive(Clone, Debug, Default)]
pub(crate) struct Instances {
    by_head: Index<Class, Instance>,
    /// By the determining arguments of each functional dependency.
    by_dependency: Index<(Class, usize), Instance>,
    /// Variables that will never be instantiated, so that they hold up no choice.
    pub(crate) opaque: FxHashSet<TyVar>,
    /// Whether one is chosen even though a given may yet apply.
    pub(crate) overrule_givens: bool,
    pub(crate) variations: crate::Variations,
    /// The choices made so far between overlapping instances, if the caller wants to know them.
    pub(crate) replacements: Option<Vec<Replacement>>,
    /// The wanteds that only a given could prove, although that may make a dictionary its own superclass.
    pub(crate) loopy_proofs: Vec<Origin>,
}

/// An instance that was chosen over one that is not marked as overlappable.
#[derive(Clone, Copy, Debug)]
pub struct Replacement {
    /// The wanted that both matched.
    pub origin: Origin,
    /// The one that was chosen.
    pub specific: Instance,
    /// The other.
    pub general: Instance,
}

/// The arguments at some positions.
pub(crate) fn select(args: &[Ty], positions: &[u32]) -> Args {
    positions.iter().filter_map(|&position| args.get(position as usize).copied()).collect()
}

/// An instance's variables, made afresh, and its head in terms of them.
fn open(store: &mut Store, instance: Instance) -> (Vec<Ty>, Args) {
    let vars = store.open_binders(&store[instance].binders.clone(), Level::TOP);
    let head = store.instantiate_all(store[instance].head, &vars);
    (vars, head)
}

/// Whether `specific`'s head is an instance of `general`'s.
fn specialises(store: &mut Store, specific: Instance, general: Instance) -> bool {
    let (vars, patterns) = open(store, general);
    let (_, head) = open(store, specific);
    Unifier::new(&|_, ty| vars.contains(&ty)).unify_all(store, &patterns, &head)
}

impl Instances {
    pub(crate) fn insert(&mut self, store: &Store, instance: Instance) {
        let class = store[instance].class;
        let head = &store[store[instance].head];
        self.by_head.insert(store, class, head, instance);
        for (position, dependency) in store[class].fundeps.iter().enumerate() {
            self.by_dependency.insert(
                store,
                (class, position),
                &select(head, &dependency.from),
                instance,
            );
        }
    }

    /// Adds the imported instances that could apply to some arguments.
    pub(crate) fn fetch(
        &mut self,
        store: &mut Store,
        rewriter: &Rewriter,
        class: Class,
        args: impl Iterator<Item = Option<Ty>>,
        demand: Demand,
    ) {
        let Some(supply) = rewriter.supply() else { return };
        let args: SmallVec<[_; 4]> = args.collect();
        for instance in supply.instances(store, class, &args, demand) {
            self.insert(store, instance);
        }
    }

    /// The first visible instance that a new one conflicts with.
    pub(crate) fn conflict(
        &mut self,
        store: &mut Store,
        rewriter: &mut Rewriter,
        instance: Instance,
    ) -> Option<Conflict> {
        let class = store[instance].class;
        let head = Args::from_slice(&store[store[instance].head]);
        self.fetch(store, rewriter, class, head.iter().copied().map(Some), Demand::Matching);
        for dependency in store[class].fundeps.clone() {
            let determining =
                (0..).zip(&head).map(|(at, &arg)| dependency.from.contains(&at).then_some(arg));
            self.fetch(store, rewriter, class, determining, Demand::Unifying);
        }
        let axioms = &*rewriter.axioms();
        let is_rival =
            |store: &Store, other: Instance| other != instance && axioms.sees(store[other].unit);
        for other in self.by_head.matching(store, class, &head) {
            if is_rival(store, other)
                && specialises(store, instance, other)
                && specialises(store, other, instance)
            {
                return Some(Conflict::Duplicate(other));
            }
        }
        for (position, dependency) in store[class].fundeps.clone().into_iter().enumerate() {
            for other in self.by_dependency.unifying(
                store,
                (class, position),
                &select(&head, &dependency.from),
            ) {
                if !is_rival(store, other) {
                    continue;
                }
                let ours = open(store, instance).1;
                let theirs = open(store, other).1;
                let mut unifier = Unifier::new(&|_, _| true);
                let mut agree = |store: &mut Store, positions| {
                    unifier.unify_all(store, &select(&ours, positions), &select(&theirs, positions))
                        && unifier.is_finite(store)
                };
                // As in GHC, the determined arguments need only unify.
                if agree(store, &dependency.from) && !agree(store, &dependency.to) {
                    return Some(Conflict::Dependency(other));
                }
            }
        }
        None
    }

    /// The instances that might match an instance's head.
    pub(crate) fn matching(&self, store: &Store, instance: Instance) -> SmallVec<[Instance; 4]> {
        self.by_head.matching(store, store[instance].class, &store[store[instance].head])
    }

    /// The instances whose determining arguments might match these.
    pub(crate) fn determined(
        &self,
        store: &Store,
        class: Class,
        dependency: usize,
        from: &[Ty],
    ) -> SmallVec<[Instance; 4]> {
        self.by_dependency.matching(store, (class, dependency), from)
    }

    /// The instance for arguments in normal form, and the values of its variables.
    pub(crate) fn choose(
        &mut self,
        store: &mut Store,
        rewriter: &mut Rewriter,
        level: Level,
        origin: Origin,
        class: Class,
        args: &[Ty],
    ) -> Result<(Instance, Args), Reason> {
        self.fetch(store, rewriter, class, args.iter().copied().map(Some), Demand::Matching);
        let mut matches = SmallVec::<[(Instance, Args); 1]>::new();
        for &instance in &self.by_head.matching(store, class, args) {
            if !rewriter.axioms().sees(store[instance].unit) {
                continue;
            }
            let binders = SmallVec::<[_; 4]>::from_slice(&store[instance].binders);
            let head = Args::from_slice(&store[store[instance].head]);
            let fresh = |store: &mut Store, kind| store.fresh_meta(kind, level);
            if let Some((values, _)) = rewriter.match_normal(store, &binders, &head, args, fresh) {
                matches.push((instance, values));
            }
        }
        let matching: SmallVec<[Instance; 2]> = matches.iter().map(|found| found.0).collect();
        let chosen = most_specific(store, &matching)?;
        if store[chosen].overlap != Overlap::Incoherent {
            self.fetch(store, rewriter, class, args.iter().copied().map(Some), Demand::Unifying);
            let mut rivals = vec![];
            for other in self.by_head.unifying(store, class, args) {
                if !matching.contains(&other)
                    && rewriter.axioms().sees(store[other].unit)
                    && store[other].overlap != Overlap::Incoherent
                    && self.may_match(store, other, args)
                {
                    rivals.push(other);
                }
            }
            if !rivals.is_empty() {
                rivals.insert(0, chosen);
                return Err(Reason::Undetermined(rivals));
            }
        }
        if let Some(replacements) = &mut self.replacements {
            let is_replaced = |&&other: &&Instance| {
                other != chosen
                    && matches!(store[other].overlap, Overlap::None | Overlap::Overlapping)
            };
            let replaced = matching.iter().filter(is_replaced);
            replacements.extend(replaced.map(|&general| Replacement {
                origin,
                specific: chosen,
                general,
            }));
        }
        matches.into_iter().find(|found| found.0 == chosen).ok_or(Reason::NoInstance)
    }

    fn may_match(&self, store: &mut Store, instance: Instance, args: &[Ty]) -> bool {
        let head = open(store, instance).1;
        let is_flexible = |store: &Store, ty| match store.get(ty) {
            Type::Var(var) => !self.opaque.contains(&var),
            _ => true,
        };
        let mut unifier = Unifier::new(&is_flexible);
        unifier.unify_all(store, &head, args) && unifier.is_finite(store)
    }
}

/// The one instance that the overlap rules leave.
fn most_specific(store: &mut Store, matching: &[Instance]) -> Result<Instance, Reason> {
    use Overlap::{Incoherent, Overlappable, Overlapping, Overlaps};
    match *matching {
        [] => return Err(Reason::NoInstance),
        [only] => return Ok(only),
        _ => {}
    }
    let mut replaces = |specific: Instance, general: Instance| {
        (matches!(store[general].overlap, Overlappable | Overlaps | Incoherent)
            || matches!(store[specific].overlap, Overlapping | Overlaps | Incoherent))
            && specialises(store, specific, general)
            && !specialises(store, general, specific)
    };
    let left: Vec<Instance> = (matching.iter().copied())
        .filter(|&general| {
            !matching.iter().any(|&other| other != general && replaces(other, general))
        })
        .collect();
    let mut coherent = left.iter().filter(|&&instance| store[instance].overlap != Incoherent);
    match (coherent.next().or(left.first()), coherent.next()) {
        (Some(&chosen), None) => Ok(chosen),
        _ => Err(Reason::Overlapping(left)),
    }
}
