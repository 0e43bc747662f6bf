//! The answers to an editor's questions, in the protocol's terms.

use std::collections::HashMap;

use lsp_types::{
    self as lsp, CodeAction, CodeActionKind, CompletionItem, CompletionItemKind, CompletionList,
    CompletionTextEdit, DocumentSymbol, HoverContents, Location, MarkupContent, MarkupKind,
    SymbolKind, TextEdit, Uri, WorkspaceEdit,
};
use serde_json::{Value, json};
use tyfam_diagnostics::Span;
use tyfam_hir::DefSort;
use tyfam_ide::{Action, Completions, Hover, Symbol};

use crate::diagnostics;
use crate::places::Places;

pub(crate) fn hover(hover: Hover, kind: MarkupKind, places: Places<'_>) -> lsp::Hover {
    let contents = HoverContents::Markup(MarkupContent { kind, value: hover.text });
    lsp::Hover { contents, range: places.range(hover.span) }
}

/// By file and position, each once.
pub(crate) fn locations(spans: Vec<Span>, places: Places<'_>) -> Vec<Location> {
    let mut locations = Vec::from_iter(spans.into_iter().filter_map(|span| places.location(span)));
    locations.sort_by(|a, b| (a.uri.as_str(), a.range.start).cmp(&(b.uri.as_str(), b.range.start)));
    locations.dedup();
    locations
}

fn completion_kind(sort: DefSort) -> CompletionItemKind {
    match sort {
        DefSort::Value => CompletionItemKind::FUNCTION,
        DefSort::Method => CompletionItemKind::METHOD,
        DefSort::Field => CompletionItemKind::FIELD,
        DefSort::Constructor | DefSort::PatternSynonym => CompletionItemKind::CONSTRUCTOR,
        DefSort::Class => CompletionItemKind::INTERFACE,
        _ => CompletionItemKind::STRUCT,
    }
}

pub(crate) fn completions(found: Completions, places: Places<'_>) -> Option<CompletionList> {
    let range = places.range(found.span)?;
    let items = found.items.into_iter().enumerate().map(|(rank, item)| CompletionItem {
        kind: Some(item.sort.map_or(CompletionItemKind::VARIABLE, completion_kind)),
        detail: item.ty,
        sort_text: Some(format!("{rank:03}")),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, item.label.clone()))),
        label: item.label,
        ..CompletionItem::default()
    });
    Some(CompletionList { is_incomplete: found.is_incomplete, items: items.collect() })
}

fn symbol_kind(sort: DefSort) -> SymbolKind {
    match sort {
        DefSort::Method => SymbolKind::METHOD,
        DefSort::Field => SymbolKind::FIELD,
        DefSort::Constructor | DefSort::PatternSynonym => SymbolKind::CONSTRUCTOR,
        DefSort::Data | DefSort::DataFamily => SymbolKind::STRUCT,
        DefSort::Synonym | DefSort::TypeFamily => SymbolKind::TYPE_PARAMETER,
        DefSort::Class => SymbolKind::INTERFACE,
        _ => SymbolKind::FUNCTION,
    }
}

#[expect(deprecated, reason = "the protocol's type cannot be built without that field")]
pub(crate) fn symbols(outline: Vec<Symbol>, places: Places<'_>) -> Vec<DocumentSymbol> {
    let convert = |symbol: Symbol| {
        let children = symbols(symbol.children, places);
        Some(DocumentSymbol {
            name: symbol.name,
            kind: symbol.sort.map_or(SymbolKind::OBJECT, symbol_kind),
            range: places.range(symbol.whole)?,
            selection_range: places.range(symbol.own)?,
            detail: None,
            tags: None,
            deprecated: None,
            children: if children.is_empty() { None } else { Some(children) },
        })
    };
    outline.into_iter().filter_map(convert).collect()
}

/// For a client that takes no tree of symbols.
pub(crate) fn flatten(
    symbols: Vec<DocumentSymbol>,
    uri: &Uri,
    container: Option<&str>,
) -> Vec<Value> {
    let mut flat = Vec::new();
    for DocumentSymbol { name, kind, range, children, .. } in symbols {
        let location = Location::new(uri.clone(), range);
        flat.push(
            json!({ "name": name, "kind": kind, "location": location, "containerName": container }),
        );
        flat.extend(flatten(children.unwrap_or_default(), uri, Some(&name)));
    }
    flat
}

#[expect(clippy::mutable_key_type, reason = "the protocol's type has URIs as keys")]
pub(crate) fn action(action: Action, places: Places<'_>) -> Option<CodeAction> {
    let mut changes = HashMap::<_, Vec<_>>::new();
    for edit in action.edits {
        let Location { uri, range } = places.location(edit.span)?;
        changes.entry(uri).or_default().push(TextEdit::new(range, edit.text));
    }
    let cured = action.cures.and_then(|diagnostic| diagnostics::convert(&diagnostic, places));
    Some(CodeAction {
        title: action.title,
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: cured.map(|diagnostic| vec![diagnostic]),
        edit: Some(WorkspaceEdit::new(changes)),
        ..CodeAction::default()
    })
}
