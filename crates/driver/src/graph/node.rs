//! The module graph.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use tyfam_diagnostics::{FileId, Span};
use tyfam_interface::ModuleName;
use tyfam_syntax::Parse;

use super::read::Text;
use crate::options::Input;
use crate::plan::HomeId;
use crate::toolchain::Toolchain;

/// A file, as one home reads it.
pub(crate) struct Node {
    pub(crate) file: FileId,
    pub(crate) input: Input,
    /// Whether it stands in for a module that Cabal writes.
    pub(crate) is_made_up: bool,
    pub(crate) home: HomeId,
    pub(crate) text: Arc<Text>,
    /// Its tree, until its job takes that.
    pub(crate) tree: Mutex<Option<Parse>>,
    /// Its module. Only a file and its boot file have the same.
    pub(crate) identity: ModuleName,
    pub(crate) toolchain: Arc<Toolchain>,
    /// The imports that were found, in order of position.
    pub(crate) imports: Vec<Import>,
    /// Its boot file, if something imports that.
    pub(crate) boot: Option<usize>,
    /// The modules of other components that only a boot file stands for below it.
    pub(crate) completions: Vec<usize>,
    pub(crate) is_boot: bool,
    /// Whether something that has been reported keeps it from being checked.
    pub(crate) is_blocked: bool,
}

impl Node {
    /// The files that are checked before it.
    pub(crate) fn needs(&self) -> impl Iterator<Item = usize> {
        let imported = self.imports.iter().filter_map(|import| match import.provider {
            Provider::Source(index) => Some(index),
            Provider::Installed(_) => None,
        });
        imported.chain(self.boot).chain(self.completions.iter().copied())
    }

    /// The file of its interface among a build's, if there is one.
    pub(crate) fn interface_under(&self, folder: &Path) -> Option<PathBuf> {
        let stem = folder.join(self.name().replace('.', "/"));
        let suffixes = if self.is_boot { ["hi-boot", "dyn_hi-boot"] } else { ["hi", "dyn_hi"] };
        suffixes.map(|it| stem.with_extension(it)).into_iter().find(|it| it.is_file())
    }

    pub(crate) fn runs_code(&self) -> bool {
        self.text.header.as_ref().is_some_and(|it| it.runs_code.is_some())
    }

    /// The name of its module.
    pub(crate) fn name(&self) -> &str {
        self.text.header.as_ref().map_or("Main", |it| &it.name)
    }
}

/// An import, and the module that it means.
pub(crate) struct Import {
    /// Where the module's name is.
    pub(crate) span: Span,
    pub(crate) provider: Provider,
}

/// Where a module's interface comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Provider {
    /// The file at this place in the graph.
    Source(usize),
    Installed(ModuleName),
}

/// The files of a run. The first `roots` were asked for, and the rest are imported.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) nodes: Vec<Node>,
    pub(crate) roots: usize,
    /// The unit of each home.
    pub(crate) units: BTreeMap<HomeId, String>,
    /// Each file after those that it needs. One that closes a cycle is blocked, and needs none.
    pub(crate) order: Vec<usize>,
}
