//! Linear growth, held by counters that do not depend on the machine.

use std::path::PathBuf;

use tyfam_driver::{Format, Input, Options, Status, Task, run};

use crate::bench::monorepo::{self, Variety};
use crate::bench::{projects, workloads, write};

/// Twice the work may cost this many times as much. Quadratic growth would make it four.
const MOST_GROWTH: f64 = 2.3;

/// Does `task` for a program and for one twice its size.
fn assert_linear(name: &str, task: &Task, paths: [PathBuf; 2]) {
    let mut options = Options::default();
    options.with_ghc = Some("none".into());
    let [small, large] = paths.map(|path| {
        let report = run(task, &[Input::Path(path)], &options);
        assert_eq!(report.status(), Status::Accepted, "{name}: {}", report.render(Format::Short));
        let output = ("bytes of output", report.output().len() as u64);
        [report.counters(), &[output]].concat()
    });
    assert!(small.len() > 1);
    for ((what, small), (_, large)) in small.into_iter().zip(large) {
        let is_linear = large as f64 <= MOST_GROWTH * small as f64;
        assert!(is_linear, "{name}: {small} {what} become {large}");
    }
}

#[test]
fn steps_nodes_and_printed_core_grow_linearly() {
    let folder = tempfile::tempdir().unwrap();
    for workload in workloads::all() {
        let paths = [1, 2].map(|scale| write(&workload, scale, folder.path()).unwrap());
        assert_linear(workload.name, &Task::Core, paths.clone());
        // Only a check gives the default warnings, with coverage among them.
        assert_linear(workload.name, &Task::Check, paths);
    }
}

#[test]
fn the_work_on_a_project_grows_with_its_modules() {
    let folder = tempfile::tempdir().unwrap();
    for project in &projects::ALL {
        let paths = [2, 4].map(|size| project.write(size, folder.path()).unwrap());
        assert_linear(project.name, &Task::Check, paths);
    }
}

#[test]
fn each_monorepo_is_accepted() {
    let folder = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    options.with_ghc = Some("none".into());
    for variety in Variety::ALL {
        let path = monorepo::write(variety, 1, folder.path()).unwrap();
        let report = run(&Task::Check, &[Input::Path(path)], &options);
        assert_eq!(report.status(), Status::Accepted, "{}", report.render(Format::Short));
    }
}

/// A type with `n` parameters of unknown kinds, as `happy` writes for a grammar without signatures, costs
/// `n` nodes to mention. So `n` functions on it must cost the square of `n`, and not its cube.
#[test]
fn a_type_with_many_parameters_costs_their_number_at_each_mention() {
    let folder = tempfile::tempdir().unwrap();
    let [small, large] = [20, 40].map(|count| {
        let parameters = String::from_iter((0..count).map(|i| format!(" t{i}")));
        let functions =
            (0..count).map(|i| format!("in{i} :: t{i} -> Value{parameters}\nin{i} _ = Value\n"));
        let text = format!(
            "module M where\ndata Value{parameters} = Value\n{}",
            String::from_iter(functions)
        );
        let path = folder.path().join("M.hs");
        std::fs::write(&path, text).unwrap();
        let report = run(&Task::Check, &[Input::Path(path)], &Options::default());
        assert_eq!(report.status(), Status::Accepted);
        let (_, nodes) = report.counters().iter().find(|(what, _)| *what == "nodes built").unwrap();
        *nodes as f64
    });
    assert!(large <= 2.0 * MOST_GROWTH * small, "{small} nodes become {large}");
}
