//! Questions about a checked module: a normal form, or an entailment problem.

use tyfam_context::problem::Problem;
use tyfam_context::{Cx, unsolved};
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::TypeId;
use tyfam_import::shapes;
use tyfam_kinds as kinds;
use tyfam_kinds::signature::Unsolved;
use tyfam_kinds::{binders, signature, validity};
use tyfam_solve::Step;
use tyfam_types::{Family, MetaSort, Store, Ty};
use tyfam_wording::Show;

/// The most bytes of an answer. A type can be exponentially longer than the work that found it.
pub(crate) const LONGEST_ANSWER: usize = 1 << 22;

/// The answer to `reduce`.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Reduced {
    /// The normal form, unless the type has an error or its reduction does not end.
    pub normal_form: Option<String>,
    /// The errors, or a warning that says why a call is left in the normal form.
    pub diagnostics: Vec<Diagnostic>,
    /// Each step, if the solver's options ask for a trace.
    pub steps: Vec<Step>,
    /// How many steps each family took, the busiest first.
    pub steps_by_family: Vec<(Family, u64)>,
}

/// A well-kinded entailment problem. Its rigid and unification variables are of level 1.
#[derive(Debug)]
#[non_exhaustive]
pub struct Entailment {
    /// The rigid variables.
    pub rigid: Vec<tyfam_types::TyVar>,
    /// The unification variables, named with their `?`.
    pub flexible: Vec<tyfam_types::Meta>,
    /// The sides of each given, and its line.
    pub givens: Vec<(Ty, Ty, Span)>,
    /// The sides of each wanted, and its line.
    pub wanteds: Vec<(Ty, Ty, Span)>,
}

pub(crate) fn reduce(cx: &mut Cx<'_>) -> Reduced {
    let Some(query) = &cx.module.query else { return Reduced::default() };

    let binders = (&query.implicit[..], &query.explicit[..]);
    let checked = signature::generalised(cx, binders, Unsolved::Report, query.span, |cx| {
        vec![kinds::infer(cx, query.body).0]
    });
    let mut reduced = Reduced::default();
    reduced.normal_form =
        checked.and_then(|(_, types)| normal_form(cx, types[0], query.span, &mut reduced));
    Reduced { diagnostics: tyfam_wording::describe(cx, &|_| None), ..reduced }
}

fn normal_form(cx: &mut Cx<'_>, ty: Ty, span: Span, record: &mut Reduced) -> Option<String> {
    cx.solver.take_trace();
    let earlier = cx.solver.steps_by_family();
    let outcome = cx.solver.normalise(cx.store, ty);
    record.steps = cx.solver.take_trace();
    record.steps_by_family = cx.solver.steps_by_family();
    for (family, count) in &mut record.steps_by_family {
        *count -= earlier.iter().find(|(other, _)| other == family).map_or(0, |&(_, count)| count);
    }
    record.steps_by_family.retain(|&(_, count)| count > 0);
    record.steps_by_family.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let normal = match outcome {
        Ok(normal) => normal.ty,
        Err(exhausted) => {
            cx.report(span, Problem::Runaway(ty, exhausted));
            return None;
        }
    };
    cx.log.abbreviations.clear();
    if shapes::find_call(cx.store, &[normal]).is_some()
        && let Some(stuck) = cx.solver.why_stuck(cx.store, normal)
    {
        cx.warn(span, Problem::Stuck(stuck));
    }
    Some(cx.printer().limit(LONGEST_ANSWER).print(normal))
}

pub(crate) fn entailment(cx: &mut Cx<'_>) -> Result<Entailment, Vec<Diagnostic>> {
    let problem = cx.attempt(goals).flatten();
    problem.ok_or_else(|| tyfam_wording::describe(cx, &|_| None))
}

fn goals(cx: &mut Cx<'_>) -> Option<Entailment> {
    let goals = &cx.module.goals;
    let outer = cx.enter();
    let rigid = binders::rigid(cx, &binders::plain(&goals.rigid));
    let flexible = binders::flexible(cx, &binders::plain(&goals.flexible), MetaSort::Monotype);
    let flexible: Vec<_> =
        flexible.into_iter().filter_map(|ty| shapes::as_meta(cx.store, ty)).collect();
    for (&meta, &id) in flexible.iter().zip(&goals.flexible) {
        cx.store[meta].name = Some(cx.store.symbol(&format!("?{}", cx.module.type_vars[id].name)));
    }
    let mut equation = |&(lhs, rhs, span): &(TypeId, TypeId, Span)| {
        let kind = cx.meta(Store::TYPE);
        let sides = [lhs, rhs].map(|side| kinds::check(cx, side, kind));
        sides.iter().for_each(|&side| validity::monotype(cx, side, span));
        (sides[0], sides[1], span)
    };
    let mut all: Vec<_> = goals.givens.iter().chain(&goals.wanteds).map(&mut equation).collect();
    cx.simplify();
    let left = cx.leave(outer);
    unsolved::report(cx, left)?;
    let roots: Vec<Ty> = all.iter().flat_map(|&(lhs, rhs, _)| [lhs, rhs]).collect();
    for meta in shapes::metas(cx.store, &roots).into_iter().filter(|meta| !flexible.contains(meta))
    {
        let kind = cx.store.zonk(cx.store[meta].kind);
        let value = if kind == Store::TYPE { kind } else { cx.store.call(Store::ANY, &[kind]) };
        cx.store.bind(meta, value);
    }
    for (lhs, rhs, _) in &mut all {
        *lhs = cx.store.zonk(*lhs);
        *rhs = cx.store.zonk(*rhs);
    }
    rigid.iter().for_each(|&var| cx.store[var].kind = cx.store.zonk(cx.store[var].kind));
    flexible.iter().for_each(|&meta| cx.store[meta].kind = cx.store.zonk(cx.store[meta].kind));
    let wanteds = all.split_off(goals.givens.len());
    Some(Entailment { rigid, flexible, givens: all, wanteds })
}
