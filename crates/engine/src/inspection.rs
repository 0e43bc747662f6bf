//! One module, with all that an editor's questions need.

use std::sync::{Arc, OnceLock};

use tyfam_context::Cx;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::{Completeness, DefId, Definitions, Index, Module, Resolved};
use tyfam_infer::{Described, Recorded, Session};
use tyfam_syntax::Parse;
use tyfam_types::Store;

use crate::draft::Draft;
use crate::job::{CheckedModule, Syntax};
use crate::summary::Summary;

enum Typing {
    /// The module's types cannot be checked.
    Impossible,
    /// They are inferred when they are first asked for.
    Pending(tyfam_solve::Options),
    Done(Box<(Session, Store)>),
}

/// A module's tree, the meaning of its names and its types.
pub struct Inspection {
    /// Its tree. Where its text is half typed, the tree has tokens of no width.
    pub tree: Arc<Parse>,
    /// The module.
    pub module: Module,
    /// All that it can name.
    pub definitions: Definitions,
    /// What its names mean.
    pub index: Index,
    /// What gives the types if the module itself cannot: the same without its faulty declarations.
    salvaged: Option<Box<Resolved>>,
    typing: Typing,
    summary: OnceLock<Arc<Summary>>,
    /// Its warnings under other flags than its own, once they have been asked for.
    pub(crate) further_warnings: OnceLock<Vec<Diagnostic>>,
}

impl Inspection {
    fn new(
        Syntax { tree, mut index }: Syntax,
        module: Module,
        definitions: Definitions,
        typing: Typing,
    ) -> Inspection {
        // No file holds generated code, so an editor can neither ask about it nor go there.
        if !module.generated.is_empty() {
            let is_written = |span: Span| module.written(span) == span;
            index.occurrences.retain(|occurrence| is_written(occurrence.span));
            index.implied.retain(|occurrence| is_written(occurrence.span));
            index.declarations.retain(|declared| is_written(declared.span));
        }
        Inspection {
            tree,
            module,
            definitions,
            index,
            salvaged: None,
            typing,
            summary: OnceLock::new(),
            further_warnings: OnceLock::new(),
        }
    }

    /// What the check of an open module has left.
    pub(crate) fn of_check(syntax: Syntax, checked: CheckedModule) -> Inspection {
        let CheckedModule { module, definitions, store, session, .. } = checked;
        Inspection::new(syntax, module, definitions, Typing::Done((session, store).into()))
    }

    pub(crate) fn of_draft(
        Draft { tree, resolved }: Draft,
        salvaged: Option<Draft>,
        solver: tyfam_solve::Options,
    ) -> Inspection {
        let Resolved { module, definitions, completeness, index, .. } = resolved;
        let has_types = completeness == Completeness::Checkable || salvaged.is_some();
        let typing = if has_types { Typing::Pending(solver) } else { Typing::Impossible };
        let syntax = Syntax { tree, index: index.unwrap_or_default() };
        let salvaged = salvaged.map(|draft| Box::new(draft.resolved));
        Inspection { salvaged, ..Inspection::new(syntax, module, definitions, typing) }
    }

    /// Whether a question about a type can be answered without inferring the module's types first.
    pub fn is_inferred(&self) -> bool {
        matches!(self.typing, Typing::Done(_))
    }

    /// Its top-level names.
    pub fn summary(&self) -> Arc<Summary> {
        self.summary
            .get_or_init(|| Summary::of(&self.tree, &self.module, &self.index).into())
            .clone()
    }

    fn ask<T>(
        &mut self,
        question: impl FnOnce(&mut Session, &mut Store, (&Module, &Definitions)) -> Option<T>,
    ) -> Option<T> {
        let lowered @ (module, definitions) = match &self.salvaged {
            Some(salvaged) => (&salvaged.module, &salvaged.definitions),
            None => (&self.module, &self.definitions),
        };
        if let Typing::Pending(solver) = self.typing {
            let mut session = Session::new(module, definitions, solver);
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

    /// Lets `question` see the module's types. The context's module may be another lowering than
    /// [`Inspection::module`], so only spans and top-level entities carry over.
    pub fn with_types<T>(
        &mut self,
        question: impl FnOnce(&mut Cx<'_>, &Recorded<'_>) -> Option<T>,
    ) -> Option<T> {
        self.ask(|session, store, lowered| session.recall(store, lowered, question)?)
    }
}
