//! Types that bind their own variables: signatures, instance heads and constructors.

use tyfam_context::origin::Why;
use tyfam_context::{Cx, Scheme, Telescope, residual, unsolved};
use tyfam_diagnostics::Span;
use tyfam_hir::{Signature, TypeBinder, TypeVarId};
use tyfam_import::shapes;
use tyfam_solve::Constraints;
use tyfam_types::{Level, MetaSort, Store, Ty, Visibility};

use crate::{binders, check, validity};

/// What to do with kind equalities that cannot be solved yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unsolved {
    /// Nothing more will be learnt: they are errors.
    Report,
    /// The enclosing term may yet solve them.
    Defer,
}

impl Unsolved {
    /// The choice for a signature at the current level.
    pub fn here(cx: &Cx<'_>) -> Unsolved {
        if cx.level == Level::TOP { Unsolved::Report } else { Unsolved::Defer }
    }
}

/// Binds variables, checks the types that `body` returns under them, and generalises their kinds.
pub fn generalised(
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
        unsolved::report(cx, std::mem::take(&mut left))?;
    }
    keep_monomorphic(cx, &left);

    let mut written = binders::sorted(cx, &implicit_vars);
    written.extend(&explicit_vars);
    let mut roots = cx.vars(&written);
    roots.extend(&types);
    let inferred = binders::generalise(cx, &roots);
    for &var in &inferred {
        let kind = cx.store[var].kind;
        binders::check_independent(cx, kind, &written, span);
    }
    binders::check_order(cx, &written, span);

    let mut telescope = Telescope::default();
    telescope.extend(&inferred, Visibility::Inferred);
    telescope.extend(&written, Visibility::Specified);
    let braced = telescope.visibilities.iter_mut().rev().zip(explicit.iter().rev());
    for (visibility, _) in braced.filter(|(_, binder)| binder.inferred) {
        *visibility = Visibility::Inferred;
    }
    telescope.name(
        cx.store,
        &cx.names.types,
        implicit.iter().copied().chain(explicit.iter().map(|binder| binder.var)),
    );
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
pub fn open(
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
pub fn scheme(cx: &mut Cx<'_>, signature: &Signature, unsolved: Unsolved) -> Option<Scheme> {
    let (telescope, body) = open(cx, signature, Store::TYPE, unsolved)?;
    let ty = telescope.close(cx.store, body);
    Some(Scheme { ty, scoped: telescope.scoped, span: signature.span })
}

/// Like [`scheme`], for a value of any representation.
pub fn open_scheme(cx: &mut Cx<'_>, signature: &Signature, unsolved: Unsolved) -> Option<Scheme> {
    let binders = (&signature.implicit[..], &signature.explicit[..]);
    let is_closed = signature.implicit.is_empty() && signature.explicit.is_empty();
    let body = |cx: &mut Cx<'_>| {
        let kind = cx.open_kind();
        vec![if is_closed {
            check(cx, signature.body, kind)
        } else {
            crate::application::check_body(cx, signature.body, kind)
        }]
    };
    let (telescope, types) = generalised(cx, binders, unsolved, signature.span, body)?;
    if cx.env.has_unlifted
        && let Some(kind) = cx.store.kind_of(types[0])
        && let Some(var) = shapes::rigid_vars(cx.store, &[kind])
            .into_iter()
            .rfind(|it| telescope.vars.contains(it))
    {
        cx.report(signature.span, tyfam_context::problem::KindProblem::EscapingKind(kind, var));
        return None;
    }
    Some(Scheme {
        ty: telescope.close(cx.store, types[0]),
        scoped: telescope.scoped,
        span: signature.span,
    })
}

/// The type that a signature gives a term.
pub fn of_term(cx: &mut Cx<'_>, signature: &Signature) -> Option<Scheme> {
    let unsolved = Unsolved::here(cx);
    let scheme = open_scheme(cx, signature, unsolved)?;
    cx.attempt(|cx| validity::signature(cx, scheme.ty, signature.span))?;
    Some(scheme)
}

/// A type in a term, whose free variables stand for whatever unification finds: a pattern's
/// signature, or a type argument.
pub fn in_term(cx: &mut Cx<'_>, implicit: &[TypeVarId], body: tyfam_hir::TypeId, kind: Ty) -> Ty {
    binders::flexible(cx, &binders::plain(implicit), MetaSort::Monotype);
    let span = cx.module.types[body].span;
    settled_in_term(cx, span, |cx| check(cx, body, kind))
}

/// The type that `check` finds in a term, with its kinds solved as far as they can be yet.
pub fn settled_in_term(cx: &mut Cx<'_>, span: Span, check: impl FnOnce(&mut Cx<'_>) -> Ty) -> Ty {
    let outer = std::mem::take(&mut cx.wanted);
    let ty = check(cx);
    cx.simplify();
    let left = std::mem::replace(&mut cx.wanted, outer);
    cx.wanted.append(left);
    let ty = cx.store.zonk(ty);

    crate::extensions::rank_zero(cx, ty, span);
    validity::term_type(cx, ty, span);
    ty
}
