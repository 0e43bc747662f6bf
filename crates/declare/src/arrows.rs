//! The general form of an equation that matches on functions.
//!
//! A module that cannot meet an unlifted type takes the `a` of `F (a -> b)` to be lifted, which changes
//! nothing there. But a module above may call `F (Int# -> Int)`, so the interface has the equation as
//! GHC infers it: for every representation that it does not constrain.

use rustc_hash::FxHashSet;
use tyfam_context::Env;
use tyfam_hir::{DefId, Module, TypeKind};
use tyfam_import::{Writer, shapes};
use tyfam_types::{Axiom, AxiomDecl, Level, Store, Ty, TyVar, Type, Unit, deep};

/// No module sees this unit, so its axioms prove nothing.
pub(crate) const NOWHERE: Unit = Unit(u32::MAX);

/// The parts of an ordinary function type.
fn sides(store: &Store, ty: Ty) -> Option<[Ty; 2]> {
    let Type::App(partial, result) = store.get(ty) else { return None };
    if let Type::App(Store::ARROW, argument) = store.get(partial) {
        Some([argument, result])
    } else {
        None
    }
}

/// The variables that occur in `roots` other than as one side of an arrow.
fn constrained(store: &Store, roots: &[Ty]) -> FxHashSet<Ty> {
    let mut seen = FxHashSet::default();
    let mut stack = roots.to_vec();
    while let Some(ty) = stack.pop() {
        match sides(store, ty) {
            _ if !seen.insert(ty) => {}
            Some(sides) => {
                stack.extend(sides.into_iter().filter(|&it| shapes::as_var(store, it).is_none()))
            }
            None => stack.extend(store.children(ty)),
        }
    }
    seen
}

/// A type whose arrows are at the representations that their sides' kinds show.
fn with_arrows(store: &mut Store, ty: Ty) -> Ty {
    store.map(ty, |store, ty, _| {
        let [argument, result] = sides(store, ty)?.map(|side| deep(|| with_arrows(store, side)));
        Some(shapes::function(store, argument, result))
    })
}

/// One of the module's equations, as its importers get it.
pub(crate) fn as_published(
    env: &Env,
    module: &Module,
    writer: &mut Writer<'_>,
    axiom: Axiom,
) -> Axiom {
    // The variables of a class instance are lifted, unless it says otherwise.
    let family = writer.family_name(writer.store[axiom].family);
    if env.has_unlifted || family.is_some_and(|name| env.associated.contains_key(&DefId(name))) {
        return axiom;
    }
    let span = env.axiom_spans.get(&axiom);
    let is_annotated = |name: &str| {
        let mut inside = module
            .types
            .values()
            .filter(|ty| span.is_some_and(|&span| span.cover(ty.span) == span));
        inside.any(|ty| {
            let TypeKind::Annotated(inner, _) = ty.kind else { return false };
            matches!(module.types[inner].kind, TypeKind::Var(var) if module.type_vars[var].name == name)
        })
    };
    generalised(writer.store, axiom, is_annotated).unwrap_or(axiom)
}

/// A copy of an equation that no module sees, if it can be more general. `is_annotated` accepts the
/// names of the variables whose kinds are written.
fn generalised(
    store: &mut Store,
    axiom: Axiom,
    is_annotated: impl Fn(&str) -> bool,
) -> Option<Axiom> {
    let declaration = store[axiom].clone();
    shapes::find(store, &store[declaration.patterns], None, |ty| sides(store, ty).is_some())?;
    let mut vars = Vec::new();
    let mut args = Vec::new();
    for &(name, kind) in &declaration.binders {
        let kind = store.instantiate(kind, &args);
        vars.push(store.fresh_var(name, kind, Level::TOP));
        args.push(store.var(*vars.last()?));
    }
    let mut parts = store.instantiate_all(declaration.patterns, &args).to_vec();
    parts.push(store.instantiate(declaration.rhs, &args));
    let kinds = vars.iter().map(|&var| store[var].kind);
    let constrained = constrained(store, &kinds.chain(parts.iter().copied()).collect::<Vec<_>>());

    let mut all: Vec<TyVar> = Vec::new();
    for (&var, arg) in vars.iter().zip(&args) {
        if store[var].kind == Store::TYPE
            && !constrained.contains(arg)
            && !is_annotated(&store[store[var].name])
        {
            let name = store.symbol("r");
            all.push(store.fresh_var(name, Store::RUNTIME_REP, Level::TOP));
            let representation = store.var(*all.last()?);
            store[var].kind = store.type_of(representation);
        }
    }
    all.first()?;
    all.extend(vars);
    for part in &mut parts {
        let general = with_arrows(store, *part);
        *part = store.abstract_over(&all, general);
    }
    let rhs = parts.pop()?;
    let binders = store.telescope(&all);
    let patterns = store.ty_list(&parts);
    Some(store.declare_axiom(AxiomDecl {
        unit: NOWHERE,
        family: declaration.family,
        binders,
        patterns,
        rhs,
    }))
}
