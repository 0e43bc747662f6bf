//! Functions, case alternatives and guards.

use tyfam_context::Scheme;
use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::Holder;
use tyfam_core::{Term, TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{Clause, Function, Guarded, PatternId, PatternKind, Rhs};
use tyfam_types::{Store, Ty};

use crate::expect::{Expect, inferring};
use crate::frames::{Frame, Frames};
use crate::patterns::Matcher;
use crate::state::TermCx;
use crate::{bindings, build, expressions, polymorphism, statements};

/// A function's clauses, against its signature.
pub(crate) fn against(cx: &mut TermCx<'_>, written: &Function, scheme: &Scheme) -> TermId {
    let mut frames = Frames::default();
    let origin = cx.origins.add(scheme.span, Why::Signature(written.name));
    let rho = polymorphism::skolemise(cx, &mut frames, scheme.ty, origin, &scheme.scoped);
    let body = function(cx, &written.clauses, Expect::Check(rho), written.span);
    frames.close(cx, body)
}

/// Clauses that take as many arguments as each has patterns.
pub(crate) fn function(
    cx: &mut TermCx<'_>,
    clauses: &[Clause],
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let arity = clauses.first().map_or(1, |clause| clause.patterns.len());
    let (mut frames, mut parameters) = (Frames::default(), Vec::with_capacity(arity));
    let mut parameter = |cx: &mut TermCx<'_>, ty, multiplicity| {
        cx.require_fixed(ty, span, Holder::Parameter);
        let var = build::fresh(cx, "x", ty);
        parameters.push((var, multiplicity));
        var
    };
    match expect {
        Expect::Check(whole) => {
            let mut ty = whole;
            for _ in 0..arity {
                let arrow = polymorphism::as_arrow(cx, ty, span, Site::Parameters(arity, whole));
                frames.push(Frame::Cast(cx.store.sym(arrow.co)));
                frames.push(Frame::LamOf(
                    arrow.function,
                    parameter(cx, arrow.parameter, arrow.multiplicity),
                ));
                ty = polymorphism::expecting(cx, &mut frames, arrow.result, span);
            }
            let body = alternatives(cx, clauses, &parameters, Expect::Check(ty));
            frames.close(cx, body)
        }
        Expect::Infer(_) if arity == 0 => alternatives(cx, clauses, &[], expect),
        Expect::Infer(_) => {
            for _ in 0..arity {
                let (ty, multiplicity) = (cx.open_meta(), cx.open_multiplicity());
                parameter(cx, ty, multiplicity);
            }
            if let [clause] = clauses {
                let is_annotated = |id: PatternId| {
                    matches!(cx.module.patterns[id].kind, PatternKind::Annotated(..))
                };
                let annotated =
                    parameters.iter().zip(&clause.patterns).filter(|&(_, &id)| is_annotated(id));
                cx.stage.untyped.extend(annotated.map(|(it, _)| it.0).collect::<Vec<_>>());
            }
            let (mut term, mut ty) =
                inferring(cx, |cx, expect| alternatives(cx, clauses, &parameters, expect));
            for &(var, multiplicity) in parameters.iter().rev() {
                ty = cx.function_at(multiplicity, [build::type_of(cx, var), ty], span);
                term = build::lambda(cx, ty, var, term);
            }
            expect.fill(cx, term, ty, span)
        }
    }
}

/// Matches variables, each with its multiplicity, against each clause in turn.
pub(crate) fn alternatives(
    cx: &mut TermCx<'_>,
    clauses: &[Clause],
    scrutinees: &[(Var, Ty)],
    expect: Expect<'_>,
) -> TermId {
    let (mut terms, mut can_fail) = (Vec::with_capacity(clauses.len()), true);
    let start = cx.stage.usage.mark();
    if clauses.is_empty() {
        cx.stage.usage.note_absurd();
    }
    for clause in clauses {
        let (mut matcher, middle) = (Matcher::default(), cx.stage.usage.mark());
        for (&pattern, &(scrutinee, multiplicity)) in clause.patterns.iter().zip(scrutinees) {
            matcher.pattern_at(cx, pattern, scrutinee, multiplicity);
        }
        let (body, falls_through) = right_side(cx, &clause.rhs, expect);
        can_fail = matcher.frames.can_fail || falls_through;
        terms.push(matcher.frames.close(cx, body));
        if terms.len() > 1 {
            cx.stage.usage.join(start, middle);
        }
    }
    total(cx, terms, can_fail, expect)
}

/// The first term that matches. If the last can fail, that must not reach an enclosing match.
pub(crate) fn total(
    cx: &mut TermCx<'_>,
    mut terms: Vec<TermId>,
    can_fail: bool,
    expect: Expect<'_>,
) -> TermId {
    if can_fail {
        let ty = expect.ty(cx);
        terms.push(build::node(cx, Term::Fail(ty)));
    }
    build::first_of(cx, terms)
}

/// A right-hand side, and whether all its guards can fail.
pub(crate) fn right_side(cx: &mut TermCx<'_>, rhs: &Rhs, expect: Expect<'_>) -> (TermId, bool) {
    let mut frames = Frames::default();
    if let Some(written) = &rhs.bindings {
        bindings::local(cx, &mut frames, written);
    }
    let (body, can_fail) = guarded(cx, &rhs.alternatives, expect);
    (frames.close(cx, body), can_fail)
}

pub(crate) fn guarded(
    cx: &mut TermCx<'_>,
    alternatives: &[Guarded],
    expect: Expect<'_>,
) -> (TermId, bool) {
    let (mut terms, mut can_fail) = (Vec::with_capacity(alternatives.len()), true);
    let start = cx.stage.usage.mark();
    for alternative in alternatives {
        let (mut matcher, middle) = (Matcher::default(), cx.stage.usage.mark());
        for guard in &alternative.guards {
            statements::guard(cx, &mut matcher, guard);
        }
        cx.stage.usage.scale(middle, Store::MANY);
        let body = expressions::check(cx, alternative.body, expect);
        can_fail = matcher.frames.can_fail;
        terms.push(matcher.frames.close(cx, body));
        if terms.len() > 1 {
            cx.stage.usage.join(start, middle);
        }
    }
    (build::first_of(cx, terms), can_fail)
}
