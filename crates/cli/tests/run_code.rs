//! Modules that run code. Shell scripts stand in for GHC and the preprocessors.

#![cfg(unix)]

mod support;

use std::io::{BufRead, BufReader};
use std::process::Command;

use support::Folder;

const SPLICED: &str = include_str!("fixtures/Spliced.hs");
const INTERFACE: &[u8] = include_bytes!("fixtures/Spliced.hi");
const TOP: &str =
    "{-# LANGUAGE NoImplicitPrelude #-}\nmodule Top where\nimport Spliced\nx :: Made\nx = Made\n";
const PLAN: &str = r#"{"compiler-id": "ghc-9.6.6", "install-plan": [
    {"id": "p-1-inplace", "style": "local", "pkg-name": "p", "dist-dir": "/moved/dist-newstyle/p"}]}"#;
/// Has no runner, and copies the interface to where GHC is told to write.
const COMPILE: &str = r#"[ $1 = --make ] || exit 1
    while [ "$1" != -outputdir ]; do shift; done; mkdir -p "$2"; cp ../Spliced.hi "$2""#;

/// A package of these modules. `compile` is what its GHC does.
fn package(modules: &str, compile: &str) -> Folder {
    let description = format!(
        "cabal-version: 3.0\nname: p\nversion: 1\nlibrary\n  exposed-modules: {modules}\n  default-extensions: NoImplicitPrelude\n"
    );
    let folder = Folder::with(&[
        ("p.cabal", &description),
        ("Spliced.hs", SPLICED),
        ("Top.hs", TOP),
        ("../db/package.cache", ""),
    ]);
    folder.write("../Spliced.hi", INTERFACE);
    let info = format!(
        r#"printf '[("Project version","9.6.6")\n,("Global Package DB","{}")]'"#,
        folder.path("../db").display()
    );
    folder.install("ghc", &format!("if [ $1 = --info ]; then {info}; else {compile}; fi"));
    folder
}

#[test]
fn nothing_of_a_project_is_started_without_run_code() {
    let folder = package("Top Spliced Size Lexer Parser Filtered Plugged", COMPILE);
    for program in ["hsc2hs", "alex", "happy", "filter", "own-ghc"] {
        folder.install(program, "");
    }
    for file in ["Size.hsc", "Lexer.x", "Parser.y"] {
        folder.write(file, "");
    }
    folder.write("Filtered.hs", "{-# OPTIONS_GHC -F -pgmF filter #-}\n");
    folder.write("Plugged.hs", "{-# OPTIONS_GHC -fplugin Plugin #-}\nmodule Plugged where\n");
    for compiler in ["own-ghc", "../bin/own-ghc"] {
        folder.write("cabal.project", format!("packages: .\nwith-compiler: {compiler}\n"));
        folder.expect("check", 3, &["0 of 7 modules: 6 unsupported", "cabal build", "--run-code"]);
    }
    assert_eq!(folder.started(), "ghc --info\n");
    folder.run("check --run-code");
    assert_eq!(folder.started(), "own-ghc --info\n");
}

#[test]
fn the_last_build_s_interface_accepts_only_while_it_is_up_to_date() {
    let folder = package("Top Spliced", "exit 1");
    folder.write("dist-newstyle/cache/plan.json", PLAN);
    folder.write("dist-newstyle/p/build/Spliced.hi", INTERFACE);
    folder.expect("check", 0, &["checked 2 modules, 1 of them by GHC: no errors"]);
    folder.write("Spliced.hs", format!("{SPLICED}-- edited\n"));
    folder.expect("check", 3, &["outdated"]);
    // What the outdated interface says of `Made` may be false by now.
    folder.write("Top.hs", TOP.replace("x = Made", "x = ()"));
    folder.expect("check", 3, &["0 of 2 modules"]);
    folder.write("Top.hs", format!("{TOP}y :: ()\ny = 'y'\n"));
    folder.expect("check", 1, &["type-mismatch"]);
    assert_eq!(folder.started(), "ghc --info\n");
}

#[test]
fn ghc_compiles_once_and_writes_nothing_beside_the_source() {
    let folder = package("Top Spliced", COMPILE);
    for started in ["ghc --info\nghc --interactive\nghc --make\n", "ghc --interactive\n"] {
        folder.expect("check --run-code", 0, &["1 of them by GHC"]);
        assert_eq!(folder.started(), started);
    }
    assert_eq!(folder.path("").read_dir().unwrap().count(), 3);
    folder.write("Spliced.hs", format!("{SPLICED}-- edited\n"));
    folder.expect("check --run-code", 3, &["GHC could not check it"]);
    assert_eq!(folder.started(), "ghc --interactive\nghc --make\n");
}

#[test]
fn a_damaged_interface_in_the_cache_is_made_again() {
    let folder = package("Top Spliced", &format!(r#"{COMPILE}; echo "$2" >../written"#));
    folder.expect("check --run-code", 0, &[]);
    let written = std::fs::read_to_string(folder.path("../written")).unwrap();
    let place = INTERFACE.windows(4).position(|bytes| bytes == b"Made").unwrap();
    let flipped = [&INTERFACE[..place], b"Mafe", &INTERFACE[place + 4..]].concat();
    for damaged in [&flipped[..], &INTERFACE[..INTERFACE.len() / 2]] {
        std::fs::write(format!("{}/Spliced.hi", written.trim()), damaged).unwrap();
        folder.started();
        folder.expect("check --run-code", 0, &["no errors"]);
        assert!(folder.started().contains("--make"));
    }
}

#[test]
fn ghc_s_errors_are_relayed_and_its_silence_is_no_verdict() {
    let error = r#"{"span":{"file":"Spliced.hs","startLine":4,"startCol":3,"endLine":4,"endCol":6},"doc":"it is wrong","messageClass":"MCDiagnostic SevError"}"#;
    let folder = package("Top Spliced", &format!("echo '{error}'; exit 1"));
    folder.expect(
        "check --run-code --format short",
        1,
        &["Spliced.hs:4:3: error[ghc]: it is wrong"],
    );
    package("Top Spliced", "echo out of memory; exit 1").expect(
        "check --run-code",
        3,
        &["out of memory"],
    );
    package("Top Spliced", "true").expect("check --run-code", 3, &[]);
}

#[test]
fn a_preprocessor_s_output_is_checked_with_the_original_s_lines() {
    let folder = package("Lexer Filtered", "exit 1");
    folder.install(
        "alex",
        r#"printf 'module Lexer where\n{-# LINE 7 "Lexer.x" #-}\nx = absent\n' >"$3""#,
    );
    folder.install("filter", r#"sed "s/WORD/$4/" "$2" >"$3""#);
    folder.write("Lexer.x", "anything");
    folder.write(
        "Filtered.hs",
        "{-# OPTIONS_GHC -F -pgmF filter -optF missing #-}\nmodule Filtered where\ny = WORD\n",
    );
    folder.expect(
        "check --run-code --format short",
        1,
        &["Lexer.x:7:5: error[not-in-scope]", "Filtered.hs:3:5", "`missing`"],
    );
    assert!(folder.started().contains("alex"));
    folder.expect("check --run-code", 1, &["absent"]);
    assert!(!folder.started().contains("alex"));
    folder.install("alex", "echo Lexer.x:1:2: bad rule; exit 1");
    folder.expect("check --run-code", 1, &["`alex` fails", "bad rule"]);
}

#[test]
fn an_interrupt_leaves_no_program_running() {
    let folder = package("Spliced", "(echo started; exec sleep 600) >../pipe & wait");
    assert!(Command::new("mkfifo").arg(folder.path("../pipe")).status().unwrap().success());
    let mut tyfam = folder.command("check --run-code").spawn().unwrap();
    let mut lines = BufReader::new(std::fs::File::open(folder.path("../pipe")).unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "started");
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -TERM {}", tyfam.id())])
            .status()
            .unwrap()
            .success()
    );
    // The pipe ends when the program that GHC started does.
    assert!(lines.next().is_none() && !tyfam.wait().unwrap().success());
}
