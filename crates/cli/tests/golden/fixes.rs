//! A hint is a promise: each fix is applied to a copy of its file, which is then checked again.

use std::fs;
use std::path::Path;

use serde_json::Value;

fn diagnostics(case: &Path, check: &[&str]) -> Vec<Value> {
    let mut arguments = check.to_vec();
    if let Some(at) = arguments.iter().position(|&it| it == "--format") {
        arguments.drain(at..at + 2);
    }
    let output = super::tyfam(case, &[&arguments[..], &["--format", "json"]].concat(), &[]);
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The byte at a line and a column, which both count from 1.
fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "column"].map(|key| position[key].as_u64().unwrap() as usize - 1);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    start + text[start..].chars().take(column).map(char::len_utf8).sum::<usize>()
}

fn apply(folder: &Path, fix: &Value) {
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        let path = folder.join(edit["span"]["file"].as_str().unwrap());
        let mut text = fs::read_to_string(&path).unwrap();
        let [start, end] = ["start", "end"].map(|key| offset(&text, &edit["span"][key]));
        text.replace_range(start..end, edit["text"].as_str().unwrap());
        fs::write(path, text).unwrap();
    }
}

/// Holds that each fix for the errors of `tyfam check` makes its error go away, and breaks no syntax.
pub(crate) fn assert_each_works(case: &Path, check: &[&str]) {
    let before = diagnostics(case, check);
    let count = |all: &[Value], key: &str, value: &Value| {
        all.iter().filter(|it| it[key] == *value && it["severity"] == "error").count()
    };
    for diagnostic in before.iter().filter(|it| it["severity"] == "error") {
        for fix in diagnostic["fixes"].as_array().into_iter().flatten() {
            let copy = tempfile::tempdir().unwrap();
            for path in case
                .parent()
                .unwrap()
                .read_dir()
                .unwrap()
                .map(|it| it.unwrap().path())
                .filter(|it| it.is_file())
            {
                fs::copy(&path, copy.path().join(path.file_name().unwrap())).unwrap();
            }
            apply(copy.path(), fix);
            let after = diagnostics(&copy.path().join(case.file_name().unwrap()), check);
            let message = &diagnostic["message"];
            let syntax = &Value::from("syntax");
            assert!(
                count(&after, "message", message) < count(&before, "message", message)
                    && count(&after, "code", syntax) <= count(&before, "code", syntax),
                "{} does not cure {message}: {after:#?}",
                fix["message"],
            );
        }
    }
}
