//! A change costs what it affects, and leaves the answers of a fresh check.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tyfam_engine::{Cancellation, Config, Ending, Engine, Findings, Goal, MemoryHost, lock};

struct Project(Engine<MemoryHost>);

/// How many files a check read, and how many modules it checked.
#[derive(Debug, PartialEq, Eq)]
struct Cost {
    read: usize,
    checked: usize,
}

fn cost(read: usize, checked: usize) -> Cost {
    Cost { read, checked }
}

impl Project {
    fn on(host: MemoryHost) -> Project {
        let config = Config { is_lasting: true, keeps_results: true, ..Config::default() };
        Project(Engine::new(host, config))
    }

    fn of(modules: &[(&str, &str)]) -> Project {
        let mut project = Project::on(MemoryHost::default());
        modules.iter().for_each(|(name, body)| project.edit(name, body));
        project
    }

    fn edit(&mut self, name: &str, body: &str) {
        let text = format!("{{-# LANGUAGE GADTs #-}}\nmodule {name} where\n{body}\n");
        let file = self.0.host_mut().write(&format!("{name}.hs"), &text);
        self.0.file_changed(file);
    }

    fn check(&mut self) -> Cost {
        assert_eq!(self.0.check(Goal::Project, &Cancellation::default()), Ending::Finished);
        Cost { read: self.0.host().take_reads(), checked: self.0.take_work().checked }
    }

    fn findings(&self) -> Findings {
        self.0.findings(Goal::Project)
    }

    fn codes(&self) -> Vec<&'static str> {
        self.findings().diagnostics.iter().map(|diagnostic| diagnostic.code.0).collect()
    }

    /// A new engine, with the same cache and these modules.
    fn restart(self, modules: &[(&str, &str)]) -> Project {
        self.0.save();
        let next = Project::of(modules);
        *lock(&next.0.host().shelves) = lock(&self.0.host().shelves).clone();
        next
    }
}

const CHAIN: [(&str, &str); 3] =
    [("A", "a = True"), ("B", "import A\nb = not a"), ("C", "import B\nc = b")];

#[test]
fn an_edit_to_a_body_reads_one_file_and_checks_one_module() {
    let mut project = Project::of(&[("M0", "x0 :: Int\nx0 = 0")]);
    for n in 1..200 {
        project.edit(&format!("M{n}"), &format!("import M{0}\nx{n} = x{0}", n / 2));
    }
    assert_eq!(project.check(), cost(200, 200));
    for (body, codes) in [("1", &[][..]), ("'a'", &["type-mismatch"]), ("\n\n  2", &[])] {
        project.edit("M0", &format!("x0 :: Int\nx0 = {body}"));
        assert_eq!(project.check(), cost(1, 1));
        assert_eq!(project.codes(), codes);
    }
    assert_eq!(project.check(), cost(0, 0));
}

#[test]
fn a_change_goes_no_further_than_the_interfaces_that_it_changes() {
    let mut project = Project::of(&CHAIN);
    project.check();
    project.edit("A", "a = True\nmore = ()");
    assert_eq!(project.check(), cost(1, 2));
    project.edit("B", "import A\nimport Data.List\nb = not a");
    assert_eq!(project.check(), cost(1, 1));
    project.0.project_changed();
    assert_eq!(project.check(), cost(3, 0));
}

#[test]
fn a_module_depends_on_what_it_uses_through_its_imports() {
    let mut project = Project::of(&[
        ("A", "data T = T\ninstance Show T where show _ = \"\""),
        ("B", "import A\nb = T"),
        ("C", "import B\nc = show b"),
    ]);
    project.check();
    project.edit("A", "data T = T");
    project.check();
    assert_eq!(project.codes(), ["no-instance"]);
}

#[test]
fn a_new_engine_starts_where_the_last_left_off() {
    let warned = "data T a where { I :: T Int; B :: T Bool }\nf :: T Int -> ()\nf I = ()\nf B = ()";
    let modules = [&CHAIN[..], &[("W", warned), ("E", "e = absent")]].concat();
    let mut project = Project::of(&modules);
    project.check();
    let before = project.findings();
    // The clause for `B` is both inaccessible and overlapping.
    assert_eq!(before.diagnostics.len(), 3);

    let mut project = project.restart(&modules);
    assert_eq!(project.check(), cost(5, 1));
    assert_eq!(project.findings(), before);
    // This is checked against interfaces that come from the cache.
    project.edit("C", "import B\nc = succ b ++ \"\"");
    assert_eq!(project.check(), cost(1, 1));
    assert!(project.codes().contains(&"type-mismatch"));
}

#[test]
fn a_fingerprint_does_not_depend_on_the_order_in_which_names_were_met() {
    let open = "import Data.Map\nimport Data.Functor.Identity\nimport Data.Ratio\nu = (empty, Identity, 1 % 2)";
    let base = "import Data.Ratio\nimport Data.Functor.Identity\ndata family D a\n\
                data instance D Int = X | Y\ndata instance D Bool = Z\nx = (Identity X, (1 :: Int) % 2)";
    let modules = [("Base", base), ("Top", "import Base\ny = x")];
    let mut project = Project::of(&modules);
    project.check();
    // `Base` is checked again, after a longer module that interns the same names in another order.
    let first = format!("{open}\n--{:999}", "");
    let edited = format!("{base} -- a comment");
    let mut project = project.restart(&[("First", &first), ("Base", &edited), modules[1]]);
    assert_eq!(project.check(), cost(3, 2));
}

#[test]
fn only_a_file_and_its_imports_are_checked_for_that_file() {
    let mut project = Project::of(&CHAIN);
    let file = project.0.host_mut().write("B.hs", "module B where\nimport A\nb = a");
    project.0.check(Goal::Files(&[file]), &Cancellation::default());
    assert_eq!(project.0.take_work().checked, 2);
    assert_eq!(project.check().checked, 1);
}

#[test]
fn a_cancelled_check_stops_inside_a_module_and_keeps_what_it_has_finished() {
    let long = String::from_iter((0..100).map(|n| format!("x{n} :: Bool\nx{n} = a\n")));
    let mut project = Project::of(&[CHAIN[0], ("Long", &format!("import A\n{long}x = 'x' && a"))]);
    let asked = Arc::new(AtomicUsize::new(0));
    let counter = asked.clone();
    let soon = Cancellation::when(move || counter.fetch_add(1, Ordering::Relaxed) > 30);
    assert_eq!(project.0.check(Goal::Project, &soon), Ending::Cancelled);
    assert!(asked.load(Ordering::Relaxed) < 40);
    assert_eq!(project.0.take_work().checked, 1);
    assert_eq!(project.check().checked, 1);
    assert_eq!(project.codes(), ["type-mismatch"]);
}

#[test]
fn an_open_file_is_inspected_from_its_check_and_a_snapshot_stays_as_it_was() {
    let mut project = Project::of(&[]);
    let file = project.0.host_mut().write("M.hs", "x = 'a'\nmain = print x");
    project.0.set_open(&[file]);
    project.check();
    let before = project.0.snapshot();
    project.0.host_mut().write("M.hs", "x = True\nmain = print x");
    project.0.file_changed(file);
    project.check();
    for (snapshot, ty) in [(before, "Char"), (project.0.snapshot(), "Bool")] {
        assert!(snapshot.is_current(file));
        let inspection = snapshot.inspect(file).unwrap();
        assert!(lock(&inspection).is_inferred());
        assert_eq!(lock(&inspection).describe(0).unwrap().ty, ty);
    }
}

#[test]
fn a_missing_import_hides_no_syntax_error() {
    let mut project = Project::of(&[("A", "import Absent\na = ("), ("B", "import A\nb = [")]);
    project.check();
    assert_eq!(project.codes(), ["unknown-module", "syntax", "syntax"]);
}

#[test]
fn the_engine_reaches_the_world_only_through_its_host() {
    let mut folders = vec![std::path::PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/src"))];
    let mut files = 0;
    while let Some(path) = folders.pop() {
        if path.is_dir() {
            folders.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        files += 1;
        let text = std::fs::read_to_string(&path).unwrap();
        let forbidden = "fs:: env:: process:: Instant SystemTime .is_file( .is_dir( .exists( .metadata( \
                         .canonicalize( read_bytes available_parallelism";
        for word in forbidden.split(' ') {
            assert!(!text.contains(word), "{} has `{word}`", path.display());
        }
    }
    assert!(files > 20);
}

/// `Top` sees the instances of `Left` and `Right`, though it names neither module.
const INSTANCES: [(&str, &str); 5] = [
    ("Family", "type family F a"),
    ("Left", "import Family\ntype instance F [Int] = Int"),
    ("Right", "import Family\ntype instance F [Char] = Char"),
    ("Middle", "import Left ()"),
    ("Top", "import Middle\nimport Right ()"),
];

#[test]
fn a_conflict_between_instances_comes_and_goes_with_an_edit_far_below() {
    let mut project = Project::of(&INSTANCES);
    project.check();
    project.edit("Left", "import Family\ntype instance F [Int] = Bool");
    assert_eq!(project.check(), cost(1, 2), "only the patterns matter to `Top`");
    for (instance, codes) in [
        ("F [a] = Bool", &["conflicting-equations"][..]),
        ("F [a] = Char", &[]),
        ("F [a] = Int", &["conflicting-equations"]),
        ("F [Int] = Int", &[]),
    ] {
        project.edit("Left", &format!("import Family\ntype instance {instance}"));
        project.check();
        assert_eq!(project.codes(), codes, "{instance}");
    }
}

#[test]
fn an_instance_that_comes_from_the_cache_is_compared_with_a_new_one() {
    let mut project = Project::of(&INSTANCES);
    project.check();
    let mut changed = INSTANCES;
    changed[2] = ("Right", "import Family\ntype instance F [a] = Char");
    let mut project = project.restart(&changed);
    assert_eq!(project.check().checked, 2);
    assert_eq!(project.codes(), ["conflicting-equations"]);
}
