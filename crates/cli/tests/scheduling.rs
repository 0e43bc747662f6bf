//! A module's verdict depends on nothing but its text and its imports, and `--watch` follows changes.

mod support;

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use support::Folder;

/// All that `check` says on so many threads, with the counts of its work but not the times.
fn on_threads(folder: &Folder, threads: &str) -> String {
    let output = folder
        .command("check --timings --recheck")
        .env("RAYON_NUM_THREADS", threads)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(0));
    String::from_utf8(output.stderr)
        .unwrap()
        .split_inclusive('\n')
        .filter(|it| !it.contains(" ms "))
        .collect()
}

#[test]
fn warnings_and_unsigned_bindings_cost_the_same_work_on_any_number_of_threads() {
    let base = "module Base where\ndata Tag a where { Number :: Tag Int; Truth :: Tag Bool }\n\
                never t = (case t :: Tag Int of { Number -> 0; Truth -> 1 }) :: Int\n";
    let folder = Folder::with(&[("Base.hs", base)]);
    for n in 0..6 {
        let functions = String::from_iter(
            (0..80).map(|it| format!("f{n}_{it} xs = never Number + sum (map (* {it}) xs)\n")),
        );
        folder.write(&format!("M{n}.hs"), format!("module M{n} where\nimport Base\n{functions}"));
    }
    let alone = on_threads(&folder, "1");
    assert!(
        alone.contains("checked 7 modules: 2 warnings") && alone.contains("solver visits"),
        "{alone}"
    );
    assert_eq!(alone, on_threads(&folder, "4"));
}

#[test]
fn an_unrelated_file_changes_no_verdict() {
    let folder = Folder::with(&[
        ("A.hs", "module A where\nclass C a where c :: a\ndata family D a\n"),
        (
            "B.hs",
            "module B where\nimport A\nnewtype instance D Int = B Int\ninstance C Int where c = 0\n",
        ),
        ("C.hs", "module C where\nimport A\nnewtype instance D Int = C Bool\n"),
        ("Use.hs", "module Use where\nimport A\nx :: Int\nx = c\n"),
    ]);
    folder.expect("check B.hs C.hs", 0, &[]);
    assert_eq!(folder.run("check Use.hs --format short"), folder.run("check --format short"));
    folder.expect("check", 1, &["no-instance"]);
}

#[test]
fn type_variables_are_named_by_their_own_declaration() {
    let folder = Folder::with(&[(
        "M.hs",
        "module M where\nf :: apple -> apple\nf x = x\ng :: pear -> pear\ng x = x\n",
    )]);
    assert_eq!(
        folder.run("types M.hs"),
        (0, "f :: forall apple. apple -> apple\ng :: forall pear. pear -> pear\n".to_owned())
    );
}

struct Watch(Child, Receiver<String>);

impl Watch {
    fn start(folder: &Folder) -> Watch {
        let mut child =
            folder.command("check --watch --timings").stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stderr.take().unwrap()).lines();
        let (sender, rounds) = channel();
        std::thread::spawn(move || {
            let mut round = String::new();
            for line in lines.map_while(Result::ok) {
                round += &line;
                if line.starts_with("watching") {
                    let _ = sender.send(std::mem::take(&mut round));
                }
            }
        });
        Watch(child, rounds)
    }

    /// The next round that says `piece`. The limit only keeps a failure from hanging.
    #[track_caller]
    fn until(&self, piece: &str) -> String {
        std::iter::repeat_with(|| self.1.recv_timeout(Duration::from_secs(60)).expect(piece))
            .find(|it| it.contains(piece))
            .unwrap()
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

#[test]
fn watch_sees_renames_headers_project_files_and_new_folders() {
    let description =
        "name: p\nlibrary\n  hs-source-dirs: src\n  include-dirs: include\n  exposed-modules: A";
    let folder = Folder::with(&[
        ("p.cabal", description),
        ("include/a.h", "#define VALUE True\n"),
        ("src/A.hs", "{-# LANGUAGE CPP #-}\nmodule A where\n#include \"a.h\"\na = not VALUE\n"),
    ]);
    let watch = Watch::start(&folder);
    watch.until("checked 1 module: no errors");
    folder.write("include/a.h", "#define VALUE 'a'\n");
    watch.until("type-mismatch");
    for (value, outcome) in [("absent", "not-in-scope"), ("()", "no errors")] {
        folder.write("src/.A.swap", format!("module A where\na = {value}\n"));
        std::fs::rename(folder.path("src/.A.swap"), folder.path("src/A.hs")).unwrap();
        watch.until(outcome);
    }
    folder.write("p.cabal", format!("{description} New.Deep.B"));
    watch.until("no source folder has a file");
    for _ in 0..2 {
        folder.write("src/New/Deep/B.hs", "module New.Deep.B where\n");
        watch.until("checked 2 modules: no errors");
        std::fs::remove_dir_all(folder.path("src/New")).unwrap();
        watch.until("no source folder has a file");
    }
}

#[test]
fn names_resolved_before_their_types_are_known_mean_the_same() {
    // `Slow` keeps one thread busy before it publishes, so the others resolve all that is above it.
    let slow = format!(
        "module Slow where\nimport {{-# SOURCE #-}} Front (Token)\n\
         data Pair = Pair {{ token :: Token, count :: Int }}\nclass Named a where {{ name :: a -> String }}\n\
         infixr 5 +++\n(+++) :: Int -> [Int] -> [Int]\n(+++) = (:)\nflags = [{}True]\n",
        "not True, ".repeat(4000)
    );
    let middle = format!("module Middle (module Slow) where\nimport Slow\n--{:9000}\n", "");
    let folder = Folder::with(&[
        ("Slow.hs", &slow),
        ("Middle.hs", &middle),
        ("Front.hs-boot", "module Front where\ndata Token\n"),
        (
            "Front.hs",
            "{-# LANGUAGE RecordWildCards #-}\nmodule Front where\nimport Middle\ndata Token = Token\n\
             instance Named Token where { name _ = \"\"; title _ = \"\" }\n\
             counts Pair {..} = count +++ count +++ []\nwrong :: Int\nwrong = head flags\n",
        ),
        ("Broken.hs", "module Broken where\nimport Middle\nimport Absent\n"),
        ("Above.hs", "module Above where\nimport Broken\nunseen = undeclared\n"),
    ]);
    let [one, four] = ["1", "4"].map(|threads| {
        let mut command = folder.command("check --format short --with-ghc none --recheck");
        let output = command.env("RAYON_NUM_THREADS", threads).output().unwrap();
        String::from_utf8(output.stderr).unwrap()
    });
    assert_eq!(one, four);
    let places = Vec::from_iter(one.lines().filter_map(|it| Some(it.split_once(": ")?.0)));
    assert_eq!(places, ["Broken.hs:3:8", "Front.hs:5:43", "Front.hs:8:14"], "{one}");
}
