//! What a project's own files say: which packages it has, and how to build them.

use std::path::{Path, PathBuf};

use tyfam_diagnostics::Span;
use tyfam_packages::{Range, StackSettings};
use tyfam_source::Word;

use crate::component::{Component, Kind};
use crate::problem::Problem;
use crate::root::{package_files, package_files_for_stack, shortened};
use crate::text::{Fault, Text};

/// Stands for every package.
pub(crate) const ALL: &str = "*";

/// Whose bound on what is dropped.
#[derive(Clone, Debug)]
pub(crate) struct Relaxation {
    pub(crate) package: String,
    pub(crate) dependency: String,
    pub(crate) is_newer: bool,
}

/// Which packages a project has, and how to build them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layout {
    /// The project's folder.
    pub folder: PathBuf,
    /// The file of each local package.
    pub packages: Vec<PathBuf>,
    /// The compiler that the project names. It is the project's code, for all that can be told.
    pub compiler: Option<Word>,
    /// The package databases that it names.
    pub databases: Vec<PathBuf>,
    /// Where it has cabal's store.
    pub(crate) store: Option<PathBuf>,
    /// The project's own files.
    pub files: Vec<PathBuf>,
    pub(crate) is_stack: bool,
    pub(crate) stack: StackSettings,
    /// The versions that stack's `extra-deps` fixes, as constraints.
    pub(crate) pins: Vec<(String, Range, Span)>,
    /// Whether its one package is a cabal script.
    pub(crate) is_script: bool,
    /// A package, a kind of optional component, and whether those must be buildable. Later ones count.
    pub(crate) stanzas: Vec<(String, Kind, bool)>,
    /// A package, a flag and its value. Later ones count.
    pub(crate) flags: Vec<(String, String, bool)>,
    /// A package, and options for GHC.
    pub(crate) options: Vec<(String, Vec<Word>)>,
    pub(crate) include_folders: Vec<(String, PathBuf)>,
    pub(crate) constraints: Vec<(String, Range, Span)>,
    pub(crate) relaxations: Vec<Relaxation>,
}

impl Layout {
    /// `cabal` or `stack`.
    pub fn tool(&self) -> &'static str {
        if self.is_stack { "stack" } else { "cabal" }
    }

    /// How to install what the project depends on.
    pub fn install_hint(&self) -> String {
        format!("install it with `{} build --only-dependencies`", self.tool())
    }

    /// Asks for tests and benchmarks, as `--enable-tests --enable-benchmarks` does.
    #[doc(hidden)]
    pub fn enable_all_targets(&mut self) {
        self.stanzas.extend([Kind::Test, Kind::Benchmark].map(|kind| (ALL.to_owned(), kind, true)));
    }

    /// Whether cabal's plan must meet the dependencies of a component.
    pub(crate) fn requires(&self, component: &Component) -> bool {
        let said = self.stanzas.iter().rfind(|(package, kind, _)| {
            *kind == component.kind && [ALL, &component.package].contains(&&**package)
        });
        component.is_default
            || component.kind < Kind::Test
            || said.is_some_and(|&(.., is_on)| is_on)
    }

    /// Adds the package in `folder`, which `place` names, and says whether there is one.
    pub(crate) fn add_folder(&mut self, folder: &Path, place: Text<'_>) -> Result<bool, Fault> {
        let files =
            if self.is_stack { package_files_for_stack(folder) } else { package_files(folder) };
        match &files[..] {
            [] => Ok(false),
            [file] => Ok(self.add_file(file)),
            [one, other, ..] => {
                Err(place.fault(Problem::TwoDescriptions(one.clone(), other.clone())))
            }
        }
    }

    pub(crate) fn add_file(&mut self, file: &Path) -> bool {
        self.packages.push(shortened(file));
        true
    }
}
