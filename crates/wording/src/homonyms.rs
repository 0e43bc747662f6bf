//! Telling apart types that share a name, as the strict and the lazy `Text` do.

use rustc_hash::FxHashMap;
use tyfam_context::Cx;
use tyfam_hir::DefId;
use tyfam_interface::Namespace;
use tyfam_types::{Symbol, Ty, TyCon, TyConSort, Type};

use crate::fixes;

/// The qualifier under which the module has imported a type.
fn written_qualifier<'a>(cx: &Cx<'a>, def: DefId) -> Option<&'a str> {
    let imports = cx.module.import_scopes.iter();
    let having = imports.filter(|it| it.get(Namespace::Type, cx.name(def)) == Some(def));
    having.min_by_key(|it| !it.is_qualified).map(|it| &*it.qualifier)
}

fn qualify(cx: &mut Cx<'_>, tycon: TyCon, def: DefId) {
    let names = cx.defs.names();
    let label = &cx.store[cx.store[tycon].name];
    if label.starts_with(char::is_uppercase)
        && !matches!(cx.store[tycon].sort, TyConSort::Promoted(_))
    {
        let qualifier = written_qualifier(cx, def)
            .unwrap_or_else(|| names.module_spelling(names.module_of(def.0)));
        cx.log.full_names.insert(tycon, format!("{qualifier}.{label}"));
    }
}

/// Qualifies each imported type whose plain name means another in this module, or that the module
/// can only write with a qualifier.
pub(crate) fn qualify_shadowed(cx: &mut Cx<'_>) {
    let named: Vec<(TyCon, DefId)> =
        cx.imports.lock().entities.named().map(|(tycon, name)| (tycon, DefId(name))).collect();
    let own: FxHashMap<&str, DefId> = cx
        .env
        .types
        .keys()
        .filter(|&&def| cx.is_own(def))
        .map(|&def| (cx.name(def), def))
        .collect();
    for (tycon, def) in named {
        let label = &cx.store[cx.store[tycon].name];
        let plain = own.get(label).copied().or_else(|| fixes::imported(cx, Namespace::Type, label));
        // By convention, a type from a module `Lazy` has a strict namesake, which a plain name suggests.
        let home = cx.defs.names().module_spelling(cx.defs.names().module_of(def.0));
        let is_lazy = home.split('.').any(|part| part == "Lazy");
        if plain
            .map_or_else(|| is_lazy || written_qualifier(cx, def).is_some(), |other| other != def)
        {
            qualify(cx, tycon, def);
        }
    }
}

/// Qualifies the imported types that share a name with another in `roots`.
pub(crate) fn qualify_among(cx: &mut Cx<'_>, roots: &[Ty]) {
    let mut by_name = FxHashMap::<Symbol, Vec<TyCon>>::default();
    cx.store.walk(roots, |ty| {
        if let Type::Con(tycon) = cx.store.get(ty)
            && !matches!(cx.store[tycon].sort, TyConSort::Promoted(_))
        {
            let all = by_name.entry(cx.store[tycon].name).or_default();
            if !all.contains(&tycon) {
                all.push(tycon);
            }
        }
        true
    });
    for tycon in by_name.into_values().filter(|all| all.len() > 1).flatten() {
        cx.imported_as(tycon).into_iter().for_each(|def| qualify(cx, tycon, def));
    }
}
