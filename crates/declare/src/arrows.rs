//! The general form of an equation that matches on functions.
//!
//! A module that cannot meet an unlifted type takes the `a` of `F (a -> b)` to be lifted, which changes
//! nothing there. But a module above may call `F (Int# -> Int)`, so the interface has the equation as
//! GHC infers it: for every representation that it does not constrain.

use rustc_hash::FxHashSet;
use tyfam_import::shapes;
use tyfam_types::{Axiom, AxiomDecl, Level, Store, Ty, TyVar, Type, deep};

use crate::consistency::NOWHERE;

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

/// A copy of an equation that no module sees, if it can be more general. `is_annotated` accepts the
/// names of the variables whose kinds are written.
pub(crate) fn generalised(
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
