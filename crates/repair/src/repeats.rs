//! One missing extension is one error, however often the module uses it.

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, Severity};

use crate::codes;

/// The most further uses that are labelled.
const MOST_LABELS: usize = 5;

/// Folds the errors that ask for the same pragma into the first of them.
pub(crate) fn fold_extensions(diagnostics: &mut Vec<Diagnostic>) {
    let pragma = |error: &Diagnostic| {
        let is_relevant = error.code == codes::NEEDS_EXTENSION && error.severity == Severity::Error;
        let mut edits = error.fixes.iter().flat_map(|fix| &fix.edits);
        edits.find(|edit| is_relevant && edit.span.end == 0).map(|edit| edit.text.clone())
    };
    let mut uses = FxHashMap::<String, Vec<usize>>::default();
    for (index, error) in diagnostics.iter().enumerate() {
        if let Some(pragma) = pragma(error) {
            uses.entry(pragma).or_default().push(index);
        }
    }
    let mut is_folded = vec![false; diagnostics.len()];
    for mut indices in uses.into_values() {
        indices.sort_by_key(|&index| diagnostics[index].span);
        let [first, ref others @ ..] = indices[..] else { continue };
        let mut error = diagnostics[first].clone();
        for &other in others.iter().take(MOST_LABELS) {
            let Diagnostic { span, message, .. } = &diagnostics[other];
            if error.labels.iter().all(|label| label.span != *span) && *span != error.span {
                let label = if *message == error.message { "and here" } else { message };
                error = error.with_label(*span, label);
            }
        }
        if others.len() > MOST_LABELS {
            error.notes.push(format!("it is needed in {} places in all", indices.len()));
        }
        others.iter().for_each(|&other| is_folded[other] = true);
        diagnostics[first] = error;
    }
    let mut is_folded = is_folded.into_iter();
    diagnostics.retain(|_| is_folded.next() == Some(false));
}
