//! What to do, to what, and how.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use tyfam_release::Release;
use tyfam_solve::{Conditions, Strategy};

use crate::interrupt::Interrupt;

/// A command.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// Type-check modules and lint their core.
    Check,
    /// Print a module's System FC.
    Core,
    /// Print the type of each top-level binding.
    Types,
    /// Print the normal form of this type in a module's scope.
    Reduce(String),
    /// Decide an entailment problem.
    Entail,
    /// Check printed core.
    Lint,
    /// Print a module with what each splice gives in its place.
    Expand,
    /// Print what was decided about files and projects, and where each decision came from.
    Plan,
}

/// Something to read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// A file, a folder of modules, or a package.
    Path(PathBuf),
    /// A file's contents, as from standard input.
    Bytes {
        /// What to call it. Its imports are looked for as if it were there.
        name: PathBuf,
        /// Its contents, in any encoding that a file may have.
        bytes: Vec<u8>,
    },
}

impl Input {
    #[doc(hidden)]
    pub fn path(&self) -> &Path {
        let (Input::Path(path) | Input::Bytes { name: path, .. }) = self;
        path
    }
}

/// The module that is about to be type-checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// Its name.
    pub module: String,
    /// How many were started before it.
    pub done: usize,
    /// How many there are.
    pub total: usize,
}

/// The settings of a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Flags such as `PolyKinds` or `NoStarIsType`, which apply before each file's own.
    pub extensions: Vec<String>,
    /// GHC's options about warnings, such as `-Wall`. They apply after the package's and before each file's.
    pub warnings: Vec<String>,
    /// Folders to look for imports in.
    pub search_path: Vec<PathBuf>,
    /// A package or a project, or its folder, with whose settings files are read.
    pub package: Option<PathBuf>,
    /// The GHC whose language and packages to use, as a path or a name on `PATH`. For a project, the
    /// default is that of its last build, or else `ghc`. `none` means the bundled library alone.
    pub with_ghc: Option<PathBuf>,
    /// The release to assume where no GHC decides.
    pub ghc_version: Option<Release>,
    /// Package databases above GHC's and the project's, the lowest first.
    pub package_databases: Vec<PathBuf>,
    /// Whether a feature needs its extension in a file outside any package too.
    pub strict: bool,
    /// Whether a package's executables, tests and benchmarks are checked too.
    pub all_targets: bool,
    /// Whether GHC and preprocessors may be started on the modules that need them.
    pub run_code: bool,
    /// For how many seconds a splice may run, if not 30.
    pub splice_timeout: Option<u64>,
    /// How many MiB a splice's tree may take up as text, if not 64.
    pub splice_size: Option<u64>,
    /// The conditions on family instances.
    pub conditions: Conditions,
    /// The solver's strategy.
    pub strategy: Strategy,
    /// How far loopy givens are unrolled, if not the solver's default.
    pub skolem_depth: Option<u32>,
    /// How many steps a reduction may take, if not the solver's default.
    pub fuel: Option<u64>,
    /// Whether to describe each step of the solver.
    pub trace: bool,
    /// Whether `reduce` counts its steps by family.
    pub stats: bool,
    /// Whether `lint` lists what the certificate assumes.
    pub list_assumptions: bool,
    /// Whether `lint` refuses a certificate that assumes anything.
    pub refuse_assumptions: bool,
    /// How many diagnostics a report shows, errors first. The default is 1,000, and 0 means all.
    pub max_diagnostics: Option<usize>,
    /// Whether `entail`, `lint` and `plan` answer in JSON.
    pub json: bool,
    /// Whether results are taken from the user's cache where nothing has changed, and added to it.
    pub keep_results: bool,
    /// The cache to use, if not the user's.
    #[doc(hidden)]
    pub cache_folder: Option<PathBuf>,
    /// Whether to leave the run's memory unfreed, which saves time if the process is about to end.
    pub leak: bool,
    /// Where to announce each module.
    pub progress: Option<Sender<Progress>>,
    /// What can stop the run. The programs that it starts are then out of reach of a terminal's Ctrl-C.
    pub interrupt: Option<Interrupt>,
}

impl Options {
    /// The solver's share.
    pub(crate) fn solver(&self) -> tyfam_solve::Options {
        let mut solver = tyfam_solve::Options::default();
        solver.conditions = self.conditions;
        solver.strategy = self.strategy;
        solver.fuel = self.fuel.unwrap_or(solver.fuel);
        solver.skolem_depth = self.skolem_depth.unwrap_or(solver.skolem_depth);
        solver.trace = self.trace;
        solver
    }

    pub(crate) fn splice_timeout(&self) -> u64 {
        self.splice_timeout.unwrap_or(30)
    }

    pub(crate) fn splice_size(&self) -> u64 {
        self.splice_size.unwrap_or(64)
    }

    pub(crate) fn announce(&self, module: &str, done: usize, total: usize) {
        if let Some(listener) = &self.progress {
            let _ = listener.send(Progress { module: module.to_owned(), done, total });
        }
    }
}
