//! Clauses that bind types: `f @a x = …`, and `f a x = …` for a `forall a ->`.

use tyfam_context::Scheme;
use tyfam_context::origin::Why;
use tyfam_context::problem::TermProblem;
use tyfam_core::TermId;
use tyfam_diagnostics::Span;
use tyfam_hir::{Clause, ExprId, ExprKind, TypeVarId};
use tyfam_import::shapes;
use tyfam_solve::Origin;
use tyfam_types::{Store, Ty, Type, Visibility};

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
    let (vars, rho) = open_invisible(cx, &mut frames, scheme.ty, origin, &scheme.scoped, outer);
    let invisible = vars.into_iter().map(|var| Invisible { position: 0, var }).collect();
    let body = clauses::checked(cx, written, rho, invisible, span);
    frames.close(cx, body)
}

/// Binds the variables and assumes the contexts that a type starts with, without looking right of
/// an arrow. Returns the variables that `@` can match, bar the first `outer`, and the type left.
pub(crate) fn open_invisible(
    cx: &mut TermCx<'_>,
    frames: &mut Frames,
    mut ty: Ty,
    origin: Origin,
    scoped: &[(TypeVarId, usize)],
    outer: usize,
) -> (Vec<Ty>, Ty) {
    if !shapes::is_polymorphic(cx.store, ty) {
        return (Vec::new(), ty);
    }
    let mut is_specified = Vec::new();
    let mut rest = ty;
    while let Type::Forall(Visibility::Inferred | Visibility::Specified, _, body)
    | Type::Qualified(_, body) = cx.store.get(rest)
    {
        if let Type::Forall(visibility, ..) = cx.store.get(rest) {
            is_specified.push(visibility == Visibility::Specified);
        }
        rest = body;
    }
    let enclosing = cx.enter();
    let (mut vars, mut givens) = (Vec::new(), Vec::new());
    while shapes::is_polymorphic(cx.store, ty) {
        ty = polymorphism::open_layer(cx, frames, ty, &mut vars, &mut givens);
    }
    polymorphism::bring_into_scope(cx, &vars, scoped);
    let all = cx.vars(&vars).into_iter().zip(is_specified).skip(outer);
    let specified = all.filter_map(|(var, is_specified)| is_specified.then_some(var)).collect();
    frames.assume(cx, enclosing, vars, givens, origin);
    (specified, ty)
}

/// Binds the `a` of `forall a -> t`. Returns it, and `t`.
pub(crate) fn open_required(
    cx: &mut TermCx<'_>,
    frames: &mut Frames,
    ty: Ty,
    span: Span,
) -> (Ty, Ty) {
    let origin = cx.origins.add(span, Why::Expected(ty));
    let outer = cx.enter();
    let (vars, rest) = shapes::open_some(cx.store, ty, cx.level, 1);
    let var = vars[0];
    frames.push(Frame::RequiredLam(var));
    frames.assume(cx, outer, vars, Vec::new(), origin);
    (cx.store.var(var), rest)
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
