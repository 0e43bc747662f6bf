//! Where polymorphism, contexts and unsaturated names may appear in a type.

use rustc_hash::FxHashSet;
use tyfam_context::problem::{KindProblem, Problem};
use tyfam_context::{Cx, predicates};
use tyfam_diagnostics::Span;
use tyfam_hir::Extension;
use tyfam_import::{Saturated, shapes};
use tyfam_types::{Flags, Ty, Type, Visibility};

use crate::{ambiguity, extensions, termination};

/// What a type stands as.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Position {
    Term,
    Kind,
    /// A synonym's right-hand side, which may be used as any of the others.
    Synonym,
    Predicate,
    /// A pattern of an instance, or anything else that even `ImpredicativeTypes` keeps monomorphic.
    Argument,
}

/// Checks the type that a signature gives a term.
pub fn signature(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if cx.attempt(|cx| term_type(cx, ty, span)).is_some() {
        custom_error_in(cx, ty, span);
        ambiguity::unambiguous(cx, ty, span);
    }
}

/// Checks the type that inference gave a binding, unless its definition has an error.
pub fn inferred(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    if !cx.log.has_failed(cx.origins.item()) {
        let ty = cx.store.zonk(ty);
        if cx.store.flags(ty).intersects(Flags::CALL)
            && let Ok(normal) = cx.solver.normalise(cx.store, ty)
        {
            custom_error_in(cx, normal.ty, span);
        }
        visible_forall(cx, ty, span);
        extensions::rank_one(cx, ty, span);
        extensions::unboxed(cx, ty, span);
        extensions::contexts(cx, &[ty], &[], span);
        ambiguity::unambiguous(cx, ty, span);
    }
}

/// Reports a required type argument that inference has brought into a module without the extension.
fn visible_forall(cx: &mut Cx<'_>, mut ty: Ty, span: Span) {
    if !cx.rules().types_in_terms || !cx.lacks(Extension::RequiredTypeArguments) {
        return;
    }
    while shapes::has_polytype(cx.store, ty) {
        ty = match (cx.store.get(ty), cx.store.as_function(ty)) {
            (Type::Forall(Visibility::Required, ..), _) => {
                return cx.report(span, KindProblem::VisibleForallInTerm(ty));
            }
            (Type::Forall(..), _) => shapes::open_some(cx.store, ty, cx.level, 1).1,
            (Type::Qualified(_, rest), _) | (_, Some((_, rest))) => rest,
            _ => return,
        };
    }
}

/// Checks the form of a term's type.
pub fn term_type(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    check(cx, ty, Position::Term, span);
}

/// Checks a kind.
pub fn kind(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    let is_linear = |ty| {
        cx.store
            .as_fun(ty)
            .is_some_and(|it| cx.store.resolve(it.multiplicity) != tyfam_types::Store::MANY)
    };
    if cx.env.has_linear
        && let Some(function) = shapes::find(cx.store, &[ty], None, is_linear)
    {
        return cx.report(span, KindProblem::LinearKind(function));
    }
    check(cx, ty, Position::Kind, span);
}

/// Checks the calls in a kind that is written after `::`. A standalone kind signature is exempt.
pub(crate) fn annotation(cx: &mut Cx<'_>, kind: Ty, span: Span) {
    if cx.store.flags(kind).intersects(Flags::CALL) {
        custom_error_in(cx, kind, span);
        if shapes::is_polymorphic(cx.store, kind) {
            ambiguity::unambiguous(cx, kind, span);
        }
    }
}

/// Checks the kind of something declared, which may require equalities of its arguments.
pub fn declared_kind(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    let ty =
        if cx.rules().equalities_in_kinds { shapes::without_equalities(cx.store, ty) } else { ty };
    kind(cx, ty, span);
}

/// Checks a synonym's right-hand side.
pub fn synonym(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    check(cx, ty, Position::Synonym, span);
}

/// Checks a type that must have no `forall` and no context.
pub fn monotype(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    check(cx, ty, Position::Argument, span);
}

pub fn check(cx: &mut Cx<'_>, root: Ty, place: Position, span: Span) {
    if cx.module.language.liberal_type_synonyms {
        let head = |ty| cx.store.as_con_app(ty).filter(|(c, _)| cx.env.stand_ins.0.contains_key(c));
        if let Some((tycon, args)) =
            shapes::find(cx.store, &[root], None, |ty| head(ty).is_some()).and_then(head)
            && !matches!(cx.env.stand_ins.0[&tycon], Saturated::Synonym { rhs: None, .. })
        {
            return cx.report(span, KindProblem::Unsaturated(tycon, args.len()));
        }
    }
    extensions::unboxed(cx, root, span);
    match place {
        Position::Term | Position::Kind => {
            extensions::rank_one(cx, root, span);
            extensions::contexts(cx, &[root], &[], span);
        }
        Position::Synonym => {
            extensions::rank_zero(cx, root, span);
            if cx.store.kind_of(root) == Some(tyfam_types::Store::CONSTRAINT) {
                return check(cx, root, Position::Predicate, span);
            }
            extensions::contexts(cx, &[root], &[], span);
        }
        Position::Predicate => extensions::contexts(cx, &[], &[root], span),
        Position::Argument => {}
    }
    if place == Position::Term && shapes::is_rank_one(cx.store, root) {
        return;
    }
    let before = cx.log.failures();
    let mut stack = vec![(root, place)];
    let mut seen = FxHashSet::default();
    while cx.log.failures() == before
        && let Some((ty, place)) = stack.pop()
    {
        if shapes::has_polytype(cx.store, ty) && seen.insert((ty, place)) {
            step(cx, ty, place, span, &mut stack);
        }
    }
}

fn step(cx: &mut Cx<'_>, ty: Ty, place: Position, span: Span, stack: &mut Vec<(Ty, Position)>) {
    match (cx.store.get(ty), place) {
        (Type::Forall(..) | Type::Qualified(..), Position::Argument) => {
            cx.report(span, KindProblem::Polytype(ty))
        }
        (Type::Forall(Visibility::Required, ..), Position::Predicate) => {
            cx.report(span, KindProblem::VisibleForallInPredicate(ty))
        }
        (Type::Forall(..) | Type::Qualified(..), Position::Predicate) => {
            quantified(cx, ty, span, stack)
        }
        (Type::Forall(Visibility::Required, ..), Position::Term)
            if !cx.module.language.has(Extension::RequiredTypeArguments) =>
        {
            cx.report(span, KindProblem::VisibleForallInTerm(ty));
        }
        (Type::Forall(..), Position::Kind) if !cx.module.language.poly_kinds => {
            cx.report(span, KindProblem::PolymorphicKind(ty));
        }
        (Type::Forall(..), _) => {
            let count = shapes::invisible_count(cx.store, ty).max(1);
            stack.push((shapes::open_some(cx.store, ty, cx.level, count).1, place));
        }
        (Type::Qualified(pred, _), Position::Kind) => {
            let is_equality =
                cx.store.as_equality(pred).is_some() && cx.rules().equalities_in_kinds;
            cx.report(
                span,
                if is_equality {
                    KindProblem::EqualityInKind(pred)
                } else {
                    KindProblem::ContextInKind(pred)
                },
            );
        }
        (Type::Qualified(pred, body), _) => {
            stack.extend([(pred, Position::Predicate), (body, place)])
        }
        _ => match cx.store.as_function(ty) {
            Some((argument, result)) => stack.extend([(argument, place), (result, place)]),
            None => {
                let is_free = cx.module.language.impredicative_types && place != Position::Argument;
                let inner = match place {
                    _ if !is_free => Position::Argument,
                    Position::Predicate => Position::Term,
                    other => other,
                };
                stack.extend(cx.store.children(ty).iter().map(|&part| (part, inner)));
            }
        },
    }
}

fn quantified(cx: &mut Cx<'_>, pred: Ty, span: Span, stack: &mut Vec<(Ty, Position)>) {
    if !cx.module.language.quantified_constraints {
        return cx.report(span, KindProblem::QuantifiedConstraint(pred));
    }
    let (_, body) = shapes::open_invisible(cx.store, pred, cx.level);
    let (_, context, head) = shapes::open_sigma(cx.store, body, cx.level);
    stack.extend(context.iter().chain([&head]).map(|&part| (part, Position::Predicate)));
    termination::quantified_constraint(cx, &context, head, span);
}

/// Reports a `TypeError` in a term's type, unless it is under a family, which may discard it.
fn custom_error_in(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    let store = &*cx.store;
    let mut message = None;
    store.walk(&[ty], |ty| {
        let is_call = matches!(store.get(ty), Type::Call(..));
        if is_call && message.is_none() {
            message = predicates::message_of(store, ty);
        }
        !is_call && store.flags(ty).intersects(Flags::CALL)
    });
    if let Some(message) = message {
        cx.report(span, Problem::Custom(message));
    }
}
