//! The result of an accepted module, in a form that holds no id of this process.

use serde::{Deserialize, Serialize};
use tyfam_diagnostics::{Code, Diagnostic, Edit, FileId, Span, Subject};
use tyfam_interface::{ModuleName, Sight};
use tyfam_packed::Flat;

use crate::published::InstanceDigests;
use crate::text::{Header, Import};

/// A module, by its place in its shelf's table.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Row(pub(crate) u32);

/// Bytes of the module's own file.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Range {
    start: u32,
    end: u32,
}

impl Range {
    fn of(span: Span) -> Range {
        Range { start: span.start, end: span.end }
    }

    fn within(self, file: FileId) -> Span {
        Span::new(file, self.start, self.end)
    }
}

#[derive(Debug, Serialize, Deserialize)]
struct StoredImport {
    module: String,
    package: Option<String>,
    is_source: bool,
    range: Range,
}

/// The header of a module that has no syntax error and runs no code. With it, the file is not parsed.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StoredHeader {
    pub(crate) name: String,
    imports: Vec<StoredImport>,
}

impl StoredHeader {
    pub(crate) fn of(header: &Header) -> StoredHeader {
        let imports = header.imports.iter().map(|import| StoredImport {
            module: import.module.to_string(),
            package: import.package.as_deref().map(str::to_owned),
            is_source: import.is_source,
            range: Range::of(import.span),
        });
        StoredHeader { name: header.name.to_string(), imports: imports.collect() }
    }

    pub(crate) fn restore(&self, file: FileId) -> Header {
        let imports = self.imports.iter().map(|import| Import {
            module: import.module.as_str().into(),
            package: import.package.as_deref().map(Into::into),
            is_source: import.is_source,
            span: import.range.within(file),
        });
        let name = self.name.as_str().into();
        Header { name, imports: imports.collect(), has_problems: false, runs_code: None }
    }
}

/// A [`Flat`] interface, with its positions.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StoredInterface {
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    ranges: Vec<Option<Range>>,
}

impl StoredInterface {
    /// `None` if it points into a file other than `file`.
    pub(crate) fn of(flat: Flat, file: FileId) -> Option<StoredInterface> {
        let is_own = flat.spans.iter().flatten().all(|span| span.file == file);
        let ranges = flat.spans.iter().map(|span| span.map(Range::of));
        is_own.then(|| StoredInterface { bytes: flat.bytes, ranges: ranges.collect() })
    }

    pub(crate) fn restore(&self, file: FileId) -> Flat {
        let spans = self.ranges.iter().map(|range| range.map(|range| range.within(file)));
        Flat { bytes: self.bytes.clone(), spans: spans.collect() }
    }
}

#[derive(Debug, Serialize, Deserialize)]
struct StoredFix {
    message: String,
    edits: Vec<(Range, String)>,
}

/// What a warning is about.
#[derive(Debug, Serialize, Deserialize)]
enum StoredSubject {
    UnboundTerm(String),
    MissingName(String),
    MissingInstance(Vec<String>),
    MissingDeclaration,
    Category(String),
    FatalWarning,
}

impl StoredSubject {
    fn of(subject: &Subject) -> StoredSubject {
        match subject.clone() {
            Subject::UnboundTerm(name) => StoredSubject::UnboundTerm(name),
            Subject::MissingName(name) => StoredSubject::MissingName(name),
            Subject::MissingInstance(heads) => StoredSubject::MissingInstance(heads),
            Subject::MissingDeclaration => StoredSubject::MissingDeclaration,
            Subject::Category(category) => StoredSubject::Category(category),
            Subject::FatalWarning => StoredSubject::FatalWarning,
        }
    }

    fn restore(&self) -> Subject {
        match self {
            StoredSubject::UnboundTerm(name) => Subject::UnboundTerm(name.clone()),
            StoredSubject::MissingName(name) => Subject::MissingName(name.clone()),
            StoredSubject::MissingInstance(heads) => Subject::MissingInstance(heads.clone()),
            StoredSubject::MissingDeclaration => Subject::MissingDeclaration,
            StoredSubject::Category(category) => Subject::Category(category.clone()),
            StoredSubject::FatalWarning => Subject::FatalWarning,
        }
    }
}

/// A warning that points only into its module's own file.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StoredWarning {
    pub(crate) code: String,
    range: Range,
    message: String,
    labels: Vec<(Range, String)>,
    notes: Vec<String>,
    hints: Vec<String>,
    fixes: Vec<StoredFix>,
    subject: Option<StoredSubject>,
}

impl StoredWarning {
    pub(crate) fn of(warning: &Diagnostic) -> StoredWarning {
        let labels =
            warning.labels.iter().map(|label| (Range::of(label.span), label.message.clone()));
        let fixes = warning.fixes.iter().map(|fix| StoredFix {
            message: fix.message.clone(),
            edits: fix.edits.iter().map(|edit| (Range::of(edit.span), edit.text.clone())).collect(),
        });
        StoredWarning {
            code: warning.code.0.to_owned(),
            range: Range::of(warning.span),
            message: warning.message.clone(),
            labels: labels.collect(),
            notes: warning.notes.clone(),
            hints: warning.hints.clone(),
            fixes: fixes.collect(),
            subject: warning.subject.as_ref().map(StoredSubject::of),
        }
    }

    pub(crate) fn restore(&self, code: Code, file: FileId) -> Diagnostic {
        let mut warning = Diagnostic::warning(code, self.range.within(file), &self.message);
        for (range, message) in &self.labels {
            warning = warning.with_label(range.within(file), message);
        }
        for fix in &self.fixes {
            let edits =
                fix.edits.iter().map(|(range, text)| Edit::replace(range.within(file), text));
            warning = warning.with_fix(&fix.message, edits);
        }
        warning.notes.clone_from(&self.notes);
        warning.hints.clone_from(&self.hints);
        warning.subject = self.subject.as_ref().map(StoredSubject::restore);
        warning
    }
}

/// One check of a module that was accepted and linted.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    /// This and the next two are those of its memo.
    pub(crate) key: u128,
    pub(crate) used: Vec<Row>,
    pub(crate) basis: u128,
    pub(crate) header: StoredHeader,
    pub(crate) fingerprint: u128,
    pub(crate) interface: StoredInterface,
    pub(crate) instances: InstanceDigests,
    /// Whether it is in each set of its own sight. The rest of that follows from its imports.
    pub(crate) has_orphans: bool,
    pub(crate) has_family_instances: bool,
    pub(crate) warnings: Vec<StoredWarning>,
}

impl Record {
    /// The sight of its module, which sees `below` through its imports.
    pub(crate) fn sight(&self, module: ModuleName, mut below: Sight) -> Sight {
        if self.has_orphans {
            below.orphans.insert(module);
        }
        if self.has_family_instances {
            below.with_family_instances.insert(module);
        }
        below
    }
}
