//! Asks each question as the page would.

use expect_test::expect;
use serde_json::{Value, json};
use tyfam_playground::Session;

const PEANO: &str = "module M where\ndata N = Z | S N\ntype family Add a b where\n  Add Z b = b\n  Add (S a) b = S (Add a b)\n";

fn ask_about(session: &mut Session, files: &[(&str, &str)], question: Value) -> Value {
    let files =
        Value::from_iter(files.iter().map(|(name, text)| json!({ "name": name, "text": text })));
    let program = json!({ "release": "9.10", "warnings": [], "open": 0, "files": files });
    let answer = session.answer(&json!({ "program": program, "question": question }).to_string());
    serde_json::from_str::<Value>(&answer).unwrap()["answer"].take()
}

fn ask(text: &str, question: Value) -> Value {
    ask_about(&mut Session::default(), &[("M.hs", text)], question)
}

#[test]
fn places_count_utf_16_units_of_the_written_text() {
    let text = "{-# LANGUAGE CPP #-}\nmodule M where\n#define UNUSED\nx =\t(\"😀\", lenght \"\")\n";
    let problems = ask(text, json!({ "kind": "fixes" }));
    let from = text.split("lenght").next().unwrap().encode_utf16().count();
    let range = json!({ "file": 0, "from": from, "to": from + 6, "line": 4 });
    assert_eq!(problems[0]["range"], range);
    assert_eq!(problems[0]["fixes"][0]["changes"], json!([{ "range": range, "text": "length" }]));
    let hover =
        ask(&text.replace("lenght", "length"), json!({ "kind": "hover", "offset": from + 1 }));
    assert_eq!(hover["range"], range);
}

#[test]
fn an_edit_reaches_importers() {
    let mut session = Session::default();
    let mut check = |base| {
        let files = [("Base.hs", base), ("Use.hs", "module Use where\nimport Base\nb = not a\n")];
        ask_about(&mut session, &files, json!({ "kind": "check" }))
    };
    assert_eq!(check("module Base where\na = True\n"), json!([]));
    assert_eq!(check("module Base where\na = 'a'\n")[0]["range"]["file"], 1);
}

#[test]
fn a_reduction_has_its_steps_and_their_equations() {
    let answer = ask(PEANO, json!({ "kind": "reduce", "ty": "Add (S Z) Z" }));
    let steps = answer["steps"].as_array().unwrap().iter();
    let lines = steps
        .map(|step| format!("{} {} {}\n", step["rule"], step["lhs"], step["equation"]["line"]));
    expect![[r#"
        "TopS" "Add ('S 'Z) 'Z" 5
        "TopS" "Add 'Z 'Z" 4
    "#]]
    .assert_eq(&String::from_iter(lines));
    assert_eq!(answer["text"], "'S 'Z");
    let misspelt = ask(PEANO, json!({ "kind": "reduce", "ty": "Ad Z Z" }));
    assert_eq!(misspelt["problems"][0]["code"], "not-in-scope");
    assert_eq!(misspelt["problems"].as_array().unwrap().len(), 1);
}

#[test]
fn only_an_accepted_module_has_core() {
    assert!(ask(PEANO, json!({ "kind": "core" }))["text"].as_str().unwrap().starts_with("fc "));
    assert_eq!(
        ask("module M where\nx = not 'x'\n", json!({ "kind": "core" }))["text"],
        Value::Null
    );
}

#[test]
fn a_problem_gets_its_verdict() {
    let verdict = |text| {
        let answer =
            ask_about(&mut Session::default(), &[("p.ent", text)], json!({ "kind": "entail" }));
        answer["text"].as_str().unwrap().lines().next().unwrap().to_owned()
    };
    assert_eq!(verdict("given a ~ Int\nwanted [a] ~ [Int]\n"), "proved");
    assert_eq!(verdict("wanted [a] ~ Int\n"), "refuted");
}

#[test]
fn a_senseless_request_is_refused() {
    let empty = r#"{"program": {"release": "9.6", "warnings": [], "open": 0, "files": []}, "question": {"kind": "check"}}"#;
    for request in ["", "{}", empty] {
        assert!(Session::default().answer(request).starts_with(r#"{"refusal":"#));
    }
}
