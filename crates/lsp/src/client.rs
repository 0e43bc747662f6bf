//! What the client has said that it takes. A value that is unknown or of the wrong type counts as absent.

use serde_json::Value;
use tyfam_ide::Markup;

use crate::positions::Encoding;

/// The last kind of symbol or of completion in the first version of the protocol.
const LAST_OLD_KIND: u64 = 18;

#[derive(Default)]
pub(crate) struct Client {
    capabilities: Value,
    pub(crate) encoding: Encoding,
}

impl Client {
    pub(crate) fn new(capabilities: Value) -> Client {
        let mut client = Client { capabilities, encoding: Encoding::default() };
        let offered = client.list("/general/positionEncodings").iter();
        client.encoding =
            offered.filter_map(Value::as_str).find_map(Encoding::named).unwrap_or_default();
        client
    }

    /// A capability, by its path in the protocol, such as `/workspace/applyEdit`.
    pub(crate) fn get(&self, path: &str) -> &Value {
        self.capabilities.pointer(path).unwrap_or(&Value::Null)
    }

    pub(crate) fn has(&self, path: &str) -> bool {
        let value = self.get(path);
        *value == true || value.is_object()
    }

    pub(crate) fn list(&self, path: &str) -> &[Value] {
        self.get(path).as_array().map(Vec::as_slice).unwrap_or_default()
    }

    /// The first of the formats at `path` that the server can write.
    pub(crate) fn markup(&self, path: &str) -> Markup {
        let known = |format: &Value| match format.as_str()? {
            "markdown" => Some(Markup::Markdown),
            "plaintext" => Some(Markup::Plain),
            _ => None,
        };
        self.list(path).iter().find_map(known).unwrap_or(Markup::Plain)
    }

    /// `kind` if the set at `path` has it, and else `old`. Without a set, only the old kinds are known.
    pub(crate) fn kind(&self, path: &str, kind: Value, old: Value) -> Value {
        let is_old = kind.as_u64().is_some_and(|number| number <= LAST_OLD_KIND);
        if is_old || self.list(path).contains(&kind) { kind } else { old }
    }

    pub(crate) fn takes_action_literals(&self) -> bool {
        self.has("/textDocument/codeAction/codeActionLiteralSupport")
    }
}
