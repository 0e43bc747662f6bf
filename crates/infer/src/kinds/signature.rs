//! Types that bind their own variables: signatures, instance heads and constructors.

use tyfam_diagnostics::Span;
use tyfam_hir::{Signature, TypeBinder, TypeVarId};
use tyfam_solve::Constraints;
use tyfam_types::{Level, MetaSort, Store, Ty, TyVar, Visibility};

use super::{binders, check};
use crate::context::Cx;
use crate::env::Scheme;
use crate::origin::Why;
use crate::report;
use crate::residual;
use crate::shapes;
use crate::validity;

/// The variables that a type is generalised over, in order.
#[derive(Clone, Default)]
pub(crate) struct Telescope {
    pub vars: Vec<TyVar>,
    pub visibilities: Vec<Visibility>,
    pub scoped: Vec<(TypeVarId, usize)>,
}

impl Telescope {
    /// `forall vars. body`.
    pub(crate) fn close(&self, store: &mut Store, body: Ty) -> Ty {
        let body = store.zonk(body);
        store.forall(&self.vars, |i| self.visibilities[i], body)
    }

    /// Adds variables at the end.
    pub(crate) fn extend(&mut self, vars: &[TyVar], visibility: Visibility) {
        self.vars.extend(vars);
        self.visibilities.resize(self.vars.len(), visibility);
    }

    /// Notes the positions of those source variables that stand for one of these.
    pub(crate) fn name(&mut self, cx: &Cx<'_>, ids: impl IntoIterator<Item = TypeVarId>) {
        // They mostly come in order, so each search starts where the last ended.
        let (count, mut start) = (self.vars.len(), 0);
        for id in ids {
            let var = cx.names.types.get(id).and_then(|&ty| shapes::as_var(cx.store, ty));
            if let Some(position) =
                (start..count).chain(0..start).find(|&i| Some(self.vars[i]) == var)
            {
                self.scoped.push((id, position));
                start = position;
            }
        }
    }
}

/// What to do with kind equalities that cannot be solved yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unsolved {
    /// Nothing more will be learnt: they are errors.
    Report,
    /// The enclosing term may yet solve them.
    Defer,
}

impl Unsolved {
    /// The choice for a signature at the current level.
    pub(crate) fn here(cx: &Cx<'_>) -> Unsolved {
        if cx.level == Level::TOP { Unsolved::Report } else { Unsolved::Defer }
    }
}

/// Binds variables, checks the types that `body` returns under them, and generalises their kinds.
pub(crate) fn generalised(
    cx: &mut Cx<'_>,
    (implicit, explicit): (&[TypeVarId], &[TypeBinder]),
    unsolved: Unsolved,
    span: Span,
    body: impl FnOnce(&mut Cx<'_>) -> Vec<Ty>,
) -> Option<(Telescope, Vec<Ty>)> {
    let before = cx.log.failures();
    let outer = cx.enter();
    let implicit_vars = binders::rigid(cx, &binders::plain(implicit));
    let explicit_vars = binders::rigid(cx, explicit);
    let types = body(cx);
    cx.simplify();
    let mut left = cx.leave(outer);
    if cx.log.failures() > before {
        return None;
    }
    if unsolved == Unsolved::Report || residual::is_insoluble(&left) {
        report::unsolved(cx, std::mem::take(&mut left))?;
    }
    keep_monomorphic(cx, &left);

    let mut written = binders::sorted(cx, &implicit_vars);
    written.extend(&explicit_vars);
    let mut roots = cx.vars(&written);
    roots.extend(&types);
    let inferred = binders::generalise(cx, &roots);
    for &var in &inferred {
        binders::check_independent(cx, cx.store[var].kind, &written, span);
    }
    binders::check_order(cx, &written, span);

    let mut telescope = Telescope::default();
    telescope.extend(&inferred, Visibility::Inferred);
    telescope.extend(&written, Visibility::Specified);
    let braced = telescope.visibilities.iter_mut().rev().zip(explicit.iter().rev());
    for (visibility, _) in braced.filter(|(_, binder)| binder.inferred) {
        *visibility = Visibility::Inferred;
    }
    telescope.name(cx, implicit.iter().copied().chain(explicit.iter().map(|binder| binder.var)));
    if !left.is_empty() {
        let origin = cx.origins.add(span, Why::Binders);
        cx.imply(telescope.vars.clone(), &[], left, origin);
    }
    let types = types.into_iter().map(|ty| cx.store.zonk(ty)).collect();
    (cx.log.failures() == before).then_some((telescope, types))
}

/// A variable that an unsolved constraint mentions may yet be determined.
fn keep_monomorphic(cx: &mut Cx<'_>, left: &Constraints) {
    let types = residual::types(left);
    for meta in shapes::metas(cx.store, &types) {
        cx.store[meta].level = cx.store[meta].level.min(cx.level);
    }
}

/// A signature's variables, and its body, which has kind `kind`.
pub(crate) fn open(
    cx: &mut Cx<'_>,
    signature: &Signature,
    kind: Ty,
    unsolved: Unsolved,
) -> Option<(Telescope, Ty)> {
    let binders = (&signature.implicit[..], &signature.explicit[..]);
    let body = |cx: &mut Cx<'_>| vec![check(cx, signature.body, kind)];
    let (telescope, types) = generalised(cx, binders, unsolved, signature.span, body)?;
    Some((telescope, types[0]))
}

/// A signature's type, not yet checked for validity.
pub(crate) fn scheme(cx: &mut Cx<'_>, signature: &Signature, unsolved: Unsolved) -> Option<Scheme> {
    let (telescope, body) = open(cx, signature, Store::TYPE, unsolved)?;
    let ty = telescope.close(cx.store, body);
    Some(Scheme { ty, scoped: telescope.scoped, span: signature.span })
}

/// The type that a signature gives a term.
pub(crate) fn of_term(cx: &mut Cx<'_>, signature: &Signature) -> Option<Scheme> {
    let scheme = scheme(cx, signature, Unsolved::here(cx))?;
    cx.attempt(|cx| validity::signature(cx, scheme.ty, signature.span))?;
    Some(scheme)
}

/// A type in a term, whose free variables stand for whatever unification finds: a pattern's
/// signature, or a type argument.
pub(crate) fn in_term(
    cx: &mut Cx<'_>,
    implicit: &[TypeVarId],
    body: tyfam_hir::TypeId,
    kind: Ty,
) -> Ty {
    binders::flexible(cx, &binders::plain(implicit), MetaSort::Monotype);
    let outer = std::mem::take(&mut cx.wanted);
    let ty = check(cx, body, kind);
    cx.simplify();
    let left = std::mem::replace(&mut cx.wanted, outer);
    cx.wanted.append(left);
    let ty = cx.store.zonk(ty);
    validity::term_type(cx, ty, cx.module.types[body].span);
    ty
}
