//! tyfam's commands as a library: files in, a [`Report`] out. Nothing here prints or exits.
//!
//! ```
//! use tyfam_driver::{Format, Input, Options, Status, Task, run};
//!
//! let source = b"module Demo where\nanswer = lenght \"forty-two\"\n";
//! let input = Input::Bytes { name: "Demo.hs".into(), bytes: source.to_vec() };
//! let report = run(&Task::Check, &[input], &Options::default());
//! assert_eq!(report.status(), Status::Rejected);
//! assert!(report.render(Format::Short).starts_with("Demo.hs:2:10: error[not-in-scope]"));
//! ```

// Each module uses only those above it.
mod codes;
mod cores;
mod defer;
mod explain;
mod installed;
mod interrupt;
mod schedule;
mod scratch;

mod options;
mod toolchain;

mod report;

mod certificate;
mod plan;
mod render;

mod external;

mod graph;
mod watch;

mod delegate;
mod prefetch;
mod world;

mod job;

mod analysis;
mod entail;
mod memo;
mod reduce;
mod suggest;

mod check;

mod gather;

mod workspace;

pub use explain::explain;
pub use interrupt::Interrupt;
pub use options::{Input, Options, Progress, Task};
pub use render::{Format, printable};
pub use report::{Report, Status};
pub use tyfam_release::Release;
pub use tyfam_solve::{Conditions, Strategy};
#[doc(hidden)]
pub use {
    analysis::{Analysis, Inspection},
    plan::Reach,
    watch::Watcher,
    workspace::Workspace,
};

/// The most bytes that a file may have.
pub const MAX_FILE_SIZE: usize = tyfam_source::MAX_FILE_SIZE;

/// Does `task` for the files and folders of `inputs`. Only [`Task::Check`] takes more than one.
pub fn run(task: &Task, inputs: &[Input], options: &Options) -> Report {
    let mut report = stacker::grow(schedule::STACK_SIZE, || match task {
        Task::Lint => certificate::lint_all(inputs, options),
        _ => check_and_ask(task, inputs, options),
    });
    report.settle();
    report
}

fn check_and_ask(task: &Task, inputs: &[Input], options: &Options) -> Report {
    let mut workspace = Workspace::once(options.clone());
    let (mut report, mut kept) = workspace.answer(task, inputs);
    match (task, &mut kept) {
        (Task::Entail, Some(kept)) => entail::entail(kept, options, &mut report),
        (Task::Reduce(_), Some(kept)) => reduce::reduce(kept, options, &mut report),
        _ => {}
    }
    workspace.release();
    options.discard((workspace, kept));
    report
}
