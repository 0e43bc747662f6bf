//! The language server's answers, each asked for straight after an edit.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use serde_json::{Value, json};

use super::client::{Server, milliseconds, place};
use super::measure::{self, median};
use super::monorepo::{self, Variety};
use super::packages::Package;
use super::scale::SIZES;
use super::server::KEYSTROKE;

const HEADINGS: &str = "\
| project | check ms | edit ms | hover ms | completion ms | definition ms | references ms | symbols ms | MB |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |";

const ROUNDS: u32 = 40;

pub(super) fn table(package: &Package, tyfam: &Path, parent: &Path, runs: u32) -> Result<()> {
    println!("{HEADINGS}");
    let file = &package.files[package.files.len() / 2];
    row(&package.name, file, runs, |task| package.command(tyfam, task))?;

    let folder = monorepo::write(Variety::Plain, SIZES[0], parent)?.canonicalize()?;
    row(Variety::Plain.name(), &folder.join(monorepo::leaf(SIZES[0])), runs, |task| {
        let mut command = package.command(tyfam, task);
        command.current_dir(&folder);
        command
    })
}

/// The first use in `text` of a name that another module of the project defines, and its length.
fn imported_name(server: &mut Server, file: &Path, text: &str) -> Result<(usize, usize)> {
    let body = text.rfind("\nimport ").and_then(|it| Some(it + 1 + text[it + 1..].find('\n')?));
    for (offset, word) in crate::refactor::words(text) {
        if offset < body.unwrap_or(0) || word.len() < 4 {
            continue;
        }
        let params = place(file, text, offset);
        let found = server.request("textDocument/definition", params.clone())?;
        let is_elsewhere = found["result"]["uri"] != params["textDocument"]["uri"];
        // Only the project's own names can be renamed.
        let renamed = server.request("textDocument/prepareRename", params)?;
        if is_elsewhere && !renamed["result"].is_null() {
            return Ok((offset, word.len()));
        }
    }
    bail!("{} uses no name of another module", file.display())
}

fn row(name: &str, file: &Path, runs: u32, command: impl Fn(&str) -> Command) -> Result<()> {
    let whole = measure::costs(&mut [command("check")], runs)?[0].milliseconds;
    let saved = std::fs::read_to_string(file)?;
    let text =
        |edit: u32| format!("{saved}\nedited :: ()\nedited = case () of _unit{edit} -> ()\n");
    let mut server = Server::open(command("lsp"), file, &text(0))?;
    server.wait_for_project()?;
    let (offset, length) = imported_name(&mut server, file, &saved)?;
    let requests: [(&str, Value); 5] = [
        ("textDocument/hover", place(file, &saved, offset)),
        ("textDocument/completion", place(file, &saved, offset + 3)),
        ("textDocument/definition", place(file, &saved, offset)),
        ("textDocument/references", place(file, &saved, offset)),
        ("workspace/symbol", json!({ "query": saved[offset..][..length] })),
    ];

    let mut edits = Vec::new();
    let mut answers = requests.each_ref().map(|_| Vec::new());
    for round in 0..ROUNDS {
        for (index, (method, params)) in (1..).zip(&requests) {
            let start = Instant::now();
            server.edit(&text(round * 10 + index))?;
            edits.push(milliseconds(start));
            std::thread::sleep(KEYSTROKE);
            let start = Instant::now();
            let response = server.request(method, params.clone())?;
            answers[index as usize - 1].push(milliseconds(start));
            let result = &response["result"];
            ensure!(!result.is_null() && *result != json!([]), "{method} gave {response}");
        }
    }
    let memory = server.megabytes();
    server.close()?;
    let answers = answers.map(|times| format!("{:.1}", median(times))).join(" | ");
    println!("| {name} | {whole:.0} | {:.1} | {answers} | {memory} |", median(edits));
    Ok(())
}
