//! Runs the example and the cure of each code in `docs/errors.md`, and snapshots the messages.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// These examples are not text, are too large to print, or need installed packages.
const WITHOUT_EXAMPLE: &[&str] = &[
    "encoding",
    "file-size-limit",
    "ghc",
    "long-number",
    "long-tuple",
    "nesting-limit",
    "token-limit",
    "no-prelude",
    "splice",
    "unsupported-entity",
];

/// No message has these, but `explain` knows them, as a release gave them.
const RETIRED: [&str; 1] = ["built-in-class"];

fn page() -> String {
    fs::read_to_string(Path::new(ROOT).join("docs/errors.md")).unwrap()
}

fn sections(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n### ").skip(1).map(|section| section.split_once('\n').unwrap())
}

/// Writes the code blocks of `markdown` to `folder`, and returns how many there were.
fn write_files(markdown: &str, folder: &Path) -> usize {
    let blocks = markdown.split("```").skip(1).step_by(2);
    let written = blocks.map(|block| {
        let code = block.split_once('\n').unwrap().1;
        let (name, text) = match code.strip_prefix("-- ").and_then(|it| it.split_once('\n')) {
            Some((name, text)) => (name, text.to_owned()),
            None if code.starts_with("module ") => ("Example.hs", code.to_owned()),
            None => {
                let (pragmas, rest) = code.split_at(code.find("#-}\n").map_or(0, |at| at + 4));
                ("Example.hs", format!("{pragmas}module Example where\n{rest}"))
            }
        };
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), text).unwrap();
    });
    written.count()
}

fn check(folder: &Path, series: &str) -> String {
    let is_core = folder.join("Example.fc").exists();
    let mut command = Command::new(env!("CARGO_BIN_EXE_tyfam"));
    command.env("PATH", "").args(if is_core {
        &["lint", "--no-assumptions", "Example.fc"][..]
    } else {
        // An inaccessible branch is also an overlapping one.
        &["check", "-Wno-overlapping-patterns", "."]
    });
    if !is_core {
        command.args(["--ghc-version", series]);
    }
    // The default fuel lasts long in an unoptimised build.
    let output = command.args(["--fuel", "1000"]).current_dir(folder).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    let lines = said.split_inclusive('\n').filter(|line| !line.starts_with("checked "));
    format!("{}[exit {}]\n", lines.collect::<String>(), output.status.code().unwrap())
}

#[test]
fn each_example_gives_only_its_code_and_each_cure_gives_none() {
    let mut transcript = Vec::new();
    let mut wrong = Vec::new();
    for (code, text) in sections(&page()) {
        let (example, cure) = text.split_once("\nCure: ").expect(code);
        let folder = tempfile::tempdir().unwrap();
        let has_example = write_files(example, folder.path()) > 0;
        assert_eq!(
            has_example,
            !WITHOUT_EXAMPLE.contains(&code) && !RETIRED.contains(&code),
            "{code}"
        );
        if has_example {
            let series = if example.contains("In GHC 9.10") { "9.10" } else { "9.6" };
            let before = check(folder.path(), series);
            write_files(cure, folder.path());
            let after = check(folder.path(), series);
            let titles = before.lines().filter(|line| line.starts_with(char::is_alphabetic));
            let codes: BTreeSet<_> = titles.map(|title| title.split(['[', ']']).nth(1)).collect();
            if codes != BTreeSet::from([Some(code)]) || after != "[exit 0]\n" {
                wrong.push(format!("=== {code}\n{before}--- its cure\n{after}"));
            }
            transcript.push(format!("=== {code}\n{before}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    let snapshot = Path::new(ROOT).join("test-data/errors.out");
    expect_test::expect_file![snapshot].assert_eq(&transcript.join("\n"));
}

#[test]
fn the_page_has_exactly_the_codes_that_the_crates_declare() {
    let crates = Path::new(ROOT).join("crates").read_dir().unwrap();
    let sources = crates.flat_map(|it| fs::read_to_string(it.unwrap().path().join("src/codes.rs")));
    let sources: String = sources.collect();
    let page = page();
    let declared = sources.split("Code(\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let [declared, explained]: [BTreeSet<_>; 2] =
        [declared.chain(RETIRED).collect(), sections(&page).map(|(code, _)| code).collect()];
    assert_eq!(Vec::from_iter(declared.symmetric_difference(&explained)), [] as [&&str; 0]);
}
