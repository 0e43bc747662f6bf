//! GHC's errors, from what `-ddump-json` prints.

use std::path::PathBuf;

use serde_json::Value;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_source::Position;

use super::members::Member;
use crate::codes;

/// An error of GHC's.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Complaint {
    /// The file as GHC names it, and the two ends.
    pub(super) place: Option<(PathBuf, [Position; 2])>,
    pub(super) text: String,
    /// Such as `GHC-83865`.
    code: Option<String>,
}

/// The errors in GHC's output.
pub(super) fn complaints(output: &str) -> Vec<Complaint> {
    let objects = output.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let read = objects.filter_map(|object| {
        let (class, span) = (object["messageClass"].as_str()?, &object["span"]);
        let position = |line: &str, column: &str| {
            Some(Position {
                line: span[line].as_u64()? as u32,
                column: span[column].as_u64()? as u32,
            })
        };
        let place = || {
            Some((
                span["file"].as_str()?.into(),
                [position("startLine", "startCol")?, position("endLine", "endCol")?],
            ))
        };
        (class.contains("SevError") || class == "MCFatal").then(|| Complaint {
            place: place(),
            text: object["doc"].as_str().unwrap_or_default().trim().to_owned(),
            code: class.split_whitespace().find(|it| it.starts_with("GHC-")).map(str::to_owned),
        })
    });
    // GHC passes on the C preprocessor's remarks as errors.
    let is_remark =
        |text: &str| text.is_empty() || text.starts_with("warning:") || text.starts_with("note:");
    read.filter(|it| !is_remark(&it.text)).collect()
}

impl Complaint {
    /// Its first point is the message, and each further one a note.
    pub(super) fn diagnostic(&self, member: &Member<'_>) -> Diagnostic {
        let ends = self
            .place
            .as_ref()
            .map(|(_, ends)| ends.map(|end| member.text.reading.source.offset(end)));
        let [start, end] = ends.unwrap_or_default();
        let mut points = self.text.split("\n• ").flat_map(|it| it.split("\n* "));
        let first = points.next().unwrap_or_default().trim_start_matches(['•', '*']);
        let message = Vec::from_iter(first.split_whitespace()).join(" ");
        let mut error = Diagnostic::error(
            codes::GHC,
            Span::new(member.node.file, start, end.max(start)),
            message,
        );
        error.notes.extend(points.map(|it| it.replace("\n  ", "\n")));
        error.notes.extend(self.code.as_ref().map(|it| format!("GHC calls this error {it}")));
        error
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_errors_are_relayed() {
        let output = r#"printed by a splice
{"span":null,"doc":"careful","messageClass":"MCDiagnostic SevWarning WarningWithoutFlag Nothing"}
{"span":{"file":"M.hs","startLine":2,"startCol":5,"endLine":2,"endCol":8},"doc":"no","messageClass":"MCDiagnostic SevError ErrorWithoutFlag Just GHC-1"}"#;
        let ends = [5, 8].map(|column| Position { line: 2, column });
        let expected = Complaint {
            place: Some(("M.hs".into(), ends)),
            text: "no".into(),
            code: Some("GHC-1".into()),
        };
        assert_eq!(complaints(output), [expected]);
    }
}
