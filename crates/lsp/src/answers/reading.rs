//! Hover, navigation and the structure of a file.

use lsp_types::{DocumentHighlightKind, Range};
use serde_json::{Value, json};
use tyfam_hir::Usage;
use tyfam_ide::{Call, Callable, Document, FoldKind, Markup, Place, Symbol};

use super::kinds;
use crate::dependencies::Dependencies;
use crate::places::{File, Places};
use crate::uris;

/// Clients limit how deeply JSON may nest.
const MOST_SELECTIONS: usize = 60;

pub(super) fn hover(document: &mut Document<'_>, offset: u32, places: &Places<'_>) -> Value {
    let markup = places.client.markup("/textDocument/hover/contentFormat");
    let Some(hover) = document.hover(offset, markup) else { return Value::Null };
    let kind = if markup == Markup::Markdown { "markdown" } else { "plaintext" };
    json!({ "contents": { "kind": kind, "value": hover.text }, "range": places.range(hover.span) })
}

/// For an installed module, this writes the file that it names.
pub(super) fn location(
    place: Place,
    document: &Document<'_>,
    places: &Places<'_>,
    dependencies: &mut Dependencies,
) -> Option<Value> {
    let installed = match place {
        Place::Project(span) => return places.location(span),
        Place::Installed(installed) => installed,
    };
    let (file, bytes) = dependencies.files.open(document, installed)?;
    let [start, end] = [bytes.start, bytes.end]
        .map(|at| places.client.encoding.of_buffer(&file.text, at as usize));
    Some(json!({ "uri": uris::uri(&dependencies.save(&file)?)?, "range": Range::new(start, end) }))
}

pub(super) fn highlights(document: &Document<'_>, offset: u32, file: &File<'_>) -> Value {
    let mut found = document.highlights(offset);
    found.sort_by_key(|occurrence| occurrence.span);
    let highlight = |occurrence: tyfam_hir::Occurrence| {
        let kind = match occurrence.usage {
            Usage::Binder | Usage::Clause => DocumentHighlightKind::WRITE,
            Usage::Use => DocumentHighlightKind::READ,
            Usage::Signature | Usage::Remark | Usage::Import | Usage::Export => {
                DocumentHighlightKind::TEXT
            }
        };
        json!({ "range": file.ruler.range(occurrence.span), "kind": kind })
    };
    found.into_iter().map(highlight).collect()
}

fn nested(symbols: Vec<Symbol>, places: &Places<'_>, file: &File<'_>) -> Value {
    let convert = |Symbol { name, sort, whole, own, children }: Symbol| {
        let kind = kinds::symbol(sort, places.client, kinds::OF_DOCUMENT);
        let [whole, own] = [whole, own].map(|span| file.ruler.range(span));
        let mut symbol =
            json!({ "name": name, "kind": kind, "range": whole, "selectionRange": own });
        if !children.is_empty() {
            symbol["children"] = nested(children, places, file);
        }
        symbol
    };
    symbols.into_iter().map(convert).collect()
}

/// For a client that takes no tree of symbols.
fn flat(symbols: Vec<Symbol>, container: Option<&str>, places: &Places<'_>) -> Vec<Value> {
    let mut all = Vec::new();
    for Symbol { name, sort, whole, children, .. } in symbols {
        let kind = kinds::symbol(sort, places.client, kinds::OF_DOCUMENT);
        let mut symbol = json!({ "name": name, "kind": kind, "location": places.location(whole) });
        if let Some(container) = container {
            symbol["containerName"] = json!(container);
        }
        all.push(symbol);
        all.extend(flat(children, Some(&name), places));
    }
    all
}

pub(super) fn outline(document: &Document<'_>, places: &Places<'_>, file: &File<'_>) -> Value {
    let Some(symbols) = document.outline() else { return Value::Null };
    match places.client.has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        true => nested(symbols, places, file),
        false => flat(symbols, None, places).into(),
    }
}

pub(crate) fn search(query: &str, places: &Places<'_>) -> Value {
    let convert = |found: tyfam_ide::ProjectSymbol| {
        let kind = kinds::symbol(Some(found.sort), places.client, kinds::OF_WORKSPACE);
        let location = places.location(found.span)?;
        Some(
            json!({ "name": found.name, "kind": kind, "location": location, "containerName": found.module }),
        )
    };
    let mut all =
        Vec::from_iter(tyfam_ide::search(places.snapshot, query).into_iter().filter_map(convert));
    // Two components may read one file.
    all.dedup();
    all.into()
}

pub(super) fn callable(callable: &Callable, places: &Places<'_>) -> Option<Value> {
    let file = places.file(callable.own.file)?;
    Some(json!({
        "name": callable.name,
        "kind": kinds::symbol(Some(callable.sort), places.client, kinds::OF_DOCUMENT),
        "detail": callable.module,
        "uri": file.uri,
        "range": file.ruler.range(callable.whole),
        "selectionRange": file.ruler.range(callable.own),
    }))
}

/// `role` is what the protocol calls the other function.
pub(super) fn calls(calls: Vec<Call>, role: &str, places: &Places<'_>) -> Value {
    let convert = |call: Call| {
        let ranges = Vec::from_iter(call.places.iter().filter_map(|&span| places.range(span)));
        Some(json!({ role: callable(&call.other, places)?, "fromRanges": ranges }))
    };
    calls.into_iter().filter_map(convert).collect()
}

pub(super) fn folds(document: &Document<'_>, places: &Places<'_>, file: &File<'_>) -> Value {
    let mut folds = document.folds();
    let limit = places.client.get("/textDocument/foldingRange/rangeLimit").as_u64();
    if let Some(limit) = limit.map(|limit| limit as usize).filter(|&limit| limit < folds.len()) {
        folds.sort_by_key(|fold| std::cmp::Reverse(fold.span.end - fold.span.start));
        folds.truncate(limit);
        folds.sort_by_key(|fold| fold.span);
    }
    let convert = |fold: tyfam_ide::Fold| {
        let Range { start, end } = file.ruler.range(fold.span);
        let mut converted = json!({ "startLine": start.line, "endLine": end.line });
        match fold.kind {
            FoldKind::Comment => converted["kind"] = json!("comment"),
            FoldKind::Imports => converted["kind"] = json!("imports"),
            FoldKind::Code => {}
        }
        converted
    };
    folds.into_iter().map(convert).collect()
}

pub(super) fn selection(document: &Document<'_>, offset: u32, file: &File<'_>) -> Value {
    let spans = document.selections(offset).into_iter().take(MOST_SELECTIONS).rev();
    spans.fold(Value::Null, |parent, span| {
        let mut selection = json!({ "range": file.ruler.range(span) });
        if !parent.is_null() {
            selection["parent"] = parent;
        }
        selection
    })
}
