//! Which release of GHC a run follows, and what it says of one that it does not know.

#![cfg(unix)]

mod support;

use support::Folder;

const MANIFEST: &str = "cabal-version: 2.4\nname: p\nversion: 1\nlibrary\n  exposed-modules: A B\n";

/// Each release has another syntax error, and neither needs a library.
const BY_RELEASE: &str = "{-# LANGUAGE CPP, NoImplicitPrelude #-}\nmodule A where\n\
    #if __GLASGOW_HASKELL__ == 906\nold = )\n#elif __GLASGOW_HASKELL__ == 910\nnew = ]\n#endif\n";
const OLD: &str = "A.hs:4:";
const NEW: &str = "A.hs:6:";

fn package(fields: &str) -> Folder {
    let other = "{-# LANGUAGE NoImplicitPrelude #-}\nmodule B where\n";
    let manifest = format!("{MANIFEST}{fields}");
    Folder::with(&[("p/p.cabal", &manifest), ("p/A.hs", BY_RELEASE), ("p/B.hs", other)])
}

/// A GHC with no packages.
fn install(folder: &Folder, name: &str, version: &str) {
    folder.write("database/package.cache", "");
    let database = folder.path("database");
    let info = format!(r#"[("Project version","{version}")\n,("Global Package DB","%s")]"#);
    folder.install(name, &format!("printf '{info}' '{}'", database.display()));
}

fn record_build(folder: &Folder, version: &str) {
    let plan = format!(r#"{{"compiler-id": "ghc-{version}", "install-plan": []}}"#);
    folder.write("p/dist-newstyle/cache/plan.json", plan);
}

#[track_caller]
fn expect_one_message(folder: &Folder, arguments: &str, status: i32, pieces: &[&str]) {
    let (found, said) = folder.run(&format!("{arguments} --format short"));
    assert_eq!((found, said.lines().count()), (status, 1), "{said}");
    assert!(pieces.iter().all(|piece| said.contains(piece)), "{said}");
}

#[test]
fn a_project_follows_its_ghc_whatever_is_assumed() {
    let folder = package("");
    install(&folder, "ghc", "9.10.1");
    install(&folder, "older", "9.6.7");
    folder.expect("check p", 1, &[NEW]);
    folder.expect("check p --ghc-version 9.6", 1, &[NEW]);
    folder.expect("check p --with-ghc older", 1, &[OLD]);
}

#[test]
fn without_a_ghc_the_release_is_the_one_named_or_that_of_the_last_build() {
    let folder = package("");
    folder.expect("check p", 1, &[OLD]);
    folder.expect("check p --ghc-version 9.10", 1, &[NEW]);
    record_build(&folder, "9.10.2");
    folder.expect("check p", 1, &[NEW]);
    folder.expect("check p --ghc-version 9.6", 1, &[OLD]);
    folder.expect("check p --ghc-version 9.8", 2, &["9.6 and 9.10"]);
}

#[test]
fn conditions_of_a_package_follow_the_release() {
    let folder = package("  if impl(ghc >= 9.10)\n    default-extensions: Bogus\n");
    folder.expect("check p", 1, &[OLD]);
    folder.expect("check p --ghc-version 9.10", 1, &["Bogus"]);
}

#[test]
fn a_loose_file_follows_only_a_ghc_that_is_named() {
    let folder = Folder::with(&[("A.hs", BY_RELEASE), ("Needs.hs", "import Installed\n")]);
    install(&folder, "ghc", "9.10.3");
    folder.expect("check A.hs", 1, &[OLD]);
    assert_eq!(folder.started(), "");
    folder.expect("check A.hs --with-ghc ghc", 1, &[NEW]);
    folder.expect("check A.hs --ghc-version 9.10", 1, &[NEW]);
    folder.expect("check Needs.hs", 3, &["9.10.3", "--with-ghc ghc"]);
}

#[test]
fn an_extension_on_the_command_line_is_judged_by_the_release_that_gets_it() {
    let folder = package("");
    folder.write("Loose.hs", "{-# LANGUAGE NoImplicitPrelude #-}\nmodule Loose where\n");
    install(&folder, "ghc", "9.10.3");
    folder.expect("check p/B.hs -XExtendedLiterals", 0, &[]);
    folder.expect("check Loose.hs -XExtendedLiterals", 2, &["ExtendedLiterals"]);
}

#[test]
fn an_unknown_ghc_gets_one_message_that_says_where_it_came_from() {
    let folder = package("");
    folder.write("Needs.hs", "import One\nimport Other\n");
    install(&folder, "ghc", "9.8.4");
    let message = |origin| ["9.8.4", "9.6 and 9.10", "--with-ghc", origin];
    expect_one_message(&folder, "check p", 3, &message("on PATH"));
    expect_one_message(&folder, "check Needs.hs", 3, &message("on PATH"));
    expect_one_message(&folder, "check Needs.hs p --with-ghc ghc", 3, &message("chosen"));
    folder.expect("check p --ghc-version 9.10", 1, &[NEW]);
    folder.expect("check p --with-ghc absent", 2, &["absent"]);
    folder.started();
    folder.expect("check p --with-ghc none", 1, &[OLD]);
    assert_eq!(folder.started(), "");

    record_build(&folder, "9.8.4");
    install(&folder, "ghc-9.8.4", "9.8.4");
    expect_one_message(&folder, "check p", 3, &message("plan.json"));
}

#[test]
fn a_build_by_another_ghc_gets_one_message_that_names_both() {
    let folder = package("  build-depends: one, other\n");
    folder.write("p/A.hs", "module A where\nimport One\nimport Other\n");
    install(&folder, "ghc", "9.6.6");
    record_build(&folder, "9.10.2");
    expect_one_message(&folder, "check p", 3, &["9.10.2", "9.6.6"]);
    folder.write("p/p.cabal", MANIFEST);
    expect_one_message(&folder, "check p/B.hs", 0, &["warning", "9.10.2", "9.6.6"]);
}

#[test]
fn interfaces_of_another_release_get_one_message_that_names_both() {
    let modules = concat!(env!("CARGO_MANIFEST_DIR"), "/../installed/tests/modules/9.10");
    let unit = format!(
        "name: sample\nversion: 1\nid: sample\nexposed: True\n\
         exposed-modules: Labels Records\nimport-dirs: \"{modules}\"\n"
    );
    let folder = Folder::with(&[
        ("db/sample.conf", &unit),
        ("A.hs", "module A where\nimport Labels\n"),
        ("B.hs", "module B where\nimport Records\n"),
    ]);
    expect_one_message(&folder, "check A.hs B.hs --package-db db", 3, &["9.10.3", "GHC 9.6"]);
}

#[test]
fn the_version_lists_the_series() {
    Folder::with(&[]).expect("--version", 0, &["tyfam 0.", "GHC 9.6 and 9.10"]);
}
