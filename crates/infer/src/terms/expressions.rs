//! The typing rule of each form of expression.

use tyfam_core::{Term, TermId};
use tyfam_diagnostics::Span;
use tyfam_hir::{ExprId, ExprKind, Known};
use tyfam_types::{Args, Store, Ty, TyCon, deep};

use super::application::{self, Operand};
use super::expect::{Expect, inferring};
use super::frames::{Frame, Frames};
use super::polymorphism::{self, as_function, instantiate};
use super::{bindings, build, clauses, literals, records, statements};
use crate::context::Cx;
use crate::origin::Site;
use crate::{kinds, report};

/// An expression of a type that may be polymorphic.
pub(super) fn check_polymorphic(cx: &mut Cx<'_>, id: ExprId, expected: Ty) -> TermId {
    let mut frames = Frames::default();
    let rho = polymorphism::expecting(cx, &mut frames, expected, cx.module.exprs[id].span);
    let body = check(cx, id, Expect::Check(rho));
    frames.close(cx, body)
}

/// An expression and its type, instantiated.
pub(super) fn infer(cx: &mut Cx<'_>, id: ExprId) -> (TermId, Ty) {
    inferring(cx, |cx, expect| check(cx, id, expect))
}

/// An expression of type `Bool`.
pub(super) fn condition(cx: &mut Cx<'_>, id: ExprId) -> TermId {
    let bool = build::truth(cx).map_or_else(|| cx.unknown(Store::TYPE), |(bool, _)| bool);
    check(cx, id, Expect::Check(bool))
}

pub(super) fn check(cx: &mut Cx<'_>, id: ExprId, expect: Expect<'_>) -> TermId {
    let expr = &cx.module.exprs[id];
    let span = expr.span;
    deep(|| match &expr.kind {
        ExprKind::Var(_) | ExprKind::Con(_) | ExprKind::App(..) | ExprKind::Annotated(..) => {
            application::expression(cx, id, expect)
        }
        ExprKind::Missing => {
            // Whatever it was could have had the type expected, even a higher-rank one.
            let (term, _) = build::unknown(cx);
            expect.ty(cx);
            term
        }
        ExprKind::Hole(name) => {
            let ty = expect.ty(cx);
            report::note_hole(cx, name, ty, span);
            build::node(cx, Term::Fail(ty))
        }
        ExprKind::Literal(literal) => literals::literal(cx, literal, expect, span),
        ExprKind::Label(name) => literals::label(cx, name, expect, span),
        ExprKind::Negate(operand) => {
            let negate = application::known(cx, Known::Negate, span, "a negation");
            application::apply(cx, negate, &[Operand::Expr(*operand)], expect, span)
        }
        ExprKind::Range(from, then, to) => range(cx, (*from, *then, *to), expect, span),
        ExprKind::RightSection(operator, operand) => section(cx, *operator, *operand, expect, span),
        ExprKind::Lambda(written) => clauses::function(cx, written, expect, span),
        ExprKind::Let(written, body) => {
            let mut frames = Frames::default();
            bindings::local(cx, &mut frames, written);
            let body = check(cx, *body, expect);
            frames.close(cx, body)
        }
        ExprKind::If(test, then, otherwise) => {
            let mut frames = Frames::default();
            let test = condition(cx, *test);
            frames.guard(cx, test);
            let then = check(cx, *then, expect);
            let branches = vec![frames.close(cx, then), check(cx, *otherwise, expect)];
            build::first_of(cx, branches)
        }
        ExprKind::MultiIf(alternatives) => {
            let (term, _) = clauses::guarded(cx, alternatives, expect);
            clauses::total(cx, vec![term], true, expect)
        }
        ExprKind::Case(scrutinee, written) => {
            let mut frames = Frames::default();
            let (scrutinee, ty) = infer(cx, *scrutinee);
            let scrutinee = frames.bind(cx, scrutinee, ty);
            let body = clauses::alternatives(cx, written, &[scrutinee], expect);
            frames.close(cx, body)
        }
        ExprKind::Do(written, last) => statements::monadic(cx, written, *last, expect),
        ExprKind::Comprehension(element, written) => {
            let list = cx.store[Store::NIL].parent;
            structure(cx, list, 1, expect, span, |cx, types| {
                statements::comprehension(cx, written, *element, types[0])
            })
        }
        ExprKind::Tuple(components) => tuple(cx, components, expect, span),
        ExprKind::List(elements) => list(cx, elements, expect, span),
        ExprKind::Record(constructor, fields) => {
            records::construct(cx, *constructor, fields, expect, span)
        }
        ExprKind::Update(record, fields) => records::update(cx, *record, fields, expect, span),
        _ => unreachable!("hir is pinned to this version"),
    })
}

/// Builds a value of a type constructor whose arguments come from the context if they can.
fn structure(
    cx: &mut Cx<'_>,
    tycon: TyCon,
    arity: usize,
    expect: Expect<'_>,
    span: Span,
    contents: impl FnOnce(&mut Cx<'_>, &[Ty]) -> TermId,
) -> TermId {
    if let Expect::Check(expected) = expect
        && let Some((_, types)) =
            cx.store.as_con_app(expected).filter(|(c, args)| *c == tycon && args.len() == arity)
    {
        return contents(cx, &types);
    }
    let types: Args = (0..arity).map(|_| cx.meta(Store::TYPE)).collect();
    let ty = cx.store.con_apps(tycon, &types);
    let place = build::node(cx, Term::Fail(ty));
    let result = expect.fill(cx, place, ty, span);
    let term = contents(cx, &types);
    build::move_into(cx, place, term);
    result
}

fn list(cx: &mut Cx<'_>, elements: &[ExprId], expect: Expect<'_>, span: Span) -> TermId {
    structure(cx, cx.store[Store::NIL].parent, 1, expect, span, |cx, types| {
        let elements: Vec<_> =
            elements.iter().map(|&e| check(cx, e, Expect::Check(types[0]))).collect();
        let nil = build::construct(cx, Store::NIL, types, &[]);
        elements
            .iter()
            .rev()
            .fold(nil, |tail, &head| build::construct(cx, Store::CONS, types, &[head, tail]))
    })
}

fn tuple(cx: &mut Cx<'_>, components: &[Option<ExprId>], expect: Expect<'_>, span: Span) -> TermId {
    kinds::check_tuple_length(cx, components.len(), span);
    let con = cx.store.tuple_constructor(components.len() as u32);
    let tycon = cx.store[con].parent;
    let contents = |cx: &mut Cx<'_>, types: &[Ty]| {
        let mut frames = Frames::default();
        let field = |(component, &ty): (&Option<ExprId>, &Ty)| match component {
            Some(component) => check(cx, *component, Expect::Check(ty)),
            None => {
                let parameter = build::fresh(cx, "x", ty);
                frames.push(Frame::Lam(parameter));
                build::var(cx, parameter)
            }
        };
        let fields: Vec<_> = components.iter().zip(types).map(field).collect();
        let body = build::construct(cx, con, types, &fields);
        frames.close(cx, body)
    };
    if components.iter().all(Option::is_some) {
        return structure(cx, tycon, components.len(), expect, span, contents);
    }
    let types: Vec<Ty> = components.iter().map(|_| cx.meta(Store::TYPE)).collect();
    let missing = components.iter().zip(&types).filter(|(component, _)| component.is_none());
    let missing: Vec<Ty> = missing.map(|(_, &ty)| ty).collect();
    let result = cx.store.con_apps(tycon, &types);
    let (term, ty) = (contents(cx, &types), cx.store.functions(&missing, result));
    expect.fill(cx, term, ty, span)
}

fn range(
    cx: &mut Cx<'_>,
    (from, then, to): (ExprId, Option<ExprId>, Option<ExprId>),
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let method = match (then, to) {
        (None, None) => Known::EnumFrom,
        (Some(_), None) => Known::EnumFromThen,
        (None, Some(_)) => Known::EnumFromTo,
        (Some(_), Some(_)) => Known::EnumFromThenTo,
    };
    let operands: Vec<_> =
        [Some(from), then, to].into_iter().flatten().map(Operand::Expr).collect();
    let head = application::known(cx, method, span, "a range");
    application::apply(cx, head, &operands, expect, span)
}

/// `(op x)` is `\y -> op y x`.
fn section(
    cx: &mut Cx<'_>,
    operator: ExprId,
    operand: ExprId,
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let head = application::head(cx, operator);
    let (term, ty) = instantiate(cx, head.term, head.ty, head.span, head.why);
    let (co, left, rest) = as_function(cx, ty, span, Site::Applied);
    let parameter = build::fresh(cx, "x", left);
    let (term, argument) = (build::cast(cx, term, co), build::var(cx, parameter));
    let term = build::apply(cx, term, &[argument]);
    let (term, rest) = instantiate(cx, term, rest, head.span, head.why);
    let (co, right, result) = as_function(cx, rest, span, Site::Applied);
    let function = build::cast(cx, term, co);
    let call = build::node(cx, Term::App(function, function));
    let (lambda, ty) =
        (build::node(cx, Term::Lam(parameter, call)), cx.store.function(left, result));
    let section = expect.fill(cx, lambda, ty, span);
    cx.program.terms[call] = Term::App(function, check_polymorphic(cx, operand, right));
    section
}
