//! Semantic tokens.

use lsp_types::{Position, Range};
use serde_json::{Value, json};
use tyfam_diagnostics::Span;
use tyfam_hir::DefSort;
use tyfam_ide::{Document, TokenKind};

use crate::client::Client;
use crate::places::File;

const TYPES: [&str; 9] = [
    "namespace",
    "type",
    "class",
    "typeParameter",
    "enumMember",
    "function",
    "method",
    "property",
    "variable",
];
const MODIFIERS: [&str; 2] = ["declaration", "deprecated"];

fn type_of(kind: TokenKind) -> &'static str {
    match kind {
        TokenKind::Module => "namespace",
        TokenKind::Entity(DefSort::Value) => "function",
        TokenKind::Entity(DefSort::Method) => "method",
        TokenKind::Entity(DefSort::Field) => "property",
        TokenKind::Entity(DefSort::Constructor | DefSort::PatternSynonym) => "enumMember",
        TokenKind::Entity(DefSort::Class) => "class",
        TokenKind::Entity(_) => "type",
        TokenKind::Local => "variable",
        TokenKind::TypeVariable => "typeParameter",
    }
}

/// Those of `all` that the client lists under `key`, or else all.
fn known(client: &Client, key: &str, all: &[&'static str]) -> Vec<&'static str> {
    let listed = client.list(&format!("/textDocument/semanticTokens/{key}"));
    all.iter()
        .copied()
        .filter(|&name| listed.is_empty() || listed.iter().any(|it| it == name))
        .collect()
}

pub(crate) fn legend(client: &Client) -> Value {
    json!({ "tokenTypes": known(client, "tokenTypes", &TYPES), "tokenModifiers": known(client, "tokenModifiers", &MODIFIERS) })
}

pub(super) fn tokens(
    document: &Document<'_>,
    within: Option<Span>,
    client: &Client,
    file: &File<'_>,
) -> Value {
    let types = known(client, "tokenTypes", &TYPES);
    let modifiers = known(client, "tokenModifiers", &MODIFIERS);
    let bit = |name, is_set: bool| {
        modifiers.iter().position(|&it| is_set && it == name).map_or(0, |at| 1 << at)
    };
    let mut data = Vec::<u32>::new();
    let mut last = Position::default();
    for token in document.tokens() {
        let is_outside = within
            .is_some_and(|within| token.span.end <= within.start || within.end <= token.span.start);
        // The columns of a line that CPP has changed are not those of the file.
        let is_written = document.source.fit(&mut tyfam_diagnostics::Edit::replace(token.span, ""));
        let Some(ty) = types.iter().position(|&ty| ty == type_of(token.kind)) else { continue };
        let Range { start, end } = file.ruler.range(token.span);
        if is_outside || !is_written || start < last {
            continue;
        }
        let column = if start.line == last.line {
            start.character - last.character
        } else {
            start.character
        };
        let bits = bit("declaration", token.is_binder) | bit("deprecated", token.is_deprecated);
        data.extend([
            start.line - last.line,
            column,
            end.character - start.character,
            ty as u32,
            bits,
        ]);
        last = start;
    }
    json!({ "data": data })
}
