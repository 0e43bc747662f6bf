//! The fixes of diagnostics, and adding an inferred signature.

use std::collections::HashMap;

use lsp_types::{self as lsp, CodeAction, CodeActionKind, TextEdit, WorkspaceEdit};
use tyfam_diagnostics::{Edit, Severity, Span};
use tyfam_hir::{DefSort, Referent};
use tyfam_syntax::Kind;

use crate::diagnostics;
use crate::question::{Question, prefix_form};

#[expect(clippy::mutable_key_type, reason = "the protocol's type has URIs as keys")]
fn action(
    question: &Question<'_>,
    title: String,
    edits: &[Edit],
    cured: Option<lsp::Diagnostic>,
) -> Option<CodeAction> {
    let mut changes = HashMap::<_, Vec<_>>::new();
    for edit in edits {
        let place = question.location(edit.span)?;
        changes.entry(place.uri).or_default().push(TextEdit::new(place.range, edit.text.clone()));
    }
    let (edit, diagnostics) = (Some(WorkspaceEdit::new(changes)), cured.map(|it| vec![it]));
    Some(CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics,
        edit,
        ..CodeAction::default()
    })
}

/// Whether two spans share a line, since a cursor need not be on the very word.
fn is_near(question: &Question<'_>, a: Span, b: Span) -> bool {
    let line = |offset| question.source.line(offset).0;
    line(a.start) <= line(b.end) && line(b.start) <= line(a.end)
}

pub(crate) fn actions(question: &mut Question<'_>, selected: Span) -> Vec<CodeAction> {
    let (report, mut actions) = (question.report, Vec::new());
    for diagnostic in report.diagnostics() {
        if diagnostic.span.file == question.file && is_near(question, diagnostic.span, selected) {
            let cured = diagnostics::convert(diagnostic, report, question.places);
            actions.extend(
                diagnostic.fixes.iter().filter_map(|it| {
                    action(question, it.message.clone(), &it.edits, cured.clone())
                }),
            );
        }
    }
    actions.extend(signatures(question, selected).unwrap_or_default());
    actions
}

/// One for each top-level value without a signature whose first clause is selected.
fn signatures(question: &mut Question<'_>, selected: Span) -> Option<Vec<CodeAction>> {
    let inspection = question.inspection.as_ref()?;
    let parts = inspection.tree.root().parts();
    let spans = |kind| {
        Vec::from_iter(
            parts
                .clone()
                .of_kind(kind)
                .map(|it| Span::new(question.file, it.range().start, it.range().end)),
        )
    };
    let (signatures, mut clauses) = (spans(Kind::Signature), spans(Kind::Binding));
    // An error leaves a type that says nothing.
    let errors = question.report.diagnostics().iter().filter(|it| it.severity == Severity::Error);
    let is_sound = |clause: Span| {
        errors.clone().all(|it| it.span.file != clause.file || clause.cover(it.span) != clause)
    };
    clauses.retain(|&it| is_near(question, it, selected) && is_sound(it));
    let mut unsigned = Vec::new();
    for &def in inspection
        .module
        .defined
        .iter()
        .filter(|&&it| inspection.definitions[it].sort == DefSort::Value)
    {
        let Some(own) = inspection.definitions[def].span else { continue };
        let Some(&clause) = clauses.iter().find(|it| it.cover(own) == **it) else { continue };
        let mut uses =
            inspection.index.occurrences.iter().filter(|it| it.referent == Referent::Def(def));
        if !uses.any(|used| signatures.iter().any(|it| it.cover(used.span) == *it)) {
            unsigned.push((def, prefix_form(&inspection.definitions[def].name), clause));
        }
    }
    let offers = unsigned.into_iter().filter_map(|(def, name, clause)| {
        let signature = format!("{name} :: {}", question.inspection.as_mut()?.signature(def)?);
        let indent =
            &question.source.text[question.source.line(clause.start).1..clause.start as usize];
        let separator = match (indent.trim().is_empty(), question.source.is_bird_style()) {
            (false, _) => "; ".to_owned(),
            (true, false) => format!("\n{indent}"),
            (true, true) => format!("\n>{}", indent.get(1..)?),
        };
        // Whether the line is the file's own is all that matters here.
        question.source.fit(&mut Edit::before(clause, "")).then_some(())?;
        let edit = Edit::before(clause, signature.clone() + &separator);
        action(question, format!("add the signature `{signature}`"), &[edit], None)
    });
    Some(offers.collect())
}
