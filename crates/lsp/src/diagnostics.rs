//! Findings as the client's diagnostics.

use std::collections::BTreeMap;

use lsp_types::{DiagnosticSeverity, DiagnosticTag, Range};
use serde_json::{Value, json};
use tyfam_diagnostics::{Diagnostic, Severity};
use tyfam_engine::Findings;

use crate::places::Places;
use crate::refusal::BUG;
use crate::uris;

/// How many diagnostics one file shows, if it is perhaps not Haskell at all.
const MOST_SHOWN: usize = 1000;

/// The diagnostics of one file.
#[derive(Clone, PartialEq)]
pub(crate) struct Published {
    pub(crate) uri: String,
    pub(crate) diagnostics: Vec<Value>,
}

/// By the [identity](uris::identity) of each file's URI.
pub(crate) type ByFile = BTreeMap<String, Published>;

/// How an editor may draw the code that a warning is about.
fn tag(diagnostic: &Diagnostic) -> Option<DiagnosticTag> {
    match diagnostic.code.0 {
        "unused-imports"
        | "unused-top-binds"
        | "unused-local-binds"
        | "unused-matches"
        | "unused-foralls"
        | "unused-pattern-binds" => Some(DiagnosticTag::UNNECESSARY),
        "deprecations" => Some(DiagnosticTag::DEPRECATED),
        _ => None,
    }
}

pub(crate) fn convert(diagnostic: &Diagnostic, places: &Places<'_>) -> Option<Value> {
    let client = places.client;
    let takes_labels = client.has("/textDocument/publishDiagnostics/relatedInformation");
    let labels =
        diagnostic.labels.iter().filter(|label| !takes_labels && label.span != diagnostic.span);
    let labels = labels.filter_map(|label| {
        let source = places.snapshot.source(label.span.file)?;
        let name = source.path.file_name()?.to_string_lossy();
        Some(format!(
            "\nnote: {name}:{}: {}",
            source.position(label.span.start).line,
            label.message
        ))
    });
    let notes = diagnostic.notes.iter().map(|note| format!("\nnote: {note}"));
    let hints = diagnostic.hints.iter().map(|hint| format!("\nhint: {hint}"));
    let message = String::from_iter(
        [diagnostic.message.clone()].into_iter().chain(labels).chain(notes).chain(hints),
    );
    let severity = match diagnostic.severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        _ => DiagnosticSeverity::INFORMATION,
    };
    let range = places.range(diagnostic.span)?;
    let mut converted = json!({ "range": range, "severity": severity, "code": diagnostic.code.0, "source": "tyfam", "message": message });
    if takes_labels && !diagnostic.labels.is_empty() {
        let related = diagnostic.labels.iter().filter_map(|label| {
            Some(json!({ "location": places.location(label.span)?, "message": label.message }))
        });
        converted["relatedInformation"] = related.collect();
    }
    let known_tags = client.list("/textDocument/publishDiagnostics/tagSupport/valueSet");
    if let Some(tag) = tag(diagnostic).map(|tag| json!(tag)).filter(|tag| known_tags.contains(tag))
    {
        converted["tags"] = json!([tag]);
    }
    Some(converted)
}

/// What went wrong that has no place in a file. It is shown at the start of each open one.
fn remarks(findings: &Findings) -> Vec<Value> {
    let bugs = findings.bugs.iter().map(|bug| format!("{BUG}: {bug}"));
    let messages = findings.failures.iter().chain(&findings.obstacles).cloned().chain(bugs);
    let remark = |message: String| json!({ "range": Range::default(), "severity": DiagnosticSeverity::ERROR, "source": "tyfam", "message": message });
    messages.map(remark).collect()
}

/// Every open file has an entry.
pub(crate) fn by_file(findings: &Findings, places: &Places<'_>) -> ByFile {
    let remarks = remarks(findings);
    let open = || places.documents.iter().filter(|document| document.text().is_some());
    let entry = |uri: &str, diagnostics| {
        (uris::identity(uri), Published { uri: uri.to_owned(), diagnostics })
    };
    let mut all = ByFile::from_iter(open().map(|document| entry(&document.uri, remarks.clone())));
    for group in findings.diagnostics.chunk_by(|a, b| a.span.file == b.span.file) {
        let Some(file) = places.file(group[0].span.file) else { continue };
        let converted = Vec::from_iter(
            group.iter().take(MOST_SHOWN).filter_map(|found| convert(found, places)),
        );
        // The client may have the file open under two names.
        let path = places.documents.get(&file.uri).map(|document| &document.path);
        let others = open().filter(|other| Some(&other.path) == path && other.uri != file.uri);
        for uri in others.map(|other| &other.uri).chain([&file.uri]) {
            let (identity, empty) = entry(uri, Vec::new());
            all.entry(identity).or_insert(empty).diagnostics.extend_from_slice(&converted);
        }
    }
    all
}

/// What must be published so that a client that shows `shown` comes to show `found`.
pub(crate) fn changes(shown: &ByFile, mut found: ByFile) -> Vec<Published> {
    for (identity, Published { uri, .. }) in shown {
        found
            .entry(identity.clone())
            .or_insert(Published { uri: uri.clone(), diagnostics: Vec::new() });
    }
    found.retain(|identity, new| {
        shown.get(identity).map_or(!new.diagnostics.is_empty(), |old| old != new)
    });
    found.into_values().collect()
}
