//! What is offered, and for which word.

use tyfam_diagnostics::{Edit, Span};
use tyfam_hir::{DefId, DefSort};

use crate::document::Document;

/// A list is cut here, and the client asks again as the word grows.
pub(super) const MOST_OFFERED: usize = 150;

/// What sort of thing is offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    /// A top-level entity.
    Entity(DefSort),
    /// A local variable.
    Local,
    /// A type variable.
    TypeVariable,
    /// A module, or a qualifier.
    Module,
    /// A keyword, a pragma, an extension or an option.
    Keyword,
}

/// Something that could be meant.
#[derive(Debug)]
pub struct Completion {
    /// Its text, without a qualifier that has been typed.
    pub label: String,
    /// What it is.
    pub kind: CompletionKind,
    /// Its type or kind.
    pub ty: Option<String>,
    /// Its entity, whose [documentation](Document::documentation) can be asked for.
    pub entity: Option<DefId>,
    /// If it is not in scope, the module that would supply it.
    pub module: Option<String>,
    /// The edits that import it from there.
    pub edits: Vec<Edit>,
}

impl Completion {
    pub(super) fn plain(label: impl Into<String>, kind: CompletionKind) -> Completion {
        Completion {
            label: label.into(),
            kind,
            ty: None,
            entity: None,
            module: None,
            edits: Vec::new(),
        }
    }
}

/// What could be meant at a place.
#[derive(Debug)]
pub struct Completions {
    /// What has been typed, which each would replace.
    pub span: Span,
    /// The likeliest first.
    pub items: Vec<Completion>,
    /// Whether a longer word may get some that are not here.
    pub is_incomplete: bool,
}

impl Completions {
    pub(super) fn of(span: Span, items: impl IntoIterator<Item = Completion>) -> Completions {
        Completions { span, items: items.into_iter().collect(), is_incomplete: false }
    }
}

/// What has been typed of a name.
pub(super) struct Word<'a> {
    /// It may be empty.
    pub(super) qualifier: &'a str,
    /// The rest, which may be empty too.
    pub(super) text: &'a str,
    /// Where the rest is.
    pub(super) span: Span,
    /// Where the qualifier starts.
    pub(super) start: u32,
}

impl Document<'_> {
    /// The offer of a top-level entity.
    pub(super) fn offer(&mut self, def: DefId) -> Option<Completion> {
        let definition = &self.inspection.as_ref()?.definitions[def];
        let plain = Completion::plain(&*definition.name, CompletionKind::Entity(definition.sort));
        Some(Completion { ty: self.signature(def), entity: Some(def), ..plain })
    }
}
