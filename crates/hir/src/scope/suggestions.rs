//! What a name that is not in scope may have been meant as.

use tyfam_library::{Entity, Module, Namespace};

/// The most alike of `names`, if it is within a slip of the fingers.
pub(crate) fn nearest<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (wanted.chars().count() / 3).min(3);
    let alike =
        names.filter(|&name| name != wanted && name.len().abs_diff(wanted.len()) <= allowed);
    // Comparing costs the product of the lengths.
    let distances = alike.filter(|name| name.len() <= 100).map(|name| {
        (
            if name.eq_ignore_ascii_case(wanted) { 0 } else { strsim::osa_distance(wanted, name) },
            name,
        )
    });
    distances.filter(|&(distance, _)| distance <= allowed).min().map(|(_, name)| name)
}

/// The bundled module that one would most likely import `name` from.
pub(crate) fn bundled_exporter(namespace: Namespace, name: &str) -> Option<&'static str> {
    let entities = Entity::named(namespace, name).filter(|entity| entity.is_supported());
    let exporters = entities.flat_map(|entity| {
        Module::all().filter(move |module| module.exports(entity)).map(move |it| (it, entity))
    });
    let rank = |&(module, entity): &(Module, Entity)| {
        let name = module.name();
        let is_internal = name.starts_with("GHC.") || name.ends_with("Internal");
        let (depth, is_elsewhere) = (name.matches('.').count(), name != entity.module());
        (
            name != "Prelude",
            module.package() != "base",
            is_internal,
            depth.max(1),
            is_elsewhere,
            name.len(),
        )
    };
    exporters.min_by_key(rank).map(|(module, _)| module.name())
}
