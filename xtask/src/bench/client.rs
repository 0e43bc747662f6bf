//! An editor's side of the language server.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

pub(crate) fn uri(file: &Path) -> String {
    let escaped = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            char::from(byte).into()
        } else {
            format!("%{byte:02X}")
        }
    };
    format!("file://{}", String::from_iter(file.to_string_lossy().bytes().map(escaped)))
}

/// The parameters of any request about the byte `offset` of `file`, which holds `text`.
pub(crate) fn place(file: &Path, text: &str, offset: usize) -> Value {
    let before = &text[..offset];
    let column = offset - before.rfind('\n').map_or(0, |it| it + 1);
    let position = json!({ "line": before.matches('\n').count(), "character": column });
    json!({
        "textDocument": { "uri": uri(file) },
        "position": position,
        "range": { "start": position, "end": position },
        "context": { "includeDeclaration": true, "diagnostics": [] },
    })
}

/// A server with at most one open file. Its columns count bytes.
pub(crate) struct Server {
    child: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    version: u32,
}

impl Server {
    pub(crate) fn start(mut command: Command, root: Option<&Path>) -> Result<Server> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(child.stdout.take().context("no standard output")?);
        let mut server = Server { child, output, uri: String::new(), version: 0 };
        let capabilities = json!({
            "general": { "positionEncodings": ["utf-8"] },
            "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } },
        });
        let params = json!({ "capabilities": capabilities, "rootUri": root.map(uri) });
        server.request("initialize", params)?;
        Ok(server)
    }

    /// Starts it, and waits for the diagnostics of `file`.
    pub(super) fn open(command: Command, file: &Path, text: &str) -> Result<Server> {
        let mut server = Server::start(command, None)?;
        server.uri = uri(file);
        let opened =
            json!({ "uri": server.uri, "languageId": "haskell", "version": 0, "text": text });
        server.answer("textDocument/didOpen", json!({ "textDocument": opened }))?;
        Ok(server)
    }

    /// Replaces the file's text, and waits for its diagnostics.
    pub(super) fn edit(&mut self, text: &str) -> Result<()> {
        self.version += 1;
        let named = json!({ "uri": self.uri, "version": self.version });
        self.answer(
            "textDocument/didChange",
            json!({ "textDocument": named, "contentChanges": [{ "text": text }] }),
        )
    }

    /// References need the whole project, so their answer comes once that is checked.
    pub(super) fn wait_for_project(&mut self) -> Result<()> {
        let position = json!({ "line": 0, "character": 0 });
        let params = json!({ "textDocument": { "uri": self.uri }, "position": position, "context": { "includeDeclaration": true } });
        self.request("textDocument/references", params).map(drop)
    }

    /// The whole response, with its result or its error.
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Result<Value> {
        self.send(json!({ "id": 0, "method": method, "params": params }))?;
        self.wait_for(|it| it["id"] == 0)
    }

    pub(crate) fn close(mut self) -> Result<()> {
        self.child.wait()?;
        Ok(())
    }

    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = json!("2.0");
        let text = message.to_string();
        let input = self.child.stdin.as_mut().context("no standard input")?;
        Ok(input.write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes())?)
    }

    fn wait_for(&mut self, is_awaited: impl Fn(&Value) -> bool) -> Result<Value> {
        loop {
            let header = (&mut self.output).lines().next().context("the server has ended")??;
            let mut body =
                vec![0; header.trim_start_matches("Content-Length: ").parse::<usize>()? + 2];
            self.output.read_exact(&mut body)?;
            let message = serde_json::from_slice(&body)?;
            if is_awaited(&message) {
                return Ok(message);
            }
        }
    }

    /// Sends a new text, and waits for its diagnostics, which must hold no error.
    fn answer(&mut self, method: &str, params: Value) -> Result<()> {
        let version = params["textDocument"]["version"].clone();
        self.send(json!({ "method": method, "params": params }))?;
        let shown = self.wait_for(|it| it["params"]["version"] == version)?;
        let mut diagnostics = shown["params"]["diagnostics"].as_array().into_iter().flatten();
        ensure!(diagnostics.all(|it| it["severity"] == 2), "{shown}");
        Ok(())
    }

    /// Only Linux tells.
    pub(super) fn megabytes(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id()))
            .unwrap_or_default();
        let resident = status.lines().find_map(|it| {
            it.strip_prefix("VmRSS:")?.trim_end_matches("kB").trim().parse::<f64>().ok()
        });
        resident.map_or("–".to_owned(), |it| format!("{:.0}", it * 1024.0 / 1e6))
    }
}

pub(super) fn milliseconds(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1e3
}
