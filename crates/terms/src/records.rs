//! Record construction, update and selection.

use tyfam_context::Global;
use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Holder, TermProblem};
use tyfam_core::{Term, TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{Constructor, DefId, DefSort, ExprId, FieldBinding, Variable};
use tyfam_import::shapes;
use tyfam_types::{DataCon, MetaSort, Ty};

use crate::application::Operand;
use crate::expect::Expect;
use crate::frames::{Frame, Frames};
use crate::patterns::Matcher;
use crate::state::TermCx;
use crate::{
    application, build, clauses, constructors, expressions, patterns, polymorphism, wide_records,
};

/// `K { f = x }`.
pub(crate) fn construct(
    cx: &mut TermCx<'_>,
    name: Constructor,
    bindings: &[FieldBinding<ExprId>],
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let Some(con) = constructors::resolve(cx, name, span) else { return build::unknown(cx).0 };
    let mut operands = vec![Operand::Absent; cx.store[con].fields as usize];
    for binding in bindings {
        if let Some(index) = constructors::field_index(cx, con, binding.field, binding.span) {
            operands[index] = Operand::Expr(binding.value);
        }
    }
    if let Some(info) = cx.env.constructor_info.get(&con)
        && let Some(index) = (0..operands.len())
            .find(|&i| info.marks[i].strict && matches!(operands[i], Operand::Absent))
    {
        cx.report(span, TermProblem::StrictFieldMissing(con, index));
    }
    let head = application::constructor(cx, name, span);
    application::apply(cx, head, &operands, expect, span)
}

/// `K {..}`, where `K` has no named field.
pub(crate) fn nullary(
    cx: &mut TermCx<'_>,
    name: Constructor,
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    if let Some(con) = constructors::resolve(cx, name, span)
        && cx.store[con].fields > 0
    {
        cx.report(span, TermProblem::UnnamedFields(con));
    }
    construct(cx, name, &[], expect, span)
}

/// The constructors that have all these fields.
pub(crate) fn owners(cx: &TermCx<'_>, fields: &[DefId]) -> Vec<(DefId, DataCon)> {
    let candidates =
        fields.first().and_then(|field| cx.env.fields.get(field)).into_iter().flatten();
    let candidates = candidates.filter_map(|def| Some((*def, *cx.env.constructors.get(def)?)));
    let has_all = |con: &DataCon| {
        fields.iter().all(|&f| cx.env.constructor_info[con].labels.contains(&Some(f)))
    };
    candidates.filter(|(_, con)| has_all(con)).collect()
}

/// `r { f = x }` is `let y = x in case r of K a _ -> K a y`, for each `K` that has the fields.
pub(crate) fn update(
    cx: &mut TermCx<'_>,
    record: ExprId,
    bindings: &[FieldBinding<ExprId>],
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let fields: Vec<DefId> = bindings.iter().map(|binding| binding.field).collect();
    let wide = fields.first().and_then(|&field| wide_records::of(cx, field));
    let types = wide.as_ref().and_then(|it| it.instantiate(cx, &fields)).or_else(|| {
        let Some(&first) = owners(cx, &fields).first() else {
            if fields.iter().all(|field| !cx.env.broken.contains(field)) {
                cx.report(span, TermProblem::NoConstructorWithFields(fields.clone()));
            }
            return None;
        };
        cx.attempt(|cx| update_types(cx, first, &fields, span))
            .filter(|(_, types)| types.len() == fields.len())
    });
    let Some((after, field_types)) = types else { return build::unknown(cx).0 };
    let expected = expect.ty(cx);
    let mut frames = Frames::default();
    frames.push(Frame::Cast(cx.unify(after, expected, span, Site::Expression)));
    let (record, before) = expressions::infer(cx, record);
    cx.require_fixed(before, span, Holder::Scrutinee);
    let record = frames.bind(cx, record, before);
    let mut values: Vec<Var> = Vec::new();
    for (binding, ty) in bindings.iter().zip(field_types) {
        let value = expressions::check_polymorphic(cx, binding.value, ty);
        values.push(frames.bind(cx, value, ty));
    }
    if let Some(wide) = wide
        && let Some(args) = wide.kept_arguments(cx, &fields, [before, after], span)
    {
        let mut body = build::var(cx, record);
        for (&field, value) in fields.iter().zip(values) {
            let value = build::var(cx, value);
            body = wide.replace(cx, &args, body, (field, value));
        }
        return frames.close(cx, body);
    }
    let mut alternatives = Vec::new();
    for (def, con) in owners(cx, &fields) {
        let mut matcher = Matcher::default();
        let old = matcher.constructor(cx, con, &[], record, span);
        let labels = &cx.env.constructor_info[&con].labels;
        let new = |label: &Option<DefId>| fields.iter().position(|&field| Some(field) == *label);
        let operand = |(label, old): (_, Var)| Operand::Var(new(label).map_or(old, |i| values[i]));
        let operands: Vec<Operand> = labels.iter().zip(old).map(operand).collect();
        let head = application::constructor(cx, Constructor::Def(def), span);
        let body = application::apply(cx, head, &operands, Expect::Check(after), span);
        alternatives.push(matcher.frames.close(cx, body));
    }
    let body = clauses::total(cx, alternatives, true, Expect::Check(after));
    frames.close(cx, body)
}

/// The record's type after an update, which no equality of the constructor refines, and the types
/// of the new values.
fn update_types(
    cx: &mut TermCx<'_>,
    (def, con): (DefId, DataCon),
    fields: &[DefId],
    span: Span,
) -> (Ty, Vec<Ty>) {
    let ty = match cx.defs[def].sort {
        DefSort::PatternSynonym => application::constructor(cx, Constructor::Def(def), span).ty,
        _ => cx.store[con].ty,
    };
    let labels = cx.env.constructor_info[&con].labels.clone();
    let (_, body) = cx.open_flexibly(ty, MetaSort::Monotype, |_| true);
    let (_, body) = shapes::split_context(cx.store, body);
    let (types, after) = shapes::split_parameters(cx.store, body, labels.len());
    let type_of =
        |&field: &DefId| types.get(labels.iter().position(|&label| label == Some(field))?).copied();
    (after, fields.iter().filter_map(type_of).collect())
}

/// Defines a field's selector.
pub fn selector(cx: &mut TermCx<'_>, field: DefId) {
    let Some(&ty) = cx.env.values.get(&Global::Value(field)) else {
        return;
    };
    let Some(span) = cx.defs[field].span else {
        return;
    };
    if let Some(wide) = wide_records::of(cx, field) {
        let term = wide.select(cx, field);
        return build::define(cx, Global::Value(field), term);
    }
    let mut frames = Frames::default();
    let origin = cx.origins.add(span, Why::Signature(Variable::Global(field)));
    let rho = polymorphism::skolemise(cx, &mut frames, ty, origin, &[]);
    let (_, record, result) = polymorphism::as_function(cx, rho, span, Site::Signature);
    cx.require_fixed(record, span, Holder::Parameter);
    let record = build::fresh(cx, "record", record);
    let mut alternatives = Vec::new();
    let mut can_fail = true;
    for (_, con) in owners(cx, &[field]) {
        let mut matcher = Matcher::default();
        let values = matcher.constructor(cx, con, &[], record, span);
        let index = constructors::field_index(cx, con, field, span).unwrap_or_default();
        let value = patterns::adapted(cx, values[index], result, span);
        can_fail = matcher.frames.can_fail;
        alternatives.push(matcher.frames.close(cx, value));
    }
    let body = clauses::total(cx, alternatives, can_fail, Expect::Check(result));
    let body = build::node(cx, Term::Lam(record, body));
    let term = frames.close(cx, body);
    build::define(cx, Global::Value(field), term);
}
