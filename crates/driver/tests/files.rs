//! Files and folders as people have them.

use std::fs;
use std::path::{MAIN_SEPARATOR, Path};

use tyfam_driver::{Format, Input, Options, Status, Task, run};

/// The verdict on `path`, and all that is said, with `folder` left out of file names.
fn outcome(task: &Task, folder: &Path, path: &str) -> (Status, String) {
    let report = run(task, &[Input::Path(folder.join(path))], &Options::default());
    let said = report.render(Format::Short) + report.output();
    (report.status(), said.replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), ""))
}

fn check(files: &[(&str, &[u8])], path: &str) -> (Status, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let task = match path.rsplit('.').next() {
        Some("ent") => Task::Entail,
        Some("fc") => Task::Lint,
        _ => Task::Check,
    };
    outcome(&task, folder.path(), path)
}

/// `text` as editors save it. Its `é` must be in a comment.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|c| c as u8).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ]
}

#[test]
fn every_kind_of_file_gives_the_same_place_however_it_is_saved() {
    for (name, text, place) in [
        ("M.hs", "#!/usr/bin/env runghc\nmodule M where\nx = {- é -}\ty\n", "M.hs:3:17: "),
        ("M.lhs", "Café.\n\n> module M where\n> x = y\n", "M.lhs:4:7: "),
        ("M.LHS", "Café.\n\n> module M where\n> x = y\n", "M.LHS:4:7: "),
        ("M.ent", "-- é\ntype family F a\nwanted F a ~ G a\n", "M.ent:3:14: "),
        ("M.fc", "fc 1 \"M\"\n-- é\ndata T : Kind\n", "M.fc:3:10: "),
        ("m.cabal", "name: m\n-- é\nlibrary\n  exposed-modules: M\n", "m.cabal:4:20: "),
    ] {
        let clean = check(&[(name, text.as_bytes())], name);
        assert!(clean.0 == Status::Rejected && clean.1.starts_with(place), "{clean:?}");
        for bytes in savings(text) {
            assert_eq!(check(&[(name, &bytes)], name), clean, "{bytes:?}");
        }
    }
}

#[test]
fn what_cannot_be_decoded_is_named() {
    let (_, said) = check(&[("M.hs", b"module M where\nx = \"caf\xe9\"\n")], "M.hs");
    assert!(said.starts_with("M.hs:2:5: error[syntax]: a byte here is not valid UTF-8"), "{said}");
    let (_, said) = check(&[("M.hs", b"\xff\xfe\0\0m\0\0\0")], "M.hs");
    assert!(said.starts_with("M.hs:1:1: error[encoding]: this file is in UTF-32"), "{said}");
}

#[test]
fn stray_bytes_before_the_header_give_one_error() {
    let (_, said) = check(&[("M.hs", b"\x01module M where\nx = ()\n")], "M.hs");
    assert_eq!(said, "M.hs:1:1: error[syntax]: U+0001 cannot start a token\n");
}

#[test]
fn empty_files_and_folders_get_an_answer() {
    assert!(check(&[("M.hs", b"")], "M.hs").1.contains("error[missing-main]"));
    assert!(check(&[("m.cabal", b"")], "m.cabal").1.contains("no `name` field"));
    assert!(check(&[("M.fc", b"")], "M.fc").1.contains("error[core-syntax]"));
    assert!(check(&[("M.ent", b"-- later\n")], "M.ent").1.contains("no entailment problem"));
    let (status, said) = check(&[("notes/a.txt", b"")], "notes");
    assert_eq!(
        (status, &*said),
        (Status::Unusable, "tyfam: error: there are no Haskell modules in notes\n")
    );
}

#[test]
fn imports_are_found_from_a_path_with_spaces_and_accents() {
    let files: [(&str, &[u8]); 2] = [
        ("my café/Größe/A.hs", "module Größe.A where\nimport Größe.B\ny = not ß\n".as_bytes()),
        ("my café/Größe/B.hs", "module Größe.B where\nß = True\n".as_bytes()),
    ];
    assert_eq!(check(&files, "my café/Größe/A.hs"), (Status::Accepted, String::new()));
}

#[cfg(unix)]
#[test]
fn links_in_circles_end() {
    use std::os::unix::fs::symlink;
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("M.hs"), "module M where\nx = y\n").unwrap();
    symlink(".", folder.path().join("again")).unwrap();
    let (status, said) = outcome(&Task::Check, folder.path(), "");
    assert_eq!((status, said.lines().count()), (Status::Rejected, 1), "{said}");
    symlink("Loop.hs", folder.path().join("Loop.hs")).unwrap();
    let (status, said) = outcome(&Task::Check, folder.path(), "Loop.hs");
    assert!(status == Status::Unusable && said.contains("symbolic links"), "{said}");
}

#[test]
fn progress_names_each_module_after_its_imports() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("A.hs"), "module A where\nimport B\n").unwrap();
    fs::write(folder.path().join("B.hs"), "module B where\n").unwrap();
    let (sender, receiver) = std::sync::mpsc::channel();
    let mut options = Options::default();
    options.progress = Some(sender);
    run(&Task::Check, &[Input::Path(folder.path().into())], &options);
    let heard: Vec<_> = receiver.try_iter().map(|it| (it.module, it.done, it.total)).collect();
    assert_eq!(heard, [("B".to_owned(), 0, 2), ("A".to_owned(), 1, 2)]);
}
