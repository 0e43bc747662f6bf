//! Completion, signature help, inlay hints and code actions.

use lsp_types::InlayHintKind;
use serde_json::{Value, json};
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::DefId;
use tyfam_ide::{Action, ActionKind, Completion, Completions, Document, Hint, Parameter};

use super::kinds;
use crate::client::Client;
use crate::diagnostics;
use crate::places::{File, Places};

/// The command that stands for an action's edit, for a client that takes only commands.
pub(crate) const APPLY_EDIT: &str = "tyfam.applyEdit";

pub(super) fn completions(
    found: Completions,
    serial: u64,
    places: &Places<'_>,
    file: &File<'_>,
) -> Value {
    let range = json!(file.ruler.range(found.span));
    let takes_details =
        places.client.has("/textDocument/completion/completionItem/labelDetailsSupport");
    let convert =
        |(rank, Completion { label, kind, ty, entity, module, edits }): (usize, Completion)| {
            let mut item = json!({
                "label": label,
                "kind": kinds::completion(kind, places.client),
                "sortText": format!("{rank:04}"),
                "textEdit": { "range": range, "newText": label },
            });
            let origin =
                module.as_ref().filter(|_| !takes_details).map(|module| format!("from {module}"));
            let details = Vec::from_iter(ty.into_iter().chain(origin));
            if !details.is_empty() {
                item["detail"] = json!(details.join(", "));
            }
            if let Some(module) = module {
                if takes_details {
                    item["labelDetails"] = json!({ "description": module });
                }
                item["additionalTextEdits"] = edits
                    .iter()
                    .filter_map(|edit| places.edit(edit))
                    .map(|edit| json!(edit))
                    .collect();
            }
            if entity.is_some() {
                item["data"] = json!([serial, rank]);
            }
            item
        };
    let mut list = json!({ "isIncomplete": found.is_incomplete });
    list["items"] = found.items.into_iter().enumerate().map(convert).collect();
    list
}

/// Adds an entity's documentation to its item.
pub(crate) fn resolve(item: &mut Value, entity: DefId, document: &Document<'_>, client: &Client) {
    let markup = client.markup("/textDocument/completion/completionItem/documentationFormat");
    if let Some(text) = document.documentation(entity, markup) {
        item["documentation"] = kinds::documentation(text, markup);
    }
}

pub(super) fn signature_help(
    document: &mut Document<'_>,
    offset: u32,
    places: &Places<'_>,
) -> Value {
    const INFORMATION: &str = "/textDocument/signatureHelp/signatureInformation";
    let client = places.client;
    let markup = client.markup(&format!("{INFORMATION}/documentationFormat"));
    let Some(help) = document.signature_help(offset, markup) else { return Value::Null };
    let takes_offsets =
        client.has(&format!("{INFORMATION}/parameterInformation/labelOffsetSupport"));
    let with_documentation = |mut value: Value, text: Option<String>| {
        if let Some(text) = text {
            value["documentation"] = kinds::documentation(text, markup);
        }
        value
    };
    let parameter = |Parameter { range, documentation }: Parameter| {
        let label = match takes_offsets {
            true => json!(
                [range.start, range.end].map(|at| client.encoding.width(&help.signature[..at]))
            ),
            false => json!(help.signature[range]),
        };
        with_documentation(json!({ "label": label }), documentation)
    };
    let parameters = Vec::from_iter(help.parameters.into_iter().map(parameter));
    // The protocol takes a number past the end to mean the first.
    let active = help.active.min(parameters.len() - 1);
    let signature = with_documentation(
        json!({ "label": help.signature, "parameters": parameters }),
        help.documentation,
    );
    json!({ "signatures": [signature], "activeSignature": 0, "activeParameter": active })
}

pub(super) fn hints(hints: Vec<Hint>, places: &Places<'_>, file: &File<'_>) -> Value {
    let convert = |Hint { offset, label, edit }: Hint| {
        let position = file.ruler.position(offset);
        let mut hint = json!({ "position": position, "label": label, "kind": InlayHintKind::TYPE, "paddingLeft": true });
        if let Some(edit) = edit.and_then(|edit| places.edit(&edit)) {
            hint["textEdits"] = json!([edit]);
        }
        hint
    };
    hints.into_iter().map(convert).collect()
}

fn kind_name(kind: ActionKind) -> &'static str {
    match kind {
        ActionKind::Fix => "quickfix",
        ActionKind::Rewrite => "refactor.rewrite",
        ActionKind::Imports => "source.organizeImports",
    }
}

fn action(Action { title, kind, edits, cures }: Action, places: &Places<'_>) -> Option<Value> {
    let edit = places.workspace_edit(&edits)?;
    if !places.client.takes_action_literals() {
        return Some(json!({ "title": title, "command": APPLY_EDIT, "arguments": [edit] }));
    }
    let mut action = json!({ "title": title, "kind": kind_name(kind), "edit": edit });
    if let Some(cured) = cures.and_then(|diagnostic| diagnostics::convert(&diagnostic, places)) {
        action["diagnostics"] = json!([cured]);
    }
    Some(action)
}

/// `only` are the kinds that are wanted, unless all are.
pub(super) fn actions(
    document: &mut Document<'_>,
    selected: Span,
    only: Option<&[String]>,
    diagnostics: &[Diagnostic],
    places: &Places<'_>,
) -> Value {
    let is_wanted = |kind: ActionKind| {
        let covers = |wanted: &String| {
            let rest = kind_name(kind).strip_prefix(&**wanted);
            wanted.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.is_none_or(|kinds| kinds.iter().any(covers))
    };
    // On saving, an editor asks for this kind alone, wherever the cursor is.
    let is_for_file = !is_wanted(ActionKind::Fix) && !is_wanted(ActionKind::Rewrite);
    let found = match is_for_file {
        true if is_wanted(ActionKind::Imports) => {
            Vec::from_iter(document.tidy_imports(diagnostics))
        }
        true => Vec::new(),
        false => document.actions(selected, diagnostics),
    };
    found
        .into_iter()
        .filter(|found| is_wanted(found.kind))
        .filter_map(|found| action(found, places))
        .collect()
}
