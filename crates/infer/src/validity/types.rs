//! Where polymorphism, contexts and unsaturated names may appear in a type.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::Known;
use tyfam_types::{Flags, Store, Ty, TyCon, Type, Visibility};

use super::{ambiguity, instances};
use crate::context::Cx;
use crate::env::Saturated;
use crate::{codes, report, shapes};

/// What a type stands as.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Term,
    Kind,
    /// A synonym's right-hand side, which may be used as any of the others.
    Synonym,
    Predicate,
    /// An argument of a constructor or a family.
    Argument,
}

/// Checks the type that a signature gives a term.
pub(crate) fn signature(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if !cx.module.trusted && cx.attempt(|cx| term_type(cx, ty, span)).is_some() {
        report::custom_error_in(cx, ty, span);
        ambiguity::unambiguous(cx, ty, span);
    }
}

/// Checks the type that inference gave a binding, unless its definition has an error.
pub(crate) fn inferred(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if !cx.log.has_failed(cx.origins.item()) {
        let ty = cx.store.zonk(ty);
        if cx.store.flags(ty).intersects(Flags::CALL)
            && cx.defs.known(Known::TypeError).is_some()
            && let Ok(normal) = cx.solver.normalise(cx.store, ty)
        {
            report::custom_error_in(cx, normal.ty, span);
        }
        ambiguity::unambiguous(cx, ty, span);
    }
}

/// Checks the form of a term's type.
pub(crate) fn term_type(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    check(cx, ty, Place::Term, span);
}

/// Checks a kind.
pub(crate) fn kind(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    check(cx, ty, Place::Kind, span);
}

/// Checks a synonym's right-hand side.
pub(crate) fn synonym(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    check(cx, ty, Place::Synonym, span);
}

/// Checks a type that must have no `forall` and no context.
pub(crate) fn monotype(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    check(cx, ty, Place::Argument, span);
}

pub(super) fn check(cx: &mut Cx<'_>, root: Ty, place: Place, span: Span) {
    if cx.module.trusted {
        return;
    }
    if cx.module.language.liberal_type_synonyms {
        let head = |ty| cx.store.as_con_app(ty).filter(|(c, _)| cx.env.stand_ins.contains_key(c));
        if let Some((tycon, args)) =
            shapes::find(cx.store, &[root], None, |ty| head(ty).is_some()).and_then(head)
            && !matches!(cx.env.stand_ins[&tycon], Saturated::Synonym { rhs: None, .. })
        {
            return unsaturated(cx, tycon, args.len(), span);
        }
    }
    if place == Place::Term && shapes::is_rank_one(cx.store, root) {
        return;
    }
    let before = cx.log.failures();
    let (mut stack, mut seen) = (vec![(root, place)], FxHashSet::default());
    while let Some((ty, place)) = stack.pop().filter(|_| cx.log.failures() == before) {
        if shapes::has_polytype(cx.store, ty) && seen.insert((ty, place)) {
            step(cx, ty, place, span, &mut stack);
        }
    }
}

fn step(cx: &mut Cx<'_>, ty: Ty, place: Place, span: Span, stack: &mut Vec<(Ty, Place)>) {
    match (cx.store.get(ty), place) {
        (Type::Forall(..) | Type::Qualified(..), Place::Argument) => polytype(cx, ty, span),
        (Type::Forall(..) | Type::Qualified(..), Place::Predicate) => {
            quantified(cx, ty, span, stack)
        }
        (Type::Forall(Visibility::Required, ..), Place::Term) => {
            let message = format!(
                "`forall ... ->` is only for kinds, but `{}` is a term's type",
                cx.show(ty)
            );
            cx.error(codes::POLYTYPE, span, message);
        }
        (Type::Forall(..), Place::Kind) if !cx.module.language.poly_kinds => {
            let message = format!("the kind `{}` is polymorphic", cx.show(ty));
            cx.advise(codes::POLYTYPE, span, message, "turn on `PolyKinds`");
        }
        (Type::Forall(..), _) => {
            let count = shapes::invisible_count(cx.store, ty).max(1);
            stack.push((shapes::open_some(cx.store, ty, cx.level, count).1, place));
        }
        (Type::Qualified(pred, _), Place::Kind) => {
            let shown = cx.show(pred);
            cx.report(if cx.store.as_equality(pred).is_some() {
                let message = format!("the equality `{shown}` as a context in a kind");
                Diagnostic::unsupported(codes::KIND_EQUALITY, span, message)
            } else {
                Diagnostic::error(
                    codes::POLYTYPE,
                    span,
                    format!("a kind cannot have the context `{shown}`"),
                )
            });
        }
        (Type::Qualified(pred, body), _) => stack.extend([(pred, Place::Predicate), (body, place)]),
        _ => match cx.store.as_function(ty) {
            Some((argument, result)) => stack.extend([(argument, place), (result, place)]),
            None => stack.extend(cx.store.children(ty).iter().map(|&part| (part, Place::Argument))),
        },
    }
}

fn quantified(cx: &mut Cx<'_>, pred: Ty, span: Span, stack: &mut Vec<(Ty, Place)>) {
    if !cx.module.language.quantified_constraints {
        let message = format!("the constraint `{}` is quantified", cx.show(pred));
        return cx.advise(codes::POLYTYPE, span, message, "turn on `QuantifiedConstraints`");
    }
    let (_, body) = shapes::open(cx.store, pred, cx.level);
    let (_, context, head) = shapes::open_sigma(cx.store, body, cx.level);
    stack.extend(context.iter().chain([&head]).map(|&part| (part, Place::Predicate)));
    instances::quantified_constraint(cx, &context, head, span);
}

/// Reports a polymorphic type where only a monomorphic one may be.
pub(crate) fn polytype(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if !cx.module.trusted {
        let message = format!("the polymorphic type `{}` cannot be used here", cx.show(ty));
        let error = Diagnostic::error(codes::POLYTYPE, span, message)
            .with_note("a type's argument, and a family's result, have no `forall` or context")
            .with_hint("wrap it in a `newtype`");
        cx.report(error);
    }
}

/// How many of a constructor's first `count` arguments are written.
pub(crate) fn visible_count(store: &Store, tycon: TyCon, count: usize) -> usize {
    store.hidden_arguments(store[tycon].kind, count).into_iter().filter(|hidden| !hidden).count()
}

/// Reports a synonym or a family with too few arguments.
pub(crate) fn unsaturated(cx: &mut Cx<'_>, stand_in: TyCon, given: usize, span: Span) {
    let (what, arity) = match cx.env.stand_ins[&stand_in] {
        Saturated::Family(family) => ("family", cx.store[family].arity as usize),
        Saturated::Synonym { arity, .. } => ("synonym", arity),
    };
    let name = &cx.store[cx.store[stand_in].name];
    let [arity, given] = [arity, given].map(|count| visible_count(cx.store, stand_in, count));
    let plural = if arity == 1 { "" } else { "s" };
    let message =
        format!("the type {what} `{name}` needs {arity} argument{plural}, but has {given}");
    cx.advise(
        codes::UNSATURATED,
        span,
        message,
        "give it all its arguments, or wrap it in a `newtype`",
    );
}
