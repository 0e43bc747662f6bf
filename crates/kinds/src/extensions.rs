//! The extensions that a type needs once its synonyms are expanded.

use tyfam_context::Cx;
use tyfam_context::problem::Feature;
use tyfam_diagnostics::Span;
use tyfam_hir::Extension;
use tyfam_import::shapes;
use tyfam_types::{BuiltinClass, Flags, Notation, Role, Store, Ty, Type};

/// Reports a `forall` or a context in a type where, without `RankNTypes`, there may be none.
pub fn rank_zero(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if cx.lacks(Extension::RankNTypes) && shapes::has_polytype(cx.store, ty) {
        cx.require(span, Feature::HigherRank(ty));
    }
}

/// Checks a type that may start with `forall`s and contexts in any language.
pub(crate) fn rank_one(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if !cx.module.language.is_strict() {
        return;
    }
    let mut body = ty;
    while let Type::Forall(_, _, rest) | Type::Qualified(_, rest) = cx.store.get(body) {
        body = rest;
    }
    if cx.lacks(Extension::RankNTypes) && shapes::has_polytype(cx.store, body) {
        cx.require(span, Feature::HigherRank(ty));
    }
}

/// Reports an unboxed tuple or sum, which a synonym or inference may have brought in.
pub fn unboxed(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if !cx.env.has_unlifted || !cx.lacks(Extension::UnboxedTuples) {
        return;
    }
    let needs = |ty| match cx.store[cx.store.as_con_app(ty)?.0].notation {
        Notation::UnboxedTuple(_) => Some(Extension::UnboxedTuples),
        Notation::UnboxedSum(_) if cx.lacks(Extension::UnboxedSums) => Some(Extension::UnboxedSums),
        _ => None,
    };
    if let Some(extension) =
        shapes::find(cx.store, &[ty], None, |ty| needs(ty).is_some()).and_then(needs)
    {
        cx.require(span, Feature::Unboxed(extension));
    }
}

/// The written arguments of a constructor's application.
pub fn written_arguments(store: &Store, ty: Ty) -> Vec<Ty> {
    if let Some((argument, result)) = store.as_function(ty) {
        return vec![argument, result];
    }
    let Some((tycon, args)) = store.as_con_app(ty) else { return Vec::new() };
    let hidden = store.hidden_arguments(store[tycon].kind, args.len());
    args.into_iter().zip(hidden).filter(|(_, is_hidden)| !is_hidden).map(|(arg, _)| arg).collect()
}

/// Reports a class constraint on anything but variables and their applications, in the contexts of
/// `types` or among `preds`.
pub(crate) fn contexts(cx: &mut Cx<'_>, types: &[Ty], preds: &[Ty], span: Span) {
    if !cx.lacks(Extension::FlexibleContexts) {
        return;
    }
    let mut preds = preds.to_vec();
    cx.store.walk(&[types, &preds].concat(), |ty| {
        if let Type::Qualified(pred, _) = cx.store.get(ty) {
            preds.push(pred);
        }
        cx.store.flags(ty).intersects(Flags::POLY)
    });
    while let Some(mut pred) = preds.pop() {
        while let Type::Forall(_, _, rest) | Type::Qualified(_, rest) = cx.store.get(pred) {
            pred = rest;
        }
        let Some((class, parts)) = cx.store.as_class(pred) else {
            continue;
        };
        let is_variable = |&arg: &Ty| {
            matches!(
                cx.store.get(cx.store.spine(arg).0),
                Type::Var(_) | Type::Bound(_) | Type::Meta(_)
            )
        };
        let is_equality = cx
            .store
            .as_equality(pred)
            .is_some_and(|(role, ..)| role == Role::Nominal || cx.rules().coercible_is_equality);
        match cx.store[class].builtin {
            Some(BuiltinClass::Tuple) => preds.extend(parts),
            Some(BuiltinClass::ImplicitParameter) => {}
            _ if is_equality => {}
            _ if written_arguments(cx.store, pred).iter().all(is_variable) => {}
            _ => {
                let shown = if cx.store.loose(pred) == 0 {
                    pred
                } else {
                    types.first().copied().unwrap_or(pred)
                };
                return cx.require(span, Feature::FlexibleContext(shown));
            }
        }
    }
}
