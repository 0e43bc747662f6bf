//! The ambiguity check: a value of a type must be usable at that same type.

use tyfam_context::origin::{Site, Why};
use tyfam_context::{Cx, unsolved};
use tyfam_diagnostics::Span;
use tyfam_import::shapes;
use tyfam_types::{Args, Flags, Level, MetaSort, Store, Ty, Type, Visibility};

/// Reports a type whose uses could never determine its variables.
pub fn unambiguous(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if cx.module.language.allow_ambiguous_types {
        return;
    }
    let clash = clashing_kinds(cx.store, ty);
    if clash.is_none() && is_evident(cx, ty) {
        return;
    }
    let outer = cx.enter();
    if let Some([lhs, rhs]) = clash {
        cx.unify(lhs, rhs, span, Site::Kind);
    }
    require(cx, ty, span);
    cx.simplify();
    let mut left = cx.leave(outer);
    unsolved::use_unsatisfiable(cx, &mut left);
    unsolved::report_or_defer(cx, left);
}

/// The kinds of a `~~` in a type's context, if they are apart. No use could pass it on.
fn clashing_kinds(store: &mut Store, ty: Ty) -> Option<[Ty; 2]> {
    let is_heterogeneous = |store: &Store, pred| store.head(pred) == Store::HETEROGENEOUS;
    let mut body = ty;
    while let Type::Forall(_, part, rest) | Type::Qualified(part, rest) = store.get(body)
        && !is_heterogeneous(store, part)
    {
        body = rest;
    }
    let Type::Qualified(..) = store.get(body) else { return None };
    shapes::open_sigma(store, ty, Level::TOP).1.into_iter().find_map(|pred| {
        match store.spine(pred) {
            (Store::HETEROGENEOUS, args)
                if tyfam_solve::are_apart(store, &args[..1], &args[1..2]) =>
            {
                Some([args[0], args[1]])
            }
            _ => None,
        }
    })
}

/// Whether matching alone determines every variable, so that the solver has nothing to find.
fn is_evident(cx: &mut Cx<'_>, ty: Ty) -> bool {
    let has_context = |ty| matches!(cx.store.get(ty), Type::Qualified(..));
    if !shapes::has_polytype(cx.store, ty)
        || mentions_every_variable(cx.store, ty)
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

/// Whether a type with no call and no inner `forall` has each of its variables after its context, or in
/// the kind of one that is there. Most signatures are such, and this builds nothing to find that.
fn mentions_every_variable(store: &Store, mut ty: Ty) -> bool {
    if store.flags(ty).intersects(Flags::CALL) {
        return false;
    }
    let mut kinds = Args::new();
    while let Type::Forall(Visibility::Inferred | Visibility::Specified, kind, body) = store.get(ty)
    {
        kinds.push(kind);
        ty = body;
    }
    while let Type::Qualified(pred, body) = store.get(ty)
        && !shapes::has_polytype(store, pred)
    {
        ty = body;
    }
    if kinds.len() > 64 || kinds.iter().chain([&ty]).any(|&it| shapes::has_polytype(store, it)) {
        return false;
    }
    // A bit for each binder that a type mentions, the innermost lowest.
    let mentioned = |ty| {
        let mut bits = 0u64;
        store.walk(&[ty], |part| {
            if let Type::Bound(index) = store.get(part) {
                bits |= 1u64.unbounded_shl(index);
            }
            store.loose(part) > 0
        });
        bits
    };
    let outwards = kinds.iter().rev().try_fold(mentioned(ty), |bits, &kind| {
        if bits & 1 == 1 { Some(bits >> 1 | mentioned(kind)) } else { None }
    });
    outwards.is_some()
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
