//! Instances taken from a type with the same representation, by checked casts.

use tyfam_context::origin::Why;
use tyfam_context::problem::Obstacle;
use tyfam_context::{Cx, Global};
use tyfam_core::{Term, TermId};
use tyfam_declare::axioms::{Termination, add_equation};
use tyfam_declare::heads::InstanceHead;
use tyfam_declare::instances::associated_arguments;
use tyfam_hir::DefId;
use tyfam_import::{TypeEntity, shapes};
use tyfam_solve::Wanted;
use tyfam_terms::frames::{Frame, Frames};
use tyfam_terms::methods::Inside;
use tyfam_terms::{TermCx, build};
use tyfam_types::{Ty, Type, Visibility};

use crate::subject::refuse;

fn with_last(args: &[Ty], last: Ty) -> Vec<Ty> {
    args[..args.len().saturating_sub(1)].iter().copied().chain([last]).collect()
}

/// Wants the other type's method to have the representation of `wanted`, without assuming the method's
/// own context. GHC infers the context of a derived instance from that.
pub(crate) fn want_coercible(
    cx: &mut TermCx<'_>,
    inside: &Inside,
    via: Ty,
    def: DefId,
    wanted: Ty,
) {
    let Some(&general) = cx.env.values.get(&Global::Value(def)) else { return };
    let ty = shapes::apply(cx.store, general, &with_last(&inside.args, via));
    if let Type::Qualified(_, ty) = cx.store.get(ty)
        && shapes::is_polymorphic(cx.store, ty)
    {
        let origin = cx.origins.add(inside.span, Why::CoercedMethod(def));
        let hole = cx.store.fresh_co_hole();
        cx.wanted.simple.push(Wanted::coercible(ty, wanted, hole, origin));
    }
}

/// The other type's method, cast to `wanted`. Its own variables and context are passed along.
pub(crate) fn method(
    cx: &mut TermCx<'_>,
    inside: &Inside,
    via: Ty,
    def: DefId,
    mut wanted: Ty,
) -> TermId {
    let args = with_last(&inside.args, via);
    let span = inside.span;
    let Some((term, ty)) = build::entity(cx, def) else { return build::unknown(cx).0 };
    let mut term = build::type_application(cx, term, &args);
    let mut ty = shapes::apply(cx.store, ty, &args);
    // Wanted outside the method's own context, whose equalities would keep it from being inferred.
    if let Type::Qualified(class, rest) = cx.store.get(ty) {
        let evidence = cx.want(class, span, Why::Deriving);
        term = build::node(cx, Term::EvApp(term, evidence));
        ty = rest;
    }
    let mut frames = Frames::default();
    let mut vars = Vec::new();
    let mut givens = Vec::new();
    let outer = cx.enter();
    let origin = cx.origins.add(span, Why::CoercedMethod(def));
    loop {
        while let Type::Qualified(pred, rest) = cx.store.get(wanted) {
            let given = cx.store.fresh_ev_var(pred);
            givens.push(given);
            frames.push(Frame::EvLam(given));
            wanted = rest;
        }
        while let Type::Qualified(pred, rest) = cx.store.get(ty) {
            let evidence = cx.want(pred, span, Why::Deriving);
            term = build::node(cx, Term::EvApp(term, evidence));
            ty = rest;
        }
        let is_required = matches!(cx.store.get(wanted), Type::Forall(Visibility::Required, ..));
        let count = if is_required { 1 } else { shapes::invisible_count(cx.store, wanted) };
        let (more, rest) = shapes::open_some(cx.store, wanted, cx.level, count);
        if more.is_empty() {
            break;
        }
        let types = cx.vars(&more);
        term = build::type_application(cx, term, &types);
        ty = shapes::apply(cx.store, ty, &types);
        wanted = rest;
        vars.extend(&more);
        frames.push(if is_required { Frame::RequiredLam(more[0]) } else { Frame::TyLam(more) });
    }
    let hole = cx.store.fresh_co_hole();
    frames.assume(cx, outer, vars, givens, origin);
    cx.wanted.simple.push(Wanted::coercible(ty, wanted, hole, origin));
    let co = cx.store.co_hole(hole);
    let term = build::cast(cx, term, co);
    frames.close(cx, term)
}

/// Each associated type is that of the other type.
pub(crate) fn associated_types(cx: &mut Cx<'_>, head: &InstanceHead, via: Ty) -> Option<()> {
    let last = head.args.len().checked_sub(1);
    for def in cx.env.classes.get(&head.class)?.families.clone() {
        let Some(&TypeEntity::Family(family, _)) = cx.env.types.get(&def) else {
            return refuse(cx, head, Obstacle::AssociatedData);
        };
        let patterns = associated_arguments(cx, def, &head.args)?;
        let positions = &cx.env.associated.get(&def)?.class_positions;
        let index = positions.iter().position(|&position| position.is_some() && position == last);
        let Some(index) = index else { return refuse(cx, head, Obstacle::AssociatedWithoutLast) };
        let mut kind = cx.store[family].kind;
        for _ in 0..index {
            kind = *cx.store.children(kind).last()?;
        }
        if matches!(cx.store.get(kind), Type::Forall(..)) {
            return refuse(cx, head, Obstacle::AssociatedKind);
        }
        let args = patterns.iter().enumerate().map(|(i, &arg)| if i == index { via } else { arg });
        let rhs = cx.store.call(family, &args.collect::<Vec<_>>());
        add_equation(cx, family, patterns, rhs, head.span, Termination::Checked);
    }
    Some(())
}
