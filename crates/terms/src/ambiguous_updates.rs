//! Record updates whose fields several types have.

use tyfam_context::problem::TermProblem;
use tyfam_core::TermId;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, ExprId, ExprKind, FieldBinding};
use tyfam_import::shapes;
use tyfam_kinds::signature;
use tyfam_types::Ty;

use crate::expect::Expect;
use crate::state::TermCx;
use crate::{build, records};

/// The type that is expected tells which is meant, or else a signature on the record.
pub(crate) fn update(
    cx: &mut TermCx<'_>,
    record: ExprId,
    readings: &[Vec<FieldBinding<ExprId>>],
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let has_constructor = |reading: &&Vec<FieldBinding<ExprId>>| {
        let fields: Vec<DefId> = reading.iter().map(|it| it.field).collect();
        !records::owners(cx, &fields).is_empty()
    };
    if cx.rules().fields_have_namespaces
        && let [only] = readings.iter().filter(has_constructor).collect::<Vec<_>>()[..]
    {
        return records::update(cx, record, only, expect, span);
    }
    let known = match (expect, &cx.module.exprs[record].kind) {
        (Expect::Check(ty), _) if cx.store.as_con_app(ty).is_some() => Some(ty),
        (_, ExprKind::Annotated(_, written)) if !written.partial => {
            let Some(scheme) = signature::of_term(cx, written) else { return build::unknown(cx).0 };
            Some(result_of(cx, scheme.ty, 0))
        }
        _ => None,
    };
    match known.and_then(|ty| readings.iter().find(|it| belongs_to(cx, it[0].field, ty))) {
        Some(bindings) => records::update(cx, record, bindings, expect, span),
        None => {
            cx.report(span, TermProblem::AmbiguousUpdate(readings[0][0].field));
            build::unknown(cx).0
        }
    }
}

fn result_of(cx: &mut TermCx<'_>, ty: Ty, parameters: usize) -> Ty {
    let (_, body) = shapes::open(cx.store, ty, cx.level);
    let (_, body) = shapes::split_context(cx.store, body);
    shapes::split_parameters(cx.store, body, parameters).1
}

fn belongs_to(cx: &mut TermCx<'_>, field: DefId, ty: Ty) -> bool {
    let owner = cx.env.fields.get(&field).and_then(|it| cx.env.constructors.get(it.first()?));
    let Some(&owner) = owner else { return false };
    let built = result_of(cx, cx.store[owner].ty, cx.store[owner].fields as usize);
    let is_family =
        cx.defs[field].parent.is_some_and(|it| cx.defs[it].sort == tyfam_hir::DefSort::DataFamily);
    // The instances of a data family differ in some constructor of their arguments.
    let mut pending = vec![(built, ty)];
    while let Some((built, ty)) = pending.pop() {
        match (cx.store.as_con_app(built), cx.store.as_con_app(ty)) {
            (Some(left), Some(right)) if left.0 == right.0 && is_family => {
                pending.extend(left.1.into_iter().zip(right.1));
            }
            (Some(left), right) if right.as_ref().is_none_or(|&(head, _)| head != left.0) => {
                return false;
            }
            _ => {}
        }
    }
    true
}
