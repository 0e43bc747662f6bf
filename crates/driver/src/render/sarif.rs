//! Diagnostics as a log in SARIF 2.1.0, which services for code scanning read.

use std::collections::BTreeSet;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use tyfam_diagnostics::{Diagnostic, Edit, Fix, Severity, Span};
use tyfam_source::Sources;

use super::json::line;
use super::text::{extent, in_repository, with_remarks};
use super::{Remark, RemarkKind};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

fn artifact(path: &Path) -> Value {
    let name = in_repository(path);
    let escaped = utf8_percent_encode(name.trim_start_matches('/'), ESCAPED);
    let scheme = if Path::new(&name).is_absolute() { "file:///" } else { "" };
    json!({ "uri": format!("{scheme}{escaped}") })
}

/// The file and the region of a span. A column counts characters, and a tab is one.
fn place(sources: &Sources, span: Span) -> (Value, Value) {
    let source = &sources[span.file];
    let (path, [start, end]) = extent(sources, span);
    let column = |offset: u32| {
        let (_, line_start) = source.line(offset);
        source.text.get(line_start..offset as usize).map_or(0, |before| before.chars().count()) + 1
    };
    let region = json!({
        "startLine": start.line,
        "startColumn": column(span.start),
        "endLine": end.line,
        "endColumn": column(span.end),
    });
    (artifact(path), region)
}

fn location(sources: &Sources, span: Span) -> Value {
    let (artifact, region) = place(sources, span);
    json!({ "artifactLocation": artifact, "region": region })
}

/// In a message, `[text](target)` would be a link and `{0}` a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace("](", "\\](").replace('{', "{{").replace('}', "}}") })
}

fn fix(sources: &Sources, fix: &Fix) -> Value {
    let replacement = |edit: &Edit| {
        let (_, region) = place(sources, edit.span);
        json!({ "deletedRegion": region, "insertedContent": { "text": edit.text } })
    };
    let files = BTreeSet::from_iter(fix.edits.iter().map(|edit| edit.span.file));
    let changes = files.into_iter().map(|file| {
        let edits = fix.edits.iter().filter(|edit| edit.span.file == file);
        let replacements = Value::from_iter(edits.map(replacement));
        json!({ "artifactLocation": artifact(&sources[file].path), "replacements": replacements })
    });
    json!({ "description": message(&fix.message), "artifactChanges": Value::from_iter(changes) })
}

fn result(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.labels.iter().enumerate().map(|(id, label)| {
        json!({ "id": id, "physicalLocation": location(sources, label.span), "message": message(&label.message) })
    });
    let mut fixes = Vec::from_iter(diagnostic.fixes.iter().map(|offered| fix(sources, offered)));
    fixes.dedup();
    json!({
        "ruleId": diagnostic.code.0,
        "level": if diagnostic.severity == Severity::Warning { "warning" } else { "error" },
        "message": message(&with_remarks(diagnostic)),
        "locations": [{ "physicalLocation": location(sources, diagnostic.span) }],
        "relatedLocations": Value::from_iter(related),
        "fixes": fixes,
    })
}

pub(super) fn log(sources: &Sources, diagnostics: &[&Diagnostic], remarks: &[Remark]) -> String {
    let codes = BTreeSet::from_iter(diagnostics.iter().map(|diagnostic| diagnostic.code.0));
    let rules = codes.into_iter().map(
        |code| json!({ "id": code, "help": { "text": format!("Run `tyfam explain {code}`.") } }),
    );
    let notifications = remarks.iter().map(|remark| {
        let level = if remark.kind == RemarkKind::Note { "note" } else { "error" };
        json!({ "level": level, "message": message(&remark.message) })
    });
    let run = json!({
        "tool": {
            "driver": { "name": "tyfam", "version": env!("CARGO_PKG_VERSION"), "rules": Value::from_iter(rules) },
        },
        "invocations": [{
            "executionSuccessful": remarks.iter().all(|remark| remark.kind == RemarkKind::Note),
            "toolExecutionNotifications": Value::from_iter(notifications),
        }],
        "columnKind": "unicodeCodePoints",
        "results": Value::from_iter(diagnostics.iter().map(|diagnostic| result(sources, diagnostic))),
    });
    // A workflow that prints the log must not find a command in it.
    line(&json!({ "$schema": SCHEMA, "version": "2.1.0", "runs": [run] }))
        .replace("##[", "##\\u005b")
}
