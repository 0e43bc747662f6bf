//! Instantiation, skolemisation and subsumption.

use tyfam_core::{Term, TermId};
use tyfam_diagnostics::Span;
use tyfam_hir::TypeVarId;
use tyfam_solve::Origin;
use tyfam_types::{Co, MetaDecl, MetaSort, Store, Ty, TyVar, Type, Visibility, deep};

use super::build;
use super::frames::{Frame, Frames};
use crate::context::Cx;
use crate::origin::{Site, Why};
use crate::{report, shapes};

/// Each definition can double the graph of a type, so copying large ones takes fuel.
const FUEL_PER_COPIED_NODE: u64 = 32;
/// How many nodes one instantiation may build for nothing.
const FREE_NODES: usize = 1000;

/// Replaces leading `forall`s by unification variables, while `takes` accepts their visibility.
pub(super) fn open_flexibly(
    cx: &mut Cx<'_>,
    ty: Ty,
    sort: MetaSort,
    mut takes: impl FnMut(Visibility) -> bool,
) -> (tyfam_types::Args, Ty) {
    let level = cx.level;
    shapes::open_with(cx.store, ty, |store, node, visibility, kind| {
        takes(visibility).then(|| {
            let name = store.binder_name(node);
            let meta = store.declare_meta(MetaDecl { name, kind, level, sort, value: None });
            store.intern(Type::Meta(meta))
        })
    })
}

/// Whether the current top-level declaration may instantiate nothing more.
pub(super) fn has_outgrown_fuel(cx: &Cx<'_>) -> bool {
    cx.names.copied > cx.solver.options().fuel / FUEL_PER_COPIED_NODE
}

/// Supplies every leading type and evidence argument.
pub(crate) fn instantiate(
    cx: &mut Cx<'_>,
    term: TermId,
    ty: Ty,
    span: Span,
    why: Why,
) -> (TermId, Ty) {
    instantiate_while(cx, (term, ty), span, why, |visibility| visibility != Visibility::Required)
}

/// Supplies leading evidence arguments, and the type arguments that `takes` accepts.
pub(super) fn instantiate_while(
    cx: &mut Cx<'_>,
    (mut term, mut ty): (TermId, Ty),
    span: Span,
    why: Why,
    takes: impl Fn(Visibility) -> bool,
) -> (TermId, Ty) {
    loop {
        match cx.store.get(ty) {
            Type::Forall(visibility, ..) if takes(visibility) => {
                if has_outgrown_fuel(cx) {
                    return build::unknown(cx);
                }
                let before = cx.store.node_count();
                let (args, rest) = open_flexibly(cx, ty, MetaSort::Monotype, &takes);
                cx.names.copied +=
                    (cx.store.node_count() - before).saturating_sub(FREE_NODES) as u64;
                if has_outgrown_fuel(cx) {
                    report::runaway::too_large(cx, span);
                }

                (term, ty) = (build::type_application(cx, term, &args), rest);
            }
            Type::Qualified(pred, rest) => {
                let evidence = cx.want(pred, span, why);
                (term, ty) = (build::node(cx, Term::EvApp(term, evidence)), rest);
            }
            _ => return (term, ty),
        }
    }
}

/// Whether skolemising a type has anything to do.
pub(super) fn needs_skolemising(cx: &Cx<'_>, ty: Ty) -> bool {
    shapes::is_polymorphic(cx.store, ty)
        || cx.module.language.deep_subsumption
            && shapes::has_polytype(cx.store, ty)
            && shapes::is_polymorphic(
                cx.store,
                shapes::split_parameters(cx.store, ty, usize::MAX).1,
            )
}

/// Binds a type's variables and assumes its context, for a term that then has the type returned.
/// `scoped` names some of the variables. Under `DeepSubsumption` this looks right of arrows too.
pub(crate) fn skolemise(
    cx: &mut Cx<'_>,
    frames: &mut Frames,
    mut ty: Ty,
    origin: Origin,
    scoped: &[(TypeVarId, usize)],
) -> Ty {
    if !needs_skolemising(cx, ty) {
        return ty;
    }
    let outer = cx.enter();
    let (mut vars, mut givens, mut parameters) = (Vec::<TyVar>::new(), Vec::new(), Vec::new());
    while needs_skolemising(cx, ty) {
        if let Type::Qualified(pred, rest) = cx.store.get(ty) {
            let given = cx.store.fresh_ev_var(pred);
            givens.push(given);
            frames.push(Frame::EvLam(given));
            ty = rest;
        } else if let Some((parameter, rest)) = cx.store.as_function(ty) {
            let parameter = build::fresh(cx, "x", parameter);
            parameters.push(parameter);
            frames.push(Frame::Lam(parameter));
            ty = rest;
        } else {
            let (more, rest) = shapes::open(cx.store, ty, cx.level);
            vars.extend(&more);
            frames.push(Frame::TyLam(more));
            ty = rest;
        }
    }
    bring_into_scope(cx, &vars, scoped);
    frames.assume(cx, outer, vars, givens, origin);
    for &parameter in parameters.iter().rev() {
        frames.push(Frame::Argument(parameter));
        ty = cx.store.function(build::type_of(cx, parameter), ty);
    }
    ty
}

/// Makes source variables stand for the rigid variables at their positions.
pub(super) fn bring_into_scope(cx: &mut Cx<'_>, vars: &[TyVar], scoped: &[(TypeVarId, usize)]) {
    for &(id, position) in scoped {
        if let Some(&var) = vars.get(position) {
            cx.store[var].name = cx.store.symbol(&cx.module.type_vars[id].name);
            cx.names.types.insert(id, cx.store.var(var));
        }
    }
}

/// Opens the layers that a term of type `expected` needs, and returns the type left for it.
pub(super) fn expecting(cx: &mut Cx<'_>, frames: &mut Frames, expected: Ty, span: Span) -> Ty {
    if !needs_skolemising(cx, expected) {
        return expected;
    }
    let origin = cx.origins.add(span, Why::Expected(expected));
    skolemise(cx, frames, expected, origin, &[])
}

/// Makes a term of type `actual` one of type `expected`, which may be less polymorphic.
pub(crate) fn subsume(
    cx: &mut Cx<'_>,
    (term, actual): (TermId, Ty),
    expected: Ty,
    span: Span,
    site: Site,
    why: Why,
) -> TermId {
    if actual == expected { term } else { use_at(cx, (term, actual), expected, span, site, why) }
}

/// Like [`subsume`], but even a type that is the one expected must be instantiated, so an ambiguous
/// one does not fit itself.
pub(super) fn use_at(
    cx: &mut Cx<'_>,
    (term, actual): (TermId, Ty),
    expected: Ty,
    span: Span,
    site: Site,
    why: Why,
) -> TermId {
    let mut frames = Frames::default();
    let expected = expecting(cx, &mut frames, expected, span);
    let (term, actual) = instantiate(cx, term, actual, span, why);
    let term = fit(cx, term, actual, expected, span, site);
    frames.close(cx, term)
}

/// Like [`subsume`], for types without an outermost `forall` or context. They must be equal, but
/// under `DeepSubsumption` a function may be expanded to fit.
pub(crate) fn fit(
    cx: &mut Cx<'_>,
    term: TermId,
    actual: Ty,
    expected: Ty,
    span: Span,
    site: Site,
) -> TermId {
    if !cx.module.language.deep_subsumption || !may_adapt(cx.store, actual, expected) {
        let co = cx.unify(actual, expected, span, site);
        return build::cast(cx, term, co);
    }
    let (co, offered, produced) = as_function(cx, actual, span, site);
    let term = build::cast(cx, term, co);
    let (co, received, wanted) = match cx.store.as_function(expected) {
        Some((received, wanted)) => (Co::refl(expected), received, wanted),
        None => {
            let wanted = cx.meta(Store::TYPE);
            let function = cx.store.function(offered, wanted);
            let co = cx.unify(function, expected, span, site);
            (cx.store.sym(co), offered, wanted)
        }
    };
    let why = Why::Syntax("a function whose type is adapted");
    let parameter = build::fresh(cx, "x", received);
    let argument = build::var(cx, parameter);
    let argument = deep(|| subsume(cx, (argument, received), offered, span, site, why));
    let call = build::apply(cx, term, &[argument]);
    let body = deep(|| subsume(cx, (call, produced), wanted, span, site, why));
    let lambda = build::node(cx, Term::Lam(parameter, body));
    let co = cx.store.sym(co);
    build::cast(cx, lambda, co)
}

/// Two functions are compared part by part. Against anything else, only results are instantiated.
fn may_adapt(store: &Store, actual: Ty, expected: Ty) -> bool {
    match (store.as_function(actual), store.as_function(expected)) {
        (Some(_), Some(_)) => {
            actual != expected
                && [actual, expected].iter().any(|&ty| shapes::has_polytype(store, ty))
        }
        (Some((_, result)), None) => shapes::has_polytype(store, result),
        (None, _) => false,
    }
}

/// Requires a function type. Returns a proof of `ty ~ (parameter -> result)`, and those two.
pub(super) fn as_function(cx: &mut Cx<'_>, ty: Ty, span: Span, site: Site) -> (Co, Ty, Ty) {
    if let Some((parameter, result)) = cx.store.as_function(ty) {
        return (Co::refl(ty), parameter, result);
    }
    let (parameter, result) = (cx.meta(Store::TYPE), cx.meta(Store::TYPE));
    let function = cx.store.function(parameter, result);
    let co = match site {
        Site::Parameters(..) => {
            let co = cx.unify(function, ty, span, site);
            cx.store.sym(co)
        }
        _ => cx.unify(ty, function, span, site),
    };
    (co, parameter, result)
}
