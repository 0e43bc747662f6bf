//! The graph, with the text and the last result of each module.

use std::sync::Arc;

use rpds::VectorSync;
use tyfam_diagnostics::FileId;
use tyfam_source::Source;

use crate::graph::{Graph, NodeId};
use crate::outcome::ModuleResult;
use crate::published::Published;
use crate::text::Text;

/// What is known of one module.
#[derive(Clone, Debug)]
pub(crate) struct ModuleState {
    pub(crate) text: Arc<Text>,
    /// Its last check, which may be of another text or against other interfaces.
    pub(crate) result: Option<Arc<ModuleResult>>,
    /// The last interface that it had. A half-typed import then does not silence hover in its importers.
    pub(crate) last_interface: Option<Arc<Published>>,
    /// Likewise, the expansions of its splices.
    pub(crate) last_expansions: Option<Arc<[u8]>>,
}

/// A graph and the state of its modules. A copy takes constant time, and later changes leave it alone.
#[derive(Clone, Debug, Default)]
pub struct ModuleSet {
    graph: Arc<Graph>,
    states: VectorSync<ModuleState>,
}

impl ModuleSet {
    /// The modules of a new graph, with their texts in order. Each keeps what it had in `self`.
    pub(crate) fn relinked(&self, graph: Graph, texts: Vec<Arc<Text>>) -> ModuleSet {
        let states = graph.ids().zip(texts).map(|(id, text)| {
            let node = &graph[id];
            let is_same_module = |&old: &NodeId| {
                self.graph[old].identity == node.identity
                    && self.graph[old].release() == node.release()
            };
            match self.graph.of_file(node.file).filter(is_same_module) {
                Some(old) => ModuleState { text, ..self.state(old).clone() },
                None => {
                    ModuleState { text, result: None, last_interface: None, last_expansions: None }
                }
            }
        });
        let states = states.collect();
        ModuleSet { graph: Arc::new(graph), states }
    }

    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The text of a module.
    pub fn text(&self, id: NodeId) -> &Arc<Text> {
        &self.state(id).text
    }

    /// The text that the spans in one of its files refer to.
    pub fn source(&self, file: FileId) -> Option<&Arc<Source>> {
        Some(&self.text(self.graph.of_file(file)?).reading.source)
    }

    pub(crate) fn state(&self, id: NodeId) -> &ModuleState {
        &self.states[id.index()]
    }

    pub(crate) fn result(&self, id: NodeId) -> Option<&Arc<ModuleResult>> {
        self.state(id).result.as_ref()
    }

    pub(crate) fn published(&self, id: NodeId) -> Option<&Arc<Published>> {
        self.result(id)?.published.as_ref()
    }

    pub(crate) fn set_text(&mut self, id: NodeId, text: Arc<Text>) {
        self.states[id.index()].text = text;
    }

    pub(crate) fn set_result(&mut self, id: NodeId, result: Arc<ModuleResult>) {
        let state = &mut self.states[id.index()];
        if result.published.is_some() {
            state.last_interface.clone_from(&result.published);
        }
        if result.outcome.expansions.is_some() {
            state.last_expansions.clone_from(&result.outcome.expansions);
        }
        state.result = Some(result);
    }
}
