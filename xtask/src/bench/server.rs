//! The language server, while a function is edited in a package's module of median size.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::measure::{self, median};
use super::packages::Package;

const HEADINGS: &str = "\
| package | module | check ms | first diagnostics ms | edit ms | MB after 10 edits | MB after 1,000 |
| --- | --- | ---: | ---: | ---: | ---: | ---: |";

/// The gap between two keys, in which the server checks the rest of the project.
const KEYSTROKE: Duration = Duration::from_millis(30);

struct Server {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Server {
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
    fn megabytes(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id()))
            .unwrap_or_default();
        let resident = status.lines().find_map(|it| {
            it.strip_prefix("VmRSS:")?.trim_end_matches("kB").trim().parse::<f64>().ok()
        });
        resident.map_or("–".to_owned(), |it| format!("{:.0}", it * 1024.0 / 1e6))
    }
}

fn milliseconds(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1e3
}

pub(super) fn table(package: &Package, tyfam: &Path, runs: u32) -> Result<()> {
    let whole = measure::costs(&mut [package.command(tyfam, "check")], runs)?[0].milliseconds;
    let file = &package.files[package.files.len() / 2];
    let escaped = |byte: u8| {
        if byte.is_ascii_alphanumeric() || byte == b'/' {
            char::from(byte).into()
        } else {
            format!("%{byte:02X}")
        }
    };
    let uri = format!("file://{}", String::from_iter(file.to_string_lossy().bytes().map(escaped)));
    let saved = std::fs::read_to_string(file)?;
    let text =
        |edit: u32| format!("{saved}\nedited :: ()\nedited = case () of _unit{edit} -> ()\n");

    let start = Instant::now();
    let mut child =
        package.command(tyfam, "lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut server = Server {
        output: BufReader::new(child.stdout.take().context("no standard output")?),
        child,
    };
    server.send(json!({ "id": 0, "method": "initialize", "params": { "capabilities": {} } }))?;
    server.wait_for(|it| it["id"] == 0)?;
    let opened = json!({ "uri": uri, "languageId": "haskell", "version": 0, "text": text(0) });
    server.answer("textDocument/didOpen", json!({ "textDocument": opened }))?;
    let first = milliseconds(start);
    // References need the whole project, so the answer comes once that is checked.
    let position = json!({ "line": 0, "character": 0 });
    let params = json!({ "textDocument": { "uri": uri }, "position": position, "context": { "includeDeclaration": true } });
    server.send(json!({ "id": 1, "method": "textDocument/references", "params": params }))?;
    server.wait_for(|it| it["id"] == 1)?;

    let mut times = Vec::new();
    let mut memory = Vec::new();
    for edit in 1..=1000 {
        let start = Instant::now();
        let named = json!({ "uri": uri, "version": edit });
        server.answer(
            "textDocument/didChange",
            json!({ "textDocument": named, "contentChanges": [{ "text": text(edit) }] }),
        )?;
        times.push(milliseconds(start));
        std::thread::sleep(KEYSTROKE);
        if [10, 1000].contains(&edit) {
            memory.push(server.megabytes());
        }
    }
    server.child.wait()?;
    let name = &package.name;
    let module = file.strip_prefix(&package.folder).unwrap_or(file).display();
    println!(
        "{HEADINGS}\n| {name} | `{module}` | {whole:.0} | {first:.0} | {:.1} | {} |",
        median(times),
        memory.join(" | ")
    );
    Ok(())
}
