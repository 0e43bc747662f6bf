//! Kept results: whatever is in the cache, it changes only the time that a check takes.

mod support;

use std::fs;
use std::path::PathBuf;
use std::process::Stdio;

use support::Folder;

fn project() -> Folder {
    Folder::with(&[
        ("p.cabal", "name: p\nlibrary\n  exposed-modules: A B\n  build-depends: base\n"),
        ("A.hs", "module A where\na = True\n"),
        ("B.hs", "module B where\nimport A\nb = not a\n"),
    ])
}

fn cache(folder: &Folder) -> PathBuf {
    folder.path("../home/.cache/tyfam")
}

const FRESH: &str = "checked 2 modules: no errors\n";
const KEPT: &str = "checked 2 modules: no errors; 2 unchanged\n";

#[track_caller]
fn assert_says(folder: &Folder, arguments: &str, expected: &str) {
    assert_eq!(folder.run(arguments), (0, expected.to_owned()));
}

#[test]
fn a_second_check_uses_the_first_unless_it_is_told_not_to() {
    let folder = project();
    assert_says(&folder, "check --recheck", FRESH);
    assert_says(&folder, "check", FRESH);
    assert_says(&folder, "check", KEPT);
    assert_says(&folder, "check --recheck", FRESH);
    let output = folder.command("check").env("TYFAM_RECHECK", "1").output().unwrap();
    assert_eq!(output.stderr, FRESH.as_bytes());
    assert_says(&folder, "check --fuel 5000", FRESH);
    assert_says(&folder, "types B.hs", "b :: Bool\n");

    folder.expect("cache", 0, &["of at most 1024.0 MiB", "results"]);
    folder.expect("cache clear", 0, &["removed"]);
    assert_says(&folder, "check", FRESH);
}

#[test]
fn a_file_that_keeps_its_size_and_time_gets_no_kept_verdict() {
    let folder = project();
    assert_says(&folder, "check", FRESH);
    let written = folder.path("A.hs").metadata().unwrap().modified().unwrap();
    folder.write("A.hs", "module A where\na = \"no\"\n");
    fs::File::options()
        .write(true)
        .open(folder.path("A.hs"))
        .unwrap()
        .set_modified(written)
        .unwrap();
    folder.expect("check", 1, &["type-mismatch"]);
}

#[test]
fn a_damaged_entry_is_replaced() {
    let folder = project();
    assert_says(&folder, "check", FRESH);
    let entry = cache(&folder).read_dir().unwrap().next().unwrap().unwrap().path();
    let intact = fs::read(&entry).unwrap();
    for at in [0, 40, intact.len() / 2, intact.len() - 1] {
        let mut flipped = intact.clone();
        flipped[at] ^= 4;
        for damaged in [&flipped, &intact[..at]] {
            fs::write(&entry, damaged).unwrap();
            assert_says(&folder, "check", FRESH);
            assert_says(&folder, "check", KEPT);
        }
    }
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let folder = project();
    folder.write("../home/.cache/tyfam", "a file, where the folder should be");
    assert_says(&folder, "check", FRESH);
    assert_says(&folder, "check", FRESH);
}

#[test]
fn runs_at_the_same_moment_leave_a_whole_entry() {
    let folder = project();
    let runs = [(); 6].map(|()| folder.command("check").stderr(Stdio::null()).spawn().unwrap());
    for mut run in runs {
        assert!(run.wait().unwrap().success());
    }
    assert_says(&folder, "check", KEPT);
}

#[cfg(unix)]
#[test]
fn another_build_trusts_none_of_the_results() {
    let folder = project();
    assert_says(&folder, "check", FRESH);
    let copy = folder.path("../other-tyfam");
    let mut install = std::process::Command::new("install");
    assert!(install.arg(env!("CARGO_BIN_EXE_tyfam")).arg(&copy).status().unwrap().success());
    let mut other = std::process::Command::new(copy);
    other.arg("check").current_dir(folder.path("")).env_clear().env("HOME", folder.path("../home"));
    assert_eq!(other.env("PATH", "").output().unwrap().stderr, FRESH.as_bytes());
}
