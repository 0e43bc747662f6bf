//! Writing down the inferred type of a top-level value.

use tyfam_diagnostics::{Diagnostic, Edit, Severity, Span};
use tyfam_hir::{DefId, DefSort, Referent, Usage};
use tyfam_syntax::Kind;

use super::action::{Action, ActionKind};
use crate::document::{Document, holds};
use crate::words::{line_before, prefix_form};

impl Document<'_> {
    /// The top-level values without a signature whose first clause is selected, each with that clause.
    fn unsigned(&self, selected: Span, diagnostics: &[Diagnostic]) -> Vec<(DefId, Span)> {
        let Some(inspection) = &self.inspection else { return Vec::new() };
        let clauses = inspection.tree.written_root().parts().of_kind(Kind::Binding);
        let mut clauses = Vec::from_iter(clauses.map(|clause| self.span(clause)));
        // An error leaves a type that says nothing. So does a part that has been guessed.
        let has_error = |clause: Span| {
            let mut errors = diagnostics.iter().filter(|found| found.severity == Severity::Error);
            errors.any(|found| holds(clause, found.span) || found.code.0 == "syntax")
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

    /// Puts the signature of `def` before `clause`.
    pub(crate) fn add_signature(&mut self, def: DefId, clause: Span) -> Option<Action> {
        let margin = line_before(self.text(), clause.start);
        let inspection = self.inspection.as_mut()?;
        let name = prefix_form(&inspection.definitions[def].name);
        let signature = format!("{name} :: {}", inspection.signature(def)?);
        let separator =
            if margin.trim().is_empty() { format!("\n{margin}") } else { "; ".to_owned() };
        let title = format!("add the signature `{signature}`");
        self.action(ActionKind::Fix, title, vec![Edit::before(clause, signature + &separator)])
    }

    pub(super) fn add_signatures(
        &mut self,
        selected: Span,
        diagnostics: &[Diagnostic],
    ) -> Vec<Action> {
        let unsigned = self.unsigned(selected, diagnostics).into_iter();
        unsigned.filter_map(|(def, clause)| self.add_signature(def, clause)).collect()
    }
}
