//! The installed modules that an import could be added for.

use tyfam_engine::Importable;
use tyfam_project::{Component, Library};

use crate::toolchain::Toolchain;

/// The exposed modules of a component's dependencies, or else the bundled ones.
pub(crate) fn importable(component: Option<&Component>, toolchain: &Toolchain) -> Vec<Importable> {
    let describe = |name: &str, package: &str, (unit, original): (&str, &str)| Importable {
        name: name.into(),
        identity: toolchain.names.module(toolchain.key(unit), original),
        is_in_base: package == "base",
    };
    let Some(component) = component else {
        let library = toolchain.library();
        let bundled = library.modules().filter_map(|(name, package)| {
            Some(describe(name, package, library.locate(name, Some(package))?))
        });
        return bundled.collect();
    };
    let mut all = Vec::new();
    for dependency in &component.dependencies {
        let Library::Installed(unit) = dependency.library else { continue };
        let unit = &toolchain.catalog[unit];
        let unrenamed = unit.modules().filter(|name| dependency.originals(name).contains(name));
        all.extend(
            unrenamed.filter_map(|name| Some(describe(name, &unit.package, unit.provider(name)?))),
        );
    }
    all
}
