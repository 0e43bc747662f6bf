//! Holds down the habits that make code dense, and the spelling of GHC's modules outside `release`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// A habit is sometimes the clearest way, so each is allowed this often.
const MOST_PLACES: usize = 30;
const MOST_MODULE_NAMES: usize = 15;

fn files_under(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_under(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// Each source file of the crates, with its lines but for comments and unit tests.
fn sources() -> Vec<(PathBuf, String)> {
    let crates = Path::new(ROOT).join("crates").read_dir().unwrap();
    let files = crates.flat_map(|folder| files_under(folder.unwrap().path().join("src")));
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        let lines = text.lines().map(str::trim).take_while(|&line| line != "mod tests {");
        let code: Vec<&str> = lines.filter(|line| !line.starts_with("//")).collect();
        (path, code.join("\n"))
    };
    files.filter(|path| path.extension().is_some_and(|suffix| suffix == "rs")).map(read).collect()
}

/// Fails if too many places have `start`, followed by text that `is_habit` accepts.
fn assert_rare(start: &str, is_habit: impl Fn(&str) -> bool) {
    let mut places = Vec::new();
    for (path, code) in sources() {
        for (at, _) in code.match_indices(start) {
            if is_habit(&code[at + start.len()..]) {
                let line = code[at..].trim_start().lines().next().unwrap_or_default();
                places.push(format!("{}: {line}", path.display()));
            }
        }
    }
    assert!(places.len() <= MOST_PLACES, "{places:#?}");
}

#[test]
fn a_let_binds_one_fact() {
    assert_rare("\nlet (", |rest| {
        let Some((_, value)) = rest.split_once('=') else { return false };
        let value = value.trim_start();
        value.starts_with('(') || value.starts_with("Default::default()")
    });
}

#[test]
fn a_closure_names_the_parts_of_a_tuple() {
    assert_rare("it.", |rest| rest.starts_with(|c: char| c.is_ascii_digit()));
}

#[test]
fn a_condition_looks_like_an_if() {
    assert_rare(".filter(|_|", |_| true);
}

#[test]
fn the_modules_of_ghc_are_spelt_in_its_releases() {
    let is_of_ghc = |text: &&str| {
        let hierarchies = ["Control", "Data", "Foreign", "GHC", "Language", "Type", "Unsafe"];
        text.split_once('.').is_some_and(|(top, rest)| {
            hierarchies.contains(&top) && rest.starts_with(char::is_uppercase)
        })
    };
    let mut sources = sources();
    sources.retain(|(path, _)| !path.starts_with(Path::new(ROOT).join("crates/release")));
    let quoted = sources.iter().flat_map(|(_, code)| code.split('"'));
    let names: BTreeSet<&str> = quoted.filter(is_of_ghc).collect();
    assert!(names.len() <= MOST_MODULE_NAMES, "{names:#?}");
}
