//! Decoding installed interfaces on a thread that has no module to check, before a module needs them.

use std::collections::VecDeque;
use std::sync::Mutex;

use rustc_hash::FxHashSet;
use tyfam_interface::{Interface, ModuleName};
use tyfam_release::Release;

use crate::graph::{Node, Provider};
use crate::machine::lock;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// What lowering needs of an import.
    Exports,
    /// What the search for an instance goes through, whether or not the module is imported.
    Instances,
    /// What the comparison of family instances goes through.
    Families,
}

/// A part of an interface, with a file of the graph that may need it.
struct Chore<'a> {
    user: &'a Node,
    module: ModuleName,
    part: Part,
}

#[derive(Default)]
struct Chores<'a> {
    left: VecDeque<Chore<'a>>,
    listed: FxHashSet<(Release, ModuleName, Part)>,
}

impl<'a> Chores<'a> {
    fn add(&mut self, user: &'a Node, module: ModuleName, part: Part) {
        if self.listed.insert((user.release(), module, part)) {
            self.left.push_back(Chore { user, module, part });
        }
    }
}

pub(crate) struct Prefetch<'a>(Mutex<Chores<'a>>);

impl<'a> Prefetch<'a> {
    /// For modules that are about to have their first check, in this order.
    pub(crate) fn new(nodes: impl Iterator<Item = &'a Node>) -> Prefetch<'a> {
        let mut chores = Chores::default();
        for node in nodes.filter(|node| node.library.is_slow()) {
            // The module's own thread goes through them from the first.
            for link in node.links.iter().rev() {
                if let Some(Provider::Installed(module)) = *link {
                    chores.add(node, module, Part::Exports);
                }
            }
        }
        Prefetch(chores.into())
    }

    pub(crate) fn is_empty(&self) -> bool {
        lock(&self.0).left.is_empty()
    }

    /// Does one small piece, and says whether there was one.
    pub(crate) fn step(&self) -> bool {
        let Some(Chore { user, module, part }) = lock(&self.0).left.pop_front() else {
            return false;
        };
        let Some(interface) = user.library.interface(module) else { return true };
        match part {
            Part::Instances => _ = interface.instance_owners(),
            Part::Families => _ = interface.family_keys(),
            Part::Exports => self.follow(user, &interface),
        }
        true
    }

    /// Decodes the exports of an import, and lists what is searched because of it.
    fn follow(&self, user: &'a Node, interface: &Interface) {
        interface.exports();
        let below = interface.dependencies();
        let mut chores = lock(&self.0);
        for &searched in below.orphans.iter().chain([&interface.module()]) {
            chores.add(user, searched, Part::Instances);
        }
        for &compared in &below.with_family_instances {
            chores.add(user, compared, Part::Families);
        }
    }
}
