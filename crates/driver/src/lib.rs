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
mod explain;
mod report;

mod certificate;
mod questions;
mod render;

mod check;
mod plan;

mod workspace;

mod fix;

pub use explain::explain;
#[doc(hidden)]
pub use fix::fix;
#[doc(hidden)]
pub use render::without_commands;
pub use render::{Format, printable};
pub use report::{Report, Status};
pub use tyfam_host::{Input, Interrupt, Options, Progress, Task};
pub use tyfam_release::Release;
#[doc(hidden)]
pub use tyfam_release::WarningFlags;
pub use tyfam_solve::{Conditions, Strategy};
#[doc(hidden)]
pub use workspace::Workspace;

/// The most bytes that a file may have.
pub const MAX_FILE_SIZE: usize = tyfam_source::MAX_FILE_SIZE;

/// Does `task` for the files and folders of `inputs`. Only [`Task::Check`] and [`Task::Plan`] take more than one.
pub fn run(task: &Task, inputs: &[Input], options: &Options) -> Report {
    let mut report = stacker::grow(tyfam_engine::STACK_SIZE, || match task {
        Task::Lint => certificate::lint_all(inputs, options),
        Task::Plan => plan::plan(inputs, options),
        _ => check::check_and_ask(task, inputs, options),
    });
    report.settle();
    report
}
