//! Checks the modules of a graph.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_interface::Interface;
use tyfam_source::Sources;
use tyfam_syntax::{Mode, Parse};

use crate::codes;
use crate::delegate::Delegation;
use crate::graph::{Graph, Node};
use crate::job::{Extent, Job, Kept, Lowered, Outcome};
use crate::memo::{Memo, Memos, Subject};
use crate::options::{Options, Task};
use crate::prefetch::Prefetch;
use crate::schedule::{self, Threads, Ticket, Vertex};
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

/// What resolving a module's names leaves for its turn.
struct Start {
    view: Arc<View>,
    /// `None` after a panic.
    lowered: Option<Box<Lowered>>,
}

/// The check of a graph.
pub(crate) struct Check<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) world: &'a Arc<World>,
    pub(crate) sources: &'a Sources,
    pub(crate) options: &'a Options,
    pub(crate) threads: &'a Threads,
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
        let prefetch = Prefetch::new(self.graph, is_new);
        let threads = self.threads.for_jobs(&vertices, LEAST_SHARE, (!prefetch.is_empty()).into());
        let started = AtomicUsize::new(vertices.len() - order.len());
        let starts: Vec<Mutex<Option<Start>>> = vertices.iter().map(|_| Mutex::default()).collect();
        // A module that may be recalled needs no resolving.
        let resolves_ahead = threads > 1 && self.memos.is_none();
        let prepare = |index: usize| {
            let start = resolves_ahead.then(|| self.resolve_ahead(index)).flatten();
            if let Some(Start { lowered: Some(lowered), .. }) = &start
                && is_imported[index]
            {
                self.world.set_untyped(index, lowered.untyped_interface());
            }
            *lock(&starts[index]) = start;
        };
        let take_turn = |index: usize, ticket: Ticket<'_>| {
            let node = &self.graph.nodes[index];
            let (tree, start) = (lock(&node.tree).take(), lock(&starts[index]).take());
            if let Some(delegation) = self.delegations.get(&index) {
                return self.adopt(index, delegation);
            }
            if !self.may_start(node) {
                return Turn::default();
            }
            let done = started.fetch_add(1, Ordering::Relaxed);
            self.recall(index).unwrap_or_else(|| {
                self.options.announce(node.name(), done, vertices.len());
                let start = start.unwrap_or_else(|| self.resolve(index, tree));
                let mut turn = self.check(index, start, is_imported[index].then_some(ticket));
                let unwanted = turn.kept.take_if(|_| !self.has_questions_for(index));
                // Freeing pays only if another module can use the memory.
                if started.load(Ordering::Relaxed) == vertices.len() {
                    self.options.discard(unwanted);
                }
                turn
            })
        };
        let work = |index: usize, ticket: Ticket<'_>| {
            let turn = take_turn(index, ticket);
            self.world.set_untyped(index, None);
            turn
        };
        let chore = || prefetch.step();
        let mut taken =
            schedule::run_prepared(&vertices, &order, threads, chore, prepare, work).into_iter();
        turns.into_iter().map(|it| it.or_else(|| taken.next()).unwrap_or_default()).collect()
    }

    /// Resolves a module's names as soon as those of its imports are, so that its turn is shorter.
    fn resolve_ahead(&self, index: usize) -> Option<Start> {
        let node = &self.graph.nodes[index];
        if node.is_blocked
            || self.delegations.contains_key(&index)
            || node.needs().any(|need| self.world.interface(need).is_none())
            || self.options.is_interrupted()
        {
            return None;
        }
        let tree = lock(&node.tree).take();
        Some(self.resolve(index, tree))
    }

    /// Whether the run needs a module's types after its check.
    fn has_questions_for(&self, index: usize) -> bool {
        index < self.graph.roots
            && (self.options.trace || matches!(self.task, Task::Reduce(_) | Task::Entail))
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
            self.world.publish(index, Published::read(&node.toolchain.names, node.identity, path));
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

    fn job<'a>(&'a self, index: usize, view: &'a Arc<View>) -> Job<'a> {
        Job {
            view,
            node: &self.graph.nodes[index],
            options: self.options,
            task: (index < self.graph.roots).then_some(self.task),
            query: if index == 0 { self.query.map(|(file, tree)| (*file, tree)) } else { None },
            is_alone: self.graph.nodes.len() == 1,
        }
    }

    /// A file that is as it was in an earlier run has no tree.
    fn resolve(&self, index: usize, tree: Option<Parse>) -> Start {
        let node = &self.graph.nodes[index];
        let view = Arc::new(View::new(self.world.clone(), node.toolchain.clone(), index));
        let tree = tree.unwrap_or_else(|| node.text.parse(Mode::Module));
        let lowered = catch_unwind(AssertUnwindSafe(|| self.job(index, &view).resolve(tree))).ok();
        Start { view, lowered }
    }

    /// There is a ticket if another module needs this one's interface.
    fn check(&self, index: usize, start: Start, mut ticket: Option<Ticket<'_>>) -> Turn {
        let Start { view, lowered } = start;
        view.catch_up();
        let job = self.job(index, &view);
        let is_imported = ticket.is_some();
        let mut publish = |interface: Interface| {
            self.world.publish(index, Published::new(interface));
            ticket.take();
        };
        let finished = lowered.and_then(|lowered| {
            let work = || job.run(*lowered, if is_imported { Some(&mut publish) } else { None });
            catch_unwind(AssertUnwindSafe(work)).ok()
        });
        let (outcome, kept) = finished.unwrap_or_else(|| {
            let bug = Some(format!("checking `{}` panicked", job.node.name()));
            (Outcome { bug, ..Outcome::default() }, None)
        });
        let is_repeatable = self.memos.is_some() && view.damage().is_empty();
        let memo = is_repeatable.then(|| Memo::new(self.subject(index), &view, &outcome));
        Turn { outcome, kept, memo, view: Some(view), unless_explained: None }
    }
}
