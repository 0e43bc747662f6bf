//! A library, an executable, a test suite or a benchmark.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_packages::Version;
use tyfam_source::{Word, tidy};

use crate::dependency::{Dependency, Reexport};
use crate::flags::Flag;
use crate::listings::Listings;
use crate::root::real_path;

/// The suffixes of the files that can hold a module, in the order in which Cabal looks for them.
pub const SUFFIXES: [&str; 9] = ["gc", "chs", "hsc", "x", "y", "ly", "cpphs", "hs", "lhs"];

/// What a component builds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// A library for Haskell.
    Library,
    /// A library for other languages.
    ForeignLibrary,
    /// A program.
    Executable,
    /// A test suite.
    Test,
    /// A benchmark.
    Benchmark,
}

impl Kind {
    /// Each, with the keyword of its section and its prefix in cabal's targets.
    pub(crate) const ALL: [(Kind, &str, &str); 5] = [
        (Kind::Library, "library", "lib"),
        (Kind::ForeignLibrary, "foreign-library", "flib"),
        (Kind::Executable, "executable", "exe"),
        (Kind::Test, "test-suite", "test"),
        (Kind::Benchmark, "benchmark", "bench"),
    ];
}

/// A module that a component lists.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listed {
    /// Its name.
    pub name: Word,
    /// Whether other components may import it.
    pub is_exposed: bool,
    /// Whether the build writes it.
    pub is_generated: bool,
}

/// A field whose name is a slip of the fingers away from another's.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Misspelt {
    /// Its name, at the place of its value.
    pub written: Word,
    /// The other name.
    pub meant: &'static str,
}

/// A library, an executable, a test suite or a benchmark, with its conditionals resolved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// Its package's name.
    pub package: String,
    /// Its package's version.
    pub version: Version,
    /// Its package's folder.
    pub folder: PathBuf,
    /// What it builds.
    pub kind: Kind,
    /// Its name, unless it is the main library.
    pub name: Option<String>,
    /// Its heading.
    pub span: Span,
    /// Whether it is checked without being asked for: a library, or else the next best.
    pub is_default: bool,
    /// Where its modules are.
    pub source_folders: Vec<PathBuf>,
    /// Its modules.
    pub modules: Vec<Listed>,
    /// Where each name is first among those.
    pub(crate) places: FxHashMap<String, usize>,
    /// The real paths of its source folders, once they are needed.
    pub(crate) real_folders: OnceLock<Vec<PathBuf>>,
    pub(crate) listings: Listings,
    /// The file of its `Main`, under a source folder.
    pub main_file: Option<Word>,
    /// What it exposes from elsewhere.
    pub reexports: Vec<Reexport>,
    /// Its language, and then its extensions.
    pub extensions: Vec<Word>,
    /// Its options for GHC, with the project's after its own.
    pub ghc_options: Vec<Word>,
    /// Its options for CPP.
    pub cpp_options: Vec<String>,
    /// Its options for the C compiler, which `hsc2hs` runs.
    pub cc_options: Vec<String>,
    /// Where its headers are.
    pub include_folders: Vec<PathBuf>,
    /// What it may import from.
    pub dependencies: Vec<Dependency>,
    /// Why its modules cannot be checked.
    pub problems: Vec<Diagnostic>,
    /// Where the last build put its files.
    pub build_folder: Option<PathBuf>,
    /// Its package's flags.
    #[doc(hidden)]
    pub flags: Arc<[Flag]>,
    /// Whether its package is a dependency that cabal builds with the project. It is checked only where
    /// it is imported.
    #[doc(hidden)]
    pub is_fetched: bool,
    /// The fields that cabal ignores, and that look like slips for one that matters.
    #[doc(hidden)]
    pub misspelt: Vec<Misspelt>,
    pub(crate) is_buildable: bool,
    /// Whether other packages may depend on it.
    pub(crate) is_public: bool,
}

/// The file of `module` under `folder`, with the first of `suffixes` that there is.
pub fn module_file(folder: &Path, module: &str, suffixes: &[&str]) -> Option<PathBuf> {
    let stem = folder.join(module.replace('.', "/"));
    suffixes.iter().map(|suffix| stem.with_extension(suffix)).find(|it| it.is_file())
}

/// The module that a path under a source folder would hold.
pub(crate) fn module_at(relative: &Path) -> Option<String> {
    let stem = relative.with_extension("");
    let steps: Vec<&str> = stem.iter().map(|it| it.to_str()).collect::<Option<_>>()?;
    let is_name = |step: &&str| {
        step.starts_with(char::is_uppercase)
            && step.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
    };
    (!steps.is_empty() && steps.iter().all(is_name)).then(|| steps.join("."))
}

impl Component {
    /// Cabal's name for it, as `lib:name` or `test:name`.
    pub fn target(&self) -> String {
        format!(
            "{}:{}",
            Kind::ALL[self.kind as usize].2,
            self.name.as_ref().unwrap_or(&self.package)
        )
    }

    /// The id that cabal gives to its unit.
    pub fn unit(&self) -> String {
        let name = self.name.as_ref().map(|it| format!("-{it}")).unwrap_or_default();
        format!("{}-{}-inplace{name}", self.package, self.version)
    }

    /// Its entry for `module`, if it lists that.
    pub fn listed(&self, module: &str) -> Option<&Listed> {
        self.modules.get(*self.places.get(module)?)
    }

    /// The file of one of its modules. Only a listed one may need a preprocessor.
    pub fn module_file(&self, module: &str) -> Option<PathBuf> {
        let (special, plain) = SUFFIXES.split_at(7);
        let find = |suffixes| {
            self.source_folders
                .iter()
                .find_map(|it| self.listings.module_file(it, module, suffixes))
        };
        self.listed(module).and_then(|_| find(special)).or_else(|| find(plain))
    }

    /// The file that `main-is` names, or the one that it is generated from.
    pub fn main_path(&self) -> Option<PathBuf> {
        let paths = self
            .source_folders
            .iter()
            .map(|it| Some(tidy(&it.join(&self.main_file.as_ref()?.text))));
        let paths: Vec<PathBuf> = paths.collect::<Option<_>>()?;
        let special =
            paths.iter().flat_map(|path| SUFFIXES[..7].iter().map(|it| path.with_extension(it)));
        paths.iter().cloned().chain(special).find(|it| it.is_file())
    }

    /// The file with this real path, as seen from each source folder that it is under.
    pub fn relative<'a>(&'a self, real: &'a Path) -> impl Iterator<Item = &'a Path> {
        let folders = self
            .real_folders
            .get_or_init(|| Vec::from_iter(self.source_folders.iter().map(|it| real_path(it))));
        folders.iter().filter_map(move |it| real.strip_prefix(it).ok())
    }
}
