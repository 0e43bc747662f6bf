//! A module's last expansions, put back into its tree for an editor's questions.

use std::sync::Arc;

use tyfam_diagnostics::FileId;
use tyfam_hir::GeneratedRange;
use tyfam_splice::ProjectModules;
use tyfam_syntax::Parse;

use super::kept::Store;
use super::sites::{Assembled, assemble, sites};
use crate::graph::NodeId;
use crate::modules::ModuleSet;

/// The tree with what each splice gave at the module's last check. Nothing runs, and nothing is verified.
pub(crate) fn replay(
    modules: &ModuleSet,
    id: NodeId,
    written: &Parse,
) -> (Arc<Parse>, Vec<GeneratedRange>) {
    let graph = modules.graph();
    let file: FileId = graph[id].file;
    let kept = modules.state(id).last_expansions.as_deref().unwrap_or_default();
    let mut sites = sites(written, file, &Store::decode(file, kept));
    let below = graph.in_order(graph.below(&[id]));
    let name = |other: NodeId| (modules.text(other).name().to_owned(), graph[other].identity);
    let project =
        ProjectModules { own: graph[id].identity, by_name: below.into_iter().map(name).collect() };
    let Assembled { tree, generated } = assemble(written, &mut sites, graph[id].names(), &project);
    (tree, generated)
}
