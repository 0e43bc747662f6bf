//! What a run has found out about its modules, kept for an editor's questions.

use std::path::Path;
use std::sync::Arc;

use tyfam_diagnostics::{FileId, Span};
use tyfam_hir::{Completeness, DefId, Definitions, Index, Module, Resolved};
use tyfam_infer::{Described, Session};
use tyfam_project::real_path;
use tyfam_source::{Source, Sources};
use tyfam_syntax::{Mode, Parse};
use tyfam_types::Store;

use crate::graph::{Graph, Node, Provider};
use crate::job::lower;
use crate::plan::HomeId;
use crate::world::{View, World};

/// The modules of a run, with their interfaces. A module that could not be checked has the last one that
/// it had, so that a half-typed import does not silence the modules above it.
#[doc(hidden)]
pub struct Analysis {
    pub(crate) graph: Graph,
    pub(crate) world: Arc<World>,
    pub(crate) sources: Sources,
    pub(crate) solver: tyfam_solve::Options,
}

/// One module, lowered with an index of its names. Its types are inferred when they are first asked for.
#[doc(hidden)]
pub struct Inspection {
    /// Its tree.
    pub tree: Parse,
    /// The module.
    pub module: Module,
    /// All that it can name.
    pub definitions: Definitions,
    /// What its names mean.
    pub index: Index,
    /// `None` if its types cannot be checked.
    solver: Option<tyfam_solve::Options>,
    checked: Option<(Session, Store)>,
}

impl Analysis {
    fn node(&self, file: FileId) -> Option<(usize, &Node)> {
        self.graph.nodes.iter().enumerate().find(|it| it.1.file == file)
    }

    /// The file of each module, with its text.
    pub fn modules(&self) -> impl Iterator<Item = (FileId, &Source)> {
        self.graph.nodes.iter().filter(|it| !it.is_made_up).map(|it| (it.file, &*it.text.source))
    }

    /// The module at `path`.
    pub fn find(&self, path: &Path) -> Option<FileId> {
        let real = real_path(path);
        let mut namesakes = self
            .modules()
            .filter(|it| [path, &real].map(Path::file_name).contains(&it.1.path.file_name()));
        namesakes.find(|it| real_path(&it.1.path) == real).map(|it| it.0)
    }

    /// The text that a file's spans refer to.
    pub fn source(&self, file: FileId) -> Option<&Source> {
        self.sources.get(file).map(|it| &**it)
    }

    /// Whether a module is outside any package.
    pub fn is_loose(&self, file: FileId) -> bool {
        self.node(file).is_some_and(|it| it.1.home == HomeId::LOOSE)
    }

    /// The file of the module whose name an import has at `offset`.
    pub fn imported_at(&self, file: FileId, offset: u32) -> Option<FileId> {
        let mut imports = self.node(file)?.1.imports.iter();
        match imports
            .find(|it| it.span.end > 0 && (it.span.start..=it.span.end).contains(&offset))?
            .provider
        {
            Provider::Source(index) => Some(self.graph.nodes[index].file),
            Provider::Installed(_) => None,
        }
    }

    /// Where one of the run's modules declares an entity. For what GHC checked, that is the file's start.
    pub fn declaration(&self, user: FileId, DefId(name): DefId) -> Option<Span> {
        let names = &self.node(user)?.1.toolchain.names;
        let module = names.module_of(name);
        let mut nodes = self
            .graph
            .nodes
            .iter()
            .enumerate()
            .filter(|(_, it)| it.toolchain.release() == names.release());
        let (index, node) =
            nodes.find(|(_, it)| it.identity == module && !it.is_boot && !it.is_made_up)?;
        let span = self.world.published(index)?.interface.declaration(name)?.entity.span;
        span.or(Some(Span::new(node.file, 0, 0)))
    }

    /// Lowers a module again, unless it or one of its imports could not be read.
    pub fn inspect(&self, file: FileId) -> Option<Inspection> {
        let (place, node) = self.node(file).filter(|it| !it.1.is_blocked)?;
        let view = Arc::new(View::new(self.world.clone(), node.toolchain.clone(), place));
        let tree = node.text.parse(Mode::Module);
        let mut source = tyfam_hir::Source::new(file, &tree);
        source.with_index = true;
        let Resolved { module, definitions, completeness, index, .. } = lower(source, node, &view);
        let solver = (completeness == Completeness::Checkable).then_some(self.solver);
        Some(Inspection { tree, module, definitions, index: index?, solver, checked: None })
    }
}

impl Inspection {
    fn ask<T>(
        &mut self,
        question: impl FnOnce(&mut Session, &mut Store, (&Module, &Definitions)) -> Option<T>,
    ) -> Option<T> {
        let (lowered, solver) = ((&self.module, &self.definitions), self.solver?);
        let (session, store) = self.checked.get_or_insert_with(|| {
            let (mut session, mut store) =
                (Session::new(lowered.0, lowered.1, solver), Store::new());
            session.record();
            session.check(&mut store, lowered, None, false);
            (session, store)
        });
        question(session, store, lowered)
    }

    /// The innermost expression, pattern, binder or written type at `offset`.
    pub fn describe(&mut self, offset: u32) -> Option<Described> {
        self.ask(|session, store, lowered| session.describe(store, lowered, offset))
    }

    /// The type of a value, or the kind of a type.
    pub fn signature(&mut self, def: DefId) -> Option<String> {
        self.ask(|session, store, lowered| session.signature(store, lowered, def))
    }
}
