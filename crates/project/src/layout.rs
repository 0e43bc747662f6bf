//! What a project's own files say: which packages it has, and how to build them.

use std::path::{Path, PathBuf};

use tyfam_diagnostics::Span;
use tyfam_packages::Range;
use tyfam_source::Word;

use crate::problem::Problem;
use crate::root::{package_files, shortened};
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

    /// Adds the package in `folder`, which `place` names, and says whether there is one.
    pub(crate) fn add_folder(&mut self, folder: &Path, place: Text<'_>) -> Result<bool, Fault> {
        match &package_files(folder)[..] {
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
