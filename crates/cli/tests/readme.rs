//! The manual's transcripts are what `tyfam` prints.

use std::path::Path;
use std::process::Command;

/// Runs a line such as `$ tyfam reduce F.hs "F Int"`, and returns all that it prints.
fn output(root: &Path, line: &str) -> String {
    let pieces = line.strip_prefix("$ tyfam ").unwrap().split('"').enumerate();
    let words = pieces
        .flat_map(|(at, it)| if at % 2 == 1 { vec![it] } else { it.split_whitespace().collect() });
    let run =
        Command::new(env!("CARGO_BIN_EXE_tyfam")).args(words).current_dir(root).output().unwrap();
    String::from_utf8([run.stderr, run.stdout].concat()).unwrap()
}

#[test]
fn transcripts_are_true() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for (page, transcripts) in [("README.md", 2), ("docs/algorithm.md", 1), ("docs/core.md", 3)] {
        let text = std::fs::read_to_string(root.join(page)).unwrap();
        let mut pieces: Vec<String> = text.split("```console\n").map(str::to_owned).collect();
        assert_eq!(pieces.len() - 1, transcripts, "{page}");
        for piece in &mut pieces[1..] {
            let command = piece.lines().next().unwrap();
            let rest = &piece[piece.find("```").unwrap()..];
            *piece = format!("{command}\n{}{rest}", output(&root, command));
        }
        expect_test::expect_file![root.join(page)].assert_eq(&pieces.join("```console\n"));
    }
}
