//! Agreement with cabal, stack and hpack, and what `tyfam plan` says of it.

use serde_json::{Value, json};

use crate::support::Folder;
use crate::{CHECK, RECORDS, UNIT, package};

/// It needs `LambdaCase`, so only a component that has that accepts it.
const CASES: &str = "f = \\case () -> ()\n";

fn description(format: &str, sections: &str) -> String {
    format!("cabal-version: {format}\nname: p\nversion: 1\n{sections}")
}

fn library(name: &str, module: &str, dependencies: &str) -> String {
    format!(
        "cabal-version: 2.4\nname: {name}\nversion: 1\nlibrary\n  exposed-modules: {module}\n  build-depends: {dependencies}\n"
    )
}

fn plan(folder: &Folder, arguments: &str, variables: &[(&str, &str)]) -> Value {
    let mut command = folder.command(&format!("plan --format json {arguments}"));
    serde_json::from_slice(&command.envs(variables.iter().copied()).output().unwrap().stdout)
        .unwrap()
}

/// Puts a GHC on `PATH` whose packages are those of `db`. `version` is a word of the shell's.
#[cfg(unix)]
fn install_ghc(folder: &Folder, version: &str) {
    folder.write("db/package.cache", "");
    let info = r#"[("Project version","%s")\n,("Global Package DB","%s")]"#;
    folder.install("ghc", &format!("printf '{info}' {version} '{}'", folder.path("db").display()));
}

#[test]
fn a_bare_name_is_a_sublibrary_only_before_format_3_4_and_never_in_an_import() {
    let sections = "library core\n  hs-source-dirs: core\n  exposed-modules: Core\n  build-depends: base\n\
        library\n  exposed-modules: A\n  build-depends: base, core\n  default-extensions: PackageImports\n";
    let folder = Folder::with(&[
        ("core/Core.hs", "module Core where\n"),
        ("A.hs", "module A where\nimport Core\n"),
    ]);
    folder.write("p.cabal", description("3.4", sections));
    folder.expect("check", 3, &["the package `core`", "tyfam plan"]);
    folder.write("p.cabal", description("3.0", sections));
    folder.expect("check", 0, &[]);
    folder.write("A.hs", "module A where\nimport \"p\" Core\n");
    folder.expect("check", 0, &[]);
    folder.write("A.hs", "module A where\nimport \"core\" Core\n");
    assert_ne!(folder.run("check").0, 0);
}

#[test]
fn components_share_dependencies_before_format_1_8() {
    let sections = "library\n  exposed-modules: A\n  build-depends: base, containers\n\
        executable e\n  main-is: Main.hs\n  build-depends: base\n";
    let folder = Folder::with(&[
        ("A.hs", "module A where\n"),
        ("Main.hs", "import Data.Map\nmain = return ()\n"),
    ]);
    for (format, status) in [(">= 1.6", 0), (">=1.8", 1)] {
        folder.write("p.cabal", description(format, sections));
        folder.expect("check --all-targets", status, &[]);
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_found_through_links_and_source_folders_outside_its_package() {
    let sections = "library\n  hs-source-dirs: src ../outside\n  exposed-modules: A B\n  build-depends: base\n  \
        default-extensions: OverloadedStrings\n";
    let module = |name| {
        format!("module {name} where\nimport Data.Functor.Identity\nx = \"a\" :: Identity String\n")
    };
    let folder = Folder::with(&[
        ("cabal.project", "packages: p\n"),
        ("p/p.cabal", &description("2.4", sections)),
        ("p/src/keep", ""),
        ("shared/A.hs", &module("A")),
        ("outside/B.hs", &module("B")),
        ("shared/Loose.hs", &module("Loose")),
    ]);
    std::os::unix::fs::symlink("../../shared/A.hs", folder.path("p/src/A.hs")).unwrap();
    folder.expect("check p/src/A.hs shared/A.hs outside/B.hs", 0, &[]);
    folder.expect("check shared/Loose.hs", 1, &["type-mismatch"]);
}

#[test]
fn an_unlisted_module_belongs_to_the_component_that_imports_it() {
    let suite = |name: &str, more| {
        format!("test-suite {name}\n  main-is: {name}.hs\n  build-depends: base\n{more}")
    };
    let sections = suite("one", "") + &suite("two", "  default-extensions: LambdaCase\n");
    let folder = Folder::with(&[
        ("p.cabal", &description("2.4", &sections)),
        ("one.hs", "main = return ()\n"),
        ("two.hs", "import Middle\nmain = return ()\n"),
        ("Middle.hs", "module Middle where\nimport Aid\n"),
        ("Aid.hs", &format!("module Aid where\n{CASES}")),
    ]);
    folder.expect("check Aid.hs", 0, &[]);
    folder.expect("plan Aid.hs", 0, &["file Aid.hs: p:test:two (the component imports it)"]);
}

#[test]
fn a_script_has_the_settings_of_its_blocks() {
    let script = "#!/usr/bin/env cabal\n{- cabal:\nbuild-depends: base < 1\ndefault-extensions: LambdaCase\n-}\n\
        {- project:\nallow-newer: base\n-}\n";
    let folder = Folder::with(&[("run", &format!("{script}{CASES}main = return ()\n"))]);
    folder.expect("check run", 0, &[]);
    folder.write("run", format!("{script}import Data.Map\nmain = return ()\n"));
    folder.expect("check run", 1, &["`containers`, which is not a dependency"]);
    folder.write("run", "{- cabal:\nbuild-depends: base -}\n");
    folder.expect("check run --format short", 1, &["run:1:1", "`-}`"]);
}

#[test]
fn flags_are_solved_together_and_for_executables_but_not_by_stack() {
    let sections = "flag a\nflag b\nflag c\nlibrary\n  exposed-modules: A\n  build-depends: base\n\
        executable e\n  main-is: Main.hs\n  if flag(a) || flag(b)\n    build-depends: base < 1\n";
    let folder = Folder::with(&[("p.cabal", &description("2.4", sections)), ("A.hs", "")]);
    let flags = || plan(&folder, ".", &[])["projects"][0]["components"][0]["flags"].clone();
    let flipped = |name| json!({"name": name, "value": false, "origin": "dependencies"});
    let kept = |name| json!({"name": name, "value": true, "origin": "default"});
    assert_eq!(flags(), json!([flipped("a"), flipped("b"), kept("c")]));
    folder.write("stack.yaml", "");
    assert_eq!(flags(), json!([kept("a"), kept("b"), kept("c")]));
}

#[test]
fn a_dependency_that_only_cpp_asks_about_is_named_once() {
    let module = "{-# LANGUAGE CPP #-}\nmodule M where\n#ifdef VERSION_other\nimport Other\n#endif\nx = thing\n";
    let folder = package("base, other", module);
    folder.write("p/p.cabal", library("p", "M N", "base, other"));
    folder.write("p/N.hs", "module N where\nimport Other\n");
    let (status, said) = folder.run("check p --format short");
    assert!(status == 3 && said.lines().count() == 1 && said.contains("`other`"), "{said}");
}

#[cfg(unix)]
#[test]
fn a_tool_s_version_is_that_of_the_last_build_or_else_its_own_answer() {
    let module = "{-# LANGUAGE CPP #-}\nmodule M where\n#if MIN_TOOL_VERSION_alex(3,2,0)\nx = new\n#else\nx = old\n#endif\n";
    let folder = package("base", module);
    folder.install("alex", "echo 'Alex version 3.4.0.1, (c) 2003'");
    folder.expect("check p", 1, &["`new`"]);
    let record = r#"{"compiler-id": "ghc-9.6.6", "install-plan": [{"style": "local", "pkg-name": "p", "dist-dir": "/dist-newstyle/p"}]}"#;
    folder.write("p/dist-newstyle/cache/plan.json", record);
    folder.write(
        "p/dist-newstyle/p/build/autogen/cabal_macros.h",
        "#define TOOL_VERSION_alex \"3.1\"\n",
    );
    folder.expect("check p", 1, &["`old`"]);
}

#[test]
fn a_listed_module_with_no_file_is_not_put_down_to_a_dependency() {
    let folder = Folder::with(&[
        ("p.cabal", &library("p", "A B", "base")),
        ("A.hs", "module A where\nimport B\n"),
    ]);
    let (status, said) = folder.run("check");
    assert!(status == 1 && said.contains("is listed") && !said.contains("dependency"), "{said}");
}

#[test]
fn stack_runs_hpack_afresh_unless_the_description_was_edited() {
    let made = |hash: &str| {
        format!(
            "cabal-version: 1.12\n\n-- This file has been generated from package.yaml by hpack version 0.36.1.\n{hash}\n\
            name: p\nlibrary\n  exposed-modules: A\n  build-depends: base\n"
        )
    };
    let folder = Folder::with(&[
        ("stack.yaml", ""),
        ("package.yaml", "name: p\ndependencies: base\nlibrary: {source-dirs: .}\n"),
        ("A.hs", "module A where\n"),
        ("New.hs", "module New where\nx = not 'a'\n"),
    ]);
    for (hash, status) in [
        ("", 1),
        ("-- hash: f13d87a5c1b23b802e77384689828a4f2c07e5d86292e8f45a984f4a22167809\n", 1),
        ("-- hash: 00\n", 0),
    ] {
        folder.write("p.cabal", made(hash));
        folder.expect("check", status, &[]);
    }
}

#[test]
fn hpack_s_paths_module_needs_no_prelude_and_a_missing_folder_is_a_warning() {
    let yaml = "name: p\ndependencies: {base: {mixin: hiding (Prelude)}}\nghc-options: -Weverything\n\
        library: {source-dirs: scr}\n";
    let folder = Folder::with(&[("package.yaml", yaml)]);
    folder.expect("check", 0, &["no source folder `scr`", "1 warning"]);
}

#[test]
fn hpack_s_defaults_includes_and_verbatim_fields_count() {
    let yaml = "name: p\ndefaults: {local: shared/defaults.yaml}\nflags: {dev: {default: no, manual: yes}}\n\
        library:\n  source-dirs: src\n  ghc-options: !include options.yaml\n  verbatim: {default-language: GHC2021}\n  \
        when: [{condition: '!flag(dev)', source-dirs: posix}, {condition: off, source-dirs: gone}]\n";
    let folder = Folder::with(&[
        ("package.yaml", yaml),
        ("shared/defaults.yaml", "defaults: {local: more.yaml}\ndefault-extensions: LambdaCase\n"),
        ("shared/more.yaml", "dependencies: base\ndefault-extensions: GADTs\n"),
        ("options.yaml", "[-Wall]\n"),
        ("src/A.hs", ""),
        ("posix/Sys.hs", ""),
    ]);
    let component = &plan(&folder, ".", &[])["projects"][0]["components"][0];
    assert_eq!(component["exposed_modules"], json!(["A"]));
    assert_eq!(component["other_modules"], json!(["Paths_p", "Sys"]));
    assert_eq!(component["extensions"], json!(["GHC2021", "GADTs", "LambdaCase"]));
    assert_eq!(component["ghc_options"], json!(["-Wall"]));
    assert_eq!(component["source_folders"], json!(["src", "posix"]));
    for (file, text) in [
        ("options.yaml", "!include options.yaml"),
        ("shared/more.yaml", "defaults: {local: more.yaml}"),
    ] {
        folder.write("options.yaml", "[]");
        folder.write(file, text);
        folder.expect("check", 1, &["in a cycle"]);
    }
}

#[cfg(unix)]
#[test]
fn the_environment_says_where_stack_and_cabal_have_their_packages() {
    let folder = Folder::with(&[("p.cabal", &library("p", "", "")), ("other.yaml", "")]);
    install_ghc(&folder, "9.6.6");
    let databases = |variables| {
        let plan = plan(&folder, ".", variables);
        let all = plan["projects"][0]["databases"].as_array().unwrap().iter();
        Vec::from_iter(
            all.filter(|it| it["origin"] == "last-build").map(|it| it["path"].to_string()),
        )
        .join(" ")
    };
    folder.write(".work/install/linux/hash/9.6.6/pkgdb/keep", "");
    folder.write("../home/.local/share/stack/snapshots/linux/hash/9.6.6/pkgdb/keep", "");
    assert_eq!(databases(&[]), "");
    let found = databases(&[("STACK_WORK", ".work"), ("STACK_XDG", "1")]);
    assert!(found.contains(".work/install") && found.contains("share/stack/snapshots"), "{found}");
    assert_eq!(
        plan(&folder, ".", &[("STACK_YAML", "other.yaml")])["projects"][0]["file"],
        "other.yaml"
    );

    folder.write("dist-newstyle/cache/plan.json", r#"{"compiler-id": "ghc-9.6.6"}"#);
    for store in [".cabal/store", ".local/state/cabal/store"] {
        folder.write(&format!("../home/{store}/ghc-9.6.6/package.db/keep"), "");
    }
    assert!(databases(&[]).contains(".cabal/store"));
    folder.write("../home/.config/cabal/config", "");
    assert!(databases(&[]).contains("state/cabal/store"));
}

#[test]
fn a_dependency_that_cabal_built_in_place_sees_the_local_package_as_it_is_now() {
    let record = r#"{"compiler-id": "ghc-9.6.6", "install-plan": [{"style": "inplace", "pkg-name": "mid",
        "pkg-version": "1", "dist-dir": "/dist-newstyle/mid"}]}"#;
    let folder = Folder::with(&[
        ("cabal.project", "packages: a b\n"),
        ("dist-newstyle/cache/plan.json", record),
        ("dist-newstyle/src/mid-1/mid.cabal", &library("mid", "Mid Unused", "base, a")),
        ("dist-newstyle/src/mid-1/Mid.hs", "module Mid where\nimport A\nm = a\n"),
        ("a/a.cabal", &library("a", "A", "base")),
        ("a/A.hs", "module A where\na = True\n"),
        ("b/b.cabal", &library("b", "B", "base, a, mid")),
        ("b/B.hs", "module B where\nimport Mid\nb = not m\n"),
    ]);
    folder.expect("check --all-targets", 0, &["3 modules"]);
    folder.write("a/A.hs", "module A where\na = 'a'\n");
    folder.expect("check", 1, &["B.hs", "type-mismatch"]);
}

#[cfg(unix)]
#[test]
fn a_shim_is_asked_in_each_project_s_folder_on_every_run() {
    let folder = Folder::with(&[
        ("p/p.cabal", &library("p", "", "")),
        (".version", "9.6.6"),
        ("p/.version", "9.6.6"),
    ]);
    install_ghc(&folder, "$(cat .version || echo 9.6.6)");
    for version in ["9.6.6", "9.10.2"] {
        folder.write("p/.version", version);
        assert_eq!(plan(&folder, "p", &[])["projects"][0]["ghc"]["version"], version);
    }
}

#[cfg(unix)]
#[test]
fn an_interface_that_names_a_module_of_no_package_is_the_one_blamed() {
    let folder = package(
        "sample",
        "{-# LANGUAGE NoImplicitPrelude #-}\nmodule M where\nimport Records\nw = width\n",
    );
    install_ghc(&folder, "9.6.6");
    folder.write("db/sample.conf", UNIT);
    folder.expect(CHECK, 0, &[]);
    let mut damaged = RECORDS.to_vec();
    let at = damaged.windows(8).rposition(|it| it == b"ghc-prim").unwrap();
    damaged[at] = b'x';
    folder.write("lib/Records.hi", damaged);
    folder.expect(CHECK, 3, &["Records.hi", "xhc-prim"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_is_ignored_stays_so() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let folder = Folder::with(&[("A.hs", "module A where\n")]);
    let mut command = Command::new("sh");
    command.args([
        "-c",
        "trap '' HUP; exec \"$0\" check --watch --run-code --recheck A.hs",
        env!("CARGO_BIN_EXE_tyfam"),
    ]);
    let mut tyfam = command.current_dir(folder.path("")).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(tyfam.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    let status = std::fs::read_to_string(format!("/proc/{}/status", tyfam.id())).unwrap();
    let _ = (tyfam.kill(), tyfam.wait());
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
    assert_eq!(u64::from_str_radix(ignored.trim(), 16).unwrap() & 1, 1);
}
