//! The forms that rebound statements, comprehensions and arrow notation are lowered to.

use rustc_hash::FxHashMap;
use tyfam_context::imported;
use tyfam_context::origin::{Site, Why};
use tyfam_core::{Term, TermId};
use tyfam_diagnostics::Span;
use tyfam_hir::{ExprId, Known, Schema};
use tyfam_types::{Store, Ty, Visibility};

use crate::application::Head;
use crate::expect::Expect;
use crate::polymorphism::{Arrow, as_arrow};
use crate::state::TermCx;
use crate::{application, build, expressions};

/// An expression at the type that its syntax requires. With no expression it is plumbing, which core
/// does not spell out.
pub(crate) fn shaped(
    cx: &mut TermCx<'_>,
    schema: &Schema,
    inner: Option<ExprId>,
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    if let (Schema::AnyFunction, Some(inner)) = (schema, inner)
        && let Some(term) = left_section(cx, inner, expect, span)
    {
        return term;
    }
    let ty = instance(cx, schema, &mut FxHashMap::default(), span);
    let term = match inner {
        Some(inner) => expressions::check_polymorphic(cx, inner, ty),
        None => build::node(cx, Term::Fail(ty)),
    };
    let head = Head { term, ty, span, why: Why::Syntax("this syntax") };
    application::apply(cx, head, &[], expect, span)
}

/// A call that must be a function. That may take a polymorphic argument, as Quick Look would find.
fn left_section(
    cx: &mut TermCx<'_>,
    call: ExprId,
    expect: Expect<'_>,
    span: Span,
) -> Option<TermId> {
    if let Expect::Check(expected) = expect {
        cx.store.as_function(expected)?;
        return Some(expressions::check(cx, call, expect));
    }
    let (term, ty) = expressions::infer(cx, call);
    let Arrow { co, function, .. } = as_arrow(cx, ty, span, Site::Applied);
    let term = build::cast(cx, term, co);
    Some(expect.fill(cx, term, function, span))
}

/// A schema with a unification variable for each of its free variables that `vars` lacks.
fn instance(cx: &mut TermCx<'_>, schema: &Schema, vars: &mut FxHashMap<u32, Ty>, span: Span) -> Ty {
    let mut all = |cx: &mut TermCx<'_>, parts: &[Schema]| -> Vec<Ty> {
        parts.iter().map(|it| instance(cx, it, vars, span)).collect()
    };
    match schema {
        Schema::Var(number, arguments) => {
            let arguments = all(cx, arguments);
            let head = *vars.entry(*number).or_insert_with(|| {
                let kind =
                    arguments.iter().fold(Store::TYPE, |it, _| cx.store.function(Store::TYPE, it));
                cx.meta(kind)
            });
            cx.store.apps(head, &arguments)
        }
        Schema::Function(parts) => {
            let parts = all(cx, parts).into_iter().rev();
            let whole = parts.reduce(|result, parameter| cx.store.function(parameter, result));
            whole.expect("a function has a result")
        }
        Schema::AnyFunction => {
            let multiplicity = cx.open_multiplicity();
            let parts = [cx.open_meta(), cx.open_meta()];
            cx.function_at(multiplicity, parts, span)
        }
        Schema::Pairs(parts) => {
            let whole =
                all(cx, parts).into_iter().rev().reduce(|rest, it| cx.store.tuple(&[it, rest]));
            whole.unwrap_or_else(|| cx.store.tuple(&[]))
        }
        Schema::List(element) => {
            let element = instance(cx, element, vars, span);
            cx.store.list(element)
        }
        Schema::Either(parts) => {
            match (imported::known_type(cx, Known::Either), all(cx, &**parts)) {
                (Some(either), parts) => cx.store.apps(either, &parts),
                (None, _) => cx.unknown(Store::TYPE),
            }
        }
        Schema::Bool => {
            imported::known_type(cx, Known::Bool).unwrap_or_else(|| cx.unknown(Store::TYPE))
        }
        Schema::Forall(numbers, body) => {
            let name = cx.store.symbol("a");
            let level = cx.level;
            let bound: Vec<_> =
                numbers.iter().map(|_| cx.store.fresh_var(name, Store::TYPE, level)).collect();
            vars.extend(numbers.iter().copied().zip(cx.vars(&bound)));
            let body = instance(cx, body, vars, span);
            cx.store.forall(&bound, |_| Visibility::Inferred, body)
        }
    }
}
