//! What a question about one file is answered from.

use tyfam_diagnostics::{FileId, Span};
use tyfam_engine::{Inspection, Snapshot, lock};
use tyfam_hir::Referent;
use tyfam_source::Source;

/// One module of a snapshot.
pub struct Document<'a> {
    /// The project.
    pub snapshot: &'a Snapshot,
    /// Its file.
    pub file: FileId,
    /// Its text, after preprocessing.
    pub source: &'a Source,
    /// `None` if the module or one of its imports could not be read.
    pub(crate) inspection: Option<&'a mut Inspection>,
}

impl Document<'_> {
    /// Asks about a file, if the snapshot has it.
    pub fn with<T>(
        snapshot: &Snapshot,
        file: FileId,
        ask: impl FnOnce(&mut Document<'_>) -> T,
    ) -> Option<T> {
        let source = snapshot.source(file)?;
        let shared = snapshot.inspect(file);
        let mut inspection = shared.as_deref().map(lock);
        Some(ask(&mut Document { snapshot, file, source, inspection: inspection.as_deref_mut() }))
    }

    /// The name that the cursor is on, or just after.
    pub(crate) fn name_at(&self, offset: u32) -> Option<(Span, Referent)> {
        let occurrences =
            self.inspection.as_ref()?.index.occurrences.iter().map(|it| (it.span, it.referent));
        let around = occurrences.filter(|(span, _)| {
            span.file == self.file && (span.start..=span.end).contains(&offset)
        });
        around.min_by_key(|(span, _)| (span.end == offset, span.end - span.start))
    }
}

/// Where the module itself binds a name. For a generated name, that is its splice.
pub(crate) fn binder(inspection: &Inspection, referent: Referent) -> Option<Span> {
    let module = &inspection.module;
    let span = match referent {
        Referent::Def(def) => {
            inspection.definitions[def].span.filter(|it| it.file == module.file)?
        }
        Referent::Local(local) => module.locals[local].span,
        Referent::TypeVar(var) => module.type_vars[var].span,
    };
    Some(module.written(span))
}

/// A name as a signature writes it.
pub(crate) fn prefix_form(name: &str) -> String {
    let is_word = name.starts_with(|c: char| c.is_alphabetic() || "_([".contains(c));
    if is_word { name.to_owned() } else { format!("({name})") }
}
