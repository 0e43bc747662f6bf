//! What a question about one file is answered from.

use std::sync::Arc;

use tyfam_diagnostics::{Edit, FileId, Span};
use tyfam_engine::{Environment, Inspection, NodeId, Snapshot, Summary, lock};
use tyfam_hir::{DefId, Occurrence, Referent};
use tyfam_source::Source;
use tyfam_syntax::Node;

/// One module of a snapshot.
pub struct Document<'a> {
    /// The project.
    pub snapshot: &'a Snapshot,
    /// Its file.
    pub file: FileId,
    /// Its text, after preprocessing.
    pub source: &'a Source,
    pub(crate) id: NodeId,
    /// `None` if the module could not be read.
    pub(crate) inspection: Option<&'a mut Inspection>,
}

impl<'a> Document<'a> {
    /// Asks about a module, if the snapshot has it.
    pub fn with<T>(
        snapshot: &Snapshot,
        file: FileId,
        ask: impl FnOnce(&mut Document<'_>) -> T,
    ) -> Option<T> {
        let source = snapshot.source(file)?;
        let id = snapshot.modules().graph().of_file(file)?;
        let shared = snapshot.inspect(file);
        let mut inspection = shared.as_deref().map(lock);
        let inspection = inspection.as_deref_mut();
        Some(ask(&mut Document { snapshot, file, source, id, inspection }))
    }

    pub(crate) fn text(&self) -> &'a str {
        &self.source.text
    }

    pub(crate) fn span(&self, node: Node<'_>) -> Span {
        Span::new(self.file, node.range().start, node.range().end)
    }

    pub(crate) fn root(&self) -> Option<Node<'_>> {
        Some(self.inspection.as_ref()?.tree.written_root())
    }

    pub(crate) fn environment(&self) -> Option<&'a dyn Environment> {
        self.snapshot.environment(self.file)
    }

    /// The name that the cursor is on, or just after. In a pun, that is the variable.
    pub(crate) fn occurrence_at(&self, offset: u32) -> Option<Occurrence> {
        let occurrences = self.inspection.as_ref()?.index.occurrences.iter();
        let around =
            occurrences.filter(|found| (found.span.start..=found.span.end).contains(&offset));
        let rank = |Occurrence { span, referent, .. }: &&Occurrence| {
            (span.end == offset, span.end - span.start, matches!(referent, Referent::Def(_)))
        };
        around.min_by_key(rank).copied()
    }

    /// The top-level entity that the cursor is on.
    pub(crate) fn def_at(&self, offset: u32) -> Option<DefId> {
        match self.occurrence_at(offset)?.referent {
            Referent::Def(def) => Some(def),
            Referent::Local(_) | Referent::TypeVar(_) => None,
        }
    }

    /// The top-level names of any module of the project, this one too.
    pub(crate) fn summary(&self, id: NodeId) -> Option<Arc<Summary>> {
        if id == self.id {
            Some(self.inspection.as_ref()?.summary())
        } else {
            self.snapshot.summary(id)
        }
    }

    /// The module of the project that defines an entity.
    pub(crate) fn definer(&self, DefId(name): DefId) -> Option<NodeId> {
        let graph = self.snapshot.modules().graph();
        let own = &graph[self.id];
        let module = own.names().module_of(name);
        graph.of_module(own.release(), module).or((module == own.identity).then_some(self.id))
    }

    /// An entity as each component that reads its file has it.
    pub(crate) fn twins(&self, def @ DefId(name): DefId) -> Vec<DefId> {
        let Some(definer) = self.definer(def) else { return vec![def] };
        let modules = self.snapshot.modules();
        let graph = modules.graph();
        let names = graph[definer].names();
        let path = |id| &modules.text(id).reading.source.path;
        let readers = graph.ids().filter(|&id| {
            modules.text(id).name() == modules.text(definer).name()
                && path(id) == path(definer)
                && graph[id].release() == names.release()
        });
        let twin = |id| names.name(graph[id].identity, names.namespace(name), names.spelling(name));
        readers.map(twin).map(DefId).collect()
    }
}

/// Makes an edit of a module's text into one of its file, and says whether that can be done.
pub(crate) fn fit(source: &Source, edit: &mut Edit) -> bool {
    if source.is_bird_style() {
        edit.text = edit.text.replace("\n ", "\n>");
    }
    // Whether the lines are the file's own is all that is left to ask.
    source.fit(&mut Edit::replace(edit.span, ""))
}

/// Where the module itself binds a name. For a generated name, that is its splice.
pub(crate) fn binder(inspection: &Inspection, referent: Referent) -> Option<Span> {
    let module = &inspection.module;
    let span = match referent {
        Referent::Def(def) => {
            inspection.definitions[def].span.filter(|it| it.file == module.file)?
        }
        Referent::Local(local) => module.locals[local].span,
        Referent::TypeVar(var) => module.type_vars[var].span,
    };
    Some(module.written(span))
}

/// What a name stands for, whichever of the variables that lowering made of one binder it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Def(DefId),
    /// By its binder and its name. All the variables of a `C {..}` have one binder.
    Local(Span, tyfam_hir::Name),
    TypeVar(Span, tyfam_hir::Name),
}

impl Meaning {
    pub(crate) fn of(module: &tyfam_hir::Module, referent: Referent) -> Meaning {
        match referent {
            Referent::Def(def) => Meaning::Def(def),
            Referent::Local(id) => {
                Meaning::Local(module.locals[id].span, module.locals[id].name.clone())
            }
            Referent::TypeVar(id) => {
                Meaning::TypeVar(module.type_vars[id].span, module.type_vars[id].name.clone())
            }
        }
    }
}

pub(crate) fn holds(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.cover(inner) == outer
}
