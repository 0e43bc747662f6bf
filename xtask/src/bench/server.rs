//! The language server, while a function is edited in a package's module of median size.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::client::{Server, milliseconds};
use super::measure::{self, median};
use super::packages::Package;

const HEADINGS: &str = "\
| package | module | check ms | first diagnostics ms | edit ms | MB after 10 edits | MB after 1,000 |
| --- | --- | ---: | ---: | ---: | ---: | ---: |";

/// The gap between two keys, in which the server checks the rest of the project.
pub(super) const KEYSTROKE: Duration = Duration::from_millis(30);

pub(super) fn table(package: &Package, tyfam: &Path, runs: u32) -> Result<()> {
    let whole = measure::costs(&mut [package.command(tyfam, "check")], runs)?[0].milliseconds;
    let file = &package.files[package.files.len() / 2];
    let saved = std::fs::read_to_string(file)?;
    let text =
        |edit: u32| format!("{saved}\nedited :: ()\nedited = case () of _unit{edit} -> ()\n");

    let start = Instant::now();
    let mut server = Server::open(package.command(tyfam, "lsp"), file, &text(0))?;
    let first = milliseconds(start);
    server.wait_for_project()?;

    let mut times = Vec::new();
    let mut memory = Vec::new();
    for edit in 1..=1000 {
        let start = Instant::now();
        server.edit(&text(edit))?;
        times.push(milliseconds(start));
        std::thread::sleep(KEYSTROKE);
        if [10, 1000].contains(&edit) {
            memory.push(server.megabytes());
        }
    }
    server.close()?;
    let name = &package.name;
    let module = file.strip_prefix(&package.folder).unwrap_or(file).display();
    println!(
        "{HEADINGS}\n| {name} | `{module}` | {whole:.0} | {first:.0} | {:.1} | {} |",
        median(times),
        memory.join(" | ")
    );
    Ok(())
}
