//! The command line's grammar.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};
use tyfam_driver::{Conditions, Options, Release, Strategy, WarningFlags};

const EXAMPLES: &str = "\
Examples:
  tyfam check .                         Check the package or the folder here
  tyfam check -XPolyKinds -isrc Main.hs Check one file and what it imports
  tyfam check -Wall -Werror .           Fail on any warning of -Wall
  tyfam reduce Vec.hs 'Add Two Two'     Reduce a type in a module's scope
  tyfam types --package . src/Vec.hs    List the types of one module of a package
  tyfam core Vec.hs | tyfam lint -      Print the proof, and check it on its own
  tyfam explain not-in-scope            Read about an error

Exit status:
  0 accepted    1 not accepted    2 wrong usage, or a file cannot be read
  3 no verdict, since something is unsupported    4 a bug in tyfam";

/// tyfam's own version, and the series of GHC that it works with.
fn version() -> &'static str {
    static VERSION: OnceLock<String> = OnceLock::new();
    let own = env!("CARGO_PKG_VERSION");
    VERSION.get_or_init(|| format!("{own}\nworks with GHC {}", Release::list("and")))
}

/// A fast Haskell type checker for type families and GADTs, with checked proofs
#[derive(Parser)]
#[command(name = "tyfam", bin_name = "tyfam", version, long_version = version(), after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) flags: Flags,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Check files, folders or packages, then lint their core
    Check {
        /// A .hs or .lhs file, a folder, a .cabal file, or - for standard input
        #[arg(default_value = ".", value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Check again whenever a file is saved
        #[arg(long)]
        watch: bool,
        /// Apply the fixes of warnings that keep the program's meaning
        #[arg(long, conflicts_with = "watch")]
        fix: bool,
        /// Check executables, tests and benchmarks too
        #[arg(long)]
        all_targets: bool,
    },
    /// Show the GHC, the packages and the options that a check would use, and where each came from
    Plan {
        /// A file, a folder, a package or a project
        #[arg(default_value = ".", value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Plan for executables, tests and benchmarks too
        #[arg(long)]
        all_targets: bool,
    },
    /// Print a module's System FC
    Core {
        /// The module, or - for standard input
        file: PathBuf,
    },
    /// Read printed core back and check it
    Lint {
        /// What `core` printed, or - for standard input
        file: PathBuf,
        /// Also list what it assumes
        #[arg(long)]
        assumptions: bool,
        /// Refuse it if it assumes anything
        #[arg(long)]
        no_assumptions: bool,
    },
    /// Print a module with what each splice gives in its place
    Expand {
        /// The module, or - for standard input
        file: PathBuf,
    },
    /// Print the type of each top-level binding
    Types {
        /// The module, or - for standard input
        file: PathBuf,
    },
    /// Print a type's normal form in a module's scope, or why it is stuck
    Reduce {
        /// The module, or - for standard input
        file: PathBuf,
        /// The type, as it would be written there
        #[arg(value_name = "TYPE")]
        ty: String,
        /// Count the steps by family
        #[arg(long)]
        stats: bool,
    },
    /// Decide an entailment problem
    Entail {
        /// A .ent file, or - for standard input
        file: PathBuf,
    },
    /// Serve an editor, as a language server on standard input and output
    Lsp {
        /// Check executables, tests and benchmarks even if none of their files is open
        #[arg(long)]
        all_targets: bool,
        /// Some editors pass this to every server
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Describe an error, with an example and its cure
    Explain {
        /// The code in the error's brackets; without one, all are listed
        code: Option<String>,
    },
    /// Show what the cache holds, or clear it
    Cache {
        #[command(subcommand)]
        action: Option<CacheAction>,
    },
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the licences of what tyfam holds of GHC and its libraries
    Notices,
}

#[derive(Clone, Copy, Subcommand)]
pub(crate) enum CacheAction {
    /// Show its folder, and the size of each kind of entry
    Show,
    /// Remove every entry
    Clear,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Style {
    /// With the source, labels and hints
    Human,
    /// One line each
    Short,
    /// One JSON object a line, on standard output
    Json,
    /// For `check`: annotations for GitHub Actions, on standard output
    Github,
    /// For `check`: a SARIF log, on standard output
    Sarif,
}

impl Style {
    /// Whether it is for a service that reads what `check` prints.
    pub(crate) fn is_for_ci(self) -> bool {
        matches!(self, Style::Github | Style::Sarif)
    }
}

const CONDITIONS: &[(&str, Conditions)] = &[
    ("ghc", Conditions::Ghc),
    ("strong", Conditions::Strong),
    ("relaxed", Conditions::Relaxed),
    ("normal", Conditions::Normal),
    ("none", Conditions::None),
];

const STRATEGIES: &[(&str, Strategy)] = &[("lazy", Strategy::Lazy), ("flat", Strategy::Flat)];

fn one_of<T: Copy + Default + Send + Sync>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(choices.iter().map(|&(name, _)| name));
    names.map(|name| {
        let chosen = choices.iter().find(|&&(known, _)| known == name);
        chosen.map(|&(_, value)| value).unwrap_or_default()
    })
}

fn warning_flag(flag: &str) -> Result<String, &'static str> {
    let is_known = Release::ALL.iter().any(|&release| WarningFlags::of(release).follow(flag));
    if is_known { Ok(flag.to_owned()) } else { Err("GHC has no such warning flag") }
}

/// Turns each bare warning flag into `--warn=FLAG`, after the other options, where they keep their order.
pub(crate) fn with_long_warnings(words: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut words = words.into_iter().peekable();
    let mut others = Vec::new();
    let mut flags = Vec::new();
    while let Some(word) = words.next_if(|word| word != "--") {
        let flag = match word.to_str() {
            Some("--warn") => words.next().map(|flag| flag.to_string_lossy().into_owned()),
            Some(text) if WarningFlags::is_flag(text) => Some(text.to_owned()),
            Some(text) => text.strip_prefix("--warn=").map(str::to_owned),
            None => None,
        };
        match flag {
            Some(flag) => flags.push(OsString::from(format!("--warn={flag}"))),
            None => others.push(word),
        }
    }
    others.into_iter().chain(flags).chain(words).collect()
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub(crate) struct Flags {
    /// Switch a language extension, as in -XPolyKinds or -XNoStarIsType
    #[arg(short = 'X', value_name = "EXTENSION", global = true)]
    extensions: Vec<String>,
    /// Follow a warning flag of GHC's. -Wall, -Werror, -w and the rest may also be written bare
    #[arg(long = "warn", value_name = "FLAG", value_parser = warning_flag, allow_hyphen_values = true, global = true)]
    warnings: Vec<String>,
    /// Show at most so many diagnostics, errors first; 0 shows all [default: 1000]
    #[arg(long, value_name = "N", global = true)]
    max_diagnostics: Option<usize>,
    /// Look for imports in this folder too, or in several with : between them
    #[arg(short = 'i', value_name = "DIR", global = true)]
    search_path: Vec<PathBuf>,
    /// Read files with the extensions and source folders of this Cabal package or project
    #[arg(long, value_name = "PATH", global = true)]
    package: Option<PathBuf>,
    /// The GHC whose language and packages to use, or none for the bundled library alone
    #[arg(long, value_name = "PROGRAM", global = true)]
    with_ghc: Option<PathBuf>,
    /// The series of GHC to assume where no GHC decides, such as 9.10
    #[arg(long, value_name = "SERIES", global = true)]
    ghc_version: Option<Release>,
    /// Use this package database too
    #[arg(long, value_name = "DIR", global = true)]
    package_db: Vec<PathBuf>,
    /// A feature needs its extension, as in GHC; implied in a package
    #[arg(long, global = true)]
    strict: bool,
    /// Start GHC and preprocessors on the modules that need them, which runs the project's code
    #[arg(long, global = true)]
    run_code: bool,
    /// How long a splice may run [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..), global = true)]
    splice_timeout: Option<u64>,
    /// How large a splice's tree may be [default: 64]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..=1024), global = true)]
    splice_size: Option<u64>,
    /// Check every module, and neither use nor keep results; TYFAM_RECHECK=1 does the same
    #[arg(long, global = true)]
    recheck: bool,
    /// How diagnostics are written
    #[arg(long, default_value = "human", global = true)]
    pub(crate) format: Style,
    /// When to use colour; auto means on a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto", global = true)]
    pub(crate) color: ColorChoice,
    /// The conditions that family instances must meet
    #[arg(long, default_value = "ghc", value_parser = one_of(CONDITIONS), global = true)]
    conditions: Conditions,
    /// How the solver treats nested family calls
    #[arg(long, default_value = "lazy", value_parser = one_of(STRATEGIES), global = true)]
    strategy: Strategy,
    /// How many levels a loopy given may be unrolled
    #[arg(long, value_name = "N", global = true)]
    skolem_depth: Option<u32>,
    /// How many steps a reduction may take
    #[arg(long, value_name = "N", global = true)]
    fuel: Option<u64>,
    /// Show each step of the solver
    #[arg(long, global = true)]
    trace: bool,
    /// Show how long each phase took
    #[arg(long, global = true)]
    pub(crate) timings: bool,
}

fn is_recheck_set() -> bool {
    std::env::var_os("TYFAM_RECHECK").is_some_and(|value| !value.is_empty() && value != "0")
}

impl Flags {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.extensions.clone_from(&self.extensions);
        options.warnings.clone_from(&self.warnings);
        options.max_diagnostics = self.max_diagnostics;
        options.search_path = self.search_path.iter().flat_map(std::env::split_paths).collect();
        options.package.clone_from(&self.package);
        options.with_ghc.clone_from(&self.with_ghc);
        options.ghc_version = self.ghc_version;
        options.package_databases.clone_from(&self.package_db);
        options.strict = self.strict;
        options.run_code = self.run_code;
        options.splice_timeout = self.splice_timeout;
        options.splice_size = self.splice_size;
        options.keep_results = !self.recheck && !is_recheck_set();
        options.conditions = self.conditions;
        options.strategy = self.strategy;
        options.skolem_depth = self.skolem_depth;
        options.fuel = self.fuel;
        options.trace = self.trace;
        options.json = self.format == Style::Json;
        options
    }
}
