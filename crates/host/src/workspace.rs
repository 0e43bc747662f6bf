//! An engine on the disk, spoken to in paths.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tyfam_diagnostics::FileId;
use tyfam_engine::{Cancellation, Config, Ending, Engine, Findings, Goal, HomeId, lock};
use tyfam_interface::Names;
use tyfam_project::real_path;
use tyfam_release::Release;
use tyfam_source::{Files, Source, Sources};

use crate::decisions::decisions;
use crate::disk::DiskHost;
use crate::external::package_arguments;
use crate::interrupt::Interrupt;
use crate::options::{Input, Options, Task};
use crate::plan::{LOOSE, Reach, Request, plan};
use crate::watch::Change;

/// Some files, folders and packages, kept checked.
pub struct Workspace {
    engine: Engine<DiskHost>,
    /// The real paths of the files that are asked about as they are on disk.
    visited: Vec<PathBuf>,
}

fn config(options: &Options) -> Config {
    Config { solver: options.solver(), keeps_results: options.keep_results, ..Config::default() }
}

impl Workspace {
    /// One that will be told of changes. It has no inputs yet.
    pub fn lasting(options: Options) -> Workspace {
        let config = Config { is_lasting: true, ..config(&options) };
        Workspace { engine: Engine::new(DiskHost::new(options, true), config), visited: Vec::new() }
    }

    /// One for a single check of `inputs`. Only [`Task::Check`] takes folders and packages.
    pub fn once(task: &Task, inputs: &[Input], options: Options) -> Workspace {
        let reads_problems = *task == Task::Entail;
        let config = Config { reads_problems, leaks: options.leak, ..config(&options) };
        let mut host = DiskHost::new(options, false);
        host.request.inputs = inputs.to_vec();
        host.request.takes_only_files = *task != Task::Check;
        Workspace { engine: Engine::new(host, config), visited: Vec::new() }
    }

    /// Another with the same inputs and unsaved contents, which takes in every component of their projects.
    pub fn with_all_targets(&self) -> Workspace {
        let host = self.engine.host();
        let mut other = Workspace::lasting(Options { all_targets: true, ..host.options.clone() });
        other.engine.host_mut().buffers.0.clone_from(&host.buffers.0);
        other.visited.clone_from(&self.visited);
        other.set_inputs(host.request.inputs.clone(), Reach::Projects);
        other
    }

    /// Its engine.
    pub fn engine(&self) -> &Engine<DiskHost> {
        &self.engine
    }

    /// Its engine, to ask things of.
    pub fn engine_mut(&mut self) -> &mut Engine<DiskHost> {
        &mut self.engine
    }

    /// Sets what is checked. The project is planned again.
    pub fn set_inputs(&mut self, inputs: Vec<Input>, reach: Reach) {
        self.engine.host_mut().request = Request { inputs, reach, takes_only_files: false };
        self.engine.project_changed();
    }

    /// Whether the inputs are those at these paths, with this reach.
    pub fn has_inputs<'a>(&'a self, paths: impl Iterator<Item = &'a Path>, reach: Reach) -> bool {
        let request = &self.engine.host().request;
        request.reach == reach && request.inputs.iter().map(Input::path).eq(paths)
    }

    /// Opens a file with contents that need not be saved, or closes it.
    pub fn set_buffer(&mut self, path: &Path, text: Option<String>) {
        let real = real_path(path);
        for file in self.files_at(&real) {
            self.engine.file_changed(file);
        }
        let buffers = &mut self.engine.host_mut().buffers.0;
        match text {
            Some(text) => buffers.insert(real, text),
            None => buffers.remove(&real),
        };
    }

    /// Sets the files that count as open, though they have no contents but those on disk.
    pub fn set_visited(&mut self, real_paths: Vec<PathBuf>) {
        self.visited = real_paths;
    }

    /// Whether the project of a file has a component of which no module is in the graph.
    pub fn leaves_out_component_beside(&self, file: FileId) -> bool {
        let Some(site) = self.engine.host().planned.home_of(file).site() else { return false };
        let planned = self.engine.modules().graph().units();
        site.project.components().any(|(id, _)| !planned.contains_key(&site.home(id)))
    }

    /// Takes note of a change on disk.
    pub fn notice(&mut self, change: &Change) {
        let interests = self.engine.host().planned.interests.as_ref();
        let affected = match (change, interests) {
            (Change::Path(path), Some(interests)) => lock(interests).affected(path),
            _ => None,
        };
        match affected {
            Some(files) => files.into_iter().for_each(|file| self.engine.file_changed(file)),
            None => self.engine.project_changed(),
        }
    }

    /// The modules of the graph that are read from a real path: one for each component that has it.
    pub fn files_at(&self, real: &Path) -> Vec<FileId> {
        let Some(interests) = &self.engine.host().planned.interests else { return Vec::new() };
        let interests = lock(interests);
        let files = interests.get(real).into_iter().flat_map(|interest| &interest.modules);
        let graph = self.engine.modules().graph();
        files.copied().filter(|&file| graph.of_file(file).is_some()).collect()
    }

    /// The component that a file of the graph is in, if any.
    pub fn component_of(&self, file: FileId) -> Option<HomeId> {
        Some(self.engine.host().planned.file(file).home).filter(|&home| home != LOOSE)
    }

    /// The settings of the run.
    pub fn options(&self) -> &Options {
        &self.engine.host().options
    }

    /// Makes `interrupt` stop the work that follows, as that of the options does.
    fn obey(&mut self, interrupt: Option<&Interrupt>) -> Cancellation {
        let host = self.engine.host_mut();
        let outer = host.options.interrupt.as_ref();
        let either = interrupt.map(|inner| inner.within(outer)).or_else(|| outer.cloned());
        host.obey(either.clone());
        either.map_or_else(Cancellation::default, |either| {
            Cancellation::when(move || either.is_raised())
        })
    }

    /// Reads what has changed, and brings the graph up to date.
    pub fn update(&mut self, interrupt: Option<&Interrupt>) {
        let cancellation = self.obey(interrupt);
        self.engine.update(&cancellation);
        let buffers = self.engine.host().buffers.0.keys().chain(&self.visited);
        let open = Vec::from_iter(buffers.flat_map(|path| self.files_at(path)));
        self.engine.set_open(&open);
    }

    /// Brings the results of `goal` up to date.
    pub fn check(&mut self, goal: Goal<'_>, interrupt: Option<&Interrupt>) -> Ending {
        self.update(interrupt);
        let cancellation = self.obey(interrupt);
        self.engine.check(goal, &cancellation)
    }

    /// The paths that the checks have come to depend on since this was last called, for a watcher.
    pub fn take_unwatched(&mut self) -> Vec<PathBuf> {
        let interests = self.engine.host().planned.interests.as_ref();
        interests.map_or_else(Vec::new, |interests| lock(interests).take_unwatched())
    }

    /// The components that only `--all-targets` checks.
    pub fn left_out(&self) -> &[String] {
        &self.engine.host().left_out
    }

    /// Adds a text that is no file, such as a type from the command line, to [`Workspace::sources`].
    pub fn add_text(&mut self, source: Source) -> FileId {
        let sources = &mut lock(&self.engine.host().planned.files).sources;
        let file = sources.id(&source.path, "");
        sources.set(file, source.into());
        file
    }

    /// The text of every module and project file.
    pub fn sources(&self) -> Sources {
        let mut sources = lock(&self.engine.host().planned.files).sources.clone();
        let modules = self.engine.modules();
        for id in modules.graph().ids() {
            sources.set(modules.graph()[id].file, modules.text(id).reading.source.clone());
        }
        sources
    }

    /// The names of its modules under one release.
    pub fn names(&self, release: Release) -> Arc<Names> {
        self.engine.host().toolchains.bundled(release).names.clone()
    }

    /// The options and the files with which GHC would check a package of one library, for comparisons.
    /// Some of the files last only as long as this does.
    pub fn ghc_arguments(&self, package: &Path) -> Result<(Vec<String>, Vec<PathBuf>), String> {
        let host = self.engine.host();
        let request =
            Request { inputs: vec![Input::Path(package.to_owned())], ..Request::default() };
        package_arguments(&plan(&request, &host.options, &host.toolchains, &mut Files::default()))
    }

    /// What a check of its inputs would decide before it read any module, and what is wrong so far.
    pub fn decisions(&self) -> (serde_json::Value, Findings, Sources) {
        let host = self.engine.host();
        let mut files = Files::default();
        let made = plan(&host.request, &host.options, &host.toolchains, &mut files);
        let (mut findings, sources) = Findings::of(files);
        made.homes.problems.iter().for_each(|problem| problem.report(&mut findings));
        (decisions(&made), findings, sources)
    }

    /// Closes it in a process that goes on.
    pub fn close_and_free(mut self) {
        self.engine.host_mut().options.leak = false;
        self.close();
    }

    /// Saves its results, ends its programs and removes its temporary files. Its memory is freed unless the options say not to.
    pub fn close(mut self) {
        self.engine.save();
        let host = self.engine.host_mut();
        // A listener waits until every sender is gone.
        host.options.progress = None;
        host.planned.homes.options.progress = None;
        host.runners.clear();
        host.toolchains.scratch.clear();
        if host.options.leak {
            std::mem::forget(self);
        }
    }
}
