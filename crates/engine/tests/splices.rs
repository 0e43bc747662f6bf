//! Modules with splices, which a recording of the runner expands.

use std::collections::VecDeque;

use tyfam_diagnostics::Severity;
use tyfam_engine::{Answer, Cancellation, Config, Engine, Findings, Goal, Inquiry, MemoryHost};
use tyfam_splice::{Breakdown, ModuleFile, Runner};

const RECORDING: &str = include_str!("splices.recording");
const COUNT: &str = "do { TyConI (DataD _ _ _ _ cs _) <- reify ''Colour; \
                     [d| count :: Int; count = $(litE (integerL (toInteger (length cs)))) |] }";

#[derive(Default)]
struct Replay {
    modules: Vec<ModuleFile>,
    lines: VecDeque<&'static str>,
}

impl Runner for Replay {
    fn load(&mut self, modules: &[ModuleFile]) -> Result<(), Breakdown> {
        self.modules = modules.to_vec();
        Ok(())
    }

    fn start(&mut self, job: &str) -> Result<(), Breakdown> {
        if let Some(module) = self.modules.iter().find(|module| job.starts_with(&module.name)) {
            let mut runs = RECORDING.split("\n= ").skip(1).filter_map(|run| run.split_once('\n'));
            let (_, lines) =
                runs.find(|(code, _)| module.text.contains(code)).ok_or(Breakdown::Ended)?;
            self.lines = lines.lines().collect();
        }
        Ok(())
    }

    fn receive(&mut self) -> Result<Option<String>, Breakdown> {
        Ok(self.lines.pop_front().map(str::to_owned))
    }

    fn reply(&mut self, line: &str) -> Result<(), Breakdown> {
        if let Some(expected) = self.lines.front().and_then(|next| next.strip_prefix("> ")) {
            assert!(line.starts_with(expected), "{line}");
            self.lines.pop_front();
        } else if line == "Stop" {
            self.lines.clear();
        }
        Ok(())
    }

    fn log(&mut self) -> String {
        String::new()
    }
}

/// A runner whose process has always just ended.
struct Failing;

impl Runner for Failing {
    fn load(&mut self, _: &[ModuleFile]) -> Result<(), Breakdown> {
        Err(Breakdown::Ended)
    }

    fn start(&mut self, _: &str) -> Result<(), Breakdown> {
        Err(Breakdown::Ended)
    }

    fn receive(&mut self) -> Result<Option<String>, Breakdown> {
        Err(Breakdown::Ended)
    }

    fn reply(&mut self, _: &str) -> Result<(), Breakdown> {
        Err(Breakdown::Ended)
    }

    fn log(&mut self) -> String {
        String::new()
    }
}

struct Project(Engine<MemoryHost>);

impl Project {
    fn of(modules: &[(&str, &str)]) -> Project {
        let config = Config { is_lasting: true, keeps_results: true, ..Config::default() };
        let mut project = Project(Engine::new(MemoryHost::default(), config));
        project.0.host_mut().runners = Some(|| Box::new(Replay::default()));
        modules.iter().for_each(|(name, body)| project.edit(name, body));
        project
    }

    fn forbid(&mut self) {
        self.0.host_mut().runners = None;
    }

    /// The body starts on line 4.
    fn edit(&mut self, name: &str, body: &str) {
        let text = format!(
            "{{-# LANGUAGE TemplateHaskell #-}}\nmodule {name} where\nimport Language.Haskell.TH\n{body}\n"
        );
        let file = self.0.host_mut().write(&format!("{name}.hs"), &text);
        self.0.file_changed(file);
    }

    fn findings(&mut self) -> Findings {
        self.0.check(Goal::Project, &Cancellation::default());
        let findings = self.0.findings(Goal::Project);
        assert_eq!(findings.bugs, [""; 0]);
        findings
    }

    /// The code and the line of each diagnostic but the warnings.
    fn check(&mut self) -> Vec<(&'static str, u32)> {
        let mut found = self.findings().diagnostics;
        found.retain(|diagnostic| diagnostic.severity != Severity::Warning);
        let line = |span: tyfam_diagnostics::Span| {
            self.0.modules().source(span.file).unwrap().position(span.start).line
        };
        found.iter().map(|diagnostic| (diagnostic.code.0, line(diagnostic.span))).collect()
    }
}

const UNSUPPORTED: &str = "unsupported-feature";

#[test]
fn an_expansion_is_kept_until_an_answer_changes() {
    let module =
        |colours: &str, body: &str| format!("data Colour = {colours}\n{COUNT}\ntwice = {body}");
    let mut project = Project::of(&[("R", &module("Red | Green", "count + count"))]);
    assert_eq!(project.check(), []);
    project.forbid();
    project.edit("R", &format!("\n\n{}", module("Red | Green", "2 * count")));
    assert_eq!(project.check(), []);
    project.edit("R", &module("Red | Green", "not count"));
    assert_eq!(project.check(), [("type-mismatch", 6)]);
    project.edit("R", &module("Red | Green | Blue", "not count"));
    assert_eq!(project.check(), [(UNSUPPORTED, 5)]);
    project.edit("R", &module("Red | Green", "count"));
    assert_eq!(project.check(), []);
}

#[test]
fn an_edit_to_the_code_that_a_splice_calls_outdates_it_and_no_other_edit_does() {
    let maker = |letter: char| format!("letter :: Q Exp\nletter = [| '{letter}' |]");
    let user = "import Maker\nimport Other\nb = $letter";
    let mut project = Project::of(&[("Maker", &maker('b')), ("Other", "o = 'o'"), ("R", user)]);
    assert_eq!(project.check(), []);
    project.forbid();
    project.edit("Other", "o = True");
    assert_eq!(project.check(), []);
    project.edit("Maker", &maker('c'));
    assert_eq!(project.check(), [(UNSUPPORTED, 6)]);
}

#[test]
fn a_splice_that_did_io_serves_only_to_find_errors_after_an_edit() {
    let splice = "b = $(runIO (pure ()) >> [| 'b' |])";
    let mut project = Project::of(&[("R", splice)]);
    assert_eq!(project.check(), []);
    project.forbid();
    project.edit("R", &format!("{splice}\nc = not b"));
    assert_eq!(project.check(), [("type-mismatch", 5), (UNSUPPORTED, 4)]);
}

#[test]
fn a_first_look_leaves_repeated_io_to_the_next_check() {
    let splice = "b = $(runIO (pure ()) >> [| 'b' |])";
    let mut project = Project::of(&[("R", splice)]);
    assert_eq!(project.check(), []);
    // A runner that fails shows whether it is asked.
    project.0.host_mut().runners = Some(|| Box::new(Failing));
    project.edit("R", &format!("{splice}\nc = [b]"));
    let modules = project.0.modules();
    let files = Vec::from_iter(modules.graph().order().iter().map(|&id| modules.graph()[id].file));
    project.0.check(Goal::FirstLook(&files), &Cancellation::default());
    assert_eq!(project.0.findings(Goal::FirstLook(&files)).diagnostics, []);
    assert_eq!(project.check(), [("splice", 4)]);
}

#[test]
fn a_fresh_name_captures_nothing() {
    let mut project =
        Project::of(&[("R", "pair :: a -> b -> c -> (a, c)\npair x y = $([| \\y -> (x, y) |])")]);
    assert_eq!(project.check(), []);
    project.0.ask(Inquiry { answer: Answer::Expansion, query: None });
    assert!(project.findings().output.ends_with("pair x y = (\\ y'1 -> (x, y'1))\n"));
}

#[test]
fn an_error_in_an_expansion_is_at_the_splice_and_shows_the_code() {
    let mut project = Project::of(&[("R", "c = $([| not 'c' |])")]);
    assert_eq!(project.check(), [("type-mismatch", 4)]);
    assert!(project.findings().diagnostics[0].notes[0].ends_with("`not 'c'`"));
}

#[test]
fn a_splice_that_goes_wrong_gets_one_error_and_the_rest_is_checked() {
    for splice in ["d = $(fail \"no luck\")", "pure [FunD (mkName \"f\") []]", "d = $(undefined)"] {
        let mut project = Project::of(&[("R", &format!("{splice}\ne = not 'e'"))]);
        assert_eq!(project.check(), [("splice", 4), ("type-mismatch", 5)]);
    }
}

#[test]
fn a_splice_s_own_code_is_checked_before_it_runs() {
    let mut project = Project::of(&[("R", "own = [| 1 |] :: Q Exp\na = $own\nb = $(True)")]);
    assert_eq!(project.check(), [("wrong-stage", 5), ("type-mismatch", 6)]);
}

#[test]
fn a_declaration_group_sees_only_those_before_it() {
    let mut project = Project::of(&[("R", "[d| class Shown a |]\ninstance Shown Bool")]);
    assert_eq!(project.check(), []);
    project.edit("R", "early = late\n[d| class Shown a |]\nlate = 'l'");
    assert_eq!(project.check(), [("not-in-scope", 4)]);
}

#[test]
fn without_an_expansion_only_what_it_cannot_explain_is_reported() {
    let spliced = "early = absent\n[d| class Shown a |]\nlate = made\nwrong = not 'w'";
    let mut project = Project::of(&[("R", spliced), ("Top", "import R\nt = made\nu = not 'u'")]);
    project.forbid();
    let errors =
        [("not-in-scope", 4), ("type-mismatch", 7), (UNSUPPORTED, 5), ("type-mismatch", 6)];
    assert_eq!(project.check(), errors);
    assert_eq!(project.findings().unchecked, 2);
    project.edit("R", "wrong = not 'w'\n[d| class Shown a |]\ninstance Shown Bool");
    assert_eq!(project.check()[..2], [("type-mismatch", 4), (UNSUPPORTED, 5)]);
    project.edit("R", "[d| class Shown a |]\nbroken = (");
    assert!(project.check().iter().any(|&(code, _)| code == "syntax"));
}
