//! Diagnostics as JSON, one object a line.

use serde_json::{Value, json};
use tyfam_diagnostics::{Diagnostic, Edit, Span};
use tyfam_source::Sources;

use super::text::{extent, is_unprintable, severity_name};

fn span(sources: &Sources, span: Span) -> Value {
    let (path, ends) = extent(sources, span);
    let [start, end] =
        ends.map(|position| json!({ "line": position.line, "column": position.column }));
    json!({ "file": path.to_string_lossy(), "start": start, "end": end })
}

/// JSON allows some control characters unescaped, which a terminal would act on.
pub(super) fn line(value: &Value) -> String {
    let escaped =
        |c: char| if is_unprintable(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    value.to_string().chars().chain(['\n']).map(escaped).collect()
}

pub(super) fn diagnostic(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let labels = diagnostic.labels.iter();
    let labels =
        labels.map(|label| json!({ "span": span(sources, label.span), "message": label.message }));
    let edit = |it: &Edit| json!({ "span": span(sources, it.span), "text": it.text });
    let fixes = diagnostic.fixes.iter().map(
        |fix| json!({ "message": fix.message, "edits": Vec::from_iter(fix.edits.iter().map(edit)) }),
    );
    line(&json!({
        "severity": severity_name(diagnostic.severity),
        "code": diagnostic.code.0,
        "message": diagnostic.message,
        "span": span(sources, diagnostic.span),
        "labels": labels.collect::<Vec<_>>(),
        "notes": diagnostic.notes,
        "hints": diagnostic.hints,
        "fixes": fixes.collect::<Vec<_>>(),
    }))
}

/// Something that has no place in a file.
pub(super) fn remark(severity: &str, message: &str) -> String {
    line(&json!({
        "severity": severity,
        "code": null,
        "message": message,
        "span": null,
        "labels": [],
        "notes": [],
        "hints": [],
        "fixes": [],
    }))
}
