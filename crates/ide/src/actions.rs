//! The fixes of diagnostics, and adding an inferred signature.

use tyfam_diagnostics::{Diagnostic, Edit, Severity, Span};
use tyfam_hir::{DefId, DefSort, Referent, Usage};
use tyfam_syntax::Kind;

use crate::document::{Document, prefix_form};

/// Edits to offer.
#[derive(Debug)]
pub struct Action {
    /// What they do.
    pub title: String,
    /// The edits.
    pub edits: Vec<Edit>,
    /// The diagnostic that they cure.
    pub cures: Option<Diagnostic>,
}

fn holds(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.cover(inner) == outer
}

impl Document<'_> {
    /// What can be done on the lines of `selected`. `diagnostics` are those of this text.
    pub fn actions(&mut self, selected: Span, diagnostics: &[Diagnostic]) -> Vec<Action> {
        let mut actions = Vec::new();
        for diagnostic in diagnostics.iter().filter(|found| self.is_near(found.span, selected)) {
            actions.extend(diagnostic.fixes.iter().map(|fix| Action {
                title: fix.message.clone(),
                edits: fix.edits.clone(),
                cures: Some(diagnostic.clone()),
            }));
        }
        for (def, clause) in self.unsigned(selected, diagnostics) {
            actions.extend(self.add_signature(def, clause));
        }
        actions
    }

    /// Whether two spans share a line of this file, since a cursor need not be on the very word.
    fn is_near(&self, a: Span, b: Span) -> bool {
        let line = |offset| {
            let (line, _) = self.source.line(offset);
            line
        };
        a.file == b.file && line(a.start) <= line(b.end) && line(b.start) <= line(a.end)
    }

    /// The top-level values without a signature whose first clause is selected, each with that clause.
    fn unsigned(&self, selected: Span, diagnostics: &[Diagnostic]) -> Vec<(DefId, Span)> {
        let Some(inspection) = &self.inspection else { return Vec::new() };
        let ranges = inspection.tree.root().parts().of_kind(Kind::Binding).map(|part| part.range());
        let mut clauses =
            Vec::from_iter(ranges.map(|range| Span::new(self.file, range.start, range.end)));
        // An error leaves a type that says nothing.
        let has_error = |clause: Span| {
            diagnostics
                .iter()
                .any(|found| found.severity == Severity::Error && holds(clause, found.span))
        };
        clauses.retain(|&clause| self.is_near(clause, selected) && !has_error(clause));
        let has_signature = |def: DefId| {
            let mut occurrences = inspection.index.occurrences.iter();
            occurrences.any(|found| {
                found.referent == Referent::Def(def) && found.usage == Usage::Signature
            })
        };
        let unsigned = inspection.module.defined.iter().filter_map(|&def| {
            let definition = &inspection.definitions[def];
            let own = definition.span?;
            let clause = *clauses.iter().find(|&&clause| holds(clause, own))?;
            (definition.sort == DefSort::Value && !has_signature(def)).then_some((def, clause))
        });
        unsigned.collect()
    }

    fn add_signature(&mut self, def: DefId, clause: Span) -> Option<Action> {
        let inspection = self.inspection.as_mut()?;
        let name = prefix_form(&inspection.definitions[def].name);
        let signature = format!("{name} :: {}", inspection.signature(def)?);
        let (_, line_start) = self.source.line(clause.start);
        let indent = &self.source.text[line_start..clause.start as usize];
        let separator = match (indent.trim().is_empty(), self.source.is_bird_style()) {
            (false, _) => "; ".to_owned(),
            (true, false) => format!("\n{indent}"),
            (true, true) => format!("\n>{}", indent.get(1..)?),
        };
        // Whether the line is the file's own is all that matters here.
        if !self.source.fit(&mut Edit::before(clause, "")) {
            return None;
        }
        let title = format!("add the signature `{signature}`");
        Some(Action {
            title,
            edits: vec![Edit::before(clause, signature + &separator)],
            cures: None,
        })
    }
}
