//! Definitions and references.

use lsp_types::Location;
use tyfam_diagnostics::Span;
use tyfam_driver::Inspection;
use tyfam_hir::Referent;

use crate::question::{Question, binder};

fn declaration(question: &Question<'_>, referent: Referent) -> Option<Span> {
    match (binder(question.inspection.as_ref()?, referent), referent) {
        (None, Referent::Def(def)) => question.analysis.declaration(question.file, def),
        (own, _) => own,
    }
}

pub(crate) fn definition(question: &Question<'_>, offset: u32) -> Option<Location> {
    match question.analysis.imported_at(question.file, offset) {
        Some(file) => question.location(Span::new(file, 0, 0)),
        None => question.location(declaration(question, question.name_at(offset)?.1)?),
    }
}

fn occurrences(inspection: &Inspection, wanted: Referent) -> Vec<Span> {
    let place = binder(inspection, wanted);
    // Lowering may make several variables of one binder.
    let is_same = |found: Referent| match (found, wanted) {
        (Referent::Local(_), Referent::Local(_)) | (Referent::TypeVar(_), Referent::TypeVar(_)) => {
            binder(inspection, found) == place
        }
        _ => found == wanted,
    };
    inspection
        .index
        .occurrences
        .iter()
        .filter(|it| is_same(it.referent))
        .map(|it| it.span)
        .collect()
}

pub(crate) fn references(
    question: &Question<'_>,
    offset: u32,
    with_declaration: bool,
) -> Option<Vec<Location>> {
    let ((_, referent), inspection) = (question.name_at(offset)?, question.inspection.as_ref()?);
    let mut spans = occurrences(inspection, referent);
    if let Referent::Def(def) = referent {
        let label = &*inspection.definitions[def].name;
        let others = question
            .analysis
            .modules()
            .filter(|it| it.0 != question.file && it.1.text.contains(label));
        spans.extend(
            others
                .filter_map(|it| question.analysis.inspect(it.0))
                .flat_map(|it| occurrences(&it, referent)),
        );
    }
    if let (Some(declared), false) = (declaration(question, referent), with_declaration) {
        spans.retain(|it| {
            it.file != declared.file || it.cover(declared) != *it && it.cover(declared) != declared
        });
    }
    let mut locations: Vec<Location> =
        spans.into_iter().filter_map(|it| question.location(it)).collect();
    locations.sort_by(|a, b| (a.uri.as_str(), a.range.start).cmp(&(b.uri.as_str(), b.range.start)));
    locations.dedup();
    Some(locations)
}
