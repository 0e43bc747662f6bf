//! Diagnostics as text.

mod github;
mod human;
mod json;
mod sarif;
mod text;

use std::fmt::Write;

use tyfam_diagnostics::{Diagnostic, Severity, Subject};
use tyfam_engine::Findings;
use tyfam_source::Sources;

pub use self::github::without_commands;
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
    /// Workflow commands, which GitHub Actions shows as annotations.
    Github,
    /// One log in SARIF 2.1.0.
    Sarif,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum RemarkKind {
    Note,
    Error,
    Unsupported,
    Bug,
}

/// A message about the run itself, which has no place in a file.
struct Remark {
    kind: RemarkKind,
    message: String,
}

impl Remark {
    fn severity(&self) -> &'static str {
        match self.kind {
            RemarkKind::Note => "note",
            RemarkKind::Error => "error",
            RemarkKind::Unsupported => "unsupported",
            RemarkKind::Bug => "bug",
        }
    }

    fn plain(&self) -> String {
        format!("tyfam: {}: {}\n", self.severity(), one_line(&self.message))
    }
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

    fn remarks(&self, hidden: usize) -> Vec<Remark> {
        let Findings { failures, obstacles, bugs, .. } = &self.findings;
        let mut remarks = Vec::new();
        let mut add =
            |kind, message: &str| remarks.push(Remark { kind, message: message.to_owned() });
        if hidden > 0 {
            add(RemarkKind::Note, &format!("{} not shown", counted(hidden, "more diagnostic")));
        }
        failures.iter().for_each(|failure| add(RemarkKind::Error, failure));
        obstacles.iter().for_each(|obstacle| add(RemarkKind::Unsupported, obstacle));
        bugs.iter().take(MOST_SHOWN).for_each(|bug| add(RemarkKind::Bug, bug));
        if !bugs.is_empty() {
            add(RemarkKind::Note, BUG_ADVICE);
        }
        remarks
    }

    /// The diagnostics, and whatever else went wrong.
    pub fn render(&self, format: Format) -> String {
        let sources = &self.sources;
        let shown = self.shown();
        let remarks = self.remarks(self.findings.diagnostics.len() - shown.len());
        let in_turn = |located: &mut dyn FnMut(&Diagnostic) -> String,
                       remark: fn(&Remark) -> String| {
            String::from_iter(shown.iter().copied().map(located).chain(remarks.iter().map(remark)))
        };
        match format {
            Format::Human | Format::Coloured => {
                let mut listings = human::Listings::default();
                let is_coloured = format == Format::Coloured;
                in_turn(
                    &mut |found| human::render(sources, &mut listings, found, is_coloured),
                    Remark::plain,
                )
            }
            Format::Short => in_turn(&mut |found| short(sources, found), Remark::plain),
            Format::Json => in_turn(&mut |found| json::diagnostic(sources, found), |remark| {
                json::remark(remark.severity(), &remark.message)
            }),
            Format::Github => in_turn(&mut |found| github::diagnostic(sources, found), |remark| {
                github::remark(remark.kind != RemarkKind::Note, &remark.message)
            }),
            Format::Sarif => sarif::log(sources, &shown, &remarks),
        }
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
