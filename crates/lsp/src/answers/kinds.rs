//! The protocol's kinds for what Haskell has, as far as the client knows them.

use lsp_types::{CompletionItemKind, SymbolKind};
use serde_json::{Value, json};
use tyfam_hir::DefSort;
use tyfam_ide::{CompletionKind, Markup};

use crate::client::Client;

pub(super) const OF_DOCUMENT: &str = "/textDocument/documentSymbol/symbolKind/valueSet";
pub(super) const OF_WORKSPACE: &str = "/workspace/symbol/symbolKind/valueSet";

/// An instance has no sort. `known` is where the client lists its kinds.
pub(super) fn symbol(sort: Option<DefSort>, client: &Client, known: &str) -> Value {
    let kind = match sort {
        None => SymbolKind::OBJECT,
        Some(DefSort::Method) => SymbolKind::METHOD,
        Some(DefSort::Field) => SymbolKind::FIELD,
        Some(DefSort::Constructor | DefSort::PatternSynonym) => SymbolKind::CONSTRUCTOR,
        Some(DefSort::Data | DefSort::DataFamily) => SymbolKind::STRUCT,
        Some(DefSort::Synonym | DefSort::TypeFamily) => SymbolKind::TYPE_PARAMETER,
        Some(DefSort::Class) => SymbolKind::INTERFACE,
        Some(_) => SymbolKind::FUNCTION,
    };
    client.kind(known, json!(kind), json!(SymbolKind::CLASS))
}

pub(super) fn completion(kind: CompletionKind, client: &Client) -> Value {
    let kind = match kind {
        CompletionKind::Entity(DefSort::Value) => CompletionItemKind::FUNCTION,
        CompletionKind::Entity(DefSort::Method) => CompletionItemKind::METHOD,
        CompletionKind::Entity(DefSort::Field) => CompletionItemKind::FIELD,
        CompletionKind::Entity(DefSort::Constructor | DefSort::PatternSynonym) => {
            CompletionItemKind::CONSTRUCTOR
        }
        CompletionKind::Entity(DefSort::Class) => CompletionItemKind::INTERFACE,
        CompletionKind::Entity(_) => CompletionItemKind::STRUCT,
        CompletionKind::Local => CompletionItemKind::VARIABLE,
        CompletionKind::TypeVariable => CompletionItemKind::TYPE_PARAMETER,
        CompletionKind::Module => CompletionItemKind::MODULE,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
    };
    let known = "/textDocument/completion/completionItemKind/valueSet";
    client.kind(known, json!(kind), json!(CompletionItemKind::CLASS))
}

/// Documentation. Every client takes a plain string.
pub(super) fn documentation(text: String, markup: Markup) -> Value {
    match markup {
        Markup::Markdown => json!({ "kind": "markdown", "value": text }),
        Markup::Plain => Value::String(text),
    }
}
