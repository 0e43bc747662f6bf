//! Project files in, components and messages out.

use std::fmt::Write;
use std::fs;

use expect_test::{Expect, expect};
use tyfam_packages::{Catalog, Unit};
use tyfam_project::{Layout, Library, Platform, Project, Surroundings};
use tyfam_source::Files;

/// Reads the first file as the manifest, with `base-4.18` and `text-2.0` installed.
fn check(written: &[(&str, &str)], expected: Expect) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in written {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text).unwrap();
    }
    let unit = |(name, version): (&str, &str)| Unit::new(name, name, version.parse().unwrap(), []);
    let catalog = &Catalog::new([("base", "4.18"), ("text", "2.0")].map(unit).into());
    let platform = &Platform::default();
    let mut files = Files::default();
    let mut out = String::new();
    if let Some(layout) = Layout::read(&folder.path().join(written[0].0), platform, &mut files) {
        let surroundings = Surroundings { platform, catalog, is_complete: true, build: None };
        let project = Project::resolve(&layout, surroundings, &mut files);
        for (_, it) in project.components() {
            let modules = it
                .modules
                .iter()
                .map(|it| format!("{}{}", if it.is_exposed { "" } else { "~" }, it.name.text));
            let words = it
                .extensions
                .iter()
                .chain(&it.ghc_options)
                .chain(&it.main_file)
                .map(|it| it.text.clone());
            let dependencies = it.dependencies.iter().map(|it| match it.library {
                Library::Local(id) => project[id].target(),
                Library::Installed(id) => catalog[id].id.clone(),
                _ => format!("no-{}", it.package),
            });
            let all: Vec<String> =
                modules.chain(words).chain(it.cpp_options.clone()).chain(dependencies).collect();
            writeln!(
                out,
                "{}{} {}",
                it.target(),
                if it.is_default { "*" } else { "" },
                all.join(" ")
            )
            .unwrap();
            files.diagnostics.extend(it.problems.clone());
        }
    }
    for it in &files.diagnostics {
        let written =
            &files.sources[it.span.file].text[it.span.start as usize..it.span.end as usize];
        writeln!(out, "{:?} at `{written}`: {}", it.severity, it.message).unwrap();
    }
    expected.assert_eq(&out.replace(&folder.path().display().to_string(), ""));
}

#[test]
fn conditionals_come_after_plain_fields_and_unbuildable_components_go() {
    let cabal = "name: p\ncommon shared\n  if true\n    default-language: GHC2021\nlibrary\n  import: shared\n  \
        default-language: Haskell2010\n  cpp-options: -DV=\"1.0\" \"-DW=a b\"\n  build-depends: p:{core}, base >= 4\n   && < 5\n\
        library core\nlibrary other\n  buildable: False\ntest-suite t\n  main-is: T.hs\n  build-depends: p, gone\n";
    check(
        &[("p.cabal", cabal)],
        expect![[r#"
            lib:p* GHC2021 -DV="1.0" -DW=a b lib:core base
            lib:core* Haskell98 base
            test:t Haskell98 T.hs lib:p no-gone
        "#]],
    );
}

#[test]
fn an_automatic_flag_turns_over_to_meet_a_bound_unless_the_project_sets_it() {
    let cabal = "name: p\nflag old\nlibrary\n  if flag(old)\n    build-depends: text < 2\n  else\n    cpp-options: -DNEW\n";
    check(
        &[("p.cabal", cabal)],
        expect![[r#"
            lib:p* Haskell98 -DNEW base
        "#]],
    );
    check(
        &[("cabal.project", "constraints: p +old\n"), ("p.cabal", cabal)],
        expect![[r#"
        lib:p* Haskell98 no-text
        Unsupported at `text < 2`: the bounds on `text` rule out the version at hand, 2.0
    "#]],
    );
    check(
        &[("cabal.project", "allow-newer: p:text\n"), ("p.cabal", cabal)],
        expect![[r#"
        lib:p* Haskell98 text
    "#]],
    );
}

#[test]
fn a_project_has_the_packages_of_its_conditionals_imports_and_local_file() {
    let package = |name| format!("name: {name}\nlibrary\n  build-depends: base\n");
    let [a, b, c, d] = ["a", "b", "c", "d"].map(package);
    let project = "packages: {a,z}/*.cabal\nif impl(ghc < 9)\n  packages: z\nelse\n  packages: b\n\
        import: more/project\npackage b\n  ghc-options: -Wall\n";
    check(
        &[
            ("cabal.project", project),
            ("more/project", "packages: c\n"),
            ("cabal.project.local", "optional-packages: d e\n"),
            ("cabal.project.freeze", "constraints: any.text ==1.0,\n  setup.base ==1\n"),
            ("a/a.cabal", &a),
            ("b/b.cabal", &b),
            ("c/c.cabal", &c),
            ("d/d.cabal", &d.replace("base", "text")),
        ],
        expect![[r#"
            lib:a* Haskell98 base
            lib:b* Haskell98 -Wall base
            lib:c* Haskell98 base
            lib:d* Haskell98 no-text
            Unsupported at `text`: the bounds on `text` rule out the version at hand, 2.0
        "#]],
    );
}

#[test]
fn an_import_in_a_cycle_or_by_url_is_refused() {
    check(
        &[("cabal.project", "import: a\n"), ("a", "import: cabal.project\n")],
        expect![[r#"
        Error at `cabal.project`: project files import each other in a cycle
    "#]],
    );
    check(
        &[("cabal.project", "import: https://example.invalid/a\n")],
        expect![[r#"
        Unsupported at `https://example.invalid/a`: this import could change the verdict, and tyfam fetches nothing
    "#]],
    );
}

#[test]
fn common_stanzas_that_double_meet_the_limit() {
    let doubling: String =
        (0..60).map(|n| format!("common c{}\n  import: c{n}, c{n}\n", n + 1)).collect();
    let cabal =
        format!("name: p\ncommon c0\n  ghc-options: -Wall\n{doubling}library\n  import: c60\n");
    check(
        &[("p.cabal", &cabal)],
        expect![[r#"
        Error at `c0`: common stanzas bring more than 20,000 fields to this component
    "#]],
    );
}

#[test]
fn hpack_infers_modules_and_stack_sets_flags() {
    let yaml = "name: p\ndependencies: [base, text < 1]\nflags: {fast: {default: false, manual: true}}\n\
        library:\n  source-dirs: src\n  other-modules: Own\n  dependencies: {text: '2.0'}\n  when:\n  - condition: flag(fast)\n    \
        then: {cpp-options: -DFAST}\n    else: {cpp-options: -DSLOW}\n\
        executables:\n  run: {main: Run.go, source-dirs: app, dependencies: [p, text]}\n";
    let stack = "flags:\n  p: {fast: true}\nghc-options: {p: -O2, $locals: -O0 -Wall}\n";
    let modules =
        ["src/A/B.hs", "src/Own.hs", "src/lower.hs", "app/Run.hs", "app/Aid.hs"].map(|it| (it, ""));
    check(
        &[&[("stack.yaml", stack), ("package.yaml", yaml)], &modules[..]].concat(),
        expect![[r#"
            lib:p* ~Own A.B Haskell2010 -O0 -Wall -O2 -DFAST base text
            exe:run ~Aid ~Paths_p Haskell2010 -main-is Run.go -O0 -Wall -O2 Run.hs base lib:p text
        "#]],
    );
}

#[test]
fn what_is_malformed_or_not_understood_is_located() {
    check(
        &[("package.yaml", "name: p\nlibrary: [a\n")],
        expect![[r#"
        Error at ``: this is not valid YAML: while parsing a flow sequence, expected ',' or ']'
    "#]],
    );
    check(
        &[("package.yaml", "name: p\ndefaults: a/b@c\nlibrary: {}\n")],
        expect![[r#"
            Unsupported at `a/b@c`: the defaults `a/b@c` are on GitHub, and tyfam fetches nothing
        "#]],
    );
    check(
        &[("p.cabal", "name: p\nlibrary\n  signatures: S\n")],
        expect![[r#"
            lib:p* Haskell98 base
            Unsupported at `S`: Backpack's signatures are not supported
        "#]],
    );
    check(
        &[("p.cabal", "name: p\nlibrary\n  build-depends: base 4\n")],
        expect![[r#"
        Error at `base 4`: this is not a valid range of versions
    "#]],
    );
    check(
        &[("p.cabal", "name: p\nlibrary\n  other-modules: ../M\n")],
        expect![[r#"
        Error at `../M`: expected the name of a module
    "#]],
    );
}
