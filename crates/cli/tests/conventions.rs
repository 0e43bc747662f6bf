//! What scripts and terminals rely on: streams, formats, colour and exit statuses.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const GOOD: &str = "module M where\nx = 'a'\n";
const BAD: &str = "module M where\nx = lenght \"a\"\n";

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tyfam"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The exit status, standard output and standard error.
fn tyfam(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut child = command(arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().unwrap(), stdout, stderr)
}

#[test]
fn answers_go_to_standard_output_and_the_rest_to_standard_error() {
    assert_eq!(tyfam(&["types", "-"], GOOD), (0, "x :: Char\n".into(), String::new()));
    assert_eq!(
        tyfam(&["check", "-"], GOOD),
        (0, "".into(), "checked 1 module: no errors\n".into())
    );
    let short = "<stdin>:2:5: error[not-in-scope]: the variable `lenght` is not in scope\n";
    assert_eq!(tyfam(&["check", "-", "--format", "short"], BAD), (1, "".into(), short.into()));
}

#[test]
fn json_has_one_object_a_line() {
    let (status, stdout, stderr) =
        tyfam(&["check", "-", "--format", "json"], &format!("{BAD}y = z"));
    let mut objects: Vec<Value> =
        stdout.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    assert_eq!((status, objects.len(), stderr.as_str()), (1, 2, ""));
    let [start, end] = [5, 11].map(|column| json!({ "line": 2, "column": column }));
    let expected = json!({
        "severity": "error",
        "code": "not-in-scope",
        "message": "the variable `lenght` is not in scope",
        "span": { "file": "<stdin>", "start": start, "end": end },
        "labels": [],
        "notes": [],
        "hints": ["did you mean `length`?"],
    });
    let fixes = objects[0].as_object_mut().unwrap().remove("fixes").unwrap();
    assert!(fixes.is_array());
    assert_eq!(objects[0], expected);
}

#[test]
fn a_pipe_gets_colour_only_on_request() {
    let is_coloured = |when| tyfam(&["check", "-", "--color", when], BAD).2.contains('\x1b');
    assert_eq!(["auto", "never", "always"].map(is_coloured), [false, false, true]);
}

#[test]
fn control_characters_are_never_printed() {
    let source = "module M where\nx = y -- \x1b[2J\u{9b}\u{202e}\nz = \"\x07\"\n\x1b\n";
    for format in ["human", "short", "json", "github", "sarif"] {
        let (status, stdout, stderr) = tyfam(&["check", "-", "--format", format], source);
        let is_raw = |c: char| c.is_control() && c != '\n' || c == '\u{202e}';
        assert_eq!((status, (stdout + &stderr).find(is_raw)), (1, None), "{format}");
    }
}

const COMMANDS: &str = "module M where\nx :: \"\\n::error::a ##[error]b %0A\"\nx = ()\n";

#[test]
fn a_program_cannot_start_a_workflow_command() {
    let (status, stdout, stderr) = tyfam(&["check", "-", "--format", "github"], BAD);
    let expected = "::error file=<stdin>,line=2,endLine=2,col=5,endColumn=11,title=not-in-scope::\
        the variable `lenght` is not in scope%0Ahint: did you mean `length`?\n";
    assert_eq!((status, &*stdout, &*stderr), (1, expected, "checked 1 module: 1 error\n"));

    let (_, stdout, stderr) = tyfam(&["check", "-", "--format", "github", "--trace"], COMMANDS);
    assert!(stdout.starts_with("::error file=") && stdout.contains("%250A"), "{stdout}");
    assert_eq!((stdout.lines().count(), stderr.find("##[")), (1, None));
    assert_eq!(tyfam_driver::without_commands("a ##[b]\n ::c\n"), "a ##\\[b]\n\\ ::c\n");
    assert_eq!(tyfam(&["types", "-", "--format", "github"], "").0, 2);
}

#[test]
fn a_sarif_log_has_places_and_fixes() {
    let log = |source| {
        let (_, stdout, _) = tyfam(&["check", "-", "--format", "sarif"], source);
        assert!(!stdout.contains("##["));
        serde_json::from_str::<Value>(&stdout).unwrap()["runs"][0].take()
    };
    assert_eq!(log(GOOD)["results"], json!([]));
    assert!(log(COMMANDS)["results"].to_string().contains("##[error]"));
    let result = log("module M where\nx =\tlenght \"a\"\n")["results"][0].take();
    let region = json!({ "startLine": 2, "startColumn": 5, "endLine": 2, "endColumn": 11 });
    let place = json!({ "artifactLocation": { "uri": "%3Cstdin%3E" }, "region": region });
    assert_eq!(result["locations"], json!([{ "physicalLocation": place }]));
    let replacement = json!({ "deletedRegion": region, "insertedContent": { "text": "length" } });
    assert_eq!(result["fixes"][0]["artifactChanges"][0]["replacements"], json!([replacement]));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(&["core", "-"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(GOOD.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

#[test]
fn wrong_usage_is_status_2_and_says_what_is_wrong() {
    for (arguments, complaint) in [
        (&["types"][..], "<FILE>"),
        (&["chekc", "M.hs"], "'check'"),
        (&["check", "M.hs", "--conditions", "weak"], "relaxed"),
        (&["check", "M.hs", "-XPolyKind"], "no extension `PolyKind`"),
        (&["check", "No Such.hs"], "cannot read No Such.hs"),
        (&["types", "M.hs", "--package", "src"], "no package at src"),
        (&["check", "-", "--watch"], "cannot be watched"),
        (&["explain", "not-in-scoep"], "did you mean `not-in-scope`?"),
    ] {
        let (status, stdout, stderr) = tyfam(arguments, "");
        assert!(status == 2 && stdout.is_empty() && stderr.contains(complaint), "{stderr}");
    }
}

#[test]
fn the_notices_of_the_bundled_library_are_printed() {
    assert!(tyfam(&["notices"], "").1.contains("The Glasgow Haskell Compiler License"));
}

#[test]
fn help_completions_and_explanations_are_there() {
    assert!(tyfam(&["--help"], "").1.contains("Examples:\n  tyfam check ."));
    for shell in ["bash", "zsh", "fish"] {
        assert!(tyfam(&["completions", shell], "").1.contains("skolem-depth"), "{shell}");
    }
    assert!(tyfam(&["explain"], "").1.lines().any(|it| it.starts_with("stuck-family  ")));
    assert!(
        tyfam(&["explain", "stuck-family"], "").1.contains("\n    type instance Elem [e] = e\n")
    );
}

#[test]
fn one_module_can_be_read_with_its_package_s_settings() {
    let package = concat!(env!("CARGO_MANIFEST_DIR"), "/../../test-data/projects/package");
    let file = format!("{package}/src/Shape.hs");
    let text = std::fs::read_to_string(&file).unwrap();
    assert_ne!(tyfam(&["types", "-"], &text).0, 0);
    assert_eq!(tyfam(&["types", "-", "--package", package], &text), tyfam(&["types", &file], ""));
    let (status, stdout, stderr) = tyfam(&["types", &file, "--package", package], "");
    assert!(status == 0 && stdout.contains(" :: "), "{stderr}");
}

#[test]
fn a_large_run_says_the_same_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    for n in 0..12 {
        let import = if n > 0 { format!("import M{}\n", (n - 1) / 2) } else { String::new() };
        let base = if n > 0 { format!("last{}", (n - 1) / 2) } else { "True".to_owned() };
        let body = if n % 5 == 1 { "'a'" } else { &base };
        let padding = format!("pad{n} :: [Bool]\npad{n} = [{}True]\n", "True, ".repeat(1000));
        let text =
            format!("module M{n} where\n{import}last{n} :: Bool\nlast{n} = {body}\n{padding}");
        std::fs::write(folder.path().join(format!("M{n}.hs")), text).unwrap();
    }
    let [one, four] = ["1", "4"].map(|threads| {
        let mut command = command(&["check", ".", "--timings"]);
        let output = command.env("RAYON_NUM_THREADS", threads).current_dir(&folder).output();
        let said = String::from_utf8(output.unwrap().stderr).unwrap();
        let (diagnostics, _) = said.split_once("checked 12 modules: 3 errors").expect(&said);

        diagnostics.to_owned()
    });
    assert_eq!(one, four);
}
