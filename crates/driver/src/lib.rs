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

mod cabal;
mod certificate;
mod check;
mod codes;
mod cpp;
mod decode;
mod discover;
mod entail;
mod explain;
mod installed;
mod job;
mod literate;
mod load;
mod missing;
mod options;

mod read;
mod render;
mod report;
mod schedule;
mod sources;
mod world;

pub use explain::explain;
pub use options::{Input, Options, Progress, Task};
pub use read::MAX_FILE_SIZE;
pub use render::{Format, printable};
pub use report::{Report, Status};
pub use tyfam_solve::{Conditions, Strategy};

/// Dropping a deep term recurses. The memory is only reserved until it is used.
const STACK_SIZE: usize = 256 << 20;

/// Does `task` for the files and folders of `inputs`. Only [`Task::Check`] takes more than one.
pub fn run(task: &Task, inputs: &[Input], options: &Options) -> Report {
    stacker::grow(STACK_SIZE, || perform(task, inputs, options))
}

fn perform(task: &Task, inputs: &[Input], options: &Options) -> Report {
    let mut report = Report::default();
    if *task == Task::Lint {
        for input in inputs {
            if let Some(file) = read::plain(input, &mut report) {
                certificate::lint(file, options, &mut report);
            }
        }
    } else if let Some(mut kept) = check::check(task, inputs, options, &mut report) {
        match task {
            Task::Entail => entail::entail(&mut kept, options, &mut report),
            Task::Reduce(_) => check::reduce(&mut kept, options, &mut report),
            _ => {}
        }
        options.discard(kept);
    }
    report.settle();
    report
}
