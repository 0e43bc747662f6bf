//! One module, with all that an editor's questions need.

use std::sync::Arc;

use tyfam_diagnostics::Span;
use tyfam_hir::{Completeness, DefId, Definitions, Index, Module, Resolved, Source};
use tyfam_infer::{Described, Session};
use tyfam_syntax::Parse;
use tyfam_types::Store;

use crate::graph::NodeId;
use crate::job::{CheckedModule, Syntax, lower};
use crate::modules::ModuleSet;
use crate::splices::without_expansions;
use crate::world::{View, World};

enum Typing {
    /// The module's types cannot be checked.
    Impossible,
    /// They are inferred when they are first asked for.
    Pending(tyfam_solve::Options),
    Done(Box<(Session, Store)>),
}

/// A module's tree, the meaning of its names and its types.
pub struct Inspection {
    /// Its tree.
    pub tree: Arc<Parse>,
    /// The module.
    pub module: Module,
    /// All that it can name.
    pub definitions: Definitions,
    /// What its names mean.
    pub index: Index,
    typing: Typing,
}

impl Inspection {
    /// What the check of an open module has left.
    pub(crate) fn of_check(syntax: Syntax, checked: CheckedModule) -> Inspection {
        let Syntax { tree, mut index } = syntax;
        let CheckedModule { module, definitions, store, session, .. } = checked;
        // No file holds generated code, so an editor can neither ask about it nor go there.
        let is_written = |span: Span| module.written(span) == span;
        index.occurrences.retain(|occurrence| is_written(occurrence.span));
        index.declarations.retain(|declared| is_written(declared.span));
        Inspection {
            tree,
            module,
            definitions,
            index,
            typing: Typing::Done((session, store).into()),
        }
    }

    /// Lowers a module against the last interfaces of its imports, unless one of those is not found.
    pub(crate) fn lower(
        modules: &ModuleSet,
        id: NodeId,
        solver: tyfam_solve::Options,
    ) -> Option<Inspection> {
        let node = &modules.graph()[id];
        if node.is_blocked {
            return None;
        }
        let view = View::new(Arc::new(World::of_last_interfaces(modules.clone())), id);
        let text = modules.text(id);
        let tree =
            if text.has_splices() { without_expansions(&text.parse()) } else { text.parse() };
        let mut source = Source::new(node.file, &tree);
        source.with_index = true;
        let Resolved { module, definitions, completeness, index, .. } =
            lower(source, modules, id, &view);
        let typing = match completeness {
            Completeness::Checkable => Typing::Pending(solver),
            _ => Typing::Impossible,
        };
        Some(Inspection { tree: tree.into(), module, definitions, index: index?, typing })
    }

    /// Whether a question about a type can be answered without inferring the module's types first.
    pub fn is_inferred(&self) -> bool {
        matches!(self.typing, Typing::Done(_))
    }

    fn ask<T>(
        &mut self,
        question: impl FnOnce(&mut Session, &mut Store, (&Module, &Definitions)) -> Option<T>,
    ) -> Option<T> {
        let lowered = (&self.module, &self.definitions);
        if let Typing::Pending(solver) = self.typing {
            let mut session = Session::new(&self.module, &self.definitions, solver);
            let mut store = Store::new();
            session.record();
            session.check(&mut store, lowered, None, false);
            self.typing = Typing::Done((session, store).into());
        }
        let Typing::Done(typing) = &mut self.typing else { return None };
        let (session, store) = &mut **typing;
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
