//! Instantiation, skolemisation and subsumption.

use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Holder, TermProblem};
use tyfam_core::{Term, TermId};
use tyfam_diagnostics::Span;
use tyfam_hir::TypeVarId;
use tyfam_import::shapes;
use tyfam_solve::Origin;
use tyfam_types::{Co, EvVar, MetaSort, Store, Ty, TyVar, Type, Visibility, deep};

use crate::build;
use crate::frames::{Frame, Frames};
use crate::state::TermCx;

/// Each definition can double the graph of a type, so copying large ones takes fuel.
const FUEL_PER_COPIED_NODE: u64 = 32;
/// How many nodes one instantiation may build for nothing.
const FREE_NODES: usize = 1000;

/// Whether the current top-level declaration may instantiate nothing more.
pub(crate) fn has_outgrown_fuel(cx: &TermCx<'_>) -> bool {
    cx.stage.copied > cx.solver.options().fuel / FUEL_PER_COPIED_NODE
}

/// Supplies every leading type and evidence argument.
pub fn instantiate(
    cx: &mut TermCx<'_>,
    term: TermId,
    ty: Ty,
    span: Span,
    why: Why,
) -> (TermId, Ty) {
    instantiate_while(cx, term, ty, span, why, |visibility| visibility != Visibility::Required)
}

/// Supplies leading evidence arguments, and the type arguments that `takes` accepts.
pub(crate) fn instantiate_while(
    cx: &mut TermCx<'_>,
    mut term: TermId,
    mut ty: Ty,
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
                let (args, rest) = cx.open_flexibly(ty, MetaSort::Monotype, &takes);
                cx.stage.copied +=
                    (cx.store.node_count() - before).saturating_sub(FREE_NODES) as u64;
                if has_outgrown_fuel(cx) {
                    cx.report(span, TermProblem::TooLarge);
                }

                term = build::type_application(cx, term, &args);
                ty = rest;
            }
            Type::Qualified(pred, rest) => {
                let evidence = cx.want(pred, span, why);
                term = build::node(cx, Term::EvApp(term, evidence));
                ty = rest;
            }
            _ => return (term, ty),
        }
    }
}

/// Whether skolemising a type has anything to do.
pub(crate) fn needs_skolemising(cx: &TermCx<'_>, ty: Ty) -> bool {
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
pub fn skolemise(
    cx: &mut TermCx<'_>,
    frames: &mut Frames,
    mut ty: Ty,
    origin: Origin,
    scoped: &[(TypeVarId, usize)],
) -> Ty {
    if !needs_skolemising(cx, ty) {
        return ty;
    }
    let outer = cx.enter();
    let mut vars = Vec::<TyVar>::new();
    let mut givens = Vec::new();
    let mut parameters = Vec::new();
    while needs_skolemising(cx, ty) {
        if cx.store.as_function(ty).is_some() {
            let arrow = as_arrow(cx, ty, cx.origins.get(origin).span, Site::Signature);
            let parameter = build::fresh(cx, "x", arrow.parameter);
            parameters.push((parameter, arrow.multiplicity));
            frames.push(Frame::LamOf(arrow.function, parameter));
            ty = arrow.result;
        } else {
            ty = open_layer(cx, frames, ty, &mut vars, &mut givens);
        }
    }
    bring_into_scope(cx, &vars, scoped);
    frames.assume(cx, outer, vars, givens, origin);
    for &(parameter, multiplicity) in parameters.iter().rev() {
        frames.push(Frame::Argument(parameter));
        let span = cx.origins.get(origin).span;
        let parameter = build::type_of(cx, parameter);
        cx.require_fixed(parameter, span, Holder::Parameter);
        ty = cx.function_at(multiplicity, [parameter, ty], span);
    }
    ty
}

/// Abstracts over a type's first predicate, or its leading invisible variables, and returns the rest.
pub(crate) fn open_layer(
    cx: &mut TermCx<'_>,
    frames: &mut Frames,
    ty: Ty,
    vars: &mut Vec<TyVar>,
    givens: &mut Vec<EvVar>,
) -> Ty {
    if let Type::Qualified(pred, rest) = cx.store.get(ty) {
        let given = cx.store.fresh_ev_var(pred);
        givens.push(given);
        frames.push(Frame::EvLam(given));
        return rest;
    }
    let (more, rest) = shapes::open_invisible(cx.store, ty, cx.level);
    vars.extend(&more);
    frames.push(Frame::TyLam(more));
    rest
}

/// Makes source variables stand for the rigid variables at their positions.
pub(crate) fn bring_into_scope(cx: &mut TermCx<'_>, vars: &[TyVar], scoped: &[(TypeVarId, usize)]) {
    for &(id, position) in scoped {
        if let Some(&var) = vars.get(position) {
            cx.store[var].name = cx.store.symbol(&cx.module.type_vars[id].name);
            cx.names.types.insert(id, cx.store.var(var));
        }
    }
}

/// Opens the layers that a term of type `expected` needs, and returns the type left for it.
pub(crate) fn expecting(cx: &mut TermCx<'_>, frames: &mut Frames, expected: Ty, span: Span) -> Ty {
    if !needs_skolemising(cx, expected) {
        return expected;
    }
    let origin = cx.origins.add(span, Why::Expected(expected));
    skolemise(cx, frames, expected, origin, &[])
}

/// Makes a term of type `actual` one of type `expected`, which may be less polymorphic.
pub fn subsume(
    cx: &mut TermCx<'_>,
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
pub(crate) fn use_at(
    cx: &mut TermCx<'_>,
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
pub fn fit(
    cx: &mut TermCx<'_>,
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
    let Arrow { co, parameter: offered, result: produced, multiplicity, .. } =
        as_arrow(cx, actual, span, site);
    let term = build::cast(cx, term, co);
    let (co, received, wanted) = match cx.store.as_function(expected) {
        Some((received, wanted)) => (Co::refl(expected), received, wanted),
        None => {
            let wanted = cx.open_meta();
            let function = cx.function(offered, wanted, span);
            let co = cx.unify(function, expected, span, site);
            (cx.store.sym(co), offered, wanted)
        }
    };
    let why = Why::Syntax("a function whose type is adapted");
    cx.require_fixed(received, span, Holder::Parameter);
    let parameter = build::fresh(cx, "x", received);
    let argument = build::var(cx, parameter);
    let argument = deep(|| subsume(cx, (argument, received), offered, span, site, why));
    let call = build::apply(cx, term, &[argument]);
    let body = deep(|| subsume(cx, (call, produced), wanted, span, site, why));
    let lambda = match cx.store.as_fun(expected) {
        Some(it) if it.multiplicity != Store::MANY => {
            crate::usage::require(cx, &[multiplicity], &[it.multiplicity], None, span);
            Term::LamAt(it.arrow, parameter, body)
        }
        _ => Term::Lam(parameter, body),
    };
    let lambda = build::node(cx, lambda);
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
pub(crate) fn as_function(cx: &mut TermCx<'_>, ty: Ty, span: Span, site: Site) -> (Co, Ty, Ty) {
    let Arrow { co, parameter, result, .. } = as_arrow(cx, ty, span, site);
    (co, parameter, result)
}

/// A function type, and a proof that another type equals it.
#[derive(Clone, Copy)]
pub(crate) struct Arrow {
    pub co: Co,
    pub function: Ty,
    pub multiplicity: Ty,
    pub parameter: Ty,
    pub result: Ty,
}

/// Requires a function type, of any multiplicity.
pub(crate) fn as_arrow(cx: &mut TermCx<'_>, ty: Ty, span: Span, site: Site) -> Arrow {
    if let Some((parameter, result)) = cx.store.as_function(ty) {
        let multiplicity = match cx.env.has_linear {
            true => cx.store.as_fun(ty).map_or(Store::MANY, |it| it.multiplicity),
            false => Store::MANY,
        };
        return Arrow { co: Co::refl(ty), function: ty, multiplicity, parameter, result };
    }
    // What a call reduces to flows into the clauses, where an error is then put.
    if let (Site::Parameters(..), Type::Call(..)) = (site, cx.store.get(ty))
        && let Ok(reduct) = cx.solver.normalise(cx.store, ty)
        && cx.store.as_function(reduct.ty).is_some()
    {
        return Arrow { co: reduct.co, ..as_arrow(cx, reduct.ty, span, site) };
    }
    let multiplicity = cx.open_multiplicity();
    let parameter = cx.open_meta();
    let result = cx.open_meta();
    let function = cx.function_at(multiplicity, [parameter, result], span);
    let co = match site {
        Site::Parameters(..) => {
            let co = cx.unify(function, ty, span, site);
            cx.store.sym(co)
        }
        _ => cx.unify(ty, function, span, site),
    };
    Arrow { co, function, multiplicity, parameter, result }
}
