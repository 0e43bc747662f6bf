//! Which modules' results may be out of date.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::graph::{Graph, Node, NodeId, Provider, closure};

/// The modules that a check must look at.
///
/// Nearly every change is one edit that leaves an interface as it was. So a lone edited module is checked
/// before its importers are even listed.
#[derive(Debug, Default)]
pub(crate) struct Staleness {
    /// A module whose text has changed, while all below it is up to date.
    edited: Option<NodeId>,
    /// The modules whose results must be verified. Every importer of a suspect is a suspect.
    suspects: FxHashSet<NodeId>,
}

/// Whether a file's imports mean the same in two graphs.
fn is_linked_alike(old_graph: &Graph, old: &Node, new_graph: &Graph, new: &Node) -> bool {
    let is_same_link = |links: (&Option<Provider>, &Option<Provider>)| match links {
        (Some(Provider::Source(_)), Some(Provider::Source(_))) => true,
        (before, after) => before == after,
    };
    let old_needs = old.needs().map(|need| old_graph[need].file);
    let new_needs = new.needs().map(|need| new_graph[need].file);
    Arc::ptr_eq(&old.library, &new.library)
        && old.identity == new.identity
        && old.is_blocked == new.is_blocked
        && old.is_delegated == new.is_delegated
        && old.links.len() == new.links.len()
        && old.links.iter().zip(&new.links).all(is_same_link)
        && old_needs.eq(new_needs)
}

impl Staleness {
    pub(crate) fn of_everything(graph: &Graph) -> Staleness {
        Staleness { edited: None, suspects: graph.ids().collect() }
    }

    /// That of a new graph: what was stale in the old one, and each file whose imports mean something new.
    pub(crate) fn relinked(&self, old_graph: &Graph, graph: &Graph) -> Staleness {
        let is_current = |id: NodeId| {
            old_graph.of_file(graph[id].file).is_some_and(|old| {
                self.edited != Some(old)
                    && !self.suspects.contains(&old)
                    && is_linked_alike(old_graph, &old_graph[old], graph, &graph[id])
            })
        };
        let stale = Vec::from_iter(graph.ids().filter(|&id| !is_current(id)));
        Staleness { edited: None, suspects: graph.above(&stale) }
    }

    /// Notes that a module must be checked again, though nothing below it has changed.
    pub(crate) fn edit(&mut self, graph: &Graph, id: NodeId) {
        let is_alone = self.edited.is_none_or(|other| other == id);
        if is_alone && !self.suspects.contains(&id) {
            self.edited = Some(id);
        } else {
            self.suspect(graph, id);
        }
    }

    /// Makes suspects of a module and of all that imports it.
    pub(crate) fn suspect(&mut self, graph: &Graph, id: NodeId) {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            if self.suspects.insert(id) {
                self.edited.take_if(|edited| *edited == id);
                pending.extend_from_slice(&graph[id].importers);
            }
        }
    }

    /// Notes that a module has a result. It stays a suspect if one of its imports still is.
    pub(crate) fn clear(&mut self, graph: &Graph, id: NodeId) {
        self.edited.take_if(|edited| *edited == id);
        if !graph[id].needs().any(|need| self.suspects.contains(&need)) {
            self.suspects.remove(&id);
        }
    }

    pub(crate) fn edited(&self) -> Option<NodeId> {
        self.edited
    }

    /// Whether a module's result is known to be up to date.
    pub(crate) fn is_current(&self, id: NodeId) -> bool {
        self.edited.is_none() && !self.suspects.contains(&id)
    }

    /// Every suspect, each after those that it needs.
    pub(crate) fn suspects(&self, graph: &Graph) -> Vec<NodeId> {
        graph.in_order(self.suspects.iter().copied())
    }

    /// The suspects among `tops` and below them, each after those that it needs.
    pub(crate) fn suspects_below(&self, graph: &Graph, tops: &[NodeId]) -> Vec<NodeId> {
        let is_suspect = |id: &NodeId| self.suspects.contains(id);
        let tops = Vec::from_iter(tops.iter().copied().filter(is_suspect));
        graph.in_order(closure(&tops, |id| graph[id].needs().filter(is_suspect)))
    }
}
