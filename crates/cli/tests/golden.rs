//! Runs `tyfam` on everything under `test-data`, and compares with the snapshot beside it.
//!
//! A file is checked, decided or linted according to its suffix, unless it has lines such as
//! `-- run: reduce "F Int" --trace`, which are run in its place, each with the file after the
//! command. A folder with a `.cabal` or a `cabal.project` file is checked as a whole. The core of
//! each accepted module is also printed, checked by `lint`, and must print the same once read.
//! Each fix that a message offers is applied, and must make that message go away.
//!
//! `UPDATE_EXPECT=1` rewrites the snapshots, and `ONLY=text` picks the paths that contain `text`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

#[path = "golden/fixes.rs"]
mod fixes;

fn suffix(path: &Path) -> &str {
    path.extension().and_then(|it| it.to_str()).unwrap_or("")
}

fn cases(folder: &Path, found: &mut Vec<PathBuf>) {
    let paths: Vec<PathBuf> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    if paths.iter().any(|path| matches!(suffix(path), "cabal" | "project")) {
        return found.push(folder.to_owned());
    }
    for path in paths {
        if path.is_dir() {
            cases(&path, found);
        } else if matches!(suffix(&path), "hs" | "lhs" | "ent" | "fc") {
            found.push(path);
        }
    }
}

/// Splits at spaces, but not within double quotes.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').enumerate();
    pieces
        .flat_map(|(at, it)| if at % 2 == 1 { vec![it] } else { it.split_whitespace().collect() })
        .collect()
}

fn tyfam(case: &Path, arguments: &[&str], input: &[u8]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tyfam"));
    // The snapshots are those of a machine without GHC.
    command
        .env("PATH", "")
        .env("TYFAM_RECHECK", "1")
        .args(arguments)
        .current_dir(case.parent().unwrap());
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

fn assert_core_reads_back(case: &Path, check: &[&str]) {
    let core = tyfam(case, &[&["core"], &check[1..]].concat(), &[]);
    assert!(core.status.success(), "core: {}", String::from_utf8_lossy(&core.stderr));
    let lint = tyfam(case, &["lint", "-"], &core.stdout);
    assert!(lint.status.success(), "lint: {}", String::from_utf8_lossy(&lint.stderr));
    let text = String::from_utf8(core.stdout).unwrap();
    let read = tyfam_core::read(&text).unwrap();
    let again = tyfam_core::print(&read.store, &read.program, &[tyfam_core::Certificate::UNIT]);
    assert!(
        again == text,
        "it prints as {:?}",
        again.lines().zip(text.lines()).find(|&(new, old)| new != old)
    );
}

fn run(case: &Path) {
    let name = case.file_name().unwrap().to_str().unwrap();
    let text = String::from_utf8_lossy(&std::fs::read(case).unwrap_or_default()).into_owned();
    let mut commands: Vec<&str> =
        text.lines().filter_map(|line| line.strip_prefix("-- run: ")).collect();
    if commands.is_empty() {
        commands.push(match suffix(case) {
            "ent" => "entail",
            "fc" => "lint",
            _ => "check",
        });
    }
    let mut transcript = Vec::new();
    for command in commands {
        let mut arguments = words(command);
        arguments.insert(1, name);
        let Output { status, stdout, stderr } = tyfam(case, &arguments, &[]);
        let (first, rest) = command.split_at(arguments[0].len());
        let said = String::from_utf8([stderr, stdout].concat()).unwrap();
        assert_ne!(status.code(), Some(4), "{said}");
        transcript.push(format!(
            "$ tyfam {first} {name}{rest}\n{said}[exit {}]\n",
            status.code().unwrap()
        ));
        if first == "check" && status.code() == Some(1) && case.is_file() && said.contains("error[")
        {
            fixes::assert_each_works(case, &arguments);
        }
        if first == "check" && status.success() && case.is_file() {
            assert_core_reads_back(case, &arguments);
        }
    }
    expect_test::expect_file![case.with_extension("out")].assert_eq(&transcript.join("\n"));
}

#[test]
fn snapshots_match() {
    let root =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-data").canonicalize().unwrap();
    let mut all = Vec::new();
    cases(&root, &mut all);
    all.retain(|case| {
        std::env::var("ONLY").ok().is_none_or(|it| case.to_string_lossy().contains(&it))
    });
    assert!(!all.is_empty());
    all.sort();
    all.retain(|case| {
        std::panic::catch_unwind(|| run(case)).inspect_err(|_| println!("in {case:?}\n")).is_err()
    });
    assert!(all.is_empty(), "these failed: {all:#?}");
}
