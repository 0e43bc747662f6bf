//! Folding expansions back into the synonyms that they came from.
//!
//! A synonym is expanded where it is written, so nothing marks its instances once its variables are
//! substituted. They are found again by matching.

use tyfam_context::{Cx, imported};
use tyfam_hir::{DefId, DefSort, Known, TypeId, TypeKind};
use tyfam_import::{Saturated, shapes};
use tyfam_interface::Namespace;
use tyfam_types::{Args, Level, Store, Ty, TyCon, TyVar, Type};

/// A type with fewer nodes may well match a synonym by chance.
const LEAST_NODES: usize = 12;
/// The most parts of one message's types that are tried.
const MOST_PARTS: usize = 500;

struct Synonym {
    stand_in: TyCon,
    vars: Vec<TyVar>,
    rhs: Ty,
    nodes: usize,
}

/// The number of nodes of a type as a tree, or [`MOST_PARTS`] if that is less.
fn nodes(store: &Store, ty: Ty) -> usize {
    let mut count = 0;
    let mut stack = vec![ty];
    while count < MOST_PARTS
        && let Some(ty) = stack.pop()
    {
        count += 1;
        stack.extend(store.children(ty));
    }
    count
}

/// Imports the synonyms that the module's own package exports to it. An installed type names the
/// synonyms that it was written with, but one from source does not.
fn import_neighbours(cx: &mut Cx<'_>) {
    let defs = cx.defs;
    let Some(own) = cx.module.identity else {
        return;
    };
    let is_neighbour = |module| defs.names().unit(module) == defs.names().unit(own);
    let interfaces = cx
        .module
        .imported
        .iter()
        .filter(|&&(module, _)| is_neighbour(module))
        .filter_map(|&(module, _)| defs.modules().interface(module));
    for interface in interfaces {
        let exported = interface.exports().all().iter().map(|it| DefId(it.name));
        let own = exported.filter(|def| is_neighbour(defs.names().module_of(def.0)));
        own.filter(|&def| defs[def].sort == DefSort::Synonym)
            .for_each(|def| imported::entity(cx, def));
    }
}

/// Shows `[Char]` as `String`, unless the module writes it out. Strings are everywhere, so another synonym
/// for them would mostly be shown where it has no part.
fn fold_strings(cx: &mut Cx<'_>) {
    let types = &cx.module.types;
    let is_char =
        |ty: TypeId| matches!(types[ty].kind, TypeKind::Con(def) if cx.is(def, Known::Char));
    let is_written =
        types.values().any(|it| matches!(it.kind, TypeKind::List(inner) if is_char(inner)));
    let spelling = Known::String.spelling();
    let imported = crate::fixes::imported(cx, Namespace::Type, spelling);
    let ty = cx.store.list(Store::CHAR);
    let is_renamed = cx.log.abbreviations.contains_key(&ty);
    if is_renamed || !is_written && imported.is_some_and(|def| cx.is(def, Known::String)) {
        let name = cx.store.symbol(spelling);
        cx.log.abbreviations.insert(ty, (name, Args::new()));
    }
}

/// The synonyms with parameters that stand for a compound constraint or a large type, largest first.
fn candidates(cx: &mut Cx<'_>) -> Vec<Synonym> {
    import_neighbours(cx);
    let mut all = cx.imports.lock().entities.stand_ins.0.clone();
    all.extend(&cx.env.stand_ins.0);
    let store = &mut *cx.store;
    let synonym = |(stand_in, entity): (TyCon, Saturated)| {
        let Saturated::Synonym { arity: arity @ 1.., rhs: Some(rhs) } = entity else { return None };
        let (parameters, result) =
            shapes::open_parameters(store, store[stand_in].kind, Level::TOP, arity);
        let vars: Vec<TyVar> = parameters.into_iter().map(|(_, var)| var).collect();
        let args = shapes::vars(store, &vars);
        let rhs = (args.len() == arity).then(|| store.instantiate(rhs, &args))?;
        let nodes = nodes(store, rhs);
        let is_compound = result == Store::CONSTRAINT && nodes > 2 * arity + 1;
        (is_compound || nodes >= LEAST_NODES).then_some(Synonym { stand_in, vars, rhs, nodes })
    };
    let mut all: Vec<Synonym> = all.into_iter().filter_map(synonym).collect();
    all.sort_by_key(|it| (std::cmp::Reverse(it.nodes), it.vars.len(), it.stand_in));
    all
}

/// The written arguments at which a synonym expands to `ty`.
fn arguments(store: &mut Store, synonym: &Synonym, ty: Ty) -> Option<Args> {
    // Matching needs a type without loose variables.
    let name = store.symbol("a");
    let loose: Vec<TyVar> =
        (0..store.loose(ty)).map(|_| store.fresh_var(name, Store::TYPE, Level::TOP)).collect();
    let images = shapes::vars(store, &loose);
    let ty = store.instantiate(ty, &images);
    let values = shapes::match_type(store, &synonym.vars, synonym.rhs, ty)?;
    let hidden = store.hidden_arguments(store[synonym.stand_in].kind, synonym.vars.len());
    let written = synonym.vars.iter().zip(hidden).filter(|(_, is_hidden)| !is_hidden);
    written.map(|(var, _)| Some(store.abstract_over(&loose, *values.get(var)?))).collect()
}

/// The synonyms that a module's messages may use.
pub(crate) struct Synonyms(Vec<Synonym>);

impl Synonyms {
    pub(crate) fn of(cx: &mut Cx<'_>) -> Synonyms {
        fold_strings(cx);
        Synonyms(candidates(cx))
    }

    /// Makes the printer show each part of `roots` that is a synonym's expansion as that synonym.
    pub(crate) fn refold(&self, cx: &mut Cx<'_>, roots: &[Ty]) {
        let Synonyms(synonyms) = self;
        let mut stack = roots.to_vec();
        let mut tried = 0;
        while tried < MOST_PARTS
            && let Some(ty) = stack.pop()
        {
            let plain = cx.store.zonk(ty);
            let ty = cx.store.resolve(ty);
            if matches!(cx.store.get(ty), Type::Var(_) | Type::Meta(_) | Type::Con(_)) {
                continue;
            }
            tried += 1;
            let fold =
                |it: &Synonym| Some((cx.store[it.stand_in].name, arguments(cx.store, it, plain)?));
            match cx
                .log
                .abbreviations
                .get(&plain)
                .cloned()
                .or_else(|| synonyms.iter().find_map(fold))
            {
                Some(folded) => {
                    stack.extend(&folded.1);
                    cx.log.abbreviations.extend([(ty, folded.clone()), (plain, folded)]);
                }
                None => stack.extend(cx.store.children(ty)),
            }
        }
    }
}
