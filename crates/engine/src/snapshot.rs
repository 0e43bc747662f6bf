//! The project at one moment, which another thread can ask about while the engine goes on.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{FileId, Span};
use tyfam_hir::{Completeness, Resolved};
use tyfam_interface::Interface;
use tyfam_source::{Source, Sources};

use crate::draft::{Draft, Drafter};
use crate::environment::Environment;
use crate::graph::{NodeId, Provider};
use crate::inspection::Inspection;
use crate::job::untyped_interface;
use crate::machine::lock;
use crate::modules::ModuleSet;
use crate::summary::Summary;
use crate::world::World;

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
    /// The packages around each open file.
    pub(crate) environments: FxHashMap<FileId, Arc<dyn Environment>>,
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

    /// The packages around an open file.
    pub fn environment(&self, file: FileId) -> Option<&dyn Environment> {
        self.environments.get(&file).map(|environment| &**environment)
    }

    /// The last interface of one of the project's modules.
    pub fn interface(&self, id: NodeId) -> Option<&Arc<Interface>> {
        Some(self.modules.state(id).last_interface.as_ref()?.interface())
    }

    /// The module whose name an import of `file` has at `offset`, and where that name is.
    pub fn imported_at(&self, file: FileId, offset: u32) -> Option<(Provider, Span)> {
        let graph = self.modules.graph();
        let id = graph.of_file(file)?;
        let imports = self.modules.text(id).imports();
        let position = imports.iter().position(|import| {
            !import.is_implicit() && (import.span.start..=import.span.end).contains(&offset)
        })?;
        Some(((*graph[id].links.get(position)?)?, imports[position].span))
    }

    /// The files that import this one, directly or not, and itself.
    pub fn above(&self, id: NodeId) -> FxHashSet<NodeId> {
        self.modules.graph().above(&[id])
    }

    /// Lets `lower` have the text of a file, and what lowers it against the last interfaces of its imports.
    pub(crate) fn drafting<T>(
        &self,
        file: FileId,
        lower: impl FnOnce(Drafter<'_>, &str) -> T,
    ) -> Option<T> {
        let id = self.modules.graph().of_file(file)?;
        let text = self.modules.text(id);
        text.header.as_ref()?;
        let world = Arc::new(World::of_last_interfaces(self.modules.clone()));
        let drafter = Drafter { environment: self.environment(file), ..Drafter::new(&world, id) };
        Some(lower(drafter, &text.reading.source.text))
    }

    /// Lowers a file afresh, with a `_` in place of `hole` if there is one.
    pub fn inspect_afresh(&self, file: FileId, hole: Option<Range<u32>>) -> Option<Inspection> {
        self.drafting(file, |drafter, text| {
            let drafter = Drafter { hole, ..drafter };
            let draft = drafter.lower(text);
            let needs_salvage = draft.resolved.completeness != Completeness::Checkable;
            let salvaged = if needs_salvage { drafter.salvage(&draft) } else { None };
            Inspection::of_draft(draft, salvaged, self.solver)
        })
    }

    /// A module's tree, names and types, unless it could not be read. Those of an open file come from its
    /// check. Any other file is lowered afresh.
    pub fn inspect(&self, file: FileId) -> Option<SharedInspection> {
        let lower = || Some(Arc::new(self.inspect_afresh(file, None)?.into()));
        match self.open.get(&file) {
            Some(cell) => cell.get_or_init(lower).clone(),
            None => lower(),
        }
    }

    /// A module's top-level names. It is kept for as long as the module's result. If the file is open, the
    /// caller must not have its inspection locked.
    pub fn summary(&self, id: NodeId) -> Option<Arc<Summary>> {
        let file = self.modules.graph()[id].file;
        if self.open.contains_key(&file) {
            return Some(lock(&*self.inspect(file)?).summary());
        }
        let source = Arc::downgrade(&self.modules.text(id).reading.source);
        let kept = self.modules.result(id).map(|result| &result.outcome.summary);
        if let Some((made_from, summary)) = kept.and_then(|kept| lock(kept).clone())
            && made_from.ptr_eq(&source)
        {
            return Some(summary);
        }
        let draft = self.drafting(file, |drafter, text| drafter.lower(text))?;
        let summary = Inspection::of_draft(draft, None, self.solver).summary();
        if let Some(kept) = kept {
            *lock(kept) = Some((source, summary.clone()));
        }
        Some(summary)
    }

    /// Lowers some files as if they had these texts, each against the others. Splices stand for nothing.
    pub fn lower_as(&self, texts: &[(NodeId, &str)]) -> Vec<(NodeId, Draft)> {
        let graph = self.modules.graph();
        let members = graph.in_order(texts.iter().map(|&(id, _)| id));
        let texts: FxHashMap<NodeId, &str> = texts.iter().copied().collect();
        let world = World::new(self.modules.clone(), &members, Arc::default());
        let world = Arc::new(world);
        let lower = |id: NodeId| {
            let draft = Drafter { expands: false, ..Drafter::new(&world, id) }.lower(texts[&id]);
            let Resolved { module, definitions, .. } = &draft.resolved;
            world.set_untyped(id, untyped_interface(module, definitions));
            (id, draft)
        };
        members.into_iter().map(lower).collect()
    }
}
