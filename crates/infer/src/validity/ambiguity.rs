//! The ambiguity check: a value of a type must be usable at that same type.

use tyfam_core::Term;
use tyfam_diagnostics::Span;
use tyfam_types::{Flags, Store, Ty, Type, deep};

use crate::context::Cx;
use crate::origin::{Site, Why};
use crate::terms::frames::Frames;
use crate::terms::{build, polymorphism};
use crate::{report, shapes};

/// Reports a type whose uses could never determine its variables.
pub(crate) fn unambiguous(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if cx.module.trusted || cx.module.language.allow_ambiguous_types || is_evident(cx, ty) {
        return;
    }
    let outer = cx.enter();
    require(cx, ty, ty, span);
    cx.simplify();
    let left = cx.leave(outer);
    report::unsolved(cx, left);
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
    let (mut vars, mut rho) = (Vec::new(), ty);
    while shapes::is_polymorphic(cx.store, rho) {
        let (more, body) = shapes::open(cx.store, rho, cx.level);
        vars.extend(cx.vars(&more));
        let (context, body) = shapes::split_context(cx.store, body);
        if context.iter().any(|&pred| shapes::has_polytype(cx.store, pred)) {
            return false;
        }
        rho = body;
    }
    let determined = shapes::determined(cx.store, &[rho], false);
    !shapes::has_polytype(cx.store, rho) && vars.iter().all(|var| determined.contains(var))
}

fn require(cx: &mut Cx<'_>, whole: Ty, ty: Ty, span: Span) {
    if !shapes::has_polytype(cx.store, ty) {
        return;
    }
    let mut frames = Frames::default();
    let origin = cx.origins.add(span, Why::Ambiguity(whole));
    let is_deep = cx.module.language.deep_subsumption;
    let rho = polymorphism::skolemise(cx, &mut frames, ty, origin, &[]);
    if rho != ty {
        let term = build::node(cx, Term::Fail(ty));
        let (term, instance) = polymorphism::instantiate(cx, term, ty, span, Why::Ambiguity(whole));
        polymorphism::fit(cx, term, instance, rho, span, Site::Signature);
    }
    if let Some((argument, result)) = cx.store.as_function(rho).filter(|_| is_deep) {
        deep(|| [argument, result].map(|part| require(cx, whole, part, span)));
    }
    let body = build::node(cx, Term::Fail(Store::TYPE));
    frames.close(cx, body);
}
