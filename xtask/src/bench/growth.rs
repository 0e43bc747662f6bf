//! Linear growth, held by counters that do not depend on the machine.

use std::path::PathBuf;

use tyfam_driver::{Format, Input, Options, Status, Task, run};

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
        assert_linear(workload.name, &Task::Core, paths);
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
