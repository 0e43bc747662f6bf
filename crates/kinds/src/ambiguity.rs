//! The ambiguity check: a value of a type must be usable at that same type.

use tyfam_context::origin::{Site, Why};
use tyfam_context::{Cx, unsolved};
use tyfam_diagnostics::Span;
use tyfam_import::shapes;
use tyfam_types::{Flags, MetaSort, Ty, Type, Visibility};

/// Reports a type whose uses could never determine its variables.
pub fn unambiguous(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if cx.module.language.allow_ambiguous_types || is_evident(cx, ty) {
        return;
    }
    let outer = cx.enter();
    require(cx, ty, span);
    cx.simplify();
    let left = cx.leave(outer);
    unsolved::report(cx, left);
}

/// Whether matching alone determines every variable, so that the solver has nothing to find.
fn is_evident(cx: &mut Cx<'_>, ty: Ty) -> bool {
    let has_context = |ty| matches!(cx.store.get(ty), Type::Qualified(..));
    if !shapes::has_polytype(cx.store, ty)
        || !cx.store.flags(ty).intersects(Flags::CALL)
            && shapes::find(cx.store, &[ty], Some(Flags::POLY), has_context).is_none()
    {
        return true;
    }
    let (vars, context, rho) = shapes::open_sigma(cx.store, ty, cx.level);
    let vars = cx.vars(&vars);
    // A family in a context may fail to reduce, which is found here or never.
    if vars.is_empty() && shapes::find_call(cx.store, &context).is_some() {
        return false;
    }
    let determined = shapes::determined(cx.store, &[rho], false);
    !context.iter().chain([&rho]).any(|&part| shapes::has_polytype(cx.store, part))
        && vars.iter().all(|var| determined.contains(var))
}

/// Only the outermost `forall` and context are looked at, even under `DeepSubsumption`.
fn require(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    let outer = cx.enter();
    let (vars, context, rho) = shapes::open_sigma(cx.store, ty, cx.level);
    let givens: Vec<_> = context.into_iter().map(|pred| cx.store.fresh_ev_var(pred)).collect();
    let mut instance = ty;
    while shapes::is_polymorphic(cx.store, instance) {
        let (_, body) =
            cx.open_flexibly(instance, MetaSort::Monotype, |it| it != Visibility::Required);
        let (preds, rest) = shapes::split_context(cx.store, body);
        preds.into_iter().for_each(|pred| _ = cx.want(pred, span, Why::Ambiguity(ty)));
        instance = rest;
    }
    cx.unify(instance, rho, span, Site::Signature);
    let wanted = cx.leave(outer);
    let origin = cx.origins.add(span, Why::Ambiguity(ty));
    cx.imply(vars, &givens, wanted, origin);
}
