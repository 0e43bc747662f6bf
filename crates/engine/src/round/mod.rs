//! One round of checks: some modules, each as soon as its imports have published their interfaces.

mod running_code;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::FileId;
use tyfam_interface::Interface;

use crate::config::{Answer, Config, Inquiry};
use crate::graph::NodeId;
use crate::host::{Delegations, Host};
use crate::inspection::Inspection;
use crate::job::{CheckedModule, Finished, Job, Lowered, Syntax};
use crate::machine::{Cancellation, lock};
use crate::memo;
use crate::outcome::{Memo, ModuleResult, Outcome};
use crate::prefetch::Prefetch;
use crate::publish;
use crate::repair::Rechecker;
use crate::schedule::{self, Ticket, Vertex};
use crate::shelves::Shelves;
use crate::snapshot::InspectionCell;
use crate::splices::{Expanded, without_expansions};
use crate::work::Work;
use crate::world::{Cancelled, View, World};

/// Starting a thread pays only if it gets this many bytes of source.
const LEAST_SHARE: u64 = 4000;

/// What a round leaves of one module.
#[derive(Default)]
pub(crate) struct Verdict {
    pub(crate) result: Arc<ModuleResult>,
    pub(crate) work: Work,
    /// The module itself, if the inquiry or the trace needs it.
    pub(crate) checked: Option<Box<CheckedModule>>,
    /// The same, if it is open in an editor.
    pub(crate) inspection: Option<Box<Inspection>>,
    /// What it asked for, if it was checked in this round.
    view: Option<Arc<View>>,
}

impl Verdict {
    fn of(result: impl Into<Arc<ModuleResult>>) -> Verdict {
        Verdict { result: result.into(), ..Verdict::default() }
    }
}

/// What resolving a module's names leaves for the rest of its check.
struct Start {
    view: Arc<View>,
    lowered: Result<Box<Lowered>, Box<dyn Any + Send>>,
}

pub(crate) struct Round<'a> {
    pub(crate) host: &'a dyn Host,
    pub(crate) config: &'a Config,
    pub(crate) inquiry: &'a Inquiry,
    pub(crate) shelves: Option<&'a Shelves>,
    pub(crate) open: &'a FxHashMap<FileId, InspectionCell>,
    /// Whether a splice that would only repeat its `IO` is left for a later round.
    pub(crate) postpones_io: bool,
    pub(crate) cancellation: &'a Cancellation,
    pub(crate) world: Arc<World>,
}

/// What the threads of a round share.
struct Progress {
    /// How many modules have been started, and how many there are.
    started: AtomicUsize,
    total: usize,
    /// GHC's word on the modules with plugins.
    delegations: OnceLock<Delegations>,
    /// The modules with splices, and what their last build says. It is asked once one lacks an expansion.
    spliced: Vec<NodeId>,
    built: OnceLock<Delegations>,
}

impl Round<'_> {
    /// The verdict on each of `members`, which are in the graph's order. One is missing only if the round
    /// was cancelled.
    pub(crate) fn run(&self, members: &[NodeId], work: &mut Work) -> Vec<(NodeId, Verdict)> {
        let mut verdicts = Vec::new();
        let mut left = Vec::new();
        // Where nothing below a module has changed, it is not worth a thread.
        for &id in members {
            let recalled = if self.may_start(id) { self.recall(id) } else { None };
            match recalled {
                Some(verdict) => verdicts.push((id, verdict)),
                None => left.push(id),
            }
        }
        let progress = Progress {
            started: verdicts.len().into(),
            total: members.len(),
            delegations: OnceLock::new(),
            spliced: left.iter().copied().filter(|&id| self.has_splices(id)).collect(),
            built: OnceLock::new(),
        };
        let checked = self.check_all(&left, &progress, work);
        for (id, verdict) in left.into_iter().zip(checked) {
            verdicts.extend(verdict.map(|verdict| (id, self.conclude(id, verdict))));
        }
        verdicts
    }

    /// Job `n` is `members[n]`. One more waits for GHC, and only the modules with plugins need it.
    fn check_all(
        &self,
        members: &[NodeId],
        progress: &Progress,
        work: &mut Work,
    ) -> Vec<Option<Verdict>> {
        let modules = &self.world.modules;
        let graph = modules.graph();
        let delegated =
            Vec::from_iter(members.iter().copied().filter(|&id| graph[id].is_delegated));
        let ghc_job = members.len();
        let jobs: FxHashMap<NodeId, usize> = members.iter().copied().zip(0..).collect();
        let vertex = |&id: &NodeId| {
            let imports = graph[id].needs().filter_map(|need| jobs.get(&need).copied());
            let needs = imports.chain(graph[id].is_delegated.then_some(ghc_job)).collect();
            Vertex { needs, cost: modules.text(id).reading.source.text.len() as u64 }
        };
        let mut vertices = Vec::from_iter(members.iter().map(vertex));
        let mut order = Vec::from_iter(0..members.len());
        let first_checks = members.iter().filter(|&&id| modules.result(id).is_none());
        let prefetch = Prefetch::new(first_checks.map(|&id| &graph[id]));
        let helpers = u64::from(!prefetch.is_empty() || !delegated.is_empty());
        let threads = schedule::threads_for(self.host, &vertices, LEAST_SHARE, helpers);
        if !delegated.is_empty() {
            vertices.push(Vertex { needs: Vec::new(), cost: u32::MAX.into() });
            order.insert(0, ghc_job);
        }

        let starts = Vec::from_iter(members.iter().map(|_| Mutex::new(None)));
        let prepare = |job: usize| {
            if threads > 1 && job != ghc_job {
                *lock(&starts[job]) = self.resolve_ahead(members[job]);
            }
        };
        let work = Mutex::new(work);
        let take = |job: usize, ticket: Ticket<'_>| {
            if job == ghc_job {
                let delegate = || self.host.delegate(modules, &delegated, true);
                progress.delegations.get_or_init(|| lock(&work).timed(self.host, "GHC", delegate));
                return None;
            }
            let start = lock(&starts[job]).take();
            let verdict = self.decide(members[job], start, ticket, progress);
            self.world.set_untyped(members[job], None);
            verdict
        };
        let chore = || prefetch.step();
        schedule::run_prepared(self.host, &vertices, &order, threads, chore, prepare, take)
    }

    fn may_start(&self, id: NodeId) -> bool {
        let node = self.world.node(id);
        !node.is_blocked
            && !node.is_delegated
            && node.needs().all(|need| self.world.published(need).is_some())
    }

    fn has_splices(&self, id: NodeId) -> bool {
        self.world.modules.text(id).has_splices()
    }

    fn answer(&self, id: NodeId) -> Answer {
        if self.world.node(id).is_root { self.inquiry.answer } else { Answer::Verdict }
    }

    fn is_open(&self, id: NodeId) -> bool {
        self.open.contains_key(&self.world.node(id).file)
    }

    /// Whether an earlier result would serve. It has no types to answer questions from.
    fn needs_only_verdict(&self, id: NodeId) -> bool {
        self.answer(id) == Answer::Verdict && !self.is_open(id)
    }

    /// Whether any module may come to import this one.
    fn is_imported(&self, id: NodeId) -> bool {
        self.config.remembers() || !self.world.node(id).importers.is_empty()
    }

    /// An earlier result that a check would give again. The module's imports must have been published.
    fn recall(&self, id: NodeId) -> Option<Verdict> {
        if !self.needs_only_verdict(id) {
            return None;
        }
        let holds = |result: &&Arc<ModuleResult>| {
            result.memo.as_ref().is_some_and(|memo| memo::holds(self.host, &self.world, id, memo))
        };
        let result = match self.world.modules.result(id).filter(holds) {
            Some(result) => result.clone(),
            None => self.shelves?.recall(self.host, &self.world, id)?.into(),
        };
        if let Some(published) = &result.published {
            self.world.publish(id, published.clone());
        }
        self.world.modules.text(id).drop_tree();
        Some(Verdict::of(result))
    }

    /// Whether there is an earlier result of the same text, which its imports may turn out to allow.
    fn may_be_recalled(&self, id: NodeId) -> bool {
        let Some(key) = self.world.modules.text(id).key else { return false };
        let memo = self.world.modules.result(id).and_then(|result| result.memo.as_ref());
        let file = self.world.node(id).file;
        memo.is_some_and(|memo| memo.key == key)
            || self.shelves.is_some_and(|shelves| shelves.has(self.host, file, key))
    }

    /// Resolves a module's names as soon as those of its imports are, so that less waits for their types.
    fn resolve_ahead(&self, id: NodeId) -> Option<Start> {
        let node = self.world.node(id);
        if node.is_blocked
            || node.is_delegated
            || self.has_splices(id)
            || self.may_be_recalled(id)
            || node.needs().any(|need| self.world.interface(need).is_none())
            || self.cancellation.is_raised()
        {
            return None;
        }
        let start = self.resolve(id);
        if let Ok(lowered) = &start.lowered
            && !node.importers.is_empty()
        {
            self.world.set_untyped(id, lowered.untyped_interface());
        }
        Some(start)
    }

    fn job<'a>(&'a self, id: NodeId, view: &'a Arc<View>) -> Job<'a> {
        Job {
            machine: self.host,
            config: self.config,
            modules: &self.world.modules,
            id,
            view,
            answer: self.answer(id),
            query: if id == NodeId::FIRST { self.inquiry.query.as_ref() } else { None },
            is_open: self.is_open(id),
        }
    }

    fn resolve(&self, id: NodeId) -> Start {
        let view = View::new(self.world.clone(), id);
        let lowered = catch_unwind(AssertUnwindSafe(|| self.job(id, &view).resolve()));
        Start { view, lowered }
    }

    /// The verdict on a module whose imports have all had theirs, unless the round is cancelled.
    fn decide(
        &self,
        id: NodeId,
        start: Option<Start>,
        ticket: Ticket<'_>,
        progress: &Progress,
    ) -> Option<Verdict> {
        if self.cancellation.is_raised() {
            return None;
        }
        let text = self.world.modules.text(id);
        if let Some(delegation) = progress.delegations.get().and_then(|all| all.get(&id)) {
            text.drop_tree();
            return Some(self.adopt(id, delegation));
        }
        if !self.may_start(id) {
            return self.leave_unchecked(id);
        }
        let done = progress.started.fetch_add(1, Ordering::Relaxed);
        if let Some(verdict) = self.recall(id) {
            return Some(verdict);
        }
        self.host.announce(text.name(), done, progress.total);
        let mut verdict = if self.has_splices(id) {
            self.check_spliced(id, progress)?
        } else {
            self.check(id, start.unwrap_or_else(|| self.resolve(id)), ticket)?
        };
        let is_wanted = self.answer(id) == Answer::Module
            || self.config.solver.trace && self.world.node(id).is_root;
        let unwanted = if is_wanted { None } else { verdict.checked.take() };
        // Freeing pays only if another module can use the memory.
        if progress.started.load(Ordering::Relaxed) == progress.total {
            self.config.discard(unwanted);
        }
        Some(verdict)
    }

    fn check(&self, id: NodeId, start: Start, ticket: Ticket<'_>) -> Option<Verdict> {
        let Start { view, lowered } = start;
        view.catch_up();
        view.obey(self.cancellation.clone());
        let mut ticket = Some(ticket);
        let mut publish = |interface: Interface| {
            self.publish(id, interface);
            ticket.take();
        };
        let finished = lowered.and_then(|lowered| {
            let publish: Option<&mut dyn FnMut(Interface)> =
                if self.is_imported(id) { Some(&mut publish) } else { None };
            catch_unwind(AssertUnwindSafe(|| self.job(id, &view).run(*lowered, publish)))
        });
        view.obey(Cancellation::default());
        let mut finished = finished.map_or_else(|payload| self.after_panic(id, &payload), Some)?;
        self.explain(id, Some(&view), &mut finished.outcome)?;
        Some(self.verdict(id, Expanded { finished, ..Expanded::default() }, view))
    }

    /// Searches for the repairs of a module's errors, if it has any. `None` if that was cancelled.
    fn explain(&self, id: NodeId, view: Option<&View>, outcome: &mut Outcome) -> Option<()> {
        if !outcome.has_failed || outcome.is_for_ghc {
            return Some(());
        }
        Rechecker::new(&self.world, id, self.config.solver).explain(
            outcome,
            view,
            self.cancellation,
        )
    }

    fn publish(&self, id: NodeId, interface: Interface) {
        self.world.publish(id, publish::prepare(self.config, &self.world, id, interface));
    }

    /// What is left of a check that unwound, unless it was cancelled.
    fn after_panic(&self, id: NodeId, payload: &Box<dyn Any + Send>) -> Option<Finished> {
        let bug = format!("checking `{}` panicked", self.world.modules.text(id).name());
        let outcome = Outcome { bug: Some(bug), ..Outcome::default() };
        (!payload.is::<Cancelled>()).then(|| Finished { outcome, ..Finished::default() })
    }

    fn verdict(&self, id: NodeId, expanded: Expanded, view: Arc<View>) -> Verdict {
        let Expanded { finished, called, declared, .. } = expanded;
        let Finished { outcome, work, mut checked, syntax } = finished;
        // Where GHC was asked, another run of tyfam may have kept the expansion by the next time.
        let is_final = !outcome.is_for_ghc && !outcome.is_provisional;
        let mut memo = None;
        if self.config.remembers() && self.answer(id) == Answer::Verdict && is_final {
            memo = memo::record(&self.world, id, view.used(), &outcome, &called)
                .map(|memo| Memo { declared, ..memo });
        }
        // Otherwise the first question gets more from a draft.
        let is_whole =
            |syntax: &Syntax| syntax.tree.problems().is_empty() && !outcome.lacks_expansion;
        let inspection = syntax
            .filter(is_whole)
            .and_then(|syntax| Some(Box::new(Inspection::of_check(syntax, *checked.take()?))));
        let result = ModuleResult { outcome, published: self.world.published(id).cloned(), memo };
        Verdict { result: result.into(), work, checked, inspection, view: Some(view) }
    }

    /// Withdraws a new result if it used a damaged interface, and else keeps it. This waits for the end of
    /// the round, since any module may be the one to meet the damage.
    fn conclude(&self, id: NodeId, mut verdict: Verdict) -> Verdict {
        let Some(view) = verdict.view.take() else { return verdict };
        let obstacles = view.damage();
        if !obstacles.is_empty() {
            let outcome = Outcome { obstacles, ..Outcome::default() };
            let published = verdict.result.published.clone();
            return Verdict::of(ModuleResult { outcome, published, memo: None });
        }
        if let Some(shelves) = self.shelves {
            shelves.keep(self.host, &self.world, id, &verdict.result);
        }
        if let Some(published) = &verdict.result.published {
            published.take_flat();
        }
        verdict
    }

    /// A module that lacks an import still has its syntax errors.
    fn leave_unchecked(&self, id: NodeId) -> Option<Verdict> {
        let text = self.world.modules.text(id);
        let mut outcome = Outcome::default();
        if text.header.as_ref().is_some_and(|header| header.has_problems) {
            let written = text.take_tree();
            let tree = if text.has_splices() { without_expansions(&written) } else { written };
            outcome.add(tyfam_hir::syntax_errors(self.world.node(id).file, &tree));
        }
        text.drop_tree();
        self.explain(id, None, &mut outcome)?;
        Some(Verdict::of(ModuleResult { outcome, ..ModuleResult::default() }))
    }
}
