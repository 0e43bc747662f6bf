//! Checks the modules of a graph.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_interface::Interface;
use tyfam_source::Sources;
use tyfam_syntax::{Mode, Parse};

use crate::codes;
use crate::delegate::Delegation;
use crate::graph::{Graph, Node};
use crate::job::{Extent, Job, Kept, Outcome};
use crate::memo::{Memo, Memos, Subject};
use crate::options::{Options, Task};
use crate::prefetch::Prefetch;
use crate::schedule::{self, Ticket, Vertex};
use crate::toolchain::lock;
use crate::world::{Published, View, World};

/// Starting a thread pays only if it gets this many bytes of source.
const LEAST_SHARE: u64 = 4000;

/// What one module's turn leaves.
#[derive(Default)]
pub(crate) struct Turn {
    pub(crate) outcome: Outcome,
    pub(crate) kept: Option<Box<Kept>>,
    /// For a later run, if the module was checked in this one.
    pub(crate) memo: Option<Memo>,
    pub(crate) view: Option<Arc<View>>,
    /// What to say if nothing is reported below the module.
    pub(crate) unless_explained: Option<Diagnostic>,
}

/// The check of a graph.
pub(crate) struct Check<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) world: &'a Arc<World>,
    pub(crate) sources: &'a Sources,
    pub(crate) options: &'a Options,
    pub(crate) task: &'a Task,
    /// What the task asks of the first module.
    pub(crate) query: Option<&'a (FileId, Parse)>,
    /// `None` if there will be no other run.
    pub(crate) memos: Option<&'a Memos>,
    pub(crate) delegations: &'a FxHashMap<usize, Delegation>,
}

impl Check<'_> {
    /// Gives each module its turn, by place in the graph.
    pub(crate) fn run(&self) -> Vec<Turn> {
        let turns = self.recall_unchanged();
        let is_left = |index: &usize| turns[*index].is_none();
        let vertex = |(index, node): (usize, &Node)| Vertex {
            needs: node.needs().filter(is_left).collect(),
            cost: if is_left(&index) { node.text.source.text.len() as u64 } else { 0 },
        };
        let vertices: Vec<Vertex> = self.graph.nodes.iter().enumerate().map(vertex).collect();
        let order: Vec<usize> = self.graph.order.iter().copied().filter(is_left).collect();
        let mut is_imported = vec![self.memos.is_some(); vertices.len()];
        vertices.iter().flat_map(|it| &it.needs).for_each(|&need| is_imported[need] = true);
        let is_new = |node: &Node| self.memos.is_none_or(|it| !it.contains_key(&node.file));
        let prefetch = Prefetch::new(self.graph, &self.world.names, is_new);
        let threads = schedule::threads_for(&vertices, LEAST_SHARE, (!prefetch.is_empty()).into());
        let started = AtomicUsize::new(vertices.len() - order.len());
        let take_turn = |index: usize, ticket: Ticket<'_>| {
            let node = &self.graph.nodes[index];
            let tree = lock(&node.tree).take();
            if let Some(delegation) = self.delegations.get(&index) {
                return self.adopt(index, delegation);
            }
            if !self.may_start(node) {
                return Turn::default();
            }
            let done = started.fetch_add(1, Ordering::Relaxed);
            self.recall(index).unwrap_or_else(|| {
                self.options.announce(node.name(), done, vertices.len());
                let tree = tree.unwrap_or_else(|| node.text.parse(Mode::Module));
                self.check(index, tree, is_imported[index].then_some(ticket))
            })
        };
        let mut taken =
            schedule::run(&vertices, &order, threads, || prefetch.step(), take_turn).into_iter();
        turns.into_iter().map(|it| it.or_else(|| taken.next()).unwrap_or_default()).collect()
    }

    fn may_start(&self, node: &Node) -> bool {
        !node.is_blocked
            && node.needs().all(|need| self.world.published(need).is_some())
            && !self.options.is_interrupted()
    }

    /// The turns of the modules below which nothing has changed. They are not worth a thread.
    fn recall_unchanged(&self) -> Vec<Option<Turn>> {
        let mut turns: Vec<Option<Turn>> = self.graph.nodes.iter().map(|_| None).collect();
        for &index in self.graph.order.iter().filter(|_| self.memos.is_some()) {
            let node = &self.graph.nodes[index];
            if node.needs().all(|need| turns[need].is_some())
                && !self.delegations.contains_key(&index)
                && self.may_start(node)
            {
                turns[index] = self.recall(index);
            }
        }
        turns
    }

    /// Takes GHC's word on a module.
    fn adopt(&self, index: usize, delegation: &Delegation) -> Turn {
        let node = &self.graph.nodes[index];
        let mut outcome = Outcome { diagnostics: delegation.errors.clone(), ..Outcome::default() };
        let mut unless_explained = None;
        match &delegation.obstacle {
            Some(fault) if delegation.is_obstacle_below => unless_explained = Some(fault.clone()),
            Some(fault) => outcome.diagnostics.push(fault.clone()),
            None if index < self.graph.roots && *self.task != Task::Check => {
                let message =
                    "this module runs code, so `check` is the only command that can take it";
                outcome.diagnostics.push(Diagnostic::unsupported(
                    codes::UNSUPPORTED_FEATURE,
                    Span::new(node.file, 0, 0),
                    message,
                ));
            }
            None => outcome.extent = Extent::Delegated,
        }
        // Its interface speaks of those below it.
        if let Some(path) = &delegation.interface
            && node.needs().all(|it| self.world.published(it).is_some())
        {
            self.world.publish(index, Published::read(&self.world.names, node.identity, path));
        }
        Turn { outcome, unless_explained, ..Turn::default() }
    }

    fn subject(&self, index: usize) -> Subject<'_> {
        Subject { graph: self.graph, world: self.world, sources: self.sources, index }
    }

    fn recall(&self, index: usize) -> Option<Turn> {
        let memo = self
            .memos?
            .get(&self.graph.nodes[index].file)
            .filter(|it| it.holds(self.subject(index)))?;
        memo.published.iter().for_each(|it| self.world.publish(index, it.clone()));
        Some(Turn { outcome: memo.outcome.clone(), ..Turn::default() })
    }

    /// There is a ticket if another module needs this one's interface.
    fn check(&self, index: usize, tree: Parse, mut ticket: Option<Ticket<'_>>) -> Turn {
        let node = &self.graph.nodes[index];
        let view = Arc::new(View::new(self.world.clone(), node.toolchain.clone(), index));
        let job = Job {
            view: &view,
            node,
            options: self.options,
            task: (index < self.graph.roots).then_some(self.task),
            query: if index == 0 { self.query.map(|(file, tree)| (*file, tree)) } else { None },
            is_alone: self.graph.nodes.len() == 1,
        };
        let is_imported = ticket.is_some();
        let mut publish = |interface: Interface| {
            self.world.publish(index, Published::new(interface));
            ticket.take();
        };
        let work =
            AssertUnwindSafe(|| job.run(tree, if is_imported { Some(&mut publish) } else { None }));
        let (outcome, mut kept) = catch_unwind(work).unwrap_or_else(|_| {
            let bug = Some(format!("checking `{}` panicked", node.name()));
            (Outcome { bug, ..Outcome::default() }, None)
        });
        match job.task {
            Some(Task::Reduce(_) | Task::Entail) => {}
            Some(_) if self.options.trace => {}
            _ if job.is_alone => self.options.discard(kept.take()),
            _ => kept = None,
        }
        let is_repeatable = self.memos.is_some() && view.damage().is_empty();
        let memo = is_repeatable.then(|| Memo::new(self.subject(index), &view, &outcome));
        Turn { outcome, kept, memo, view: Some(view), unless_explained: None }
    }
}
