//! Findings as the client's diagnostics.

use std::collections::BTreeMap;

use lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString, Uri,
};
use tyfam_diagnostics::{Diagnostic, Severity};
use tyfam_engine::Findings;

use crate::places::Places;

/// How many diagnostics one file shows, if it is perhaps not Haskell at all.
const MOST_SHOWN: usize = 1000;

pub(crate) const BUG: &str = "this is a bug in tyfam, not in your program";

/// By the text of each file's URI.
pub(crate) type ByFile = BTreeMap<String, (Uri, Vec<lsp::Diagnostic>)>;

/// How an editor may draw the code that a warning is about.
fn tag(diagnostic: &Diagnostic) -> Option<lsp::DiagnosticTag> {
    match diagnostic.code.0 {
        "unused-imports"
        | "unused-top-binds"
        | "unused-local-binds"
        | "unused-matches"
        | "unused-foralls"
        | "unused-pattern-binds" => Some(lsp::DiagnosticTag::UNNECESSARY),
        "deprecations" => Some(lsp::DiagnosticTag::DEPRECATED),
        _ => None,
    }
}

pub(crate) fn convert(diagnostic: &Diagnostic, places: Places<'_>) -> Option<lsp::Diagnostic> {
    let related = diagnostic.labels.iter().filter_map(|label| {
        let location = places.location(label.span)?;
        Some(DiagnosticRelatedInformation { location, message: label.message.clone() })
    });
    let notes = diagnostic.notes.iter().map(|it| format!("\nnote: {it}"));
    let hints = diagnostic.hints.iter().map(|it| format!("\nhint: {it}"));
    Some(lsp::Diagnostic {
        range: places.range(diagnostic.span)?,
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(diagnostic.code.0.to_owned())),
        source: Some("tyfam".to_owned()),
        message: [diagnostic.message.clone()].into_iter().chain(notes).chain(hints).collect(),
        related_information: Some(Vec::from_iter(related)).filter(|it| !it.is_empty()),
        tags: tag(diagnostic).map(|tag| vec![tag]),
        ..lsp::Diagnostic::default()
    })
}

/// What went wrong that has no place in a file. It is shown at the start of each open one.
fn remarks(findings: &Findings) -> Vec<lsp::Diagnostic> {
    let bugs = findings.bugs.iter().map(|bug| format!("{BUG}: {bug}"));
    let messages = findings.failures.iter().chain(&findings.obstacles).cloned().chain(bugs);
    let remark = |message: String| lsp::Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("tyfam".to_owned()),
        message,
        ..lsp::Diagnostic::default()
    };
    messages.map(remark).collect()
}

/// Every open file has an entry.
pub(crate) fn by_file(findings: &Findings, places: Places<'_>) -> ByFile {
    let remarks = remarks(findings);
    let mut all = ByFile::new();
    for document in places.documents.iter() {
        all.insert(document.uri.as_str().to_owned(), (document.uri.clone(), remarks.clone()));
    }
    for group in findings.diagnostics.chunk_by(|a, b| a.span.file == b.span.file) {
        let Some(uri) = places.uri(group[0].span.file) else { continue };
        let (_, shown) = all.entry(uri.as_str().to_owned()).or_insert((uri, Vec::new()));
        shown.extend(group.iter().take(MOST_SHOWN).filter_map(|found| convert(found, places)));
    }
    all
}

/// What must be published so that a client that shows `shown` comes to show `found`.
pub(crate) fn changes(shown: &ByFile, mut found: ByFile) -> Vec<(Uri, Vec<lsp::Diagnostic>)> {
    for (key, (uri, _)) in shown {
        found.entry(key.clone()).or_insert((uri.clone(), Vec::new()));
    }
    found.retain(|key, (_, new)| shown.get(key).map_or(&[][..], |(_, old)| old) != *new);
    found.into_values().collect()
}
