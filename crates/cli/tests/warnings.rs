//! Runs the example and the cure of each warning in `docs/warnings.md`, and the flags about them.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use tyfam_release::Warning;
use tyfam_warnings::IMPLEMENTED;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn page() -> String {
    fs::read_to_string(Path::new(ROOT).join("docs/warnings.md")).unwrap()
}

fn sections(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n### ").skip(1).map(|section| section.split_once('\n').unwrap())
}

fn write_files(markdown: &str, folder: &Path) {
    for block in markdown.split("```").skip(1).step_by(2) {
        let code = block.split_once('\n').unwrap().1;
        let (name, text) = match code.strip_prefix("-- ").and_then(|rest| rest.split_once('\n')) {
            Some((name, text)) => (name, text.to_owned()),
            None if code.starts_with("module ") => ("Example.hs", code.to_owned()),
            None => {
                let has_pragma =
                    code.starts_with("{-# LANGUAGE") || code.starts_with("{-# OPTIONS");
                let end = if has_pragma { code.find('\n').unwrap() + 1 } else { 0 };
                ("Example.hs", format!("{}module Example where\n{}", &code[..end], &code[end..]))
            }
        };
        // The page itself must not hold a character that reorders it.
        fs::write(folder.join(name), text.replace("<U+202E>", "\u{202e}")).unwrap();
    }
}

/// All that a command line prints, and its exit status.
fn run(folder: &Path, arguments: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tyfam"));
    command.env("PATH", "").env("XDG_CACHE_HOME", folder.join(".cache"));
    let output = command.args(arguments.split(' ')).current_dir(folder).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    format!("{said}[exit {}]\n", output.status.code().unwrap())
}

fn project(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

#[test]
fn each_example_gives_its_warning_and_each_cure_gives_none() {
    let mut transcript = Vec::new();
    for (code, text) in sections(&page()) {
        let (example, cure) = text.split_once("\nCure: ").expect(code);
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        write_files(example, folder);
        let release = if text.starts_with("\nFrom GHC 9.10 on, a") { "9.10" } else { "9.6" };
        let check = format!("check --ghc-version {release} --strict -w");
        let before = run(folder, &format!("{check} -W{code} ."));
        assert!(before.contains(&format!("warning[{code}]")), "{code}: {before}");
        assert!(before.ends_with("[exit 0]\n"), "{code}: {before}");
        assert_eq!(run(folder, &format!("{check} --format short .")), "[exit 0]\n", "{code}");
        write_files(cure, folder);
        assert_eq!(run(folder, &format!("{check} --format short -W{code} .")), "[exit 0]\n");
        assert!(run(folder, &format!("explain {code}")).contains("Cure: "), "{code}");
        transcript.push(format!("=== {code}\n{before}"));
    }
    let snapshot = Path::new(ROOT).join("test-data/warnings.out");
    expect_test::expect_file![snapshot].assert_eq(&transcript.join("\n"));
}

#[test]
fn the_page_says_of_each_flag_whether_it_is_implemented() {
    let page = page();
    let part = |heading: &str| page.split(heading).nth(1).unwrap().split("\n## ").next().unwrap();
    let flags = |text: &str| BTreeSet::from_iter(text.split('`').filter_map(Warning::named));
    let mut described = flags(part("These flags control"));
    described.extend(sections(&page).map(|(code, _)| Warning::named(code).unwrap()));
    assert_eq!(described, BTreeSet::from_iter(IMPLEMENTED.iter()));
    let others = Warning::ALL.iter().copied().filter(|&warning| !IMPLEMENTED.has(warning));
    assert_eq!(flags(part("## Not implemented")), BTreeSet::from_iter(others));
}

const CABAL: &str = "cabal-version: 2.4\nname: demo\nversion: 1\nlibrary\n  exposed-modules: A B\n  \
    build-depends: base\n  default-language: Haskell2010\n  ghc-options: -Werror=unused-matches\n";

#[test]
fn the_command_line_overrides_the_package_and_a_pragma_overrides_both() {
    let folder = project(&[
        ("demo.cabal", CABAL),
        ("A.hs", "module A where\nf x = ()\n"),
        ("B.hs", "{-# OPTIONS_GHC -Wunused-matches #-}\nmodule B where\nimport A\ng y = f ()\n"),
    ]);
    let runs = ["", " -Wwarn", " -w -Wwarn", ""];
    let said = runs.map(|flags| run(folder.path(), &format!("check --format short{flags} .")));
    expect_test::expect![[r#"
        A.hs:2:3: error[unused-matches]: `x` is bound but not used
        B.hs:4:3: error[unused-matches]: `y` is bound but not used
        [exit 1]
        A.hs:2:3: warning[unused-matches]: `x` is bound but not used
        B.hs:4:3: warning[unused-matches]: `y` is bound but not used
        [exit 0]
        B.hs:4:3: warning[unused-matches]: `y` is bound but not used
        [exit 0]
        A.hs:2:3: error[unused-matches]: `x` is bound but not used
        B.hs:4:3: error[unused-matches]: `y` is bound but not used
        [exit 1]
    "#]]
    .assert_eq(&said.concat());
}

#[test]
fn a_boot_file_is_warned_of_its_header_and_not_of_what_it_leaves_out() {
    let folder = project(&[
        ("A.hs", "module A (T) where\nimport B ()\ndata T\ninstance Eq T where _ == _ = True\n"),
        ("A.hs-boot", "module A where\nimport Data.Char\ndata T\ninstance Eq T\n"),
        ("B.hs", "module B (T) where\nimport {-# SOURCE #-} A\n"),
    ]);
    expect_test::expect![[r#"
        A.hs-boot:1:1: warning[missing-export-lists]: `A` has no export list
        A.hs-boot:2:1: warning[unused-imports]: the import of `Data.Char` is not needed
        [exit 0]
    "#]]
    .assert_eq(&run(folder.path(), "check --format short -Wall -Wmissing-export-lists ."));
}

#[test]
fn warnings_never_crowd_out_an_error() {
    let folder = project(&[
        ("A.hs", "module A where\nf x y z = ()\n"),
        ("B.hs", "module B where\nimport A\ng = not 'x'\n"),
    ]);
    let said =
        run(folder.path(), "check --format short -Werror=unused-matches --max-diagnostics 2 .");
    expect_test::expect![[r#"
        A.hs:2:3: error[unused-matches]: `x` is bound but not used
        B.hs:3:9: error[type-mismatch]: expected `Bool`, but found `Char`
        tyfam: note: 2 more diagnostics not shown
        [exit 1]
    "#]]
    .assert_eq(&said);
}

#[test]
fn the_summary_names_an_error_that_was_not_checked() {
    let folder = project(&[("A.hs", "module A where\n")]);
    let said = run(folder.path(), "check -Werror=invalid-haddock .");
    assert!(said.contains("no errors; did not check -Werror=invalid-haddock"), "{said}");
    assert!(run(folder.path(), "explain invalid-haddock").contains("never gives it"));
    assert!(run(folder.path(), "check -Wmade-up .").ends_with("[exit 2]\n"));
}

#[test]
fn a_kept_deferred_error_still_answers_to_its_own_flag() {
    let text = "{-# OPTIONS_GHC -fdefer-type-errors #-}\nmodule A where\nf = missing\n";
    let folder = project(&[("A.hs", text)]);
    for _ in 0..2 {
        let said = run(folder.path(), "check -Werror=deferred-out-of-scope-variables .");
        assert!(said.ends_with("[exit 1]\n"), "{said}");
    }
}

#[test]
fn only_check_heeds_werror() {
    let folder =
        project(&[("A.hs", "{-# OPTIONS_GHC -Wall -Werror #-}\nmodule A where\nf x = ()\n")]);
    let said = run(folder.path(), "types A.hs");
    assert!(said.starts_with("f :: ") && said.ends_with(" -> ()\n[exit 0]\n"), "{said}");
}

#[test]
fn fix_keeps_line_ends_and_comments_and_skips_what_would_not_check() {
    let before = "\u{feff}module A where\nimport Data.Char (chr, ord) -- why\nimport Data.Maybe\n\
        import Data.List.NonEmpty (fromList)\nfirst x y = ord x\nhidden = fromList \"a\"\n";
    let with_cpp =
        "{-# LANGUAGE CPP #-}\nmodule B where\nimport Data.Char\n#if 0\nb = ord\n#endif\n";
    let folder = project(&[("A.hs", &before.replace('\n', "\r\n")), ("B.hs", with_cpp)]);
    let said = run(folder.path(), "check --format short --fix -Wall .");
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let after = "\u{feff}module A where\nimport Data.Char (ord) -- why\n\
        import Data.List.NonEmpty (fromList)\nfirst :: Char -> a -> Int\nfirst x _y = ord x\nhidden = fromList \"a\"\n";
    assert_eq!(read("A.hs"), after.replace('\n', "\r\n"));
    assert_eq!(read("B.hs"), with_cpp);
    expect_test::expect![[r#"
        fixed 4 of the warnings in A.hs
        A.hs:6:1: warning[missing-signatures]: `hidden` has no signature
        B.hs:3:1: warning[unused-imports]: the import of `Data.Char` is not needed
        [exit 0]
    "#]]
    .assert_eq(&said);
}

#[test]
fn fix_changes_nothing_beside_an_error() {
    let text = "module A where\nimport Data.Char\n";
    let folder = project(&[("A.hs", text), ("B.hs", "module B where\nb = not 'b'\n")]);
    assert!(run(folder.path(), "check --fix -Wall .").ends_with("[exit 1]\n"));
    assert_eq!(fs::read_to_string(folder.path().join("A.hs")).unwrap(), text);
}

#[test]
fn a_category_has_a_flag_of_its_own() {
    let folder = project(&[("A.hs", "module A where\na = head \"a\"\n")]);
    let check =
        |flags| run(folder.path(), &format!("check --format short --ghc-version 9.10 {flags} ."));
    assert!(
        check("-Wno-deprecations")
            .starts_with("A.hs:2:5: warning[x-partial]: `head` has a warning")
    );
    assert!(check("-Werror=x-partial").ends_with("[exit 1]\n"));
    assert_eq!(check("-Werror -Wno-x-partial"), "[exit 0]\n");
}

#[test]
fn a_wide_match_names_its_one_missing_case() {
    let names = Vec::from_iter((0..2000).map(|number| format!("C{number}")));
    let clauses = String::from_iter(names[1..].iter().map(|name| format!("f {name} = ()\n")));
    let numbers = String::from_iter((0..2000).map(|number| format!("g {number} = ()\n")));
    let text = format!(
        "module A where\ndata T = {}\n{clauses}g :: Int -> ()\n{numbers}g _ = ()\n",
        names.join(" | ")
    );
    let folder = project(&[("A.hs", &text)]);
    let said = run(folder.path(), "check --format short -Wincomplete-patterns .");
    assert_eq!(said, "A.hs:3:1: warning[incomplete-patterns]: `f` does not cover `C0`\n[exit 0]\n");
}
