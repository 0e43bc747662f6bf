//! The modules that GHC may have to compile: those that run code, and all that they import.

use std::ops::Index;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_engine::{Graph, Machine, ModuleSet, Node, NodeId, Text};

use crate::files::ModuleFile;
use crate::options::Input;
use crate::planned::Planned;
use crate::read::Buffers;
use crate::toolchain::Toolchain;

/// All that the engine and the host know of one module.
pub(super) struct Member<'a> {
    pub(super) node: &'a Node,
    pub(super) text: &'a Text,
    file: Arc<ModuleFile>,
    pub(super) toolchain: Arc<Toolchain>,
    /// The file that GHC would compile, unless that is the original.
    pub(super) output: Option<PathBuf>,
}

impl Member<'_> {
    pub(super) fn input(&self) -> &Input {
        &self.file.input
    }
}

pub(super) struct Members<'a> {
    pub(super) planned: &'a Planned,
    pub(super) buffers: &'a Buffers,
    pub(super) machine: &'a dyn Machine,
    pub(super) graph: &'a Graph,
    all: FxHashMap<NodeId, Member<'a>>,
}

impl<'a> Members<'a> {
    /// `tops` and all that they import.
    pub(super) fn new(
        planned: &'a Planned,
        buffers: &'a Buffers,
        machine: &'a dyn Machine,
        modules: &'a ModuleSet,
        tops: &[NodeId],
    ) -> Members<'a> {
        let graph = modules.graph();
        let member = |id: NodeId| {
            let node = &graph[id];
            Member {
                node,
                text: modules.text(id),
                file: planned.file(node.file),
                toolchain: planned.toolchain(node.home),
                output: planned.output(node.file),
            }
        };
        let all = graph.below(tops).into_iter().map(|id| (id, member(id))).collect();
        Members { planned, buffers, machine, graph, all }
    }

    pub(super) fn get(&self, id: NodeId) -> Option<&Member<'a>> {
        self.all.get(&id)
    }

    /// `tops` and all that they import, each after its imports.
    pub(super) fn below(&self, tops: &[NodeId]) -> Vec<NodeId> {
        self.graph.in_order(self.graph.below(tops))
    }
}

impl<'a> Index<NodeId> for Members<'a> {
    type Output = Member<'a>;

    fn index(&self, id: NodeId) -> &Member<'a> {
        &self.all[&id]
    }
}
