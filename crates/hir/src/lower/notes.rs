//! What lowering records for the [`Index`](crate::Index), when one is asked for.

use tyfam_diagnostics::Span;

use crate::{ImportItem, LocalId, Referent, TypeVarId, Usage};

/// The raw material of an index, in the order that lowering met it.
#[derive(Default)]
pub(crate) struct Notes<'a> {
    pub(super) names: Vec<NameNote<'a>>,
    /// The items of every import list.
    pub(super) import_items: Vec<ImportItem>,
    pub(super) scopes: Vec<(LocalId, Span)>,
    pub(super) shadows: Vec<(LocalId, crate::Variable)>,
    pub(super) type_shadows: Vec<(TypeVarId, TypeVarId)>,
    pub(super) is_brief: bool,
}

/// A name that has been resolved or bound. One may be noted more than once.
#[derive(Clone, Copy)]
pub(super) struct NameNote<'a> {
    pub(super) span: Span,
    pub(super) referent: Referent,
    pub(super) usage: Usage,
    /// The qualifier of a name that syntax implies. That of a written name is in the text.
    pub(super) implied_under: Option<&'a str>,
}

/// The names in one top-level splice, which GHC must be told the meaning of.
#[derive(Default)]
pub(crate) struct SpliceNotes<'a> {
    /// Each with whether it is in an untyped quote.
    pub(super) names: Vec<(NameNote<'a>, bool)>,
    pub(super) is_quoted: bool,
}
