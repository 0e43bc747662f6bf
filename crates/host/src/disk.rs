//! The engine's host on a real computer.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::FileId;
use tyfam_digest::Digest;
use tyfam_engine::{
    Core, Delegations, Environment, Findings, HomeId, Host, Importable, Locator, Machine,
    ModuleSet, NodeId, Plan, Reading, Root, ShelfId, Text, lock,
};
use tyfam_packages::Cache;
use tyfam_source::{Files, Sources};

use crate::computer::Computer;
use crate::delegate::delegate;
use crate::environment::DiskEnvironment;
use crate::interrupt::Interrupt;
use crate::locate::{DiskLocator, Lookups, importable};
use crate::options::Options;
use crate::plan::{Homes, Request, choice, plan};
use crate::planned::Planned;
use crate::read::Buffers;
use crate::runner::Pool;
use crate::toolchain::Toolchains;

/// What the cache calls a shelf of results.
const RESULTS: &str = "results";

/// Files on disk, the user's GHC and the user's cache.
pub struct DiskHost {
    pub(crate) options: Options,
    pub(crate) toolchains: Arc<Toolchains>,
    pub(crate) request: Request,
    pub(crate) buffers: Buffers,
    pub(crate) planned: Planned,
    /// The components that only `--all-targets` checks.
    pub(crate) left_out: Vec<String>,
    pub(crate) runners: Pool,
    /// The expansions that the cache could not take.
    pub(crate) unkept_expansions: Mutex<FxHashMap<Digest, Vec<u8>>>,
    lookups: Mutex<Lookups>,
    environments: Mutex<FxHashMap<HomeId, Arc<DiskEnvironment>>>,
    computer: Computer,
    is_lasting: bool,
}

impl DiskHost {
    pub(crate) fn new(options: Options, is_lasting: bool) -> DiskHost {
        let cache = options.cache_folder.clone().map_or_else(Cache::of_user, Cache::at);
        let toolchains = Arc::new(Toolchains::new(cache, is_lasting || options.keep_results));
        let homes = Homes::empty(options.clone(), toolchains.clone());
        DiskHost {
            options,
            toolchains,
            request: Request::default(),
            buffers: Buffers::default(),
            planned: Planned::new(homes, Sources::default(), is_lasting),
            left_out: Vec::new(),
            runners: Pool::default(),
            unkept_expansions: Mutex::default(),
            lookups: Mutex::default(),
            environments: Mutex::default(),
            computer: Computer::new(),
            is_lasting,
        }
    }

    /// Sets what stops the programs that are started from now on.
    pub(crate) fn obey(&mut self, interrupt: Option<Interrupt>) {
        self.planned.homes.options.interrupt = interrupt;
    }
}

impl Machine for DiskHost {
    fn now(&self) -> Duration {
        self.computer.now()
    }

    fn threads(&self) -> usize {
        self.computer.threads()
    }

    fn core(&self) -> Core {
        self.computer.core()
    }

    fn vacate(&self, core: Core) {
        self.computer.vacate(core);
    }
}

impl Host for DiskHost {
    fn plan(&mut self) -> Plan {
        self.toolchains.forget_outdated();
        let mut files = Files::default();
        files.sources = lock(&self.planned.files).sources.emptied();
        let options = &self.planned.homes.options;
        let made = plan(&self.request, options, &self.toolchains, &mut files);
        let consulted = std::mem::take(&mut files.consulted);
        let (mut findings, sources) = Findings::of(files);
        made.homes.problems.iter().for_each(|problem| problem.report(&mut findings));

        self.planned = Planned::new(made.homes, sources.clone(), self.is_lasting);
        self.planned.consult(consulted.iter().chain(sources.iter().map(|source| &source.path)));
        self.lookups = Mutex::default();
        self.environments = Mutex::default();
        self.left_out = made.left_out;
        let roots = made.targets.into_iter().map(|target| Root {
            file: self.planned.add(target.input, target.home),
            role: target.role,
        });
        Plan { roots: roots.collect(), findings, sources }
    }

    fn home(&self, file: FileId) -> HomeId {
        self.planned.file(file).home
    }

    fn size(&self, file: FileId) -> u64 {
        self.planned.file(file).input.path().metadata().map_or(0, |metadata| metadata.len())
    }

    fn read(&self, file: FileId) -> Reading {
        self.planned.read(file, &self.buffers)
    }

    fn locator(&self, roots: &[(FileId, &Text)]) -> Box<dyn Locator + '_> {
        Box::new(DiskLocator::new(&self.planned, lock(&self.lookups), roots))
    }

    fn can_import(&self, importer: FileId, module: &str) -> bool {
        self.planned.homes.locate(self.planned.home_of(importer), module, None).is_ok()
    }

    fn importable(&self, importer: FileId) -> Vec<Importable> {
        let home = self.planned.home_of(importer);
        importable(home.component(), &self.planned.toolchain(home.id))
    }

    fn environment(&self, file: FileId) -> Arc<dyn Environment> {
        let home = self.planned.home_of(file);
        let toolchain = self.planned.toolchain(home.id);
        let mut environments = lock(&self.environments);
        // The loose files may get another toolchain under one plan.
        if let Some(known) = environments.get(&home.id)
            && Arc::ptr_eq(&known.toolchain, &toolchain)
        {
            return known.clone();
        }
        let choice = choice(&self.options);
        let new =
            DiskEnvironment::new(home.place.clone(), toolchain, self.toolchains.clone(), choice);
        environments.entry(home.id).insert_entry(Arc::new(new)).get().clone()
    }

    fn delegate(&self, modules: &ModuleSet, wanted: &[NodeId], may_start: bool) -> Delegations {
        delegate(&self.planned, &self.buffers, &self.computer, modules, wanted, may_start)
    }

    fn announce(&self, module: &str, done: usize, total: usize) {
        self.options.announce(module, done, total);
    }

    fn shelf(&self, file: FileId) -> Option<ShelfId> {
        self.planned.file(file).shelf
    }

    fn load(&self, shelf: ShelfId) -> Option<Vec<u8>> {
        self.toolchains.cache.read_bytes(RESULTS, shelf, self.toolchains.build?)
    }

    fn store(&self, shelf: ShelfId, bytes: &[u8]) {
        if let Some(build) = self.toolchains.build {
            self.toolchains.cache.write_bytes(RESULTS, shelf, build, || bytes);
        }
    }
}
