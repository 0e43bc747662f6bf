//! What the server says that it can do.

use lsp_types::TextDocumentSyncKind;
use serde_json::{Value, json};

use crate::answers::{APPLY_EDIT, legend};
use crate::client::Client;

pub(crate) fn capabilities(client: &Client) -> Value {
    let mut all = json!({
        "positionEncoding": client.encoding.name(),
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::INCREMENTAL, "save": true },
        "hoverProvider": true,
        "declarationProvider": true,
        "definitionProvider": true,
        "typeDefinitionProvider": true,
        "implementationProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "callHierarchyProvider": true,
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "semanticTokensProvider": { "legend": legend(client), "full": true, "range": true },
        "completionProvider": { "triggerCharacters": ["."], "resolveProvider": true },
        "signatureHelpProvider": { "triggerCharacters": [" ", "("] },
        "inlayHintProvider": true,
        "renameProvider": true,
        "codeActionProvider": true,
        "documentFormattingProvider": true,
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
    });
    if client.has("/textDocument/rename/prepareSupport") {
        all["renameProvider"] = json!({ "prepareProvider": true });
    }
    if client.takes_action_literals() {
        all["codeActionProvider"] = json!({ "codeActionKinds": ["quickfix", "refactor.rewrite", "source.organizeImports"] });
    } else {
        all["executeCommandProvider"] = json!({ "commands": [APPLY_EDIT] });
    }
    all
}
