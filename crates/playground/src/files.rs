//! The page's files in a host, and places in them as the page counts.

use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, Edit, FileId, Severity, Span};
use tyfam_engine::{Engine, Findings, Goal, MemoryHost};
use tyfam_release::Release;
use tyfam_source::{Position, Source};

use crate::protocol::{Change, Label, Problem, Program, Range};

/// How many diagnostics the page is given.
const MOST_PROBLEMS: usize = 200;

/// A host with the program's files. Each one's id is its position.
pub(crate) fn host(program: &Program) -> Result<MemoryHost, String> {
    let is_named = |release: &&Release| {
        let [major, minor] = release.series();
        program.release == format!("{major}.{minor}")
    };
    let release = Release::ALL.iter().find(is_named).ok_or("there is no such release of GHC")?;
    let mut host = MemoryHost::new(*release);
    if let Some(flag) = program.warnings.iter().find(|flag| !host.settings.warnings.follow(flag)) {
        return Err(format!("there is no warning flag {flag}"));
    }
    for (position, file) in program.files.iter().enumerate() {
        if host.write(&file.name, &file.text) != id(position) {
            return Err(format!("two files are named {}", file.name));
        }
    }
    Ok(host)
}

pub(crate) fn id(position: usize) -> FileId {
    FileId(position as u32)
}

fn units(text: &str) -> usize {
    text.encode_utf16().count()
}

/// A text that the engine has read. CPP may have changed it, so places go by line and column.
struct Read {
    written: Source,
    seen: Arc<Source>,
}

/// The files of a program that an engine has read.
pub(crate) struct Files(Vec<Option<Read>>);

impl Files {
    pub(crate) fn of(engine: &Engine<MemoryHost>, program: &Program) -> Files {
        let modules = engine.modules();
        let read = program.files.iter().enumerate().map(|(position, file)| {
            let seen = modules.text(modules.graph().of_file(id(position))?).reading.source.clone();
            Some(Read { written: Source::new(file.name.clone().into(), file.text.clone()), seen })
        });
        Files(read.collect())
    }

    fn read(&self, FileId(position): FileId) -> Option<&Read> {
        self.0.get(position as usize)?.as_ref()
    }

    /// Where the page's offset is in the text that spans refer to.
    pub(crate) fn offset(&self, file: FileId, offset: usize) -> Option<u32> {
        let Read { written, seen } = self.read(file)?;
        let mut before = 0;
        let is_past = |&(_, character): &(usize, char)| {
            before += character.len_utf16();
            before > offset
        };
        let bytes =
            written.text.char_indices().find(is_past).map_or(written.text.len(), |(at, _)| at);
        Some(seen.offset(written.position(bytes as u32)))
    }

    pub(crate) fn range(&self, span: Span) -> Option<Range> {
        let Read { written, seen } = self.read(span.file)?;
        let start = seen.position(span.start);
        let offset = |position: Position| units(&written.text[..written.offset(position) as usize]);
        let from = offset(start);
        let to = offset(seen.position(span.end)).max(from);
        let FileId(file) = span.file;
        Some(Range { file: file as usize, from, to, line: start.line })
    }

    pub(crate) fn changes(&self, edits: &[Edit]) -> Option<Vec<Change>> {
        let change =
            |edit: &Edit| Some(Change { range: self.range(edit.span)?, text: edit.text.clone() });
        edits.iter().map(change).collect()
    }

    /// What the engine has found in the whole program.
    pub(crate) fn findings(&self, engine: &Engine<MemoryHost>) -> Findings {
        let mut findings = engine.findings(Goal::Project);
        findings.settle(|file| self.read(file).map(|read| &*read.seen));
        // Warnings get only the room that errors leave.
        findings.diagnostics.sort_by_key(|diagnostic| diagnostic.severity == Severity::Warning);
        findings
    }

    pub(crate) fn problem(&self, diagnostic: &Diagnostic) -> Problem {
        let labels = diagnostic.labels.iter().filter_map(|label| {
            Some(Label { range: self.range(label.span)?, message: label.message.clone() })
        });
        Problem {
            severity: match diagnostic.severity {
                Severity::Warning => "warning",
                Severity::Unsupported => "unsupported",
                _ => "error",
            },
            code: Some(diagnostic.code.0),
            message: diagnostic.message.clone(),
            range: self.range(diagnostic.span),
            labels: labels.collect(),
            notes: diagnostic.notes.clone(),
            hints: diagnostic.hints.clone(),
            fixes: Vec::new(),
        }
    }

    /// The diagnostics in order, and then the messages that have no place.
    pub(crate) fn problems(&self, findings: &Findings) -> Vec<Problem> {
        let shown = findings.diagnostics.iter().take(MOST_PROBLEMS);
        let mut problems = Vec::from_iter(shown.map(|diagnostic| self.problem(diagnostic)));
        let hidden = findings.diagnostics.len() - problems.len();
        if hidden > 0 {
            problems.push(remark("note", &format!("{hidden} more are not shown")));
        }
        problems.extend(findings.failures.iter().map(|failure| remark("error", failure)));
        problems.extend(findings.obstacles.iter().map(|obstacle| remark("unsupported", obstacle)));
        problems.extend(findings.bugs.iter().map(|bug| remark("bug", bug)));
        problems
    }
}

pub(crate) fn remark(severity: &'static str, message: &str) -> Problem {
    Problem { severity, message: message.to_owned(), ..Problem::default() }
}
