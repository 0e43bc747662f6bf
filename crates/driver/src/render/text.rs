//! The pieces of text that every format has.

use std::borrow::Cow;

use tyfam_diagnostics::{Severity, Span};
use tyfam_source::Sources;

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

/// `FILE:LINE:COLUMN`.
pub(super) fn location(sources: &Sources, span: Span) -> String {
    let source = &sources[span.file];
    let position = source.position(span.start);
    format!("{}:{}:{}", one_line(&source.path.to_string_lossy()), position.line, position.column)
}
