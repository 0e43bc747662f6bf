//! The import that would bring a name into scope.
//!
//! It depends on modules that are not imported, so it is found after every module's turn, and only
//! for a module with that error.

use std::sync::Arc;

use tyfam_interface::{Exports, ModuleName};
use tyfam_project::Library;

use crate::graph::{Graph, Node};
use crate::job::Outcome;
use crate::plan::Homes;

/// A module that could be imported.
struct Candidate<'a> {
    name: &'a str,
    identity: ModuleName,
    /// The project's own modules are nearest, and then those of `base`.
    distance: u8,
    exports: Arc<Exports>,
}

pub(crate) fn imports(graph: &Graph, homes: &Homes<'_>, outcomes: &mut [&mut Outcome]) {
    for (index, node) in graph.nodes.iter().enumerate() {
        let unresolved = std::mem::take(&mut outcomes[index].unresolved);
        if unresolved.is_empty() {
            continue;
        }
        let mut candidates = own(graph, homes, index, outcomes);
        candidates.extend(installed(node, homes));
        let names = &node.toolchain.names;
        for name in unresolved {
            let offers = candidates.iter().filter_map(|it| {
                let defines = |entity| names.module_of(entity) == it.identity;
                name.offer((it.name, it.distance), &it.exports, defines)
            });
            name.suggest(offers, &mut outcomes[index].diagnostics);
        }
    }
}

/// The run's modules that the one at `index` could import without closing a cycle.
fn own<'a>(
    graph: &'a Graph,
    homes: &Homes<'_>,
    index: usize,
    outcomes: &[&mut Outcome],
) -> Vec<Candidate<'a>> {
    let (mut is_above, home) = (vec![false; graph.nodes.len()], graph.nodes[index].home);
    for &at in &graph.order {
        is_above[at] = at == index || graph.nodes[at].needs().any(|it| is_above[it]);
    }
    let others = graph.nodes.iter().enumerate().filter(|&(at, it)| {
        let is_visible = it.home == home || homes.locate(&homes[home], it.name(), None).is_ok();
        let is_of_release = it.toolchain.release() == graph.nodes[index].toolchain.release();
        is_of_release && !is_above[at] && !it.is_boot && it.name() != "Main" && is_visible
    });
    let candidates = others.filter_map(|(at, it)| {
        let exports = outcomes[at].exports.clone()?;
        Some(Candidate { name: it.name(), identity: it.identity, distance: 0, exports })
    });
    candidates.collect()
}

/// The exposed modules of a component's dependencies, or else the bundled ones.
fn installed<'a>(node: &'a Node, homes: &Homes<'_>) -> Vec<Candidate<'a>> {
    let toolchain = &node.toolchain;
    let mut exposed = Vec::new();
    match homes[node.home].component() {
        Some(component) => {
            for dependency in &component.dependencies {
                let Library::Installed(unit) = dependency.library else { continue };
                let unit = &toolchain.catalog[unit];
                let unrenamed = unit.modules().filter(|it| dependency.originals(it).contains(it));
                exposed.extend(
                    unrenamed.filter_map(|it| Some((it, &*unit.package, unit.provider(it)?))),
                );
            }
        }
        None => exposed.extend(toolchain.library().modules().filter_map(|(it, package)| {
            Some((it, package, toolchain.library().locate(it, Some(package))?))
        })),
    }
    let candidates = exposed.into_iter().filter_map(|(name, package, (unit, original))| {
        let identity = toolchain.names.module(toolchain.key(unit), original);
        let exports = toolchain.interface(identity)?.exports().clone();
        Some(Candidate { name, identity, distance: 1 + u8::from(package != "base"), exports })
    });
    candidates.collect()
}
