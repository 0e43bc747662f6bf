//! Linear growth, held by counters that do not depend on the machine.

use tyfam_driver::{Format, Input, Options, Status, Task, run};

use crate::bench::{workloads, write};

/// Twice the work may cost this many times as much. Quadratic growth would make it four.
const MOST_GROWTH: f64 = 2.3;

#[test]
fn steps_nodes_and_printed_core_grow_linearly() {
    let folder = tempfile::tempdir().unwrap();
    for workload in workloads::all() {
        let [small, large] = [1, 2].map(|scale| {
            let root = write(&workload, scale, folder.path()).unwrap();
            let report = run(&Task::Core, &[Input::Path(root)], &Options::default());
            let said = report.render(Format::Short);
            assert_eq!(report.status(), Status::Accepted, "{}: {said}", workload.name);
            let core = ("bytes of core", report.output().len() as u64);
            [report.counters(), &[core]].concat()
        });
        assert!(small.len() > 1);
        for ((what, small), (_, large)) in small.into_iter().zip(large) {
            let is_linear = large as f64 <= MOST_GROWTH * small as f64;
            assert!(is_linear, "{}: {small} {what} become {large}", workload.name);
        }
    }
}
