//! The project at one moment, which another thread can ask about while the engine goes on.

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{FileId, Span};
use tyfam_hir::DefId;
use tyfam_source::{Source, Sources};

use crate::graph::Provider;
use crate::inspection::Inspection;
use crate::modules::ModuleSet;

/// An inspection that several snapshots may have.
pub type SharedInspection = Arc<Mutex<Inspection>>;

/// The inspection of an open file's current text. Its check fills it, or else the first question does.
pub(crate) type InspectionCell = Arc<OnceLock<Option<SharedInspection>>>;

/// The modules of an engine as they were when it was taken. Taking one costs nothing for a closed file.
#[derive(Clone, Default)]
pub struct Snapshot {
    pub(crate) modules: ModuleSet,
    pub(crate) project_files: Arc<Sources>,
    pub(crate) solver: tyfam_solve::Options,
    pub(crate) open: FxHashMap<FileId, InspectionCell>,
    /// The open files whose results are up to date.
    pub(crate) current: FxHashSet<FileId>,
}

impl Snapshot {
    /// The graph and the texts.
    pub fn modules(&self) -> &ModuleSet {
        &self.modules
    }

    /// The text that a file's spans refer to.
    pub fn source(&self, file: FileId) -> Option<&Source> {
        self.modules.source(file).or_else(|| self.project_files.get(file)).map(|source| &**source)
    }

    /// Whether an open file has been checked since it, or anything that it imports, last changed.
    pub fn is_current(&self, file: FileId) -> bool {
        self.current.contains(&file)
    }

    /// Whether each module that a file imports has had an interface, up to date or not.
    pub fn has_imports_of(&self, file: FileId) -> bool {
        let graph = self.modules.graph();
        let has_interface = |need| self.modules.state(need).last_interface.is_some();
        graph.of_file(file).is_some_and(|id| graph[id].needs().all(has_interface))
    }

    /// The file of the module whose name an import has at `offset`.
    pub fn imported_at(&self, file: FileId, offset: u32) -> Option<FileId> {
        let graph = self.modules.graph();
        let id = graph.of_file(file)?;
        let position = self.modules.text(id).imports().iter().position(|import| {
            !import.is_implicit() && (import.span.start..=import.span.end).contains(&offset)
        })?;
        let imported = graph[id].links.get(position)?.and_then(Provider::source)?;
        Some(graph[imported].file)
    }

    /// Where one of the project's modules declares an entity that `user` names. For a module that GHC
    /// checked, that is the file's start.
    pub fn declaration(&self, user: FileId, DefId(name): DefId) -> Option<Span> {
        let graph = self.modules.graph();
        let names = graph[graph.of_file(user)?].names();
        let id = graph.of_module(names.release(), names.module_of(name))?;
        if self.modules.text(id).reading.is_made_up {
            return None;
        }
        let interface = self.modules.state(id).last_interface.as_ref()?.interface();
        let span = interface.declaration(name)?.entity.span;
        span.or(Some(Span::new(graph[id].file, 0, 0)))
    }

    /// A module's tree, names and types, unless it or one of its imports could not be read. Those of an
    /// open file come from its check. Any other file is lowered afresh.
    pub fn inspect(&self, file: FileId) -> Option<SharedInspection> {
        let id = self.modules.graph().of_file(file)?;
        let lower = || Some(Arc::new(Inspection::lower(&self.modules, id, self.solver)?.into()));
        match self.open.get(&file) {
            Some(cell) => cell.get_or_init(lower).clone(),
            None => lower(),
        }
    }
}
