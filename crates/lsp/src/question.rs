//! What a request about one file is answered from.

use lsp_types::{Location, Range};
use tyfam_diagnostics::{FileId, Span};
use tyfam_driver::{Analysis, Inspection, Report};
use tyfam_hir::Referent;
use tyfam_source::Source;

use crate::places::Places;

pub(crate) struct Question<'a> {
    pub(crate) report: &'a Report,
    pub(crate) analysis: &'a Analysis,
    pub(crate) file: FileId,
    pub(crate) source: &'a Source,
    /// `None` if the module or one of its imports could not be read.
    pub(crate) inspection: Option<&'a mut Inspection>,
    pub(crate) places: Places<'a>,
}

impl Question<'_> {
    pub(crate) fn range(&self, span: Span) -> Range {
        self.places.encoding.range(self.source, span)
    }

    pub(crate) fn location(&self, span: Span) -> Option<Location> {
        self.places.location(self.analysis.source(span.file)?, span)
    }

    /// The name that the cursor is on, or just after.
    pub(crate) fn name_at(&self, offset: u32) -> Option<(Span, Referent)> {
        let occurrences =
            self.inspection.as_ref()?.index.occurrences.iter().map(|it| (it.span, it.referent));
        let around = occurrences.filter(|(span, _)| {
            span.file == self.file && (span.start..=span.end).contains(&offset)
        });
        around.min_by_key(|(span, _)| (span.end == offset, span.end - span.start))
    }
}

/// Where the module itself binds a name.
pub(crate) fn binder(inspection: &Inspection, referent: Referent) -> Option<Span> {
    match referent {
        Referent::Def(def) => {
            inspection.definitions[def].span.filter(|it| it.file == inspection.module.file)
        }
        Referent::Local(local) => Some(inspection.module.locals[local].span),
        Referent::TypeVar(var) => Some(inspection.module.type_vars[var].span),
    }
}

/// A name as a signature writes it.
pub(crate) fn prefix_form(name: &str) -> String {
    let is_word = name.starts_with(|c: char| c.is_alphabetic() || "_([".contains(c));
    if is_word { name.to_owned() } else { format!("({name})") }
}
