//! The typing rule of each form of expression.

use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Holder, Problem, TermProblem};
use tyfam_core::{Term, TermId};
use tyfam_diagnostics::Span;
use tyfam_hir::{ExprId, ExprKind, Known};
use tyfam_kinds as kinds;
use tyfam_types::{Args, Store, Ty, TyCon, deep};

use crate::application::Operand;
use crate::expect::{Expect, inferring};
use crate::frames::Frames;
use crate::polymorphism::{Arrow, as_arrow, instantiate};
use crate::quick_look::{self, QuickLook};
use crate::state::TermCx;
use crate::{application, bindings, build, clauses, literals, polymorphism, records, statements};

/// An expression of a type that may be polymorphic.
pub(crate) fn check_polymorphic(cx: &mut TermCx<'_>, id: ExprId, expected: Ty) -> TermId {
    if let Some(term) = crate::abstractions::lambda(cx, id, expected, &[]) {
        return term;
    }
    let mut frames = Frames::default();
    let rho = polymorphism::expecting(cx, &mut frames, expected, cx.module.exprs[id].span);
    let body = check(cx, id, Expect::Check(rho));
    frames.close(cx, body)
}

/// An expression and its type, instantiated.
pub(crate) fn infer(cx: &mut TermCx<'_>, id: ExprId) -> (TermId, Ty) {
    inferring(cx, |cx, expect| check(cx, id, expect))
}

/// An expression of type `Bool`.
pub(crate) fn condition(cx: &mut TermCx<'_>, id: ExprId) -> TermId {
    let bool = build::bool_and_true(cx).map_or_else(|| cx.unknown(Store::TYPE), |(bool, _)| bool);
    check(cx, id, Expect::Check(bool))
}

pub(crate) fn check(cx: &mut TermCx<'_>, id: ExprId, expect: Expect<'_>) -> TermId {
    let expr = &cx.module.exprs[id];
    let span = expr.span;
    let mark = cx.stage.usage.mark();
    #[deny(clippy::wildcard_enum_match_arm)]
    let term = deep(|| match &expr.kind {
        ExprKind::Var(_) | ExprKind::Con(_) | ExprKind::App(..) | ExprKind::Annotated(..) => {
            application::expression(cx, id, expect)
        }
        ExprKind::Missing if cx.env.deferred.unbound_names => {
            let ty = expect.ty(cx);
            build::node(cx, Term::Fail(ty))
        }
        ExprKind::Missing => {
            // Whatever it was could have had the type expected, even a higher-rank one.
            let (term, _) = build::unknown(cx);
            expect.ty(cx);
            term
        }
        ExprKind::Hole(name) => {
            let ty = expect.ty(cx);
            if !cx.env.deferred.holes {
                cx.log.fail_quietly(cx.origins.item());
            }
            cx.log.holes.push((
                span,
                Problem::Hole { name: name.clone(), ty, givens: cx.stage.givens.clone() },
            ));
            build::node(cx, Term::Fail(ty))
        }
        ExprKind::Literal(literal) => literals::literal(cx, literal, expect, span),
        ExprKind::Label(name) => literals::label(cx, name, expect, span),
        ExprKind::Negate(operand) => {
            let negate = application::known(cx, Known::Negate, span, "a negation");
            application::apply(cx, negate, &[Operand::Expr(*operand)], expect, span)
        }
        ExprKind::Range(from, then, to) => range(cx, *from, *then, *to, expect, span),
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
            let start = cx.stage.usage.mark();
            let then = check(cx, *then, expect);
            let then = frames.close(cx, then);
            let middle = cx.stage.usage.mark();
            let branches = vec![then, check(cx, *otherwise, expect)];
            cx.stage.usage.join(start, middle);
            build::first_of(cx, branches)
        }
        ExprKind::MultiIf(alternatives) => {
            let (term, _) = clauses::guarded(cx, alternatives, expect);
            clauses::total(cx, vec![term], true, expect)
        }
        ExprKind::Case(scrutinee, written) | ExprKind::Fallible(scrutinee, written) => {
            let cannot_fail = matches!(expr.kind, ExprKind::Fallible(..))
                && !crate::patterns::is_refutable(cx, written[0].patterns[0]);
            let written = if cannot_fail { &written[..1] } else { written };
            let mut frames = Frames::default();
            let at = cx.module.exprs[*scrutinee].span;
            let mark = cx.stage.usage.mark();
            let multiplicity = cx.open_multiplicity();
            let (scrutinee, ty) = infer(cx, *scrutinee);
            cx.require_fixed(ty, at, Holder::Scrutinee);
            cx.stage.usage.scale(mark, multiplicity);
            let scrutinee = frames.bind(cx, scrutinee, ty);
            let parameters = [clauses::Parameter::Value(scrutinee, multiplicity)];
            clauses::note_if_empty(cx, written, &parameters, span);
            let body = clauses::alternatives(cx, written, &parameters, &[], expect);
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
        ExprKind::AmbiguousUpdate(record, readings) => {
            crate::ambiguous_updates::update(cx, *record, readings, expect, span)
        }
        ExprKind::Required(schema, inner) => {
            crate::notation::shaped(cx, schema, Some(*inner), expect, span)
        }
        ExprKind::Plumbing(schema) => crate::notation::shaped(cx, schema, None, expect, span),
        ExprKind::Static(body, free) => {
            crate::static_pointers::pointer(cx, *body, free, expect, span)
        }
        ExprKind::Type(_) => {
            cx.report(span, TermProblem::TypeAsTerm);
            expect.ty(cx);
            build::unknown(cx).0
        }
        ExprKind::Nullary(constructor) => records::nullary(cx, *constructor, expect, span),
        ExprKind::Implicit(name) => crate::implicit::parameter(cx, name, expect, span),
        ExprKind::Quote(quote) => crate::quotes::quote(cx, quote, expect, span),
        ExprKind::Expanded(code, expansion) => {
            crate::quotes::expanded(cx, *code, *expansion, expect)
        }
        ExprKind::Splice(code) => crate::quotes::typed_splice(cx, *code, expect),
        _ => unreachable!("hir is pinned to this version"),
    });
    if let Some(ty) = expect.known() {
        cx.log.observe(span, ty, &cx.stage.givens);
    }
    if let ExprKind::Update(..) | ExprKind::AmbiguousUpdate(..) | ExprKind::Quote(_) = expr.kind {
        cx.stage.usage.scale(mark, Store::MANY);
    }
    term
}

/// Builds a value of a type constructor whose arguments come from the context if they can.
fn structure(
    cx: &mut TermCx<'_>,
    tycon: TyCon,
    arity: usize,
    expect: Expect<'_>,
    span: Span,
    contents: impl FnOnce(&mut TermCx<'_>, &[Ty]) -> TermId,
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

fn list(cx: &mut TermCx<'_>, elements: &[ExprId], expect: Expect<'_>, span: Span) -> TermId {
    structure(cx, cx.store[Store::NIL].parent, 1, expect, span, |cx, types| {
        let elements: Vec<_> =
            elements.iter().map(|&e| check_polymorphic(cx, e, types[0])).collect();
        let nil = build::construct(cx, Store::NIL, types, &[]);
        elements
            .iter()
            .rev()
            .fold(nil, |tail, &head| build::construct(cx, Store::CONS, types, &[head, tail]))
    })
}

fn tuple(
    cx: &mut TermCx<'_>,
    components: &[Option<ExprId>],
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    kinds::check_tuple_length(cx, components.len(), span);
    let con = cx.store.tuple_constructor(components.len() as u32);
    let tycon = cx.store[con].parent;
    let mut parameters = Vec::new();
    let mut contents = |cx: &mut TermCx<'_>, types: &[Ty]| {
        let field = |(component, &ty): (&Option<ExprId>, &Ty)| match component {
            Some(component) => check_polymorphic(cx, *component, ty),
            None => {
                let parameter = build::fresh(cx, "x", ty);
                parameters.push(parameter);
                build::var(cx, parameter)
            }
        };
        let fields: Vec<_> = components.iter().zip(types).map(field).collect();
        build::construct(cx, con, types, &fields)
    };
    if components.iter().all(Option::is_some) {
        return structure(cx, tycon, components.len(), expect, span, contents);
    }
    let types: Vec<Ty> = components.iter().map(|_| cx.meta(Store::TYPE)).collect();
    let mut term = contents(cx, &types);
    let mut ty = cx.store.con_apps(tycon, &types);
    for parameter in parameters.into_iter().rev() {
        let multiplicity = cx.open_multiplicity();
        ty = cx.function_at(multiplicity, [build::type_of(cx, parameter), ty], span);
        term = build::lambda(cx, ty, parameter, term);
    }
    expect.fill(cx, term, ty, span)
}

fn range(
    cx: &mut TermCx<'_>,
    from: ExprId,
    then: Option<ExprId>,
    to: Option<ExprId>,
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
    cx: &mut TermCx<'_>,
    operator: ExprId,
    operand: ExprId,
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let look = QuickLook::begin(cx, span);
    let head = application::head(cx, operator);
    let (mut term, mut ty) = instantiate(cx, head.term, head.ty, head.span, head.why);
    if let (Why::Constructor(con), true) = (head.why, cx.env.has_linear) {
        (term, ty) = application::with_multiplicities(cx, con, term, ty, head.span);
    }
    let Arrow { co, parameter: left, result: rest, multiplicity, .. } =
        as_arrow(cx, ty, span, Site::Applied);
    let parameter = build::fresh(cx, "x", left);
    let term = build::cast(cx, term, co);
    let argument = build::var(cx, parameter);
    let term = build::apply(cx, term, &[argument]);
    let (term, rest) = instantiate(cx, term, rest, head.span, head.why);
    let Arrow { co, parameter: mut right, result, multiplicity: scale, .. } =
        as_arrow(cx, rest, span, Site::Applied);
    let function = build::cast(cx, term, co);
    let call = build::node(cx, Term::App(function, function));
    let mut ty = cx.function_at(multiplicity, [left, result], span);
    let lambda = build::lambda(cx, ty, parameter, call);
    // Quick Look applies to every section, with or without `ImpredicativeTypes`.
    if cx.module.language.impredicative_types
        || application::may_be_higher_rank(cx, &[Operand::Expr(operand)], expect)
    {
        look.argument(cx, operand, right, quick_look::is_guarded(cx, right));
        if let Expect::Check(expected) = expect {
            look.unify(cx, ty, expected);
        }
        [ty, right] = [ty, right].map(|it| cx.store.zonk(it));
    }
    cx.require_fixed(left, span, Holder::Parameter);
    cx.require_fixed(right, span, Holder::Argument);
    let section = expect.fill(cx, lambda, ty, span);
    let mark = cx.stage.usage.mark();
    cx.stage.program.terms[call] = Term::App(function, check_polymorphic(cx, operand, right));
    cx.stage.usage.scale(mark, scale);
    section
}
