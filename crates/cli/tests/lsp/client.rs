//! A client that drives the real server over its standard streams.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Folder;

/// This only keeps a failure from hanging.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Client {
    pub(crate) folder: Folder,
    pub(crate) server: Child,
    messages: Receiver<Value>,
    count: i32,
    /// The last diagnostics of each file, by its name in the folder.
    pub(crate) shown: BTreeMap<String, Vec<Value>>,
    /// The server's own requests, and its notifications other than diagnostics.
    pub(crate) told: Vec<Value>,
    /// What a request for the settings gets.
    pub(crate) settings: Value,
}

fn read(input: &mut impl BufRead) -> Option<Value> {
    let header = input.lines().next()?.ok()?;
    let mut body =
        vec![0; header.strip_prefix("Content-Length: ").unwrap().parse::<usize>().unwrap() + 2];
    Read::read_exact(input, &mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

pub(crate) fn position(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

/// What an editor of today says that it takes.
pub(crate) fn capable() -> Value {
    let markdown = json!(["markdown"]);
    json!({
        "textDocument": {
            "hover": { "contentFormat": markdown },
            "completion": { "completionItem": { "documentationFormat": markdown } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "publishDiagnostics": { "relatedInformation": true },
            "rename": { "prepareSupport": true },
        },
    })
}

impl Client {
    pub(crate) fn spawn(folder: Folder) -> Client {
        let mut server =
            folder.command("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        Client {
            folder,
            server,
            messages,
            count: 0,
            shown: BTreeMap::new(),
            told: Vec::new(),
            settings: Value::Null,
        }
    }

    pub(crate) fn start(files: &[(&str, &str)], capabilities: Value) -> Client {
        let mut client = Client::spawn(Folder::with(files));
        client.request(
            "initialize",
            json!({ "capabilities": capabilities, "rootUri": client.uri("") }),
        );
        client.notify("initialized", json!({}));
        client
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path(name).display()).replace(" é", "%20%C3%A9")
    }

    pub(crate) fn send(&mut self, bytes: &str) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    pub(crate) fn send_body(&mut self, body: &str) {
        self.send(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send_body(
            &json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string(),
        );
    }

    #[track_caller]
    pub(crate) fn receive(&mut self) -> Value {
        let message = self
            .messages
            .recv_timeout(PATIENCE)
            .unwrap_or_else(|_| panic!("it shows {:#?}", self.shown));
        if let Some(diagnostics) = message["params"]["diagnostics"].as_array() {
            let name = message["params"]["uri"].as_str().unwrap().replace(&self.uri(""), "");
            self.shown.insert(name, diagnostics.clone());
        } else if message.get("method").is_some() {
            self.told.push(message.clone());
            if let Some(id) = message.get("id") {
                let result = if message["method"] == "workspace/configuration" {
                    json!([self.settings])
                } else {
                    Value::Null
                };
                self.send_body(
                    &json!({ "jsonrpc": "2.0", "id": id, "result": result }).to_string(),
                );
            }
        }
        message
    }

    /// The next response.
    pub(crate) fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive()).find(|it| it.get("method").is_none()).unwrap()
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        self.send_body(
            &json!({ "jsonrpc": "2.0", "id": self.count, "method": method, "params": params })
                .to_string(),
        );
        self.response()
    }

    /// The response to a request about a place.
    pub(crate) fn ask(&mut self, method: &str, name: &str, line: u32, character: u32) -> Value {
        let at = position(line, character);
        let context = json!({ "includeDeclaration": true, "diagnostics": [] });
        let params = json!({ "textDocument": { "uri": self.uri(name) }, "position": at, "range": { "start": at, "end": at }, "context": context });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub(crate) fn open(&mut self, name: &str) {
        let text = std::fs::read_to_string(self.folder.path(name)).unwrap();
        let item =
            json!({ "uri": self.uri(name), "languageId": "haskell", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub(crate) fn change(&mut self, name: &str, change: Value) {
        self.count += 1;
        let named = json!({ "uri": self.uri(name), "version": self.count });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": named, "contentChanges": [change] }),
        );
    }

    pub(crate) fn replace(&mut self, name: &str, text: &str) {
        self.change(name, json!({ "text": text }));
    }

    /// Waits until a file shows diagnostics with exactly these codes.
    #[track_caller]
    pub(crate) fn await_codes(&mut self, name: &str, codes: &[&str]) -> Vec<Value> {
        while !self.shown.get(name).is_some_and(|all| all.iter().map(|it| &it["code"]).eq(codes)) {
            self.receive();
        }
        self.shown[name].clone()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = (self.server.kill(), self.server.wait());
    }
}
