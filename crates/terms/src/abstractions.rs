//! Clauses that bind types: `f @a x = …`, and `f a x = …` for a `forall a ->`.

use tyfam_context::Scheme;
use tyfam_context::origin::Why;
use tyfam_context::problem::TermProblem;
use tyfam_core::TermId;
use tyfam_diagnostics::Span;
use tyfam_hir::{Clause, ExprId, ExprKind, TypeVarId};
use tyfam_import::shapes;
use tyfam_solve::Origin;
use tyfam_types::{Store, Ty, TyVar, Type, Visibility};

use crate::frames::{Frame, Frames};
use crate::state::TermCx;
use crate::{clauses, polymorphism, type_arguments};

/// A variable that an `@` binder can match.
pub(crate) struct Invisible {
    /// How many parameters come before it.
    pub position: usize,
    pub var: Ty,
}

/// Whether some clause has an `@` binder.
pub(crate) fn binds_types(clauses: &[Clause]) -> bool {
    clauses.iter().any(|clause| !clause.type_patterns.is_empty())
}

/// Checks an expression of a type that may be polymorphic, if it is a lambda with an `@` binder.
pub(crate) fn lambda(
    cx: &mut TermCx<'_>,
    id: ExprId,
    ty: Ty,
    scoped: &[(TypeVarId, usize)],
) -> Option<TermId> {
    let span = cx.module.exprs[id].span;
    let ExprKind::Lambda(written) = &cx.module.exprs[id].kind else { return None };
    if !binds_types(written) {
        return None;
    }
    let origin = cx.origins.add(span, Why::Expected(ty));
    Some(against(cx, written, &Scheme { ty, scoped: scoped.to_vec(), span }, 0, origin, span))
}

/// Clauses whose `@` binders may match the outermost variables of their type, bar the first `outer`.
pub(crate) fn against(
    cx: &mut TermCx<'_>,
    written: &[Clause],
    scheme: &Scheme,
    outer: usize,
    origin: Origin,
    span: Span,
) -> TermId {
    let mut frames = Frames::default();
    let Opened { vars, rest } = open(cx, &mut frames, scheme.ty, 0, origin);
    polymorphism::bring_into_scope(
        cx,
        &Vec::from_iter(vars.iter().map(|&(var, _)| var)),
        &scheme.scoped,
    );
    let specified =
        vars.into_iter().skip(outer).filter(|&(_, visibility)| visibility == Visibility::Specified);
    let invisible =
        specified.map(|(var, _)| Invisible { position: 0, var: cx.store.var(var) }).collect();
    let body = clauses::checked(cx, written, rest, invisible, span);
    frames.close(cx, body)
}

/// The variables that a type starts with, each with how it is bound, and the type after them.
pub(crate) struct Opened {
    pub vars: Vec<(TyVar, Visibility)>,
    pub rest: Ty,
}

/// Whether [`open`] has anything to do.
pub(crate) fn can_open(store: &Store, ty: Ty, most_required: usize) -> bool {
    shapes::is_polymorphic(store, ty)
        || most_required > 0 && matches!(store.get(ty), Type::Forall(..))
}

/// Binds the variables and assumes the contexts that a type starts with, without looking right of
/// an arrow. They share one scope, so that an equality on one of them leaves outer types touchable.
pub(crate) fn open(
    cx: &mut TermCx<'_>,
    frames: &mut Frames,
    mut ty: Ty,
    mut most_required: usize,
    origin: Origin,
) -> Opened {
    if !can_open(cx.store, ty, most_required) {
        return Opened { vars: Vec::new(), rest: ty };
    }
    let outer = cx.enter();
    let mut vars = Vec::new();
    let mut visibilities = Vec::new();
    let mut givens = Vec::new();
    while can_open(cx.store, ty, most_required) {
        if let Type::Forall(Visibility::Required, ..) = cx.store.get(ty) {
            let (required, rest) = shapes::open_some(cx.store, ty, cx.level, 1);
            frames.push(Frame::RequiredLam(required[0]));
            vars.extend(required);
            visibilities.push(Visibility::Required);
            most_required -= 1;
            ty = rest;
            continue;
        }
        let mut binder = ty;
        ty = polymorphism::open_layer(cx, frames, ty, &mut vars, &mut givens);
        while visibilities.len() < vars.len()
            && let Type::Forall(visibility, _, body) = cx.store.get(binder)
        {
            visibilities.push(visibility);
            binder = body;
        }
    }
    let opened = vars.iter().copied().zip(visibilities).collect();
    frames.assume(cx, outer, vars, givens, origin);
    Opened { vars: opened, rest: ty }
}

/// Matches the `@` binders that a clause has after `position` patterns.
pub(crate) fn match_invisible(
    cx: &mut TermCx<'_>,
    clause: &Clause,
    invisible: &[Invisible],
    position: usize,
) {
    let mut vars = invisible.iter().filter(|it| it.position == position);
    for (_, written) in clause.type_patterns.iter().filter(|(at, _)| *at == position) {
        let bound = vars.next().map(|it| it.var).unwrap_or_else(|| {
            cx.report(written.span, TermProblem::NoForall);
            let kind = cx.meta(Store::TYPE);
            cx.unknown(kind)
        });
        type_arguments::type_pattern(cx, written, bound);
    }
}
