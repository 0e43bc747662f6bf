//! Diagnostics as text.

mod human;
mod json;
mod text;

use std::fmt::Write;

use tyfam_diagnostics::{Diagnostic, Severity, Subject};
use tyfam_source::Sources;

pub use self::text::printable;
use self::text::{location, one_line, severity_name};
use crate::report::Report;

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

/// How many of the components that were left out the summary names.
const MOST_NAMED: usize = 8;

/// How many of the warnings that were not checked it names.
const MOST_FLAGS_NAMED: usize = 3;

const BUG_ADVICE: &str =
    "this is a bug in tyfam, not in your program; please report it, with the input";

fn short(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let (place, severity) =
        (location(sources, diagnostic.span), severity_name(diagnostic.severity));
    format!("{place}: {severity}[{}]: {}\n", diagnostic.code.0, one_line(&diagnostic.message))
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Report {
    /// The diagnostics within the limit. Warnings get only the room that the others leave.
    fn shown(&self) -> Vec<&Diagnostic> {
        let all = &self.findings.diagnostics;
        let limit = match self.most_shown {
            Some(0) => all.len(),
            limit => limit.unwrap_or(MOST_SHOWN),
        };
        let is_warning = |diagnostic: &Diagnostic| {
            diagnostic.severity == Severity::Warning
                || diagnostic.subject == Some(Subject::FatalWarning)
        };
        let mut ranked = Vec::from_iter(0..all.len());
        ranked.sort_by_key(|&at| (is_warning(&all[at]), all[at].severity == Severity::Warning));
        ranked.truncate(limit);
        ranked.sort_unstable();
        ranked.into_iter().map(|at| &all[at]).collect()
    }

    /// The diagnostics, and whatever else went wrong.
    pub fn render(&self, format: Format) -> String {
        let (mut out, mut listings) = (String::new(), human::Listings::default());
        let shown = self.shown();
        for &diagnostic in &shown {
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
        let hidden = self.findings.diagnostics.len() - shown.len();
        let hidden =
            (hidden > 0).then(|| format!("{} not shown", counted(hidden, "more diagnostic")));
        let advice = self.findings.bugs.first().map(|_| BUG_ADVICE);
        let remarks = (hidden.as_deref().into_iter().map(|it| ("note", it)))
            .chain(self.findings.failures.iter().map(|it| ("error", it.as_str())))
            .chain(self.findings.obstacles.iter().map(|it| ("unsupported", it.as_str())))
            .chain(self.findings.bugs.iter().take(MOST_SHOWN).map(|it| ("bug", it.as_str())))
            .chain(advice.map(|it| ("note", it)));
        for (severity, message) in remarks {
            match format {
                Format::Json => out += &json::remark(severity, message),
                _ => _ = writeln!(out, "tyfam: {severity}: {}", one_line(message)),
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
        let outcome = match (found.is_empty(), self.findings.obstacles.is_empty()) {
            (true, true) => "no errors".to_owned(),
            (true, false) => "no verdict".to_owned(),
            (false, _) => found.join(", "),
        };
        let modules = counted(self.modules, "module");
        let mut line = match self.findings.unchecked {
            0 => format!("checked {modules}"),
            unchecked => format!("checked the types of {} of {modules}", self.modules - unchecked),
        };
        if self.findings.delegated > 0 {
            let _ = write!(line, ", {} of them by GHC", self.findings.delegated);
        }
        let _ = write!(line, ": {outcome}");
        if !self.left_out.is_empty() {
            let (named, others) = self.left_out.split_at(self.left_out.len().min(MOST_NAMED));
            let _ = write!(line, "; left out {}", one_line(&named.join(", ")));
            if !others.is_empty() {
                let _ = write!(line, " and {} more", others.len());
            }
            line += ", which --all-targets adds";
        }
        if !self.unchecked_warnings.is_empty() {
            let all = &self.unchecked_warnings;
            let (named, others) = all.split_at(all.len().min(MOST_FLAGS_NAMED));
            let _ = write!(line, "; did not check -Werror={}", named.join(", "));
            if !others.is_empty() {
                let _ = write!(line, " and {} more", others.len());
            }
        }
        if self.unchanged > 0 {
            let _ = write!(line, "; {} unchanged", self.unchanged);
        }
        line
    }
}
