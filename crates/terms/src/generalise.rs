//! Choosing the variables and the context of an inferred type.

use rustc_hash::FxHashSet;
use tyfam_context::problem::TermProblem;
use tyfam_context::{Telescope, predicates, residual};
use tyfam_core::{Term, TermId, Var};
use tyfam_hir::Warning;
use tyfam_import::shapes;
use tyfam_kinds::binders;
use tyfam_solve::{Constraints, Given, Goal, Origin, Wanted};
use tyfam_types::{EvVar, Level, Meta, Role, Store, Ty, TyVar, Type, Visibility};

use crate::build;
use crate::state::TermCx;

/// What the source says about how a group is generalised.
#[derive(Default)]
pub(crate) struct Annotations {
    /// Whether the monomorphism restriction applies.
    pub is_restricted: bool,
    /// The variables of each partial signature.
    pub vars: Vec<Vec<Ty>>,
    /// The predicates of partial signatures.
    pub context: Vec<Ty>,
    pub has_context: bool,
    /// The wildcards that end their contexts, and stand for the predicates that are added.
    pub open_ends: Vec<Ty>,
    /// Whether nothing may be added to `context`.
    pub is_context_complete: bool,
}

/// What a group has been generalised over.
pub(crate) struct Quantified {
    pub telescope: Telescope,
    pub givens: Vec<EvVar>,
}

impl Quantified {
    pub(crate) fn is_empty(&self) -> bool {
        self.telescope.vars.is_empty() && self.givens.is_empty()
    }

    pub(crate) fn context(&self, store: &Store) -> Vec<Ty> {
        self.givens.iter().map(|&given| store[given].pred).collect()
    }

    /// `forall variables. context => ty`.
    pub(crate) fn close(&self, cx: &mut TermCx<'_>, ty: Ty) -> Ty {
        let body = cx.store.qualified(&self.context(cx.store), ty);
        self.telescope.close(cx.store, body)
    }

    /// Binds the variables and the evidence around a term.
    pub(crate) fn abstraction(&self, cx: &mut TermCx<'_>, body: TermId) -> TermId {
        let body = self
            .givens
            .iter()
            .rev()
            .fold(body, |body, &given| build::node(cx, Term::EvLam(given, body)));
        build::type_lambda(cx, self.telescope.vars.clone(), body)
    }

    /// Applies something that was abstracted to the very variables and evidence that it binds.
    pub(crate) fn application(&self, cx: &mut TermCx<'_>, general: Var) -> TermId {
        let term = build::var(cx, general);
        let args = cx.vars(&self.telescope.vars);
        let term = build::type_application(cx, term, &args);
        self.givens.iter().fold(term, |term, &given| {
            let evidence = cx.store.ev_var(given);
            build::node(cx, Term::EvApp(term, evidence))
        })
    }

    /// The part that one member of the group, of this type, is generalised over.
    pub(crate) fn relevant_to(&self, cx: &mut TermCx<'_>, ty: Ty) -> Quantified {
        let own: FxHashSet<Ty> = cx.vars(&self.telescope.vars).into_iter().collect();
        let reached = connected(cx.store, &[ty], &self.context(cx.store), |var| own.contains(&var));
        let mut telescope = Telescope::default();
        for (&var, &visibility) in self.telescope.vars.iter().zip(&self.telescope.visibilities) {
            if reached.contains(&cx.store.var(var)) {
                telescope.extend(&[var], visibility);
            }
        }
        let givens = self
            .givens
            .iter()
            .copied()
            .filter(|&given| mentions(cx.store, cx.store[given].pred, &reached));
        Quantified { telescope, givens: givens.collect() }
    }
}

fn mentions(store: &Store, ty: Ty, vars: &FxHashSet<Ty>) -> bool {
    store.free_variables(&[ty]).iter().any(|var| vars.contains(var))
}

/// The variables that `counts` accepts in `seeds`, or that share a predicate with one of those.
fn connected(
    store: &Store,
    seeds: &[Ty],
    preds: &[Ty],
    counts: impl Fn(Ty) -> bool,
) -> FxHashSet<Ty> {
    let variables = |types: &[Ty]| -> Vec<Ty> {
        store.free_variables(types).into_iter().filter(|&v| counts(v)).collect()
    };
    let mut reached: FxHashSet<Ty> = variables(seeds).into_iter().collect();
    let mut waiting: Vec<Vec<Ty>> = preds.iter().map(|&pred| variables(&[pred])).collect();
    loop {
        let count = waiting.len();
        waiting.retain(|vars| {
            let touches = vars.iter().any(|var| reached.contains(var));
            if touches {
                reached.extend(vars);
            }
            !touches
        });
        if waiting.len() == count {
            return reached;
        }
    }
}

/// As in GHC, the superclasses of a constraint that is left over are wanted too. An instance may
/// reduce one to something that the constraint does not imply.
pub(crate) fn want_superclasses(cx: &mut TermCx<'_>) {
    let count = cx.wanted.simple.len();
    for position in 0..count {
        let Wanted { goal: Goal::Holds { predicate, .. }, origin, .. } = cx.wanted.simple[position]
        else {
            continue;
        };
        let Some((tycon, args)) = cx.store.as_con_app(predicate) else { continue };
        // Those of a class of `base` are for the same type, so for a variable they are as stuck as it is.
        if cx.is_in_library(tycon) && args.iter().all(|&arg| cx.store.full_head(arg).is_none()) {
            continue;
        }
        let source = cx.origins.get(origin);
        for superclass in predicates::with_superclasses(cx.store, &[predicate]).into_iter().skip(1)
        {
            if cx.store.as_equality(superclass).is_none() && cx.store.as_class(superclass).is_some()
            {
                cx.want(superclass, source.span, source.why);
            }
            let is_recurrence = cx.store.head(superclass) == cx.store.head(predicate);
            if is_recurrence && !cx.rules().expands_recursive_superclasses {
                break;
            }
        }
    }
    if cx.wanted.simple.len() > count {
        cx.simplify();
    }
}

/// Generalises `types`, whose simplified constraints were gathered one level deeper.
pub(crate) fn quantify(
    cx: &mut TermCx<'_>,
    wanted: Constraints,
    types: &[Ty],
    annotations: &Annotations,
    origin: Origin,
) -> Quantified {
    let mut candidates = match residual::is_insoluble(&wanted) {
        true => Vec::new(),
        false => residual::floating(cx.store, &wanted, false),
    };
    candidates.retain(|&pred| !predicates::is_doomed(cx.store, pred));
    if !wanted.implications.is_empty() {
        improve_together(cx, &candidates, origin);
    }
    if annotations.is_restricted && cx.env.notes.wanted.has(Warning::MonomorphismRestriction) {
        note_restriction(cx, &candidates, types, origin);
    }
    keep_monomorphic(cx, &candidates, annotations);
    if annotations.is_restricted || annotations.is_context_complete {
        candidates.clear();
    }
    let own = annotations.vars.concat();
    let seeds = [&own[..], &annotations.context, types].concat();
    let all = [&seeds[..], &candidates].concat();
    binders::default_representations(cx, &all);
    binders::default_kinds(cx, &all);
    let is_inner =
        |ty| shapes::as_meta(cx.store, ty).is_some_and(|meta| cx.store[meta].level > cx.level);
    let implicit =
        candidates.iter().copied().filter(|&it| predicates::is_implicit_parameter(cx.store, it));
    let seeds: Vec<Ty> = seeds.into_iter().chain(implicit).collect();
    let reached = connected(cx.store, &seeds, &candidates, is_inner);
    let may_be_fixed = |pred| {
        cx.rules().infers_fixed_dependencies
            && (cx.level > Level::TOP
                || cx.store.free_variables(&[pred]).iter().all(|var| reached.contains(var)))
    };
    candidates.retain(|&pred| {
        is_quantifiable(cx.store, pred, &reached)
            && (may_be_fixed(pred) || !has_fixed_dependency(cx.store, pred, &reached))
    });
    let metas = cx.store.free_variables(&all).into_iter().filter(|var| reached.contains(var));
    let metas: Vec<Meta> = metas.filter_map(|var| shapes::as_meta(cx.store, var)).collect();
    let written: Vec<Option<Meta>> =
        own.iter().map(|&var| shapes::as_meta(cx.store, var)).collect();

    let mut telescope = Telescope::default();
    for (index, meta) in metas.into_iter().enumerate() {
        let visibility = if written.contains(&Some(meta)) {
            Visibility::Specified
        } else {
            Visibility::Inferred
        };
        let var: TyVar = binders::skolemise(cx, meta, ["a", "b", "c", "d", "e"][index % 5]);
        telescope.extend(&[var], visibility);
    }
    for vars in &annotations.vars {
        check_written_variables(cx, vars, &telescope.vars, origin);
    }
    let candidates = under_own_equalities(cx, candidates, origin);
    let context = predicates::minimal(cx.store, &annotations.context, &candidates);
    for meta in annotations
        .open_ends
        .iter()
        .filter_map(|&end| shapes::as_meta(cx.store, end))
        .collect::<Vec<_>>()
    {
        let added = match &context[annotations.context.len()..] {
            &[only] => only,
            all => {
                let tuple = cx.store.predicate_tuple(all.len() as u32);
                cx.store.con_apps(tuple, all)
            }
        };
        cx.store.bind(meta, added);
    }
    let givens: Vec<EvVar> = context.into_iter().map(|pred| cx.store.fresh_ev_var(pred)).collect();
    cx.imply(telescope.vars.clone(), &givens, wanted, origin);
    Quantified { telescope, givens }
}

/// Notes a restricted group whose `types` would otherwise be generalised over one of the `candidates`.
fn note_restriction(cx: &mut TermCx<'_>, candidates: &[Ty], types: &[Ty], origin: Origin) {
    let constrained = FxHashSet::from_iter(shapes::metas(cx.store, candidates));
    let is_held_back = |meta: &Meta| cx.store[*meta].level > cx.level && constrained.contains(meta);
    if shapes::metas(cx.store, types).iter().any(is_held_back) {
        cx.env.notes.restricted.push(cx.origins.get(origin).span);
    }
}

/// Simplifies the class constraints of an inferred context by its equalities: beside `F a ~ Int`,
/// `Num (F a)` says nothing.
fn under_own_equalities(cx: &mut TermCx<'_>, preds: Vec<Ty>, origin: Origin) -> Vec<Ty> {
    let is_equality =
        |store: &Store, pred| matches!(store.as_equality(pred), Some((Role::Nominal, ..)));
    let is_affected = |store: &Store, pred| {
        store.as_equality(pred).is_none()
            && !predicates::is_implicit_parameter(store, pred)
            && shapes::find_call(store, &[pred]).is_some()
    };
    if !preds.iter().any(|&it| is_equality(cx.store, it))
        || !preds.iter().any(|&it| is_affected(cx.store, it))
        || !shapes::metas(cx.store, &preds).is_empty()
    {
        return preds;
    }
    let mut givens = Vec::new();
    let mut simplified = Vec::new();
    let level = cx.level.deeper();
    for &pred in &preds {
        if is_equality(cx.store, pred) {
            let predicate = cx.store.zonk(pred);
            let var = cx.store.fresh_ev_var(pred);
            givens.push(Given { evidence: cx.store.ev_var(var), predicate, origin });
        }
    }
    cx.solver.push(cx.store, level, &givens);
    for pred in preds {
        if !is_affected(cx.store, pred) {
            simplified.push(pred);
            continue;
        }
        let wanted = Wanted::holds(pred, cx.store.fresh_ev_hole(), origin);
        let left = cx.solver.solve(cx.store, level, wanted.into());
        let left = if left.implications.is_empty() {
            residual::floating(cx.store, &left, false)
        } else {
            vec![pred]
        };
        // What has no variable left is reported, since no use could prove it.
        simplified
            .extend(left.into_iter().filter(|&it| !shapes::rigid_vars(cx.store, &[it]).is_empty()));
    }
    cx.solver.pop(cx.store);
    simplified
}

/// Predicates from different implications have not met, so a functional dependency may yet equate
/// their variables.
fn improve_together(cx: &mut TermCx<'_>, candidates: &[Ty], origin: Origin) {
    let has_dependency = |&pred: &Ty| {
        cx.store.as_class(pred).is_some_and(|(class, _)| !cx.store[class].fundeps.is_empty())
    };
    let preds: Vec<Ty> = candidates.iter().copied().filter(has_dependency).collect();
    if preds.len() > 1 {
        let simple = preds
            .into_iter()
            .map(|pred| Wanted::holds(pred, cx.store.fresh_ev_hole(), origin))
            .collect();
        cx.solver.solve(
            cx.store,
            cx.level.deeper(),
            Constraints { simple, implications: Vec::new() },
        );
    }
}

/// A variable stays monomorphic if the enclosing scope determines it, or, under the monomorphism
/// restriction, if it is constrained at all.
fn keep_monomorphic(cx: &mut TermCx<'_>, candidates: &[Ty], annotations: &Annotations) {
    if candidates.is_empty() {
        return;
    }
    let is_outer = |var: &Ty| {
        shapes::as_meta(cx.store, *var).is_none_or(|meta| cx.store[meta].level <= cx.level)
    };
    let variables = cx.store.free_variables(candidates).into_iter();
    let mut fixed: FxHashSet<Ty> =
        variables.filter(|var| annotations.is_restricted || is_outer(var)).collect();
    predicates::close_over_dependencies(cx.store, candidates, &mut fixed);
    for &var in annotations.vars.iter().flatten() {
        fixed.remove(&cx.store.resolve(var));
    }
    for meta in shapes::metas(cx.store, &fixed.into_iter().collect::<Vec<_>>()) {
        cx.store[meta].level = cx.store[meta].level.min(cx.level);
    }
}

/// An equality is worth quantifying over only if a use could make a family in it reduce.
fn is_quantifiable(store: &Store, pred: Ty, vars: &FxHashSet<Ty>) -> bool {
    let is_call = |side| {
        matches!(store.get(store.spine(side).0), Type::Call(..)) && mentions(store, side, vars)
    };
    match store.as_equality(pred) {
        Some((Role::Nominal, lhs, rhs)) => is_call(lhs) || is_call(rhs),
        _ if predicates::is_implicit_parameter(store, pred) => true,
        _ => mentions(store, pred, vars),
    }
}

/// Whether a functional dependency's determining arguments are the same at every use.
fn has_fixed_dependency(store: &Store, pred: Ty, vars: &FxHashSet<Ty>) -> bool {
    store.as_class(pred).is_some_and(|(class, args)| {
        !predicates::is_implicit_parameter(store, pred)
            && store.as_equality(pred).is_none()
            && store[class].fundeps.iter().any(|fundep| {
                !fundep
                    .from
                    .iter()
                    .filter_map(|&i| args.get(i as usize))
                    .any(|&arg| mentions(store, arg, vars))
            })
    })
}

/// Reports the variables of partial signatures that inference did not leave general and distinct.
fn check_written_variables(
    cx: &mut TermCx<'_>,
    written: &[Ty],
    quantified: &[TyVar],
    origin: Origin,
) {
    let mut seen = Vec::new();
    for &ty in written {
        match shapes::as_var(cx.store, ty)
            .filter(|var| quantified.contains(var) && !seen.contains(var))
        {
            Some(var) => seen.push(var),
            None => {
                return cx.report(cx.origins.get(origin).span, TermProblem::NotPolymorphic(ty));
            }
        }
    }
}
