//! The engine: what it is told, and what it does about it.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::FileId;
use tyfam_digest::Digest;
use tyfam_interface::Interface;
use tyfam_source::Sources;
use tyfam_syntax::Mode;

use crate::config::{Config, Inquiry};
use crate::findings::Findings;
use crate::gather::{Gatherer, obstacles};
use crate::graph::{Node, NodeId};
use crate::host::{Host, Root};
use crate::indexes::Indexes;
use crate::job::CheckedModule;
use crate::link::link;
use crate::machine::Cancellation;
use crate::modules::ModuleSet;
use crate::read::Reader;
use crate::round::{Round, Verdict};
use crate::shelves::Shelves;
use crate::snapshot::{InspectionCell, Snapshot};
use crate::staleness::Staleness;
use crate::suggest;
use crate::text::Text;
use crate::work::Work;
use crate::world::World;

/// Which modules are meant.
#[derive(Clone, Copy, Debug)]
pub enum Goal<'a> {
    /// Every module of the graph.
    Project,
    /// These. Checking them takes in what they import.
    Files(&'a [FileId]),
    /// The same, for an editor that is waiting. A splice that would only repeat its `IO` keeps its last
    /// expansion, and runs in the next check of another goal.
    FirstLook(&'a [FileId]),
}

/// How a check ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Its goal is up to date.
    Finished,
    /// It was stopped. The modules that it finished are not checked again.
    Cancelled,
}

/// What the host last planned.
#[derive(Default)]
struct Planned {
    roots: Vec<Root>,
    findings: Findings,
    project_files: Arc<Sources>,
}

/// A project between checks: its plan, graph, interfaces and results.
pub struct Engine<H> {
    host: H,
    config: Config,
    inquiry: Inquiry,
    planned: Planned,
    modules: ModuleSet,
    shelves: Option<Shelves>,
    indexes: Arc<Indexes>,
    /// What it has been told and has not looked at yet.
    needs_plan: bool,
    changed: FxHashSet<FileId>,
    stale: Staleness,
    /// The modules whose results add something to the findings, or depend on the text of others.
    noisy: BTreeSet<NodeId>,
    open: FxHashMap<FileId, InspectionCell>,
    work: Work,
    answers: Vec<CheckedModule>,
}

/// Whether a file's new text leaves the graph, and what is reported about it, as they are.
fn keeps_graph(node: &Node, old: &Text, new: &Text) -> bool {
    let old_settings = &old.reading.settings;
    let new_settings = &new.reading.settings;
    let is_header_alike = match (&old.header, &new.header) {
        (Some(old), Some(new)) if !node.is_troubled => old.links_like(new),
        (old, new) => old == new,
    };
    is_header_alike
        && old_settings.import_folders == new_settings.import_folders
        && old_settings.has_default_main() == new_settings.has_default_main()
}

impl<H: Host> Engine<H> {
    /// An engine that has read nothing yet.
    pub fn new(host: H, config: Config) -> Engine<H> {
        // A trace is of work, so it needs the work done.
        let shelves = (config.keeps_results && !config.solver.trace).then(Shelves::default);
        Engine {
            host,
            config,
            inquiry: Inquiry::default(),
            planned: Planned::default(),
            modules: ModuleSet::default(),
            shelves,
            indexes: Arc::default(),
            needs_plan: true,
            changed: FxHashSet::default(),
            stale: Staleness::default(),
            noisy: BTreeSet::new(),
            open: FxHashMap::default(),
            work: Work::default(),
            answers: Vec::new(),
        }
    }

    /// Its host.
    pub fn host(&self) -> &H {
        &self.host
    }

    /// Its host, to change. The engine must be told what that changes.
    pub fn host_mut(&mut self) -> &mut H {
        &mut self.host
    }

    /// How it checks.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The graph and the texts, as of the last [update](Engine::update).
    pub fn modules(&self) -> &ModuleSet {
        &self.modules
    }

    /// Says that reading a file may now give something else.
    pub fn file_changed(&mut self, file: FileId) {
        self.changed.insert(file);
    }

    /// Says that anything may have changed, such as which files there are. Every file is read again, and
    /// only the modules that turn out to be affected are checked.
    pub fn project_changed(&mut self) {
        self.needs_plan = true;
    }

    /// Sets what the next check finds out about the roots.
    pub fn ask(&mut self, inquiry: Inquiry) {
        self.inquiry = inquiry;
        self.stale = Staleness::of_everything(self.modules.graph());
    }

    /// Sets the files whose checks leave all that an editor's questions need.
    pub fn set_open(&mut self, files: &[FileId]) {
        self.open.retain(|file, _| files.contains(file));
        let graph = self.modules.graph();
        for &file in files {
            if self.open.contains_key(&file) {
                continue;
            }
            self.open.insert(file, InspectionCell::default());
            if let Some(id) = graph.of_file(file) {
                self.stale.edit(graph, id);
            }
        }
    }

    /// Reads what has changed, and brings the graph up to date. It checks nothing.
    pub fn update(&mut self, cancellation: &Cancellation) {
        let is_replanned = std::mem::take(&mut self.needs_plan);
        let changed = std::mem::take(&mut self.changed);
        if !is_replanned && changed.is_empty() {
            return;
        }
        if is_replanned {
            self.plan();
        }
        let start = self.host.now();
        let before = self.modules.clone();
        let read = if is_replanned { self.relink(Reread::All) } else { self.reread(changed) };
        self.work.add_time("parse", self.host.now() - start);
        self.mark_changes(&before, &read);
        // A preprocessor that was stopped looks like one that failed.
        if cancellation.is_raised() {
            let graph = self.modules.graph();
            let has_failed = |&file: &FileId| {
                graph.of_file(file).is_some_and(|id| self.modules.text(id).header.is_none())
            };
            self.changed.extend(read.into_iter().filter(has_failed));
        }
    }

    fn plan(&mut self) {
        let start = self.host.now();
        let plan = self.host.plan();
        self.work.add_time("plan", self.host.now() - start);
        let project_files = Arc::new(plan.sources);
        self.planned = Planned { roots: plan.roots, findings: plan.findings, project_files };
    }

    fn reader<'a>(&'a self, earlier: &'a ModuleSet) -> Reader<'a> {
        Reader { host: &self.host, config: &self.config, shelves: self.shelves.as_ref(), earlier }
    }

    /// Reads some files again, and links the graph anew if that calls for it. It returns the files read.
    fn reread(&mut self, changed: FxHashSet<FileId>) -> Vec<FileId> {
        let before = self.modules.clone();
        let graph = before.graph();
        let ids = graph.in_order(changed.into_iter().filter_map(|file| graph.of_file(file)));
        let mut files = Vec::from_iter(ids.iter().map(|&id| graph[id].file));
        let texts = self.reader(&before).read_all(&files, Mode::Module);
        let mut is_graph_kept = true;
        for (id, text) in ids.into_iter().zip(texts) {
            is_graph_kept &= keeps_graph(&graph[id], before.text(id), &text);
            self.modules.set_text(id, text);
        }
        if !is_graph_kept {
            files.extend(self.relink(Reread::OnlyNew));
        }
        files
    }

    /// Builds the graph anew, and returns the files that it read for that.
    fn relink(&mut self, reread: Reread) -> Vec<FileId> {
        let reader = self.reader(&self.modules);
        let mut mode = if self.config.reads_problems { Mode::Entailment } else { Mode::Module };
        let mut all_read = Vec::new();
        let mut read = |files: &[FileId]| {
            let known = |file: FileId| match reread {
                Reread::All => None,
                Reread::OnlyNew => reader.earlier(file).cloned(),
            };
            let unknown =
                Vec::from_iter(files.iter().copied().filter(|&file| known(file).is_none()));
            let mut fresh = reader.read_all(&unknown, mode).into_iter();
            mode = Mode::Module;
            all_read.extend(unknown);
            files.iter().filter_map(|&file| known(file).or_else(|| fresh.next())).collect()
        };
        let (graph, texts) = link(&self.host, &self.planned.roots, &mut read);
        self.stale = match reread {
            Reread::All => Staleness::of_everything(&graph),
            Reread::OnlyNew => self.stale.relinked(self.modules.graph(), &graph),
        };
        self.modules = self.modules.relinked(graph, texts);
        self.indexes.outdate_all();
        let is_noisy =
            |&id: &NodeId| self.modules.result(id).is_some_and(|result| !result.is_quiet());
        self.noisy = self.modules.graph().ids().filter(is_noisy).collect();
        all_read
    }

    /// Marks what is stale now that the files of `read` may differ from what they were `before`.
    fn mark_changes(&mut self, before: &ModuleSet, read: &[FileId]) {
        let graph = self.modules.graph();
        let mut replaced = FxHashSet::default();
        for &file in read {
            let Some(id) = graph.of_file(file) else { continue };
            let old = before.graph().of_file(file).map(|old| before.text(old));
            let is_replaced = old.is_none_or(|old| !Arc::ptr_eq(old, self.modules.text(id)));
            if is_replaced {
                self.stale.edit(graph, id);
                replaced.insert(file);
                self.open.entry(file).and_modify(|cell| *cell = InspectionCell::default());
            }
        }
        // GHC reads the saved file, so for it saving counts even though the text is the same.
        let above_read = LazyCell::new(|| {
            graph.above(&Vec::from_iter(read.iter().filter_map(|&file| graph.of_file(file))))
        });
        for &id in &self.noisy {
            let Some(result) = self.modules.result(id) else { continue };
            let mut quoted = result.memo.iter().flat_map(|memo| &memo.quoted);
            if quoted.any(|(file, _)| replaced.contains(file))
                || result.outcome.is_for_ghc && above_read.contains(&id)
            {
                self.stale.suspect(graph, id);
            }
        }
    }

    /// Brings the results of `goal` up to date.
    pub fn check(&mut self, goal: Goal<'_>, cancellation: &Cancellation) -> Ending {
        self.update(cancellation);
        let postpones_io = matches!(goal, Goal::FirstLook(_));
        if !postpones_io {
            self.outdate_provisional();
        }
        if let Some(id) = self.stale.edited() {
            let before = self.fingerprint(id);
            if self.run_round(&[id], postpones_io, cancellation) == Ending::Cancelled {
                return Ending::Cancelled;
            }
            if self.fingerprint(id) != before {
                let graph = self.modules.graph();
                graph[id]
                    .importers
                    .iter()
                    .for_each(|&importer| self.stale.suspect(graph, importer));
            }
        }
        let graph = self.modules.graph();
        let members = match goal {
            Goal::Project => self.stale.suspects(graph),
            Goal::Files(files) | Goal::FirstLook(files) => {
                self.stale.suspects_below(graph, &self.nodes(files))
            }
        };
        match self.run_round(&members, postpones_io, cancellation) {
            Ending::Finished if self.changed.is_empty() => Ending::Finished,
            _ => Ending::Cancelled,
        }
    }

    fn outdate_provisional(&mut self) {
        for &id in &self.noisy {
            if self.modules.result(id).is_some_and(|result| result.outcome.is_provisional) {
                self.stale.edit(self.modules.graph(), id);
            }
        }
    }

    fn nodes(&self, files: &[FileId]) -> Vec<NodeId> {
        files.iter().filter_map(|&file| self.modules.graph().of_file(file)).collect()
    }

    fn fingerprint(&self, id: NodeId) -> Option<Digest> {
        self.modules.published(id)?.summary.fingerprint
    }

    fn run_round(
        &mut self,
        members: &[NodeId],
        postpones_io: bool,
        cancellation: &Cancellation,
    ) -> Ending {
        let round = Round {
            host: &self.host,
            config: &self.config,
            inquiry: &self.inquiry,
            shelves: self.shelves.as_ref(),
            open: &self.open,
            postpones_io,
            cancellation,
            world: Arc::new(World::new(self.modules.clone(), members, self.indexes.clone())),
        };
        let mut verdicts = round.run(members, &mut self.work);
        drop(round);
        let ending =
            if verdicts.len() == members.len() { Ending::Finished } else { Ending::Cancelled };
        verdicts.sort_by_key(|&(id, _)| self.modules.graph()[id].rank);
        for (id, verdict) in verdicts {
            self.commit(id, verdict);
        }
        ending
    }

    fn commit(&mut self, id: NodeId, verdict: Verdict) {
        let Verdict { result, work, checked, inspection, .. } = verdict;
        if result.is_quiet() {
            self.noisy.remove(&id);
        } else {
            self.noisy.insert(id);
        }
        self.modules.set_result(id, result);
        self.stale.clear(self.modules.graph(), id);
        self.work.append(work);
        self.answers.extend(checked.map(|checked| *checked));
        if let Some(cell) = self.open.get_mut(&self.modules.graph()[id].file) {
            let shared = inspection.map(|inspection| Some(Arc::new((*inspection).into())));
            *cell = Arc::new(shared.map_or_else(OnceLock::new, OnceLock::from));
        }
    }

    /// What is wrong with the project files, the imports and the modules of `goal`, which must have been
    /// checked. It is not [settled](Findings::settle).
    pub fn findings(&self, goal: Goal<'_>) -> Findings {
        let graph = self.modules.graph();
        let mut findings = self.planned.findings.clone();
        findings.append(graph.findings.clone());
        let outcome = |id: NodeId| self.modules.result(id).map(|result| &result.outcome);
        let noisy = || self.noisy.iter().filter_map(|&id| Some((id, outcome(id)?)));
        let has_losses = noisy().any(|(_, outcome)| outcome.losses.is_some());
        let unexpanded = Vec::from_iter(
            noisy().filter(|(_, outcome)| outcome.lacks_expansion).map(|(id, _)| id),
        );
        let gatherer = Gatherer::new(&self.modules, has_losses || !unexpanded.is_empty());
        let speakers = match goal {
            Goal::Project => {
                let mut all = graph.above(&unexpanded);
                all.extend(&self.noisy);
                graph.in_order(all)
            }
            Goal::Files(files) | Goal::FirstLook(files) => self.nodes(files),
        };
        let outcomes = speakers.iter().filter_map(|&id| outcome(id));
        findings.obstacles.extend(obstacles(outcomes.flat_map(|outcome| &outcome.obstacles)));
        for id in speakers {
            let Some(outcome) = outcome(id) else { continue };
            let node = &graph[id];
            let is_singled_out =
                self.open.contains_key(&node.file) || node.is_root && self.planned.roots.len() == 1;
            let mut own = gatherer.findings(id, outcome, is_singled_out);
            suggest::imports(
                &self.host,
                &self.modules,
                self.config.solver,
                id,
                &outcome.unresolved,
                &mut own.diagnostics,
            );
            crate::warn::apply(&self.modules.text(id).reading.settings, &mut own.diagnostics);
            findings.append(own);
        }
        findings
    }

    /// The warnings that are errors in some module, and that tyfam does not give there.
    pub fn unchecked_warnings(&self) -> Vec<&'static str> {
        let unchecked = |id| {
            let fatal = self.modules.text(id).reading.settings.warnings.fatal();
            let extent = self.modules.result(id).map(|result| result.outcome.extent);
            let is_delegated = extent == Some(crate::outcome::Extent::Delegated);
            if is_delegated { fatal } else { fatal - tyfam_warnings::IMPLEMENTED }
        };
        let unchecked = self.modules.graph().ids().map(unchecked).reduce(|some, more| some | more);
        let unchecked = unchecked.unwrap_or_default();
        unchecked.iter().map(|warning| warning.name()).collect()
    }

    /// The project as it is now.
    pub fn snapshot(&self) -> Snapshot {
        let is_current = |file: &FileId| {
            self.modules.graph().of_file(*file).is_some_and(|id| self.stale.is_current(id))
        };
        let linked = self.open.keys().filter(|&&file| self.modules.graph().of_file(file).is_some());
        Snapshot {
            environments: linked.map(|&file| (file, self.host.environment(file))).collect(),
            modules: self.modules.clone(),
            project_files: self.planned.project_files.clone(),
            solver: self.config.solver,
            open: self.open.clone(),
            current: self.open.keys().copied().filter(is_current).collect(),
        }
    }

    /// The interface of each module that has one.
    pub fn interfaces(&self) -> impl Iterator<Item = &Arc<Interface>> {
        let ids = self.modules.graph().ids();
        ids.filter_map(|id| Some(self.modules.published(id)?.interface()))
    }

    /// The work that was done since this was last called.
    pub fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.work)
    }

    /// The roots that were checked since this was last called, if the inquiry or a trace needs them.
    pub fn take_answers(&mut self) -> Vec<CheckedModule> {
        std::mem::take(&mut self.answers)
    }

    /// Gives the host the results that it does not have yet.
    pub fn save(&self) {
        if let Some(shelves) = &self.shelves {
            shelves.save(&self.host);
        }
    }
}

/// Which files are read when the graph is built anew.
#[derive(Clone, Copy)]
enum Reread {
    All,
    OnlyNew,
}
