//! Guards, `do` blocks and list comprehensions.

use tyfam_context::origin::Site;
use tyfam_context::problem::Holder;
use tyfam_core::{Constant, Term, TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{ExprId, Known, PatternId, Statement, Warning};
use tyfam_types::{Store, Ty};

use crate::application::{Head, Operand};
use crate::expect::Expect;
use crate::frames::Frame;
use crate::patterns::Matcher;
use crate::polymorphism::{as_function, instantiate};
use crate::state::TermCx;
use crate::{application, bindings, build, expressions, patterns};

/// A guard, or a qualifier other than a generator.
#[deny(clippy::wildcard_enum_match_arm)]
pub(crate) fn guard(cx: &mut TermCx<'_>, matcher: &mut Matcher, statement: &Statement) {
    match statement {
        Statement::Let(written) => bindings::local(cx, &mut matcher.frames, written),
        Statement::Expr(test) => {
            let test = expressions::condition(cx, *test);
            matcher.frames.guard(cx, test);
        }
        Statement::Bind(pattern, value) => {
            let span = cx.module.exprs[*value].span;
            let (value, ty) = expressions::infer(cx, *value);
            cx.require_fixed(ty, span, Holder::Scrutinee);
            let value = matcher.frames.bind(cx, value, ty);
            matcher.pattern(cx, *pattern, value);
        }
        _ => unreachable!("hir is pinned to this version"),
    }
}

/// A `do` block, as nested uses of `>>=` and `>>`.
pub(crate) fn monadic(
    cx: &mut TermCx<'_>,
    statements: &[Statement],
    last: ExprId,
    mut expect: Expect<'_>,
) -> TermId {
    let mut matcher = Matcher::default();
    for statement in statements {
        #[deny(clippy::wildcard_enum_match_arm)]
        let (pattern, action) = match statement {
            Statement::Let(written) => {
                bindings::local(cx, &mut matcher.frames, written);
                continue;
            }
            Statement::Bind(pattern, action) => (Some(*pattern), *action),
            Statement::Expr(action) => (None, *action),
            _ => unreachable!("hir is pinned to this version"),
        };
        matcher.frames.unrestrict(cx);
        let mut span = cx.module.exprs[action].span;
        span = pattern.map_or(span, |pattern| span.cover(cx.module.patterns[pattern].span));
        let method = if pattern.is_some() { Known::Bind } else { Known::Then };
        let Head { term, ty, why, .. } = application::known(cx, method, span, "a `do` statement");
        let (term, ty) = instantiate(cx, term, ty, span, why);
        let (_, first, ty) = as_function(cx, ty, span, Site::Applied);
        let (_, mut rest, result) = as_function(cx, ty, span, Site::Applied);
        let expected = expect.ty(cx);
        let co = cx.unify(result, expected, span, Site::Expression);
        matcher.frames.push(Frame::Cast(co));
        let flags = [Warning::UnusedDoBind, Warning::WrongDoBind];
        if pattern.is_none() && cx.env.notes.wanted.has_any(&flags) {
            cx.env.notes.discarded.push((action, first));
        }
        let action = expressions::check(cx, action, Expect::Check(first));
        matcher.frames.push(Frame::Function(build::apply(cx, term, &[action])));
        if let Some(pattern) = pattern {
            let (_, value, continuation) = as_function(cx, rest, span, Site::Applied);
            rest = continuation;
            bind(cx, &mut matcher, pattern, value, rest, span);
        }
        expect = Expect::Check(rest);
    }
    let body = expressions::check(cx, last, expect);
    matcher.frames.close(cx, body)
}

/// A pattern that can fail needs the monad's `fail`.
fn bind(
    cx: &mut TermCx<'_>,
    matcher: &mut Matcher,
    pattern: PatternId,
    value: Ty,
    result: Ty,
    span: Span,
) {
    let value = build::fresh(cx, "x", value);
    matcher.frames.push(Frame::Lam(value));
    if patterns::is_refutable(cx, pattern) {
        let mut frames = super::frames::Frames::default();
        let text = Constant::String(cx.store.symbol("no match in a do statement"));
        let text = build::node(cx, Term::Constant(text));
        let string = cx.store.list(Store::CHAR);
        let text = frames.bind(cx, text, string);
        let fail = application::known(cx, Known::Fail, span, "a `do` pattern that can fail");
        let fail = application::apply(cx, fail, &[Operand::Var(text)], Expect::Check(result), span);
        matcher.frames.push(Frame::Otherwise(frames.close(cx, fail)));
    }
    matcher.pattern(cx, pattern, value);
}

/// A comprehension, as nested loops that each put their elements in front of what follows them.
pub(crate) fn comprehension(
    cx: &mut TermCx<'_>,
    statements: &[Statement],
    element: ExprId,
    ty: Ty,
) -> TermId {
    let mut matcher = Matcher::default();
    let repeats = cx.rules().comprehensions_repeat;
    let nil = build::construct(cx, Store::NIL, &[ty], &[]);
    let result = cx.store.list(ty);
    let mut tail = fall_back_to(cx, &mut matcher, nil, result);
    for statement in statements {
        let Statement::Bind(pattern, source) = statement else {
            guard(cx, &mut matcher, statement);
            if repeats && matches!(statement, Statement::Expr(_)) {
                matcher.frames.unrestrict(cx);
            }
            continue;
        };
        if repeats {
            matcher.frames.unrestrict(cx);
        }
        let item = cx.meta(Store::TYPE);
        let items = cx.store.list(item);
        let source = expressions::check(cx, *source, Expect::Check(items));
        let step = cx.store.function(items, result);
        let [step, all, first, others] =
            [("loop", step), ("xs", items), ("x", item), ("xs", items)]
                .map(|(name, ty)| build::fresh(cx, name, ty));
        let [start, again, ended, scrutinee, remaining] =
            [step, step, tail, all, others].map(|var| build::var(cx, var));
        matcher.frames.push(Frame::Definition(step, build::apply(cx, start, &[source])));
        matcher.frames.push(Frame::Lam(all));
        matcher.frames.push(Frame::Otherwise(ended));
        matcher.frames.open(cx, scrutinee, (Store::CONS, &[item]), vec![first, others]);
        let next = build::apply(cx, again, &[remaining]);
        tail = fall_back_to(cx, &mut matcher, next, result);
        matcher.pattern(cx, *pattern, first);
    }
    let fields = [expressions::check(cx, element, Expect::Check(ty)), build::var(cx, tail)];
    let body = build::construct(cx, Store::CONS, &[ty], &fields);
    matcher.frames.close(cx, body)
}

fn fall_back_to(cx: &mut TermCx<'_>, matcher: &mut Matcher, term: TermId, ty: Ty) -> Var {
    let var = matcher.frames.bind(cx, term, ty);
    matcher.frames.push(Frame::Otherwise(build::var(cx, var)));
    var
}
