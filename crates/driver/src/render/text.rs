//! The pieces of text that every format has.

use std::borrow::Cow;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

use tyfam_diagnostics::{Diagnostic, Severity, Span};
use tyfam_source::{Position, Sources};

/// Whether a terminal would act on this character, or lay text out differently for it.
pub(super) fn is_unprintable(c: char) -> bool {
    c.is_control() && c != '\n' && c != '\t'
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with control characters written as escapes, so that it is safe to send to a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let escaped =
        |c: char| if is_unprintable(c) { format!("\\x{:x}", u32::from(c)) } else { c.into() };
    text.chars().map(escaped).collect::<String>().into()
}

pub(super) fn one_line(text: &str) -> String {
    printable(text).replace('\n', "\\n")
}

pub(super) fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Warning => "warning",
        Severity::Unsupported => "unsupported",
        _ => "error",
    }
}

/// The file that a span was written in, its start, and the position after its end.
pub(super) fn extent(sources: &Sources, span: Span) -> (&Path, [Position; 2]) {
    let source = &sources[span.file];
    let (path, start) = source.place(span.start);
    let (end_path, end) = source.place(span.end);
    if path == end_path && start.line <= end.line {
        (path, [start, end])
    } else {
        (&source.path, [span.start, span.end].map(|offset| source.position(offset)))
    }
}

/// The message, with a line for each note and hint.
pub(super) fn with_remarks(diagnostic: &Diagnostic) -> String {
    let notes = diagnostic.notes.iter().map(|note| format!("\nnote: {note}"));
    let hints = diagnostic.hints.iter().map(|hint| format!("\nhint: {hint}"));
    diagnostic.message.clone() + &String::from_iter(notes.chain(hints))
}

/// A path from the root of the repository, with `/` between its parts. The root is `GITHUB_WORKSPACE`, or else
/// the current folder. A file outside it gets its absolute path.
pub(super) fn in_repository(path: &Path) -> String {
    let root = std::env::var_os("GITHUB_WORKSPACE")
        .map_or_else(std::env::current_dir, std::path::absolute);
    let mut absolute = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match part {
            Component::ParentDir => _ = absolute.pop(),
            part => absolute.push(part),
        }
    }
    let relative = root.ok().and_then(|root| absolute.strip_prefix(root).ok());
    relative.unwrap_or(&absolute).to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// `FILE:LINE:COLUMN`.
pub(super) fn location(sources: &Sources, span: Span) -> String {
    let (path, position) = sources[span.file].place(span.start);
    format!("{}:{}:{}", one_line(&path.to_string_lossy()), position.line, position.column)
}
