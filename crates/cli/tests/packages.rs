//! Installed packages, and projects as a whole.

#[path = "packages/build_tools.rs"]
mod build_tools;
mod support;

use support::Folder;

const RECORDS: &[u8] = include_bytes!("../../installed/tests/modules/Records.hi");
const UNIT: &str = "name: sample\nversion: 1.2\nid: sample\nexposed: True\nimport-dirs: ${pkgroot}/lib\n\
    exposed-modules: Records, Boxes from sample:Records\nhidden-modules: Labels\ninclude-dirs: ${pkgroot}/lib\n";
const CHECK: &str = "check p --package-db db";

fn package(dependencies: &str, module: &str) -> Folder {
    let description = format!(
        "cabal-version: 3.0\nname: p\nversion: 1\nlibrary\n  exposed-modules: M\n  build-depends: {dependencies}\n"
    );
    let folder =
        Folder::with(&[("db/sample.conf", UNIT), ("p/p.cabal", &description), ("p/M.hs", module)]);
    folder.write("lib/Records.hi", RECORDS);
    folder
}

#[test]
fn an_installed_module_has_its_types_under_either_name() {
    let module = "module M where\nimport Records\nimport qualified Boxes\nw :: Int\nw = Boxes.width (Line 1)\n";
    package("base, sample", module).expect(CHECK, 0, &["no errors"]);
    package("base, sample", &module.replace("Int", "Bool")).expect(CHECK, 1, &["type-mismatch"]);
    Folder::with(&[("L.hs", "module L where\n")]).expect(
        "check L.hs --package-db db",
        2,
        &["no package database at db"],
    );
}

#[test]
fn only_exposed_modules_of_dependencies_can_be_imported() {
    let folder = package("base", "module M where\nimport Records\n");
    folder.expect(CHECK, 1, &["hidden-module", "add `sample` to `build-depends`"]);
    folder.write("Loose.hs", "module Loose where\nimport Records\n");
    folder.expect("check Loose.hs --package-db db", 0, &[]);
    package("base, sample", "module M where\nimport Labels\n").expect(
        CHECK,
        1,
        &["does not expose"],
    );
}

#[test]
fn cpp_sees_the_versions_and_headers_of_dependencies() {
    let module = "{-# LANGUAGE CPP #-}\nmodule M where\n#include <sample.h>\n#if MIN_VERSION_sample(1,2,0) && !MIN_VERSION_sample(1,3,0)\nx = WRONG\n#endif\n";
    let folder = package("base, sample", module);
    folder.write("lib/sample.h", "#define WRONG not 'a'\n");
    folder.expect(CHECK, 1, &["type-mismatch"]);
}

#[test]
fn what_is_not_installed_or_out_of_bounds_gives_no_verdict() {
    let module = "module M where\nimport Records\n";
    package("base, other", module).expect(
        CHECK,
        3,
        &["`other`", "cabal build --only-dependencies"],
    );
    package("base, sample >= 2", module).expect(CHECK, 3, &["bounds on `sample`", "1.2"]);
}

#[test]
fn a_damaged_interface_or_database_gets_one_message_and_no_verdict() {
    let folder = package("base, sample", "module M where\nimport Records\nw = width (Line 1)\n");
    let mut other_version = RECORDS.to_vec();
    let at = other_version.windows(4).position(|it| it == b"9066").unwrap();
    other_version[at..at + 4].copy_from_slice(b"9084");
    for (bytes, detail) in
        [(&RECORDS[..RECORDS.len() / 2], "again"), (&[][..], "again"), (&other_version, "9.8")]
    {
        folder.write("lib/Records.hi", bytes);
        let (status, said) = folder.run(&format!("{CHECK} --format short"));
        assert!(
            status == 3
                && said.lines().count() == 1
                && said.contains("Records.hi")
                && said.contains(detail),
            "{said}"
        );
    }
    folder.write("db/sample.conf", "what is this");
    folder.expect(CHECK, 3, &["sample.conf"]);
}

#[test]
fn a_file_has_the_settings_of_its_component_and_other_targets_are_named() {
    let description = "name: p\nlibrary\n  exposed-modules: A\n  build-depends: base\n  default-extensions: LambdaCase\n\
                       executable e\n  main-is: Main.hs\n  hs-source-dirs: app\n  build-depends: base, p\n";
    let folder = Folder::with(&[
        ("p.cabal", description),
        ("A.hs", "module A where\nf = \\case () -> ()\n"),
        ("app/Main.hs", "import A\nmain = (\\case () -> return ()) (f ())\n"),
    ]);
    folder.expect("check A.hs", 0, &[]);
    folder.expect("check", 0, &["left out exe:e"]);
    folder.expect("check --all-targets", 1, &["LambdaCase"]);
    folder.expect("check app", 1, &["LambdaCase"]);
}

#[test]
fn strict_makes_a_loose_file_need_its_extensions() {
    let folder = Folder::with(&[("M.hs", "module M where\ntype family F a\n")]);
    folder.expect("check M.hs", 0, &[]);
    folder.expect("check M.hs --strict", 1, &["TypeFamilies"]);
}

#[test]
fn a_deferred_error_is_a_warning_but_no_other_is() {
    let folder = Folder::with(&[(
        "M.hs",
        "{-# OPTIONS_GHC -fdefer-type-errors #-}\nmodule M where\nx :: Int\nx = True\ny = absent\n",
    )]);
    folder.expect("check M.hs", 0, &["2 warnings"]);
    folder.write(
        "M.hs",
        "{-# OPTIONS_GHC -fdefer-type-errors #-}\nmodule M where\nx :: Maybe\nx = undefined\n",
    );
    folder.expect("check M.hs", 1, &[]);
}

#[test]
fn a_boot_file_breaks_a_cycle() {
    let folder = Folder::with(&[
        ("A.hs", "module A where\nimport B\ndata T = T\na :: T\na = b\n"),
        ("A.hs-boot", "module A where\ndata T\na :: T\n"),
        ("B.hs", "module B where\nimport {-# SOURCE #-} A\nb :: T\nb = a\n"),
    ]);
    folder.expect("check B.hs", 0, &["checked 2 modules"]);
    std::fs::remove_file(folder.path("A.hs-boot")).unwrap();
    folder.expect("check B.hs", 1, &["has no `hs-boot` file"]);
}

#[cfg(unix)]
#[test]
fn a_file_s_name_cannot_act_on_the_terminal() {
    let (status, said) = Folder::with(&[]).run("check a\nb\u{9b}.hs");
    assert_eq!((status, said.lines().count(), said.contains('\u{9b}')), (2, 1, false), "{said}");
}

#[test]
fn another_component_sees_the_module_and_not_its_boot_file() {
    let folder = Folder::with(&[
        (
            "p.cabal",
            "name: p\nlibrary low\n  exposed-modules: A B\n  hs-source-dirs: low\nlibrary\n  exposed-modules: C\n  build-depends: base, low\n",
        ),
        ("low/A.hs", "module A where\nimport B ()\ndata T = T deriving Show\n"),
        ("low/A.hs-boot", "module A where\ndata T\n"),
        ("low/B.hs", "module B where\nimport {-# SOURCE #-} A\nb :: T\nb = b\n"),
        ("C.hs", "module C where\nimport B\nc = show b\n"),
    ]);
    folder.expect("check C.hs", 0, &[]);
}

#[test]
fn what_cabal_would_refuse_to_configure_is_an_error() {
    for (rest, message) in [
        ("base\n  reexported-modules: Data.Absent", "has a module `Data.Absent`"),
        ("base\n  mixins: base (Prelude, Absent as A)", "`mixins` names `Absent`"),
        ("base, inner\nlibrary inner\n  build-depends: p", "`lib:p` depends on itself"),
        ("base\nlibrary inner\n  hs-source-dirs: gone", "no source folder p/gone"),
    ] {
        package(rest, "module M where\n").expect(CHECK, 1, &[message]);
    }
}

#[test]
fn from_a_source_folder_its_files_have_their_own_names() {
    let folder = Folder::with(&[
        ("p.cabal", "name: p\nlibrary\n  exposed-modules: A B\n  hs-source-dirs: src\n"),
        ("src/A.hs", "module A where\nimport B\n"),
        ("src/B.hs", "module B where\nb = absent\n"),
    ]);
    let output = folder
        .command("check A.hs --format short")
        .current_dir(folder.path("src"))
        .output()
        .unwrap();
    assert!(output.stderr.starts_with(b"B.hs:2:5: "), "{output:?}");
}
