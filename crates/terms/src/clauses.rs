//! Functions, case alternatives and guards.

use smallvec::SmallVec;
use tyfam_context::Scheme;
use tyfam_context::notes::SignatureGivens;
use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Holder, TermProblem};
use tyfam_core::{Term, TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{Clause, Function, Guarded, PatternKind, Rhs, Statement};
use tyfam_types::{Store, Ty, Visibility};

use crate::abstractions::{self, Invisible};
use crate::expect::{Expect, inferring};
use crate::frames::{Frame, Frames};
use crate::patterns::Matcher;
use crate::state::TermCx;
use crate::{bindings, build, expressions, polymorphism, statements, type_arguments};

/// A function's clauses, against its signature.
pub(crate) fn against(cx: &mut TermCx<'_>, written: &Function, scheme: &Scheme) -> TermId {
    against_within(cx, written, scheme, 0)
}

/// Likewise, where the first `outer` variables of the type are a class's, which no `@` matches.
pub(crate) fn against_within(
    cx: &mut TermCx<'_>,
    written: &Function,
    scheme: &Scheme,
    outer: usize,
) -> TermId {
    let origin = cx.origins.add(scheme.span, Why::Signature(written.name));
    if abstractions::binds_types(&written.clauses) {
        return abstractions::against(cx, &written.clauses, scheme, outer, origin, written.span);
    }
    let mut frames = Frames::default();
    let around = cx.stage.givens.len();
    let rho = polymorphism::skolemise(cx, &mut frames, scheme.ty, origin, &scheme.scoped);
    if cx.env.notes.wants_signatures() && cx.stage.givens.len() > around {
        let is_default = outer > 0;
        let (outer, own) = cx.stage.givens.split_at(around);
        let givens = SignatureGivens {
            variable: written.name,
            outer: outer.to_vec(),
            own: own.to_vec(),
            is_default,
        };
        cx.env.notes.signatures.push(givens);
    }
    let body = function(cx, &written.clauses, Expect::Check(rho), written.span);
    frames.close(cx, body)
}

/// What one pattern of each clause is matched against.
#[derive(Clone, Copy)]
pub(crate) enum Parameter {
    /// A variable, with its multiplicity.
    Value(Var, Ty),
    /// The variable of a `forall ... ->`.
    Type(Ty),
}

/// Clauses that take as many arguments as each has patterns.
pub(crate) fn function(
    cx: &mut TermCx<'_>,
    clauses: &[Clause],
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    match expect {
        Expect::Check(whole) => checked(cx, clauses, whole, Vec::new(), span),
        Expect::Infer(_) => inferred(cx, clauses, expect, span),
    }
}

fn arity(clauses: &[Clause]) -> usize {
    clauses.first().map_or(1, |clause| clause.patterns.len())
}

/// Clauses of a known type, where `invisible` has the variables that were opened before it.
pub(crate) fn checked(
    cx: &mut TermCx<'_>,
    clauses: &[Clause],
    whole: Ty,
    mut invisible: Vec<Invisible>,
    span: Span,
) -> TermId {
    let arity = arity(clauses);
    let mut frames = Frames::default();
    let mut parameters = Vec::with_capacity(arity);
    let mut ty = whole;
    loop {
        let missing = arity - parameters.len();
        if abstractions::can_open(cx.store, ty, missing) {
            let origin = cx.origins.add(span, Why::Expected(ty));
            let opened = abstractions::open(cx, &mut frames, ty, missing, origin);
            for (var, visibility) in opened.vars {
                let var = cx.store.var(var);
                if visibility == Visibility::Required {
                    parameters.push(Parameter::Type(var));
                } else if visibility == Visibility::Specified {
                    invisible.push(Invisible { position: parameters.len(), var });
                }
            }
            ty = opened.rest;
        } else if missing > 0 {
            let arrow = polymorphism::as_arrow(cx, ty, span, Site::Parameters(arity, whole));
            cx.require_fixed(arrow.parameter, span, Holder::Parameter);
            let var = build::fresh(cx, "x", arrow.parameter);
            frames.push(Frame::Cast(cx.store.sym(arrow.co)));
            frames.push(Frame::LamOf(arrow.function, var));
            parameters.push(Parameter::Value(var, arrow.multiplicity));
            ty = arrow.result;
        } else {
            break;
        }
    }
    if clauses.is_empty() && matches!(parameters[..], [Parameter::Type(_)]) {
        cx.report(span, TermProblem::EmptyCaseOnType);
    }
    let ty = polymorphism::expecting(cx, &mut frames, ty, span);
    note_if_empty(cx, clauses, &parameters, span);
    let body = alternatives(cx, clauses, &parameters, &invisible, Expect::Check(ty));
    frames.close(cx, body)
}

fn inferred(cx: &mut TermCx<'_>, clauses: &[Clause], expect: Expect<'_>, span: Span) -> TermId {
    if arity(clauses) == 0 {
        return alternatives(cx, clauses, &[], &[], expect);
    }
    let parameter = |_| {
        let ty = cx.open_meta();
        let multiplicity = cx.open_multiplicity();
        cx.require_fixed(ty, span, Holder::Parameter);
        (build::fresh(cx, "x", ty), multiplicity)
    };
    let values: SmallVec<[(Var, Ty); 4]> = (0..arity(clauses)).map(parameter).collect();
    if let [clause] = clauses {
        for (&(var, _), &pattern) in values.iter().zip(&clause.patterns) {
            if let PatternKind::Annotated(..) = cx.module.patterns[pattern].kind {
                cx.stage.untyped.insert(var);
            }
        }
    }
    let parameters: SmallVec<[Parameter; 4]> =
        values.iter().map(|&(var, multiplicity)| Parameter::Value(var, multiplicity)).collect();
    note_if_empty(cx, clauses, &parameters, span);
    let (mut term, mut ty) =
        inferring(cx, |cx, expect| alternatives(cx, clauses, &parameters, &[], expect));
    for &(var, multiplicity) in values.iter().rev() {
        ty = cx.function_at(multiplicity, [build::type_of(cx, var), ty], span);
        term = build::lambda(cx, ty, var, term);
    }
    expect.fill(cx, term, ty, span)
}

/// Notes the scrutinee of a match that has no pattern to note it for.
pub(crate) fn note_if_empty(
    cx: &mut TermCx<'_>,
    clauses: &[Clause],
    parameters: &[Parameter],
    span: Span,
) {
    if let ([], &[Parameter::Value(scrutinee, _)]) = (clauses, parameters)
        && cx.env.notes.wants_patterns()
    {
        let matched = crate::patterns::matched(cx, scrutinee);
        cx.env.notes.empty_cases.insert(span, matched);
    }
}

/// Matches parameters against each clause in turn.
pub(crate) fn alternatives(
    cx: &mut TermCx<'_>,
    clauses: &[Clause],
    parameters: &[Parameter],
    invisible: &[Invisible],
    expect: Expect<'_>,
) -> TermId {
    let mut terms = Vec::with_capacity(clauses.len());
    let mut can_fail = true;
    let start = cx.stage.usage.mark();
    if clauses.is_empty() {
        cx.stage.usage.note_absurd();
    }
    for clause in clauses {
        let mut matcher = Matcher::default();
        let middle = cx.stage.usage.mark();
        abstractions::match_invisible(cx, clause, invisible, 0);
        for (index, (&pattern, &parameter)) in clause.patterns.iter().zip(parameters).enumerate() {
            match parameter {
                Parameter::Value(scrutinee, multiplicity) => {
                    matcher.pattern_at(cx, pattern, scrutinee, multiplicity)
                }
                Parameter::Type(bound) => type_arguments::pattern(cx, pattern, bound),
            }
            abstractions::match_invisible(cx, clause, invisible, index + 1);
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
    let mut terms = Vec::with_capacity(alternatives.len());
    let mut can_fail = true;
    let start = cx.stage.usage.mark();
    for alternative in alternatives {
        let mut matcher = Matcher::default();
        let middle = cx.stage.usage.mark();
        for guard in &alternative.guards {
            let mark = cx.stage.usage.mark();
            statements::guard(cx, &mut matcher, guard);
            if !matches!(guard, Statement::Let(_)) {
                cx.stage.usage.scale(mark, Store::MANY);
            }
        }
        let body = expressions::check(cx, alternative.body, expect);
        can_fail = matcher.frames.can_fail;
        terms.push(matcher.frames.close(cx, body));
        if terms.len() > 1 {
            cx.stage.usage.join(start, middle);
        }
    }
    (build::first_of(cx, terms), can_fail)
}
