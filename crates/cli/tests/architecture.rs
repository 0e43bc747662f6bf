//! Holds the crates and their modules to the order that `docs/architecture.md` gives them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

type Graph = BTreeMap<String, BTreeSet<String>>;

fn crates() -> impl Iterator<Item = (String, PathBuf)> {
    let folders = Path::new(ROOT).join("crates").read_dir().unwrap().map(|it| it.unwrap());
    folders.map(|it| (it.file_name().into_string().unwrap(), it.path()))
}

/// What each crate stands on, by the page's tables.
fn documented() -> Graph {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let section = page.split("\n## ").find(|it| it.starts_with("Crates")).unwrap();
    let row = |line: &str| {
        let (name, rest) = line.strip_prefix("| `")?.split_once('`')?;
        let below = rest.rsplit('|').nth(1)?.split(',').map(str::trim).filter(|it| !it.is_empty());
        Some((name.to_owned(), below.map(str::to_owned).collect()))
    };
    section.lines().filter_map(row).collect()
}

/// What each crate depends on, by its manifest.
fn declared() -> Graph {
    let dependencies = |folder: PathBuf| {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        let table =
            manifest.split("\n[").find(|it| it.starts_with("dependencies]")).unwrap_or_default();
        table
            .lines()
            .filter_map(|line| {
                Some(line.strip_prefix("tyfam-")?.split(['.', ' ']).next()?.to_owned())
            })
            .collect()
    };
    crates().map(|(name, folder)| (name, dependencies(folder))).collect()
}

/// All that a crate reaches in one step or more.
fn below(graph: &Graph, name: &str) -> BTreeSet<String> {
    graph[name]
        .iter()
        .flat_map(|next| below(graph, next).into_iter().chain([next.clone()]))
        .collect()
}

#[test]
fn each_crate_stands_on_what_the_page_says() {
    let declared = declared();
    let nearest = |direct: &BTreeSet<String>| {
        let indirect: BTreeSet<String> =
            direct.iter().flat_map(|it| below(&declared, it)).collect();
        direct - &indirect
    };
    assert_eq!(
        documented(),
        declared.iter().map(|(name, direct)| (name.clone(), nearest(direct))).collect()
    );
}

#[test]
fn lint_reaches_no_part_of_the_solver() {
    assert_eq!(Vec::from_iter(below(&declared(), "lint")), ["core", "types"]);
}

#[test]
fn the_program_does_not_reach_the_first_release_s_library() {
    assert!(!below(&declared(), "cli").contains("library"));
}

/// The text of a module and of those inside it, without comments.
fn text(path: &Path) -> String {
    let mut all = fs::read_to_string(path.with_extension("rs")).unwrap_or_default();
    for entry in path.read_dir().into_iter().flatten() {
        all += &text(&entry.unwrap().path().with_extension(""));
    }
    all.lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .flat_map(|line| [line, "\n"])
        .collect()
}

/// The first word of each path that starts with `crate::`.
fn used(text: &str) -> BTreeSet<&str> {
    let starts = text.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split('}').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    starts
        .filter_map(|it| it.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next())
        .collect()
}

#[test]
fn each_module_uses_only_those_above_it() {
    let mut ordered = 0;
    let mut wrong = Vec::new();
    for (name, folder) in crates() {
        let front = fs::read_to_string(folder.join("src/lib.rs")).unwrap();
        let Some((_, list)) = front.split_once("// Each module uses only those above it") else {
            continue;
        };
        let modules = |(rank, paragraph)| {
            let declared = str::lines(paragraph).filter_map(|line| {
                line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';')
            });
            declared.map(move |module| (module, rank))
        };
        let ranks: BTreeMap<&str, usize> =
            list.split("\n\n").enumerate().flat_map(modules).collect();
        for (module, rank) in &ranks {
            let text = text(&folder.join("src").join(module));
            let later = used(&text)
                .into_iter()
                .filter(|other| ranks.get(other).is_some_and(|it| it > rank));
            wrong.extend(later.map(|other| format!("{name}: {module} uses {other}")));
        }
        ordered += 1;
    }
    assert!(ordered > 0 && wrong.is_empty(), "{wrong:#?}");
}

/// A public enum is `#[non_exhaustive]`, so another crate's match on it needs a wildcard. Clippy keeps
/// that from covering a variant, but overlooks the variants that are `#[doc(hidden)]`.
#[test]
fn each_form_has_its_rule() {
    let rules = [
        ("hir/src/tree/expressions", "ExprKind", "terms/src/expressions"),
        ("hir/src/tree/expressions", "Statement", "terms/src/statements"),
        ("hir/src/tree/expressions", "Literal", "terms/src/literals"),
        ("hir/src/tree/patterns", "PatternKind", "terms/src/patterns"),
        ("hir/src/tree/types", "TypeKind", "kinds/src/forms"),
        ("core/src/term", "Term", "lint/src/terms"),
    ];
    let source = |module| text(&Path::new(ROOT).join("crates").join(module));
    for (definition, name, rule) in rules {
        let definition = source(definition);
        let (_, rest) = definition.split_once(&format!("pub enum {name} {{\n")).expect(name);
        let (body, _) = rest.split_once("\n}").unwrap();
        let starts = body.lines().filter_map(|line| line.strip_prefix("    "));
        let variants = starts.filter(|line| line.starts_with(char::is_uppercase));
        let rule = source(rule);
        for variant in variants.filter_map(|line| line.split(['(', ',', ' ']).next()) {
            assert!(rule.contains(&format!("{name}::{variant}")), "no rule for {name}::{variant}");
        }
    }
}
