//! Edits to a project with splices, in the language server and beside GHCi's `:reload`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::client::{Server, milliseconds};
use super::measure::median;
use super::packages::Package;
use crate::ghc::Ghc;

const HEADINGS: &str = "| edit | answer ms | project ms | GHCi ms | answer ratio | project ratio |\n| --- | ---: | ---: | ---: | ---: | ---: |";

const EDITED: &str = "src/Cart.hs";
const CART: &str = include_str!("shop/src/Cart.hs");
const FILES: [(&str, &str); 5] = [
    ("shop.cabal", include_str!("shop/shop.cabal")),
    (EDITED, CART),
    ("src/Model.hs", include_str!("shop/src/Model.hs")),
    ("src/Page.hs", include_str!("shop/src/Page.hs")),
    ("templates/cart.hamlet", include_str!("shop/templates/cart.hamlet")),
];

/// What an edit is to, the text that it replaces, and its new text, in which `#` is a number that is new.
const EDITS: [(&str, &str, &str); 2] = [
    ("A function's body", "= sum", "= # + sum"),
    ("A record under splices", "_owner ::", "_owner# ::"),
];

/// Needs lens, aeson, persistent and shakespeare to be installed.
pub(super) fn table(tyfam: &Path, ghc: &Ghc, parent: &Path, runs: u32) -> Result<()> {
    let folder = parent.join("shop");
    for (name, text) in FILES {
        let path = folder.join(name);
        fs::create_dir_all(path.with_file_name(""))?;
        fs::write(path, text)?;
    }
    let package = Package::read(&folder, ghc)?;
    let file = package.folder.join(EDITED);
    let cache = tempfile::tempdir()?;
    let mut command = package.command(tyfam, "lsp");
    command.arg("--run-code").env("XDG_CACHE_HOME", cache.path());
    let mut server = Server::open(command, &file, CART)?;
    server.wait_for_project()?;

    // GHCi has a copy of its own, so that the server sees no change on disk.
    let copy = cache.path().join("Cart.hs");
    let others = package.files.iter().filter(|&other| *other != file);
    let mut command = ghc.command();
    command.args(["--interactive", "-ignore-dot-ghci", "-v0"]).args(&package.arguments).arg("-w");
    command.args(others).arg(&copy).current_dir(&package.folder);
    fs::write(&copy, CART)?;
    let mut ghci = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut input = ghci.stdin.take().context("no standard input")?;
    let mut output = BufReader::new(ghci.stdout.take().context("no standard output")?).lines();
    let mut reload = || {
        input.write_all(b":reload\n:type Page.line\nputStrLn \"end\"\n")?;
        let said =
            Vec::from_iter(output.by_ref().map_while(Result::ok).take_while(|line| line != "end"));
        ensure!(
            said.iter().any(|line| line.starts_with("Page.line")),
            "GHCi cannot load the project"
        );
        Ok(())
    };
    reload()?;

    println!("{HEADINGS}");
    for (subject, old, new) in EDITS {
        let mut answers = Vec::new();
        let mut projects = Vec::new();
        let mut theirs = Vec::new();
        for number in 0..runs {
            let text = CART.replace(old, &new.replace('#', &number.to_string()));
            let start = Instant::now();
            server.edit(&text)?;
            answers.push(milliseconds(start));
            server.wait_for_project()?;
            projects.push(milliseconds(start));
            fs::write(&copy, text)?;
            let start = Instant::now();
            reload()?;
            theirs.push(milliseconds(start));
        }
        let [answer, project, theirs] = [answers, projects, theirs].map(median);
        let ratios = format!("{:.1} | {:.1}", theirs / answer, theirs / project);
        println!("| {subject} | {answer:.1} | {project:.1} | {theirs:.0} | {ratios} |");
    }
    drop(input);
    ghci.wait()?;
    server.close()
}
