//! The module graph. It has no text and no positions, so most edits leave it as it is.

use std::collections::BTreeMap;
use std::ops::Index;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::FileId;
use tyfam_interface::{ModuleName, Names};
use tyfam_release::Release;

use crate::findings::Findings;
use crate::library::Library;

/// A set of modules that are read alike and compiled into one unit, such as a package's library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HomeId(pub usize);

/// A [`Node`] of one graph. The roots come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    pub(crate) const FIRST: NodeId = NodeId(0);

    pub(crate) fn at(index: usize) -> NodeId {
        NodeId(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where an imported module's interface comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provider {
    /// A file of the graph.
    Source(NodeId),
    /// The importer's library.
    Installed(ModuleName),
}

impl Provider {
    pub(crate) fn source(self) -> Option<NodeId> {
        match self {
            Provider::Source(id) => Some(id),
            Provider::Installed(_) => None,
        }
    }
}

/// A file, as one home reads it.
#[derive(Debug)]
pub struct Node {
    /// The file.
    pub file: FileId,
    /// Its home.
    pub home: HomeId,
    /// Its module. Only a file and its boot file have the same.
    pub identity: ModuleName,
    /// The installed modules that it can reach.
    pub library: Arc<dyn Library>,
    /// Whether it is an `hs-boot` file.
    pub is_boot: bool,
    /// Whether the user asked for it. Any other is imported.
    pub is_root: bool,
    /// Whether a package lists it.
    pub is_listed: bool,
    /// What each import of its header means, if anything.
    pub(crate) links: Vec<Option<Provider>>,
    /// Its boot file, if something imports that.
    pub(crate) boot: Option<NodeId>,
    /// The modules of other homes that only a boot file stands for below it.
    pub(crate) completions: Vec<NodeId>,
    /// The files that need it.
    pub(crate) importers: Vec<NodeId>,
    /// Its place in [`Graph::order`].
    pub(crate) rank: usize,
    /// Whether something that has been reported keeps it from being checked.
    pub(crate) is_blocked: bool,
    /// Whether [`Graph::findings`] may depend on positions or syntax errors in it.
    pub(crate) is_troubled: bool,
    /// Whether GHC must give its verdict: it has a plugin, and nothing at or below it is blocked.
    pub(crate) is_delegated: bool,
}

impl Node {
    /// The files that are checked before it.
    pub fn needs(&self) -> impl Iterator<Item = NodeId> {
        let imported = self.links.iter().flatten().filter_map(|provider| provider.source());
        imported.chain(self.boot).chain(self.completions.iter().copied())
    }

    /// The names of its release.
    pub fn names(&self) -> &Arc<Names> {
        self.library.names()
    }

    /// The release of GHC that it is checked under.
    pub fn release(&self) -> Release {
        self.names().release()
    }
}

/// The modules that the user asked for, and all that they import. It has no cycle: a module that would
/// close one is blocked, and needs nothing.
#[derive(Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    order: Vec<NodeId>,
    by_file: FxHashMap<FileId, NodeId>,
    /// The file of each module, boot files aside.
    by_module: FxHashMap<(Release, ModuleName), NodeId>,
    /// For each module with a boot file, the files that import the real one, directly or not.
    above_real: FxHashMap<NodeId, FxHashSet<NodeId>>,
    /// By id: whether something at or below a file is blocked.
    is_cut_off: Vec<bool>,
    units: BTreeMap<HomeId, String>,
    /// What is wrong with the imports.
    pub(crate) findings: Findings,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl Graph {
    /// Fills in what follows from the links. `order` has each file after those that it needs.
    pub(crate) fn new(
        mut nodes: Vec<Node>,
        order: Vec<NodeId>,
        units: BTreeMap<HomeId, String>,
        findings: Findings,
    ) -> Graph {
        let mut is_cut_off = vec![false; nodes.len()];
        for (rank, &id) in order.iter().enumerate() {
            let needs = Vec::from_iter(nodes[id.index()].needs());
            let node = &mut nodes[id.index()];
            node.rank = rank;
            is_cut_off[id.index()] =
                node.is_blocked || needs.iter().any(|need| is_cut_off[need.index()]);
            node.is_delegated &= !is_cut_off[id.index()];
            for need in needs {
                nodes[need.index()].importers.push(id);
            }
        }
        let mut graph = Graph { nodes, order, is_cut_off, units, findings, ..Graph::default() };
        for id in graph.ids() {
            let node = &graph.nodes[id.index()];
            graph.by_file.insert(node.file, id);
            if !node.is_boot {
                graph.by_module.insert((node.release(), node.identity), id);
            }
            if node.boot.is_some() {
                let above = graph.above(&node.importers);
                graph.above_real.insert(id, above);
            }
        }
        graph
    }

    /// Every file, in the order in which they were found.
    pub fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId::at)
    }

    /// Every file, each after those that it needs.
    pub fn order(&self) -> &[NodeId] {
        &self.order
    }

    /// Sorts files as [`Graph::order`] has them.
    pub fn in_order(&self, ids: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        let mut ids = Vec::from_iter(ids);
        ids.sort_unstable_by_key(|&id| self[id].rank);
        ids
    }

    /// How many modules it has, boot files aside.
    pub fn module_count(&self) -> usize {
        self.by_module.len()
    }

    /// Whether something at or below a file is blocked.
    pub(crate) fn is_cut_off(&self, id: NodeId) -> bool {
        self.is_cut_off[id.index()]
    }

    /// The node of a file.
    pub fn of_file(&self, file: FileId) -> Option<NodeId> {
        self.by_file.get(&file).copied()
    }

    /// The node of a module. It is never a boot file.
    pub fn of_module(&self, release: Release, module: ModuleName) -> Option<NodeId> {
        self.by_module.get(&(release, module)).copied()
    }

    /// The unit of each home that has a module here.
    pub fn units(&self) -> &BTreeMap<HomeId, String> {
        &self.units
    }

    /// `tops` and all that they need, directly or not.
    pub fn below(&self, tops: &[NodeId]) -> FxHashSet<NodeId> {
        closure(tops, |id| self[id].needs())
    }

    /// `bottoms` and all that needs them, directly or not.
    pub(crate) fn above(&self, bottoms: &[NodeId]) -> FxHashSet<NodeId> {
        closure(bottoms, |id| self[id].importers.iter().copied())
    }

    /// Which file of a module `viewer` sees: `real` if that is below it, or else the boot file. So a
    /// module sees its own boot file, and never itself.
    pub(crate) fn seen_from(&self, viewer: NodeId, real: NodeId) -> Option<NodeId> {
        let seen = match self[real].boot {
            Some(boot) if !self.above_real[&real].contains(&viewer) => boot,
            _ => real,
        };
        (seen != viewer).then_some(seen)
    }
}

/// `starts`, and all that `next` leads to from them.
pub(crate) fn closure<Next: Iterator<Item = NodeId>>(
    starts: &[NodeId],
    next: impl Fn(NodeId) -> Next,
) -> FxHashSet<NodeId> {
    let mut reached = FxHashSet::default();
    let mut pending = starts.to_vec();
    while let Some(id) = pending.pop() {
        if reached.insert(id) {
            pending.extend(next(id));
        }
    }
    reached
}
