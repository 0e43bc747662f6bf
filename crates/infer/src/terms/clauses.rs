//! Functions, case alternatives and guards.

use tyfam_core::{Term, TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{Clause, Function, Guarded, PatternId, PatternKind, Rhs};
use tyfam_types::{Store, Ty};

use super::expect::{Expect, inferring};
use super::frames::{Frame, Frames};
use super::patterns::Matcher;
use super::{bindings, build, expressions, polymorphism, statements};
use crate::context::Cx;
use crate::env::Scheme;
use crate::origin::{Site, Why};

/// A function's clauses, against its signature.
pub(super) fn against(cx: &mut Cx<'_>, written: &Function, scheme: &Scheme) -> TermId {
    let mut frames = Frames::default();
    let origin = cx.origins.add(scheme.span, Why::Signature(written.name));
    let rho = polymorphism::skolemise(cx, &mut frames, scheme.ty, origin, &scheme.scoped);
    let body = function(cx, &written.clauses, Expect::Check(rho), written.span);
    frames.close(cx, body)
}

/// Clauses that take as many arguments as each has patterns.
pub(super) fn function(
    cx: &mut Cx<'_>,
    clauses: &[Clause],
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let arity = clauses.first().map_or(1, |clause| clause.patterns.len());
    let (mut frames, mut parameters) = (Frames::default(), Vec::with_capacity(arity));
    let mut parameter = |cx: &mut Cx<'_>, frames: &mut Frames, ty| {
        let var = build::fresh(cx, "x", ty);
        frames.push(Frame::Lam(var));
        parameters.push(var);
    };
    match expect {
        Expect::Check(whole) => {
            let mut ty = whole;
            for _ in 0..arity {
                let (co, argument, result) =
                    polymorphism::as_function(cx, ty, span, Site::Parameters(arity, whole));
                frames.push(Frame::Cast(cx.store.sym(co)));
                parameter(cx, &mut frames, argument);
                ty = polymorphism::expecting(cx, &mut frames, result, span);
            }
            let body = alternatives(cx, clauses, &parameters, Expect::Check(ty));
            frames.close(cx, body)
        }
        Expect::Infer(_) if arity == 0 => alternatives(cx, clauses, &[], expect),
        Expect::Infer(_) => {
            for _ in 0..arity {
                let ty = cx.meta(Store::TYPE);
                parameter(cx, &mut frames, ty);
            }
            if let [clause] = clauses {
                let is_annotated = |id: PatternId| {
                    matches!(cx.module.patterns[id].kind, PatternKind::Annotated(..))
                };
                let annotated =
                    parameters.iter().zip(&clause.patterns).filter(|&(_, &id)| is_annotated(id));
                cx.names.untyped.extend(annotated.map(|(&var, _)| var).collect::<Vec<_>>());
            }
            let (body, result) =
                inferring(cx, |cx, expect| alternatives(cx, clauses, &parameters, expect));
            let types: Vec<Ty> = parameters.iter().map(|&var| build::type_of(cx, var)).collect();
            let (term, ty) = (frames.close(cx, body), cx.store.functions(&types, result));
            expect.fill(cx, term, ty, span)
        }
    }
}

/// Matches variables against each clause in turn.
pub(super) fn alternatives(
    cx: &mut Cx<'_>,
    clauses: &[Clause],
    scrutinees: &[Var],
    expect: Expect<'_>,
) -> TermId {
    let (mut terms, mut can_fail) = (Vec::with_capacity(clauses.len()), true);
    for clause in clauses {
        let mut matcher = Matcher::default();
        for (&pattern, &scrutinee) in clause.patterns.iter().zip(scrutinees) {
            matcher.pattern(cx, pattern, scrutinee);
        }
        let (body, falls_through) = right_side(cx, &clause.rhs, expect);
        can_fail = matcher.frames.can_fail || falls_through;
        terms.push(matcher.frames.close(cx, body));
    }
    total(cx, terms, can_fail, expect)
}

/// The first term that matches. If the last can fail, that must not reach an enclosing match.
pub(super) fn total(
    cx: &mut Cx<'_>,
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
pub(super) fn right_side(cx: &mut Cx<'_>, rhs: &Rhs, expect: Expect<'_>) -> (TermId, bool) {
    let mut frames = Frames::default();
    if let Some(written) = &rhs.bindings {
        bindings::local(cx, &mut frames, written);
    }
    let (body, can_fail) = guarded(cx, &rhs.alternatives, expect);
    (frames.close(cx, body), can_fail)
}

pub(super) fn guarded(
    cx: &mut Cx<'_>,
    alternatives: &[Guarded],
    expect: Expect<'_>,
) -> (TermId, bool) {
    let (mut terms, mut can_fail) = (Vec::with_capacity(alternatives.len()), true);
    for alternative in alternatives {
        let mut matcher = Matcher::default();
        for guard in &alternative.guards {
            statements::guard(cx, &mut matcher, guard);
        }
        let body = expressions::check(cx, alternative.body, expect);
        can_fail = matcher.frames.can_fail;
        terms.push(matcher.frames.close(cx, body));
    }
    (build::first_of(cx, terms), can_fail)
}
