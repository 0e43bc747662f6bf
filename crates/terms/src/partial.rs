//! Signatures with wildcards, which guide inference without replacing it.

use tyfam_context::origin::Why;
use tyfam_core::TermId;
use tyfam_hir::{ExprId, Signature, TypeKind};
use tyfam_kinds as kinds;
use tyfam_kinds::{binders, validity};
use tyfam_types::{MetaSort, Store, Ty};

use crate::generalise::Annotations;
use crate::state::TermCx;
use crate::{expressions, generalise};

/// A partial signature's body. Its variables and its context are added to `annotations`.
pub(crate) fn signature(
    cx: &mut TermCx<'_>,
    written: &Signature,
    annotations: &mut Annotations,
) -> Ty {
    cx.names.wildcards.clear();
    binders::wildcards(cx, &written.named);
    let all = [&binders::plain(&written.implicit)[..], &written.explicit].concat();
    annotations.vars.push(binders::flexible(cx, &all, MetaSort::Variable));
    let mut body = written.body;
    let mut context = &[][..];
    if let TypeKind::Qualified(preds, rest) = &cx.module.types[body].kind {
        body = *rest;
        context = preds;
        annotations.has_context = true;
    }
    match context.split_last() {
        Some((&last, others)) if matches!(cx.module.types[last].kind, TypeKind::Wildcard) => {
            annotations.open_ends.push(kinds::check(cx, last, Store::CONSTRAINT));
            context = others;
        }
        _ => annotations.is_context_complete = true,
    }
    annotations.context.extend(kinds::check_context(cx, context));
    let ty = kinds::check_open(cx, body);
    cx.note_wildcards();
    validity::term_type(cx, ty, written.span);
    ty
}

/// `x :: t`, which is generalised as a binding with that signature would be.
pub(crate) fn annotated(cx: &mut TermCx<'_>, inner: ExprId, written: &Signature) -> (TermId, Ty) {
    let outer = cx.enter();
    let mut annotations = Annotations::default();
    let ty = signature(cx, written, &mut annotations);
    let term = expressions::check_polymorphic(cx, inner, ty);
    cx.simplify();
    let wanted = cx.leave(outer);
    annotations.is_restricted = !annotations.has_context;
    let origin = cx.origins.add(written.span, Why::Binders);
    let quantified = generalise::quantify(cx, wanted, &[ty], &annotations, origin);
    (quantified.abstraction(cx, term), quantified.close(cx, ty))
}
