//! Choosing which unsolved constraints to report, so that one mistake gives one error.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Diagnostic;
use tyfam_solve::{Constraints, Given, Goal, Implication, Reason, Wanted};
use tyfam_types::{Level, Ty, deep};

use super::{classes, custom, equalities, sources};
use crate::context::Cx;
use crate::origin::{Source, Why};
use crate::{codes, shapes};

/// An unsolved constraint in its setting.
pub(super) struct Failure {
    pub wanted: Wanted,
    pub source: Source,
    /// The givens around it, outermost first.
    pub givens: Vec<Given>,
    /// The type whose ambiguity check it belongs to.
    pub ambiguous_type: Option<Ty>,
}

impl Failure {
    /// What a type reduces to under the givens, if that is something else.
    pub(super) fn reduct(&self, cx: &mut Cx<'_>, ty: Ty) -> Option<Ty> {
        // The solver gives a unification variable the normal form of what it must equal.
        const INNERMOST: Level = Level(u32::MAX / 2);
        let ty = cx.store.zonk(ty);
        if shapes::has_polytype(cx.store, ty) || shapes::as_meta(cx.store, ty).is_some() {
            return None;
        }
        let kind = cx.store.kind_of(ty)?;
        let (normal, origin) =
            (cx.store.fresh_meta(kind, INNERMOST), cx.origins.add(self.source.span, Why::Binders));
        let wanted = Wanted::equal(normal, ty, cx.store.fresh_co_hole(), origin);
        let scope =
            Implication::new(INNERMOST, Vec::new(), self.givens.clone(), wanted.into(), origin);
        let left = cx.solver.solve(
            cx.store,
            cx.level,
            Constraints { simple: Vec::new(), implications: vec![scope] },
        );
        Some(cx.store.zonk(normal)).filter(|&normal| left.is_empty() && normal != ty)
    }
}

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
        _ if sides.iter().any(|&side| custom::custom_error(cx.store, side).is_some()) => {
            Weight::Contradiction
        }
        _ if shapes::metas(cx.store, &sides).is_empty() => Weight::Unprovable,
        _ => Weight::Undetermined,
    }
}

/// Reports constraints that will never be solved. Succeeds only if there are none.
pub(crate) fn unsolved(cx: &mut Cx<'_>, constraints: Constraints) -> Option<()> {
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
    let (mut places, mut goals, mut contradicted) =
        (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    let mut misled = FxHashSet::default();
    for failure in all {
        let (weight, Source { item, span, .. }) = (weight(cx, &failure.wanted), failure.source);
        let mut sides: [Ty; 2] = Wanted::types(&failure.wanted).map(|side| cx.store.zonk(side));
        sides.sort_unstable();
        let is_consequence = match weight {
            _ if is_between_duplicates(cx, &failure.wanted) => true,
            Weight::Contradiction => false,
            _ if cx.log.has_lost_declaration() => true,
            Weight::Unprovable => contradicted.contains(&item),
            Weight::Undetermined => cx.log.has_failed(item),
        };
        let is_repeat = is_misled(cx, &failure.source) && !misled.insert(item);
        if is_consequence || is_repeat || !places.insert(span) || !goals.insert((item, sides)) {
            cx.log.fail_quietly(item);
            continue;
        }
        if weight == Weight::Contradiction {
            contradicted.insert(item);
        }
        let diagnostic = describe(cx, &failure);
        cx.log.push(diagnostic, item);
    }
    None
}

fn is_between_duplicates(cx: &Cx<'_>, wanted: &Wanted) -> bool {
    let Reason::Overlapping(instances) = &wanted.reason else { return false };
    instances.iter().any(|&it| cx.log.duplicated.contains(&cx.store[it].class))
}

/// Whether a function is expected only because inference took a monad to be `(->) r`. That guess
/// fails in every statement.
fn is_misled(cx: &Cx<'_>, source: &Source) -> bool {
    let Why::Equal { expected, .. } = source.why else { return false };
    equalities::is_function_by_inference(cx.store, expected)
}

fn describe(cx: &mut Cx<'_>, failure: &Failure) -> Diagnostic {
    let sides = Wanted::types(&failure.wanted);
    if let Some(message) = sides.iter().find_map(|&side| custom::custom_error(cx.store, side)) {
        return custom::diagnostic(cx, message, failure.source.span);
    }
    match failure.wanted.goal {
        _ if failure.wanted.reason == Reason::OutOfFuel => super::runaway::describe(cx, failure),
        Goal::Equal { lhs, rhs, .. } => equalities::describe(cx, failure, lhs, rhs),
        _ => classes::describe(cx, failure),
    }
}

/// Warns of the matches whose givens the solver found to be contradictory.
pub(crate) fn inaccessible(cx: &mut Cx<'_>) {
    for found in cx.solver.take_inaccessible() {
        let source = cx.origins.get(found.implication);
        if !matches!(source.why, Why::Match(_) | Why::Signature(_) | Why::Instance) {
            continue;
        }
        let mut printer = cx.printer();
        let (lhs, rhs) = (printer.print(found.lhs), printer.print(found.rhs));
        let (what, hint) = match source.why {
            Why::Match(_) => ("this branch can never be reached", "remove the branch"),
            _ => ("this can never be used", "correct the context"),
        };
        let given = cx.origins.get(found.given);
        let warning = Diagnostic::warning(
            codes::INACCESSIBLE,
            source.span,
            format!("{what}: it assumes `{lhs} ~ {rhs}`"),
        )
        .with_label(
            given.span,
            format!("{} leads to the contradiction", sources::binder(cx, given.why)),
        )
        .with_hint(hint);
        cx.report(warning);
    }
}
