//! After any changes and restarts, a workspace says what a check without kept results does.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use tyfam_driver::{Format, Input, Options, Report, Task, Workspace, run};
use tyfam_host::Change;

const MODULES: usize = 6;

/// Each slot of a module holds one of these, and the first is likeliest. `@` stands for its number, and
/// `^` for that of the module before it.
const SLOTS: [&[&str]; 7] = [
    &[
        "module M@ where",
        "module M@ (module M@, module Family) where",
        "module Other where",
        "module M@ ( where",
    ],
    &[
        "import M^",
        "import M^ (v^, T^ (..))",
        "",
        "import M^\nimport M5",
        "import M^\n\n\n",
        "import M^\nimport Extra",
        "import M^\nimport {-# SOURCE #-} M5 (T5)",
        "import M^\nimport Data.Map (Map)",
    ],
    &[
        "data T@ = T@ Int",
        "data T@ = T@ Bool",
        "data T@ = T@ Int | U@",
        "data T@ = T@ Int |",
        "data T@ = T@ FIELD",
    ],
    &[
        "v@ :: Int\nv@ = v^",
        "v@ = v^",
        "v@ = True",
        "v@ :: Int\nv@ = (",
        "v@ :: Int\nv@ = VALUE",
        "v@ = v0",
    ],
    &[
        "w@ (T^ n) = n + v^",
        "w@ = show (T^ 1)",
        "w@ = absent",
        "",
        "w@ = [x | let x = 1 :: Int, True]",
        "w@ = $(splice)",
    ],
    &[
        "",
        "instance Show T^ where show _ = \"\"",
        "instance Show T@ where show _ = \"\"",
        "data G@ a where { I@ :: G@ Int; B@ :: G@ Bool }\ng@ :: G@ Int -> ()\ng@ I@ = ()\ng@ B@ = ()",
    ],
    &["", "type instance F Int = Bool", "type instance F Int = Char", "f@ :: F Int\nf@ = True"],
];

const HEADERS: [&str; 3] = [
    "#define VALUE 7\n#define FIELD Int\n",
    "#define VALUE 8\n#define FIELD Bool\n",
    "#define VALUE 'a'\n#define FIELD Int\n",
];

/// What the package's description may say of its library.
const FIELDS: [&str; 5] = [
    "build-depends: base, containers",
    "build-depends: base",
    "build-depends: base, containers\n  other-modules: Extra",
    "build-depends: base, containers\n  ghc-options: -fdefer-type-errors",
    "build-depends: base, containers\n  default-extensions: NoImplicitPrelude",
];

fn pick<'a>(random: &mut Rng, choices: &[&'a str], first_in: usize) -> &'a str {
    if random.usize(..first_in) > 0 { choices[0] } else { choices[random.usize(..choices.len())] }
}

/// A text for one of the project's files.
fn contents(name: &str, random: &mut Rng) -> String {
    match name {
        "p.cabal" => format!(
            "cabal-version: 2.4\nname: p\nversion: 1\nlibrary\n  hs-source-dirs: first src\n  include-dirs: first include\n  \
             exposed-modules: Family M0 M1 M2 M3 M4 M5\n  default-extensions: CPP GADTs TypeFamilies TemplateHaskell\n  {}\n",
            pick(random, &FIELDS, 2)
        ),
        "include/config.h" | "first/config.h" => pick(random, &HEADERS, 1).to_owned(),
        "src/Family.hs" => "module Family where\ntype family F a\n".to_owned(),
        "src/Extra.hs" => "module Extra where\nabsent = ()\n".to_owned(),
        "src/M5.hs-boot" => {
            pick(random, &["module M5 where\ndata T5\n", "module M5 where\ndata T5 a\n"], 2)
                .to_owned()
        }
        "src/M0.hs" => {
            format!("module M0 where\ndata T0 = T0 Int\nv0 :: Int\nv0 = {}\n", random.u8(..3))
        }
        _ => {
            let number = name.bytes().find(u8::is_ascii_digit).unwrap() - b'0';
            let [header, imports, rest @ ..] = SLOTS.map(|slot| pick(random, slot, 8));
            let text = format!(
                "{header}\n#include \"config.h\"\nimport Family\n{imports}\n{}\n",
                rest.join("\n")
            );
            text.replace('@', &number.to_string()).replace('^', &(number - 1).to_string())
        }
    }
}

struct Folder {
    root: PathBuf,
    changes: Vec<Change>,
    /// The files that have been moved away, and their texts.
    removed: BTreeMap<String, String>,
}

impl Folder {
    /// It keeps the file's time, so only the contents tell.
    fn write(&mut self, name: &str, text: &str) {
        let path = self.root.join(name);
        fs::write(&path, text).unwrap();
        fs::File::options()
            .write(true)
            .open(&path)
            .unwrap()
            .set_modified(std::time::UNIX_EPOCH)
            .unwrap();
        self.changes.push(Change::Path(path));
    }

    fn remove(&mut self, name: &str) -> Option<String> {
        let path = self.root.join(name);
        let text = fs::read_to_string(&path).ok()?;
        fs::remove_file(&path).unwrap();
        self.changes.push(Change::Path(path));
        Some(text)
    }

    fn change(&mut self, names: &[String], random: &mut Rng) {
        let name = &names[random.usize(..names.len())];
        // The first source folder and the first folder of headers hide the second.
        let hiding = format!("first/{}", Path::new(name).file_name().unwrap().display());
        match random.usize(..16) {
            0 if name != "p.cabal" => {
                let text = self.remove(name);
                self.removed.extend(text.map(|text| (name.clone(), text)));
            }
            1 if name != "p.cabal" => {
                if let Some(text) = self.remove(name) {
                    self.write(&hiding, &text);
                    self.removed.insert(name.clone(), text);
                }
            }
            2..6 if !self.removed.is_empty() => {
                for (name, text) in std::mem::take(&mut self.removed) {
                    self.write(&name, &text);
                }
            }
            _ if self.root.join(&hiding).exists() && random.bool() => _ = self.remove(&hiding),
            _ => self.write(name, &contents(name, random)),
        }
    }
}

/// All that a report says, but for how much was unchanged.
fn said(report: &Report) -> String {
    let summary = report.summary();
    let verdict = summary.split("; ").next().unwrap();
    format!("{}{verdict}\n{:?}", report.render(Format::Json), report.status())
}

#[test]
fn answers_equal_those_of_a_check_without_kept_results() {
    let seed = std::env::var("SEED").map_or(23, |seed| seed.parse().unwrap());
    let mut random = Rng::with_seed(seed);
    let temporary = tempfile::tempdir().unwrap();
    let root = temporary.path().canonicalize().unwrap().join("p");
    let mut folder = Folder { root: root.clone(), changes: Vec::new(), removed: BTreeMap::new() };
    ["first", "src", "include"]
        .iter()
        .for_each(|inner| fs::create_dir_all(root.join(inner)).unwrap());
    let fixed = ["p.cabal", "include/config.h", "src/Family.hs", "src/Extra.hs", "src/M5.hs-boot"];
    let modules = (0..MODULES).map(|number| format!("src/M{number}.hs"));
    let names = Vec::from_iter(fixed.map(str::to_owned).into_iter().chain(modules));
    names.iter().for_each(|name| folder.write(name, &contents(name, &mut random)));

    let inputs = [Input::Path(root)];
    let mut afresh = Options::default();
    afresh.with_ghc = Some("none".into());
    afresh.cache_folder = Some(temporary.path().join("cache"));
    let mut keeping = afresh.clone();
    keeping.keep_results = true;
    let mut workspace = Workspace::new(keeping.clone());
    workspace.check(&inputs);
    let mut outcomes = BTreeSet::new();
    let mut warm_starts = 0;
    for step in 0..400 {
        for _ in 0..random.usize(1..4).min(random.usize(1..4)) {
            folder.change(&names, &mut random);
        }
        let changes = std::mem::take(&mut folder.changes);
        let expected = said(&run(&Task::Check, &inputs, &afresh));
        if random.usize(..8) == 0 {
            workspace.save();
            workspace = Workspace::new(keeping.clone());
            let report = workspace.check(&inputs);
            warm_starts += usize::from(report.summary().contains("unchanged"));
            assert_eq!(said(&report), expected, "after a restart at step {step}");
        } else {
            assert_eq!(
                said(&workspace.check_after(&changes)),
                expected,
                "at step {step}: {changes:?}"
            );
        }
        if random.usize(..8) == 0 {
            assert_eq!(
                said(&run(&Task::Check, &inputs, &keeping)),
                expected,
                "in one run at step {step}"
            );
        }
        outcomes.insert(expected);
    }
    assert!(outcomes.len() > 80 && warm_starts > 20, "{} {warm_starts}", outcomes.len());
}
