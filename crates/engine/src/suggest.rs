//! The import that would bring a name into scope.
//!
//! It depends on modules that are not imported, so it is no part of a result. It is found when the error
//! is shown.

use std::cell::LazyCell;
use std::sync::Arc;

use tyfam_diagnostics::Diagnostic;
use tyfam_hir::Unresolved;
use tyfam_interface::Exports;

use crate::graph::NodeId;
use crate::host::Host;
use crate::modules::ModuleSet;

/// How far a module is from the importer. The nearest is suggested.
const IN_PROJECT: u8 = 0;
const IN_BASE: u8 = 1;
const IN_OTHER_PACKAGE: u8 = 2;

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
    importer: NodeId,
    unresolved: &[Unresolved],
    diagnostics: &mut [Diagnostic],
) {
    let graph = modules.graph();
    let node = &graph[importer];
    let names = node.names();
    let installed = LazyCell::new(|| host.importable(node.file));
    let would_close_cycle = LazyCell::new(|| graph.above(&[importer]));
    for name in unresolved {
        let own = graph.ids().filter_map(|id| {
            let other = &graph[id];
            let module = modules.text(id).name();
            if other.is_boot || module == "Main" || other.release() != node.release() {
                return None;
            }
            let defines = |entity| names.module_of(entity) == other.identity;
            let offer = name.offer((module, IN_PROJECT), exports(modules, id)?, defines)?;
            let is_visible = other.home == node.home || host.can_import(node.file, module);
            (is_visible && !would_close_cycle.contains(&id)).then_some(offer)
        });
        let others = installed.iter().filter_map(|module| {
            let distance = if module.is_in_base { IN_BASE } else { IN_OTHER_PACKAGE };
            let defines = |entity| names.module_of(entity) == module.identity;
            let interface = node.library.interface(module.identity)?;
            name.offer((&module.name, distance), interface.exports(), defines)
        });
        name.suggest(own.chain(others), diagnostics);
    }
}
