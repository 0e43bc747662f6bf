//! The names in scope that start as the word at the cursor does.

use std::collections::BTreeSet;

use lsp_types::{CompletionItem, CompletionItemKind, CompletionList, CompletionTextEdit, TextEdit};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefSort, Referent};

use crate::question::Question;

/// Each type is imported to be shown, so a list is cut here, and the client asks again as the word grows.
const MOST_OFFERED: usize = 200;

fn kind(sort: DefSort) -> CompletionItemKind {
    match sort {
        DefSort::Value => CompletionItemKind::FUNCTION,
        DefSort::Method => CompletionItemKind::METHOD,
        DefSort::Field => CompletionItemKind::FIELD,
        DefSort::Constructor | DefSort::PatternSynonym => CompletionItemKind::CONSTRUCTOR,
        DefSort::Class => CompletionItemKind::INTERFACE,
        _ => CompletionItemKind::STRUCT,
    }
}

/// The qualifier and the start of the name that `before` ends with. Either may be empty.
fn typed(before: &str) -> (&str, &str) {
    let is_word = |c: char| c.is_alphanumeric() || "_'".contains(c);
    let rest = before.trim_end_matches(is_word);
    let word = before[rest.len()..].trim_start_matches('\'');
    let mut start = rest.len();
    while let Some(inner) = rest[..start].strip_suffix('.') {
        let step = inner.trim_end_matches(is_word).len();
        if !inner[step..].starts_with(char::is_uppercase) {
            break;
        }
        start = step;
    }
    (rest[start..].trim_end_matches('.'), word)
}

pub(crate) fn complete(question: &mut Question<'_>, offset: u32) -> Option<CompletionList> {
    let (qualifier, word) = typed(&question.source.text[..offset as usize]);
    let range = question.range(Span::new(question.file, offset - word.len() as u32, offset));
    let inspection = question.inspection.as_mut()?;
    let (module, index) = (&inspection.module, &inspection.index);
    // The innermost variables come first, then the module's own names, then those that it imports.
    let scopes = index
        .scopes
        .iter()
        .filter(|it| qualifier.is_empty() && (it.1.start..=it.1.end).contains(&offset));
    let locals = scopes.map(|&(it, scope)| {
        ((0, scope.end - scope.start), module.locals[it].name.clone(), Referent::Local(it))
    });
    let names = inspection.definitions.names();
    let globals = index.top_level.iter().filter(|it| it.0 == qualifier).map(|(_, label, def)| {
        let is_own = Some(names.module_of(def.0)) == module.identity;
        ((if is_own { 1 } else { 2 }, 0), label.clone(), Referent::Def(*def))
    });
    let mut found: Vec<_> = locals.chain(globals).filter(|it| it.1.starts_with(word)).collect();
    found.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
    let mut shadowing = BTreeSet::new();
    found.retain(|(_, label, referent)| match referent {
        Referent::Local(_) => shadowing.insert(label.clone()),
        _ => !shadowing.contains(label),
    });
    let is_incomplete = found.len() > MOST_OFFERED;
    let items =
        found.into_iter().take(MOST_OFFERED).enumerate().map(|(rank, (_, label, referent))| {
            let (kind, detail) = match referent {
                Referent::Def(def) => {
                    (kind(inspection.definitions[def].sort), inspection.signature(def))
                }
                _ => {
                    let binder = crate::question::binder(inspection, referent);
                    (
                        CompletionItemKind::VARIABLE,
                        binder.and_then(|it| inspection.describe(it.start)).map(|it| it.ty),
                    )
                }
            };
            CompletionItem {
                label: label.to_string(),
                kind: Some(kind),
                detail,
                sort_text: Some(format!("{rank:03}")),
                text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, label.to_string()))),
                ..CompletionItem::default()
            }
        });
    Some(CompletionList { is_incomplete, items: items.collect() })
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_capitalised_steps_qualify() {
        let typed = ["x = Data.Map.ins", "f.g", "f . M.", "f.M.é", "a = "].map(super::typed);
        assert_eq!(typed, [("Data.Map", "ins"), ("", "g"), ("M", ""), ("M", "é"), ("", "")]);
    }
}
