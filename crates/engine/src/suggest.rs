//! The import that would bring a name into scope.
//!
//! It depends on modules that are not imported, so it is no part of a result. It is found when the error
//! is shown.

use std::cell::LazyCell;
use std::sync::Arc;

use tyfam_diagnostics::Diagnostic;
use tyfam_hir::Unresolved;
use tyfam_interface::Exports;

use crate::graph::{NodeId, Provider};
use crate::host::Host;
use crate::modules::ModuleSet;
use crate::repair::Rechecker;
use crate::world::World;

/// How far a module is from the importer. The nearest is suggested.
const IN_PROJECT: u8 = 0;
const IN_BASE: u8 = 1;
const IN_OTHER_PACKAGE: u8 = 2;

/// For how many names of a module the imports are tried, and how many for each.
const MOST_NAMES: usize = 8;
const MOST_OFFERS: usize = 6;

fn exports(modules: &ModuleSet, id: NodeId) -> Option<&Arc<Exports>> {
    let result = modules.result(id)?;
    match &result.outcome.exports {
        Some(exports) => Some(exports),
        None if result.outcome.is_accepted() => {
            Some(result.published.as_ref()?.interface().exports())
        }
        None => None,
    }
}

/// Adds a fix to the error, among `diagnostics`, of each name that `importer` lacks an import for.
pub(crate) fn imports(
    host: &dyn Host,
    modules: &ModuleSet,
    solver: tyfam_solve::Options,
    importer: NodeId,
    unresolved: &[Unresolved],
    diagnostics: &mut [Diagnostic],
) {
    let graph = modules.graph();
    let node = &graph[importer];
    let names = node.names();
    let installed = LazyCell::new(|| host.importable(node.file));
    let would_close_cycle = LazyCell::new(|| graph.above(&[importer]));
    let world = LazyCell::new(|| Arc::new(World::of_last_interfaces(modules.clone())));
    let mut tried = 0;
    for name in unresolved {
        let Some(error) = name.error(diagnostics) else { continue };
        let own = graph.ids().filter_map(|id| {
            let other = &graph[id];
            let module = modules.text(id).name();
            if other.is_boot || module == "Main" || other.release() != node.release() {
                return None;
            }
            let defines = |entity| names.module_of(entity) == other.identity;
            let offer = name.offer((module, IN_PROJECT), exports(modules, id)?, defines)?;
            let is_visible = other.home == node.home || host.can_import(node.file, module);
            (is_visible && !would_close_cycle.contains(&id))
                .then_some((offer, Provider::Source(id)))
        });
        let others = installed.iter().filter_map(|module| {
            let distance = if module.is_in_base { IN_BASE } else { IN_OTHER_PACKAGE };
            let defines = |entity| names.module_of(entity) == module.identity;
            let interface = node.library.interface(module.identity)?;
            let offer = name.offer((&module.name, distance), interface.exports(), defines)?;
            Some((offer, Provider::Installed(module.identity)))
        });
        let mut offers = Vec::from_iter(own.chain(others));
        offers.sort_by(|(one, _), (other, _)| one.cmp(other));
        if offers.iter().any(|(offer, _)| offer.is_named()) {
            offers.retain(|(offer, _)| offer.is_named());
        }
        offers.truncate(MOST_OFFERS);
        let Some((best, _)) = offers.first() else { continue };
        tried += 1;
        let harmless = match tried {
            ..=MOST_NAMES => {
                Rechecker::new(&world, importer, solver).first_harmless(name.span(), &offers)
            }
            _ => Some(0),
        };
        name.suggest(
            harmless.map_or(best, |position| &offers[position].0),
            harmless.is_some(),
            error,
        );
    }
}
