//! Entailment problems get the verdicts that their comments state, under both strategies.

use std::path::Path;

use serde_json::Value;
use tyfam_driver::{Conditions, Format, Input, Options, Strategy, Task, run};
use tyfam_entail::Engine;

fn comment<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.lines().find_map(|line| line.strip_prefix("-- ")?.strip_prefix(key)?.strip_prefix(": "))
}

fn answer(text: &str, strategy: Strategy) -> Value {
    let mut options = Options::default();
    let flags: Vec<&str> = comment(text, "flags").unwrap_or("").split(' ').collect();
    for flag in flags.chunks(2) {
        match flag {
            ["--conditions", "none"] => options.conditions = Conditions::None,
            ["--skolem-depth", depth] => options.skolem_depth = depth.parse().ok(),
            ["--fuel", fuel] => options.fuel = fuel.parse().ok(),
            _ => {}
        }
    }
    (options.strategy, options.json) = (strategy, true);
    let input = Input::Bytes { name: "problem.ent".into(), bytes: text.into() };
    let report = run(&Task::Entail, &[input], &options);
    let answer = serde_json::from_str(report.output());
    answer.unwrap_or_else(|_| panic!("{text}\n{}", report.render(Format::Short)))
}

#[test]
fn verdicts_are_as_stated() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-data/entail");
    let mut count = 0;
    for entry in folder.read_dir().unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let Some(verdicts) = comment(&text, "expect") else { continue };
        for strategy in [Strategy::Lazy, Strategy::Flat] {
            let answer = answer(&text, strategy);
            assert!(verdicts.split('|').any(|it| answer["verdict"] == it), "{text}\n{answer}");
            if let Some((unknown, value)) =
                comment(&text, "substitution").and_then(|it| it.split_once(" := "))
            {
                assert_eq!(answer["substitution"][unknown], value, "{text}");
            }
        }
        count += 1;
    }
    assert!(count > 20);
}

#[test]
fn a_dump_reads_back_whatever_its_names_and_sharing() -> Result<(), tyfam_entail::Error> {
    let mut engine = Engine::new(Default::default());
    let (int, pair) = (engine.constructor("Int", 0), engine.constructor("(,)", 2));
    let (other_int, first) = (engine.constructor("Int", 0), engine.family("std::first", 1));
    let [a, b] = ["where", "T"].map(|name| engine.variable(name));
    let (int, other_int) = (engine.apply(int, &[])?, engine.apply(other_int, &[])?);
    let (both, d) = (engine.apply(pair, &[a, b])?, engine.unknown("0"));
    engine.axiom(first, &[both], a)?;
    engine.assume(a, int)?;
    let mut grow = |seed| (0..60).try_fold(seed, |ty, _| engine.apply(pair, &[ty, ty]));
    let (huge, open) = (grow(both)?, grow(d)?);
    let call = engine.apply(first, &[d])?;
    for (result, verdict) in [(int, "proved"), (other_int, "refuted"), (b, "stuck")] {
        let wanteds = [(huge, open), (call, result)];
        assert_eq!(engine.solve(&wanteds)?.verdict.to_string(), verdict);
        assert_eq!(answer(&engine.dump(&wanteds)?, Strategy::Lazy)["verdict"], verdict);
    }
    Ok(())
}
