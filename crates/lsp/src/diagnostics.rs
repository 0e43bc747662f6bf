//! A report as the client's diagnostics.

use std::collections::BTreeMap;

use lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString, Uri,
};
use tyfam_diagnostics::{Diagnostic, Severity};
use tyfam_driver::Report;

use crate::places::Places;

/// How many diagnostics one file shows, if it is perhaps not Haskell at all.
const MOST_SHOWN: usize = 1000;

/// By the text of each file's URI.
pub(crate) type ByFile = BTreeMap<String, (Uri, Vec<lsp::Diagnostic>)>;

pub(crate) fn convert(
    diagnostic: &Diagnostic,
    report: &Report,
    places: Places<'_>,
) -> Option<lsp::Diagnostic> {
    let related = diagnostic.labels.iter().filter_map(|label| {
        let location = places.location(report.source(label.span.file)?, label.span)?;
        Some(DiagnosticRelatedInformation { location, message: label.message.clone() })
    });
    let notes = diagnostic.notes.iter().map(|it| format!("\nnote: {it}"));
    let hints = diagnostic.hints.iter().map(|it| format!("\nhint: {it}"));
    Some(lsp::Diagnostic {
        range: places.encoding.range(report.source(diagnostic.span.file)?, diagnostic.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(diagnostic.code.0.to_owned())),
        source: Some("tyfam".to_owned()),
        message: [diagnostic.message.clone()].into_iter().chain(notes).chain(hints).collect(),
        related_information: Some(Vec::from_iter(related)).filter(|it| !it.is_empty()),
        ..lsp::Diagnostic::default()
    })
}

/// Something about the run as a whole, shown at the start of a file.
pub(crate) fn remark(message: &str) -> lsp::Diagnostic {
    let (severity, source) = (Some(DiagnosticSeverity::ERROR), Some("tyfam".to_owned()));
    lsp::Diagnostic { severity, source, message: message.to_owned(), ..lsp::Diagnostic::default() }
}

/// Every open file has an entry, with whatever has no place of its own.
pub(crate) fn by_file(report: &Report, places: Places<'_>) -> ByFile {
    let remarks: Vec<_> = report.remarks().map(|it| remark(&it)).collect();
    let open = places
        .documents
        .iter()
        .map(|it| (it.uri.as_str().to_owned(), (it.uri.clone(), remarks.clone())));
    let mut all: ByFile = open.collect();
    for group in report.diagnostics().chunk_by(|a, b| a.span.file == b.span.file) {
        let Some(uri) = report.path(group[0].span.file).and_then(|it| places.uri(it)) else {
            continue;
        };
        let (_, shown) = all.entry(uri.as_str().to_owned()).or_insert((uri, Vec::new()));
        shown.extend(group.iter().take(MOST_SHOWN).filter_map(|it| convert(it, report, places)));
    }
    all
}
