//! Definitions and references.

use tyfam_diagnostics::Span;
use tyfam_engine::{Inspection, lock};
use tyfam_hir::Referent;

use crate::document::{Document, binder};

fn occurrences(inspection: &Inspection, wanted: Referent) -> Vec<Span> {
    let place = binder(inspection, wanted);
    // Lowering may make several variables of one binder.
    let is_same = |found: Referent| match (found, wanted) {
        (Referent::Local(_), Referent::Local(_)) | (Referent::TypeVar(_), Referent::TypeVar(_)) => {
            binder(inspection, found) == place
        }
        _ => found == wanted,
    };
    let all = inspection.index.occurrences.iter();
    all.filter(|found| is_same(found.referent)).map(|found| found.span).collect()
}

fn is_nested(one: Span, other: Span) -> bool {
    one.file == other.file && [one, other].contains(&one.cover(other))
}

impl Document<'_> {
    fn declaration(&self, referent: Referent) -> Option<Span> {
        match (binder(self.inspection.as_ref()?, referent), referent) {
            (None, Referent::Def(def)) => self.snapshot.declaration(self.file, def),
            (own, _) => own,
        }
    }

    /// Where the name at `offset` is declared, or the start of the module that is imported there.
    pub fn definition(&self, offset: u32) -> Option<Span> {
        if let Some(file) = self.snapshot.imported_at(self.file, offset) {
            return Some(Span::new(file, 0, 0));
        }
        let (_, referent) = self.name_at(offset)?;
        self.declaration(referent)
    }

    /// Each place in the project that has the name at `offset`.
    pub fn references(&self, offset: u32, with_declaration: bool) -> Option<Vec<Span>> {
        let (_, referent) = self.name_at(offset)?;
        let inspection = self.inspection.as_ref()?;
        let mut spans = occurrences(inspection, referent);
        if let Referent::Def(def) = referent {
            let label = &*inspection.definitions[def].name;
            let modules = self.snapshot.modules();
            let graph = modules.graph();
            let release = inspection.definitions.names().release();
            for id in graph.ids() {
                let node = &graph[id];
                if node.file != self.file
                    && node.release() == release
                    && !modules.text(id).reading.is_made_up
                    && modules.text(id).reading.source.text.contains(label)
                    && let Some(other) = self.snapshot.inspect(node.file)
                {
                    spans.extend(occurrences(&lock(&other), referent));
                }
            }
        }
        if !with_declaration && let Some(declared) = self.declaration(referent) {
            spans.retain(|&span| !is_nested(span, declared));
        }
        Some(spans)
    }
}
