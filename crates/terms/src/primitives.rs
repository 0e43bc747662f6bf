//! The rules for uses of primitive operations.

use tyfam_context::problem::{Holder, TermProblem};
use tyfam_context::{Cx, Outline, imported};
use tyfam_diagnostics::Span;
use tyfam_hir::{Constructor, DefSort, ExprId, ExprKind, Known, Variable};
use tyfam_import::{Reach, shapes};
use tyfam_solve::Demand;
use tyfam_types::{Ty, TyConSort, Type};

/// How many arguments a head takes if it has no code of its own, as a primitive or a constructor has
/// none. A use with fewer stands for a lambda.
pub(crate) fn arity(cx: &Cx<'_>, head: ExprId, mut ty: Ty) -> usize {
    match cx.module.exprs[head].kind {
        ExprKind::Con(Constructor::Def(def)) => {
            cx.env.constructors.get(&def).map_or(0, |&con| cx.store[con].fields as usize)
        }
        ExprKind::Var(Variable::Global(def))
            if cx.defs.names().is_primitive(def.0)
                || matches!(
                    cx.defs.as_known(def),
                    Some(Known::OneShot | Known::UnsafeCoerceUnlifted)
                ) =>
        {
            while let Type::Forall(_, _, body) | Type::Qualified(_, body) = cx.store.get(ty) {
                ty = body;
            }
            shapes::split_parameters(cx.store, ty, usize::MAX).0.len()
        }
        _ => 0,
    }
}

/// Whether a head is one of the operations that GHC itself supplies.
pub(crate) fn is_operation(cx: &Cx<'_>, head: ExprId) -> bool {
    let ExprKind::Var(Variable::Global(def)) = cx.module.exprs[head].kind else { return false };
    cx.defs.names().is_primitive(def.0) && cx.name(def).ends_with('#')
}

/// Requires a fixed representation of each value that a primitive gets back from a callback.
pub(crate) fn require_fixed_results(cx: &mut Cx<'_>, parameter: Ty, span: Span) {
    let mut pending = vec![(parameter, true)];
    while let Some((ty, is_received)) = pending.pop() {
        // A variable of the primitive's own type is no callback, whatever it comes to stand for.
        let is_unknown = matches!(cx.store.get(ty), Type::Meta(_));
        let function = if is_unknown { None } else { cx.store.as_function(ty) };
        match function {
            Some((argument, result)) => {
                pending.extend([(argument, !is_received), (result, is_received)])
            }
            None if is_received && ty != parameter => cx.require_fixed(ty, span, Holder::Argument),
            None => {}
        }
    }
}

/// `tagToEnum#` must know, where it is used, which constructors it chooses among.
pub(crate) fn require_enumeration(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    let ty = cx.solver.normalise(cx.store, ty).map_or(ty, |normal| normal.ty);
    let constructors = match cx.store.as_con_app(ty) {
        Some((family, args)) if cx.store[family].sort == TyConSort::DataFamily => {
            let outline = Outline::of(cx.store, ty);
            let instances = imported::data_instances(
                cx,
                family,
                &outline,
                &args,
                (Demand::Matching, Reach::Opened),
            );
            instances
                .first()
                .map(|it| imported::constructors(cx, &it.constructors))
                .unwrap_or_default()
        }
        Some((tycon, _)) => imported::constructors_of(cx, tycon),
        None => Vec::new(),
    };
    let is_constant = |&con| {
        let is_term = cx
            .env
            .constructor_info
            .get(&con)
            .is_none_or(|it| cx.defs[it.def].sort == DefSort::Constructor);
        is_term && cx.store[con].fields + cx.store[con].context == 0
    };
    if constructors.is_empty() || !constructors.iter().all(is_constant) {
        cx.report(span, TermProblem::NotEnumeration(ty));
    }
}
