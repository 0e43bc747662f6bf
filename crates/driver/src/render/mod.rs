//! Diagnostics as text.

mod human;
mod json;

use std::borrow::Cow;
use std::fmt::Write;

use tyfam_diagnostics::{Diagnostic, Severity, Span};

use crate::Report;
use crate::sources::Sources;

/// How diagnostics are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// With the source, labels and hints.
    Human,
    /// The same, with a terminal's colour codes.
    Coloured,
    /// `FILE:LINE:COLUMN: error[CODE]: message`.
    Short,
    /// One object a line.
    Json,
}

/// How many diagnostics are shown, of a file that is perhaps not Haskell at all.
const MOST_SHOWN: usize = 1000;

const BUG_ADVICE: &str =
    "this is a bug in tyfam, not in your program; please report it, with the input";

/// Whether a terminal would act on this character, or lay text out differently for it.
fn is_unprintable(c: char) -> bool {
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

fn one_line(text: &str) -> String {
    printable(text).replace('\n', "\\n")
}

fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Warning => "warning",
        Severity::Unsupported => "unsupported",
        _ => "error",
    }
}

/// `FILE:LINE:COLUMN`.
fn location(sources: &Sources, span: Span) -> String {
    let source = &sources[span.file];
    let position = source.position(span.start);
    format!("{}:{}:{}", one_line(&source.path.to_string_lossy()), position.line, position.column)
}

fn short(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let (place, severity) =
        (location(sources, diagnostic.span), severity_name(diagnostic.severity));
    format!("{place}: {severity}[{}]: {}\n", diagnostic.code.0, one_line(&diagnostic.message))
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Report {
    /// The diagnostics, and whatever else went wrong.
    pub fn render(&self, format: Format) -> String {
        let (mut out, mut listings) = (String::new(), human::Listings::default());
        for diagnostic in self.diagnostics.iter().take(MOST_SHOWN) {
            out += &match format {
                Format::Human | Format::Coloured => human::render(
                    &self.sources,
                    &mut listings,
                    diagnostic,
                    format == Format::Coloured,
                ),
                Format::Short => short(&self.sources, diagnostic),
                Format::Json => json::diagnostic(&self.sources, diagnostic),
            };
        }
        let hidden = self.diagnostics.len().saturating_sub(MOST_SHOWN);
        let hidden =
            (hidden > 0).then(|| format!("{} not shown", counted(hidden, "more diagnostic")));
        let advice = self.bugs.first().map(|_| BUG_ADVICE);
        let remarks = (hidden.as_deref().into_iter().map(|it| ("note", it)))
            .chain(self.failures.iter().map(|it| ("error", it.as_str())))
            .chain(self.bugs.iter().take(MOST_SHOWN).map(|it| ("bug", it.as_str())))
            .chain(advice.map(|it| ("note", it)));
        for (severity, message) in remarks {
            match format {
                Format::Json => out += &json::remark(severity, message),
                _ => _ = writeln!(out, "tyfam: {severity}: {}", printable(message)),
            }
        }
        out
    }

    /// One line on how many modules were checked, and what came of it.
    pub fn summary(&self) -> String {
        let found = [
            (Severity::Error, "error"),
            (Severity::Warning, "warning"),
            (Severity::Unsupported, "unsupported feature"),
        ];
        let found = found.map(|(severity, noun)| (self.count(severity), noun));
        let found: Vec<String> =
            found.iter().filter(|it| it.0 > 0).map(|&(count, noun)| counted(count, noun)).collect();
        let outcome = if found.is_empty() { "no errors".to_owned() } else { found.join(", ") };
        match self.unchecked {
            0 => format!("checked {}: {outcome}", counted(self.modules, "module")),
            unchecked => format!(
                "checked the types of {} of {}: {outcome}",
                self.modules - unchecked,
                counted(self.modules, "module")
            ),
        }
    }
}
