//! A run from its paths to its report, and what one run keeps for the next.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::FileId;
use tyfam_interface::{Interface, Names};
use tyfam_project::real_path;
use tyfam_release::Release;
use tyfam_source::{Files, Source, Sources};
use tyfam_syntax::{Mode, Parse, parse};

use crate::analysis::Analysis;
use crate::check::Check;
use crate::delegate::delegate;
use crate::external::package_arguments;
use crate::gather::gather;
use crate::graph::{Graph, Reader, Texts, load};
use crate::interrupt::Interrupt;
use crate::job::Kept;
use crate::memo::Memos;
use crate::options::{Input, Options, Task};
use crate::plan::{Plan, Reach, plan};
use crate::reduce::trace;
use crate::report::{Report, Status};
use crate::schedule::{STACK_SIZE, Threads};
use crate::toolchain::{Toolchains, lock};
use crate::world::{Published, World};

/// Checks the same files again and again, and each time only what a change can affect.
///
/// Nobody tells it what has changed: each run reads the project and its files afresh, and compares.
#[doc(hidden)]
#[derive(Debug)]
pub struct Workspace {
    options: Options,
    toolchains: Toolchains,
    /// The ids of the files.
    sources: Sources,
    /// `None` if there is only one run.
    earlier: Option<Earlier>,
}

/// What one run leaves for the next.
#[derive(Debug, Default)]
struct Earlier {
    texts: Texts,
    memos: Memos,
    /// The last that each file had.
    interfaces: FxHashMap<FileId, Arc<Published>>,
}

/// What a run has built.
struct Remains {
    graph: Graph,
    world: Arc<World>,
    /// The first module, if the task has a question for it.
    kept: Option<Box<Kept>>,
}

impl Workspace {
    /// A workspace that has read nothing yet.
    pub fn new(options: Options) -> Workspace {
        Workspace {
            toolchains: Toolchains::new(true),
            earlier: Some(Default::default()),
            ..Workspace::once(options)
        }
    }

    /// One for a single run, which keeps nothing.
    pub(crate) fn once(options: Options) -> Workspace {
        let sources = Sources::default();
        Workspace { options, toolchains: Toolchains::new(false), sources, earlier: None }
    }

    /// Gives a file contents that are not saved, or takes them away.
    pub fn set_buffer(&mut self, path: &Path, text: Option<&str>) {
        let Some(Earlier { texts, .. }) = &mut self.earlier else { return };
        match text {
            Some(text) => texts.buffers.insert(real_path(path), text.to_owned()),
            None => texts.buffers.remove(&real_path(path)),
        };
    }

    /// Gives what [`Task::Check`] would, apart from the timings and counters of work that was saved.
    pub fn check(&mut self, inputs: &[Input]) -> Report {
        self.repeat(inputs, Reach::Imports).0
    }

    /// The same, with what an editor's questions need. What was done before an interrupt is not lost.
    pub fn analyse(
        &mut self,
        inputs: &[Input],
        reach: Reach,
        interrupt: &Interrupt,
    ) -> Option<(Report, Analysis)> {
        let outer = self.options.interrupt.take();
        self.options.interrupt = Some(interrupt.within(outer.as_ref()));
        let (report, Remains { graph, world, .. }) = self.repeat(inputs, reach);
        self.options.interrupt = outer;
        for (index, node) in graph.nodes.iter().enumerate() {
            let last = self.earlier.as_ref().and_then(|it| it.interfaces.get(&node.file));
            last.filter(|it| it.interface.module() == node.identity)
                .inspect(|&it| world.publish(index, it.clone()));
        }
        let analysis = Analysis {
            graph,
            world,
            sources: report.sources.clone(),
            solver: self.options.solver(),
        };
        (!interrupt.is_raised()).then_some((report, analysis))
    }

    /// The options and the files with which GHC would check a package of one library, for comparisons.
    pub fn ghc_arguments(&self, package: &Path) -> Result<(Vec<String>, Vec<PathBuf>), String> {
        let request = (&Task::Check, &[Input::Path(package.to_owned())][..], Reach::Imports);
        let plan = plan(request, &self.options, &self.toolchains, &mut Files::default());
        plan.as_ref().ok_or("an option is wrong".to_owned()).and_then(package_arguments)
    }

    fn repeat(&mut self, inputs: &[Input], reach: Reach) -> (Report, Remains) {
        self.toolchains.forget_outdated();
        let (mut report, remains) =
            stacker::grow(STACK_SIZE, || self.run((&Task::Check, inputs, reach)));
        report.settle();
        (report, remains)
    }

    /// The names of its runs under one release, and the interface of each file that they have checked.
    pub fn interfaces(&self, release: Release) -> (Arc<Names>, Vec<Arc<Interface>>) {
        let published = self.earlier.iter().flat_map(|it| it.interfaces.values());
        let interfaces = published.map(|it| it.interface.clone()).collect();
        (self.toolchains.bundled(release).names.clone(), interfaces)
    }

    /// Drops what must go even if the rest is never freed: temporary files, and the sender that a
    /// listener waits for.
    pub(crate) fn release(&mut self) {
        (self.options.progress, self.toolchains.scratch) = Default::default();
    }

    /// Checks the modules of `inputs`. Also returns the first, if the task has a question for it and all
    /// are accepted.
    pub(crate) fn answer(&mut self, task: &Task, inputs: &[Input]) -> (Report, Option<Box<Kept>>) {
        let (report, mut remains) = self.run((task, inputs, Reach::Imports));
        let kept = if report.status() == Status::Accepted { remains.kept.take() } else { None };
        self.options.discard(remains);
        (report, kept)
    }

    fn run(&mut self, request @ (task, ..): (&Task, &[Input], Reach)) -> (Report, Remains) {
        let (start, options, mut files) = (Instant::now(), &self.options, Files::default());
        files.sources = self.sources.emptied();
        let plan = plan(request, options, &self.toolchains, &mut files);
        let mut report = Report::of(files);
        let Some(Plan { homes, targets, left_out }) = plan else {
            let graph = Graph::default();
            let world = Arc::new(World::new(&graph));
            return (report, Remains { graph, world, kept: None });
        };
        report.left_out = left_out;
        homes.problems.iter().for_each(|it| report.add_problem(it));
        report.time("plan", start);

        let (start, mode) =
            (Instant::now(), if *task == Task::Entail { Mode::Entailment } else { Mode::Module });
        let (threads, earlier) = (&Threads::default(), self.earlier.as_ref().map(|it| &it.texts));
        let reader = Reader { homes: &homes, threads, earlier };
        let graph = load(targets, mode, &reader, &mut report);
        let query = query(task, &graph, &mut report);
        report.time("parse", start);

        let start = Instant::now();
        let delegations = delegate(&graph, &reader, &mut report);
        if !delegations.is_empty() {
            report.time("GHC", start);
        }

        let world = Arc::new(World::new(&graph));
        let check = Check {
            graph: &graph,
            world: &world,
            sources: &report.sources,
            options,
            threads,
            task,
            query: query.as_ref(),
            memos: self.earlier.as_ref().map(|it| &it.memos),
            delegations: &delegations,
        };
        let mut turns = check.run();
        let mut outcomes: Vec<_> = turns.iter_mut().map(|it| &mut it.outcome).collect();
        crate::suggest::imports(&graph, &homes, &mut outcomes);
        gather(&graph, &mut turns, &mut report);
        if options.is_interrupted() {
            report.failures.push("the run was interrupted".to_owned());
        }
        if let Task::Check | Task::Core | Task::Types = task {
            for kept in graph.order.iter().filter_map(|&it| turns[it].kept.as_ref()) {
                trace(kept, &kept.steps, &mut report);
            }
        }
        if let Some(earlier) = &mut self.earlier {
            self.sources = report.sources.emptied();
            for ((index, node), turn) in graph.nodes.iter().enumerate().zip(&mut turns) {
                earlier.texts.known.insert(node.file, node.text.clone());
                earlier.memos.extend(turn.memo.take().map(|it| (node.file, it)));
                earlier.interfaces.extend(world.published(index).map(|it| (node.file, it.clone())));
            }
        }
        options.discard(homes);
        let kept = turns.into_iter().next().and_then(|it| it.kept);
        (report, Remains { graph, world, kept })
    }
}

/// Reads what the task asks of the first module.
fn query(task: &Task, graph: &Graph, report: &mut Report) -> Option<(FileId, Parse)> {
    let root = graph.nodes.first()?;
    match (task, lock(&root.tree).as_ref()?) {
        (Task::Reduce(text), module) => {
            let source = Source::new("<type>".into(), text.clone());
            let file = report.sources.id(&source.path, "");
            report.sources.set(file, source.into());
            return Some((file, parse(text, Mode::Type, module.extensions())));
        }
        (Task::Entail, problem) if problem.root().parts().next().is_none() => {
            let path = root.text.source.path.display();
            report.failures.push(format!("there is no entailment problem in {path}"));
        }
        _ => {}
    }
    None
}
