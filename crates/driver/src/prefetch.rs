//! Decoding installed interfaces on a thread that has no module to check, before a module needs them.

use std::collections::VecDeque;
use std::sync::Mutex;

use rustc_hash::FxHashSet;
use tyfam_interface::ModuleName;
use tyfam_release::Release;

use crate::graph::{Graph, Node, Provider};
use crate::toolchain::lock;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// What lowering needs of an import.
    Exports,
    /// What the search for an instance goes through, whether or not the module is imported.
    Instances,
}

/// A part of an interface, with a file of the graph that may need it.
type Chore = (usize, ModuleName, Part);
type Listed = FxHashSet<(Release, ModuleName, Part)>;

pub(crate) struct Prefetch<'a> {
    graph: &'a Graph,
    /// What is left, and all that has been listed.
    chores: Mutex<(VecDeque<Chore>, Listed)>,
}

impl<'a> Prefetch<'a> {
    /// For the files that `is_new` holds of. The others have had what they need.
    pub(crate) fn new(graph: &'a Graph, is_new: impl Fn(&Node) -> bool) -> Prefetch<'a> {
        let (mut left, mut listed) = (VecDeque::new(), FxHashSet::default());
        for &index in graph
            .order
            .iter()
            .filter(|&&it| graph.nodes[it].toolchain.ghc.is_some() && is_new(&graph.nodes[it]))
        {
            // The module's own thread goes through them from the first.
            for import in graph.nodes[index].imports.iter().rev() {
                if let Provider::Installed(module) = import.provider
                    && listed.insert((
                        graph.nodes[index].toolchain.release(),
                        module,
                        Part::Exports,
                    ))
                {
                    left.push_back((index, module, Part::Exports));
                }
            }
        }
        Prefetch { graph, chores: Mutex::new((left, listed)) }
    }

    pub(crate) fn is_empty(&self) -> bool {
        lock(&self.chores).0.is_empty()
    }

    /// Does one small piece, and says whether there was one.
    pub(crate) fn step(&self) -> bool {
        let Some((index, module, part)) = lock(&self.chores).0.pop_front() else { return false };
        let Some(interface) = self.graph.nodes[index].toolchain.interface(module) else {
            return true;
        };
        if part == Part::Instances {
            let _ = interface.instance_keys();
            return true;
        }
        interface.exports();
        let release = self.graph.nodes[index].toolchain.release();
        let below = interface.dependencies();
        let (left, listed) = &mut *lock(&self.chores);
        let scanned = below.orphans.iter().chain([&module]).chain(&below.with_family_instances);
        left.extend(
            scanned
                .filter(|&&it| listed.insert((release, it, Part::Instances)))
                .map(|&it| (index, it, Part::Instances)),
        );
        true
    }
}
