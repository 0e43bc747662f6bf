//! Choosing which unsolved constraints to report, so that one mistake gives one error.

use rustc_hash::FxHashSet;
use tyfam_import::shapes;
use tyfam_solve::{Constraints, Given, Goal, Reason, Wanted};
use tyfam_types::{Evidence, Store, Ty, Type, deep};

use crate::context::Cx;
use crate::origin::{Origins, Site, Source, Why};
use crate::predicates;
use crate::problem::{Failure, Problem};

/// How surely a failure is a mistake of its own, and not the result of another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Contradiction,
    /// It is stuck on types that are known.
    Unprovable,
    /// It is stuck on a type that is not.
    Undetermined,
}

fn flatten(
    cx: &Cx<'_>,
    constraints: Constraints,
    givens: &mut Vec<Given>,
    ambiguous_type: Option<Ty>,
    all: &mut Vec<Failure>,
) {
    let failure = |wanted: Wanted| Failure {
        source: cx.origins.get(wanted.origin),
        wanted,
        givens: givens.clone(),
        ambiguous_type,
    };
    all.extend(constraints.simple.into_iter().map(failure));
    for implication in constraints.implications {
        givens.extend(&implication.givens);
        let ambiguous_type = match cx.origins.get(implication.origin).why {
            Why::Ambiguity(ty) => Some(ty),
            _ => ambiguous_type,
        };
        deep(|| flatten(cx, implication.wanted, givens, ambiguous_type, all));
        givens.truncate(givens.len() - implication.givens.len());
    }
}

fn weight(cx: &Cx<'_>, wanted: &Wanted) -> Weight {
    let sides = wanted.types();
    match wanted.reason {
        Reason::Rigid | Reason::Escape(_) => Weight::Contradiction,
        _ if wanted.reason.is_insoluble() => Weight::Contradiction,
        _ if cx.store.as_unsatisfiable(sides[0]).is_some() => Weight::Contradiction,
        _ if sides.iter().any(|&side| predicates::custom_error(cx.store, side).is_some()) => {
            Weight::Contradiction
        }
        _ if shapes::metas(cx.store, &sides).is_empty() => Weight::Unprovable,
        _ if matches!(wanted.goal, Goal::Holds { .. })
            && shapes::metas(cx.store, &predicates::independent_arguments(cx.store, sides[0]))
                .is_empty() =>
        {
            Weight::Unprovable
        }
        _ => Weight::Undetermined,
    }
}

/// The last resort: a given `Unsatisfiable` proves what is left under it, but for equalities of kinds.
pub fn use_unsatisfiable(cx: &mut Cx<'_>, constraints: &mut Constraints) {
    let origins = &cx.origins;
    tyfam_solve::use_unsatisfiable(cx.store, constraints, &|wanted| {
        takes_evidence(origins, wanted)
    });
}

/// Whether core would be well formed, if only the wanted had evidence. Kinds take none.
fn takes_evidence(origins: &Origins, wanted: &Wanted) -> bool {
    !matches!(wanted.reason, Reason::Kinds(..) | Reason::OutOfFuel)
        && !matches!(origins.get(wanted.origin).why, Why::Equal { site: Site::Kind, .. })
}

/// Reports the constraints of terms that will never be solved. If they are deferred, each gets a failure
/// as its evidence, and the module can still have core.
pub fn report_or_defer(cx: &mut Cx<'_>, constraints: Constraints) {
    let mut all = Vec::new();
    if cx.env.deferred.constraints {
        flatten(cx, constraints.clone(), &mut Vec::new(), None, &mut all);
    }
    let before = cx.log.failures();
    report(cx, constraints);
    if cx.env.deferred.constraints && all.iter().all(|it| takes_evidence(&cx.origins, &it.wanted)) {
        for Failure { wanted, .. } in all {
            let predicate = wanted.predicate(cx.store);
            let failure = cx.store.intern_ev(Evidence::Fail(predicate));
            wanted.fill(cx.store, failure);
        }
        cx.log.forgive_since(before);
    }
}

/// Reports constraints that will never be solved. Succeeds only if there are none.
pub fn report(cx: &mut Cx<'_>, constraints: Constraints) -> Option<()> {
    if constraints.is_empty() {
        return Some(());
    }
    let mut all = Vec::new();
    flatten(cx, constraints, &mut Vec::new(), None, &mut all);
    if all.is_empty() {
        return Some(());
    }
    let is_class = |failure: &Failure| matches!(failure.wanted.goal, Goal::Holds { .. });
    all.sort_by_cached_key(|failure| {
        (weight(cx, &failure.wanted), is_class(failure), failure.source.span.start)
    });
    let mut places = FxHashSet::default();
    let mut goals = FxHashSet::default();
    let mut contradicted = FxHashSet::default();
    let mut wrongly_guessed = FxHashSet::default();
    for failure in all {
        let weight = weight(cx, &failure.wanted);
        let Source { item, span, .. } = failure.source;
        let mut sides: [Ty; 2] = Wanted::types(&failure.wanted).map(|side| cx.store.zonk(side));
        sides.sort_unstable();
        let is_consequence = match weight {
            _ if is_between_duplicates(cx, &failure.wanted) => true,
            Weight::Contradiction => false,
            _ if cx.log.has_omitted_declaration() => true,
            Weight::Unprovable => contradicted.contains(&item),
            Weight::Undetermined => cx.log.has_failed(item),
        };
        let is_repeat =
            follows_function_guess(cx, &failure.source) && !wrongly_guessed.insert(item);
        if is_consequence || is_repeat || !places.insert(span) || !goals.insert((item, sides)) {
            cx.log.fail_quietly(item);
            continue;
        }
        if weight == Weight::Contradiction {
            contradicted.insert(item);
        }
        cx.log.push(span, Problem::Unsolved(failure.into()), item);
    }
    None
}

fn is_between_duplicates(cx: &Cx<'_>, wanted: &Wanted) -> bool {
    let Reason::Overlapping(instances) = &wanted.reason else { return false };
    instances.iter().any(|&it| cx.log.duplicated.contains(&cx.store[it].class))
}

/// Whether a function is expected only because inference took a monad to be `(->) r`. That guess
/// fails in every statement.
fn follows_function_guess(cx: &Cx<'_>, source: &Source) -> bool {
    matches!(source.why, Why::Equal { expected, .. } if is_function_by_inference(cx.store, expected))
}

/// Whether a type is `m a`, for an `m` that inference has found to be `(->) r`.
pub fn is_function_by_inference(store: &Store, ty: Ty) -> bool {
    let is_inferred =
        matches!(store.view(ty), Type::App(head, _) if matches!(store.get(head), Type::Meta(_)));
    is_inferred && store.as_function(ty).is_some()
}

/// Reports what could be known only at the end of the module: what each hole and wildcard stands
/// for, and the givens that the solver found to be contradictory.
pub fn report_last(cx: &mut Cx<'_>) {
    crate::representations::report(cx);
    for (span, hole) in std::mem::take(&mut cx.log.holes) {
        match hole {
            Problem::Wildcard(_) if cx.module.language.partial_type_signatures => {
                cx.warn(span, hole)
            }
            Problem::Hole { .. } if cx.env.deferred.holes => cx.warn(span, hole),
            _ => cx.report(span, hole),
        }
    }
    for found in cx.solver.take_inaccessible() {
        let source = cx.origins.get(found.implication);
        // GHC warns only of a match. Libraries write a false context on purpose, beside a `TypeError`.
        let is_context = matches!(source.why, Why::Signature(_) | Why::Instance);
        if matches!(source.why, Why::Match(_)) || is_context && !cx.module.language.is_strict() {
            cx.warn(source.span, Problem::Inaccessible(found));
        }
    }
}
