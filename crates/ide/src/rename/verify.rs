//! Lowering the modules as a rename would leave them, to see that every name means what it did.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{Code, Diagnostic, Severity, Span};
use tyfam_engine::{Draft, Snapshot};
use tyfam_hir::{DefId, Occurrence, Referent, Usage};

use super::edits::{Renamed, Renaming, is_wildcard};
use super::refusal::{Refusal, place};
use crate::document::Meaning;
use crate::layout::{apply, has_same_shape};

/// One module before the rename and after it.
struct Comparison<'a> {
    snapshot: &'a Snapshot,
    renamed: &'a Renamed,
    before: &'a Draft,
    after: &'a Draft,
}

impl Comparison<'_> {
    /// Where the edits have written the new name.
    fn written(&self) -> FxHashSet<u32> {
        let offsets: FxHashMap<u32, usize> = self.renamed.names.iter().copied().collect();
        let mut growth = 0_i64;
        let mut written = FxHashSet::default();
        for edit in &self.renamed.edits {
            if let Some(&offset) = offsets.get(&edit.span.start) {
                written.insert((i64::from(edit.span.start) + growth + offset as i64) as u32);
            }
            growth += edit.text.len() as i64 - i64::from(edit.span.end - edit.span.start);
        }
        written
    }

    /// The file and the line of a span of the new text. No edit adds a line.
    fn place(&self, span: Span) -> String {
        let new = self.after.tree.written_root().text();
        let lines = new.get(..span.start as usize).unwrap_or_default().matches('\n').count();
        let old = self.before.tree.written_root().text().split_inclusive('\n').take(lines);
        place(self.snapshot, Span { start: old.map(str::len).sum::<usize>() as u32, ..span })
    }

    fn refuse_new_errors(&self) -> Result<(), Refusal> {
        let errors = |draft: &'_ Draft, code: Code| {
            let all = draft.resolved.diagnostics.iter();
            Vec::from_iter(
                all.filter(|found| found.severity != Severity::Warning && found.code == code)
                    .cloned(),
            )
        };
        let mut codes =
            Vec::from_iter(self.after.resolved.diagnostics.iter().map(|found| found.code));
        codes.dedup();
        for code in codes {
            let [before, after] = [self.before, self.after].map(|draft| errors(draft, code));
            let is_new =
                |error: &&Diagnostic| before.iter().all(|old| old.message != error.message);
            if after.len() > before.len() {
                let error = after.iter().find(is_new).unwrap_or(&after[0]);
                return Err(Refusal::Clash(self.place(error.span), error.message.clone()));
            }
        }
        if !has_same_shape(self.before.tree.written_root(), self.after.tree.written_root()) {
            let start = Span::new(self.after.resolved.module.file, 0, 0);
            return Err(Refusal::Layout(
                self.renamed.edits.first().map_or(start, |edit| edit.span),
            ));
        }
        Ok(())
    }

    /// What the renamed entity has become, if this module declares it.
    fn declared(&self) -> Vec<DefId> {
        let written = self.written();
        let occurrences = self.after.resolved.index.iter().flat_map(|index| &index.occurrences);
        let binders = occurrences
            .filter(|found| found.usage == Usage::Binder && written.contains(&found.name.start));
        let def = |found: &Occurrence| match found.referent {
            Referent::Def(def) => Some(def),
            Referent::Local(_) | Referent::TypeVar(_) => None,
        };
        binders.filter_map(def).collect()
    }

    /// Fails unless the new name means the renamed thing exactly where it has been written.
    fn refuse_capture(&self, defs: &[DefId]) -> Result<(), Refusal> {
        let module = &self.after.resolved.module;
        let Some(index) = &self.after.resolved.index else { return Ok(()) };
        let written = self.written();
        let is_renamed = |found: &Occurrence| match Meaning::of(module, found.referent) {
            Meaning::Def(def) => defs.contains(&def),
            Meaning::Local(binder, _) | Meaning::TypeVar(binder, _) => {
                (binder.start..binder.end.min(binder.start + 2)).any(|at| written.contains(&at))
            }
        };
        for found in &index.occurrences {
            match (written.contains(&found.name.start), is_renamed(found)) {
                (true, false) => return Err(Refusal::Captured(self.place(found.span))),
                (false, true) => return Err(Refusal::Captures(self.place(found.span))),
                _ => {}
            }
        }
        // The `..` of a construction takes any variable that has a field's name.
        let text = self.after.tree.written_root().text();
        let is_pattern = |dots: Span| {
            index.implied.iter().any(|other| other.span == dots && other.usage == Usage::Binder)
        };
        let mut wildcards = index.implied.iter().filter(|found| is_wildcard(text, found));
        match wildcards.find(|found| is_renamed(found) && !is_pattern(found.span)) {
            Some(found) => Err(Refusal::Captures(self.place(found.span))),
            None => Ok(()),
        }
    }
}

pub(super) fn verify(
    snapshot: &Snapshot,
    renaming: &Renaming<'_>,
    renamed: &[Renamed],
) -> Result<(), Refusal> {
    let text = |module: &Renamed| &*snapshot.modules().text(module.id).reading.source.text;
    let new_texts = Vec::from_iter(renamed.iter().map(|module| apply(text(module), &module.edits)));
    let before =
        snapshot.lower_as(&Vec::from_iter(renamed.iter().map(|module| (module.id, text(module)))));
    let after = snapshot.lower_as(&Vec::from_iter(
        renamed.iter().zip(&new_texts).map(|(module, new)| (module.id, &**new)),
    ));
    let modules: FxHashMap<_, _> = renamed.iter().map(|module| (module.id, module)).collect();
    let comparisons =
        Vec::from_iter(before.iter().zip(&after).map(|((id, before), (_, after))| Comparison {
            snapshot,
            renamed: modules[id],
            before,
            after,
        }));
    comparisons.iter().try_for_each(Comparison::refuse_new_errors)?;
    let defs = Vec::from_iter(comparisons.iter().flat_map(Comparison::declared));
    comparisons.iter().try_for_each(|comparison| comparison.refuse_capture(&defs))?;
    refuse_generated_namesake(snapshot, renaming, renamed)
}

/// Those lowerings have no expansions, so this looks for the new name among what splices declare.
fn refuse_generated_namesake(
    snapshot: &Snapshot,
    renaming: &Renaming<'_>,
    renamed: &[Renamed],
) -> Result<(), Refusal> {
    let modules = snapshot.modules();
    for module in renamed.iter().filter(|module| !module.edits.is_empty()) {
        let Some((splice, interface)) =
            modules.text(module.id).runs_code().zip(snapshot.interface(module.id))
        else {
            continue;
        };
        let names = modules.graph()[module.id].names();
        for DefId(old) in renaming.defs() {
            let mut defined = interface
                .defined()
                .iter()
                .filter(|&&name| names.namespace(name) == names.namespace(old));
            if defined.any(|&name| names.spelling(name) == renaming.new) {
                let error = format!("a splice declares `{}`", renaming.new);
                return Err(Refusal::Clash(place(snapshot, splice), error));
            }
        }
    }
    Ok(())
}
