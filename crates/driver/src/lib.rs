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
mod codes;
mod cpp;
mod decode;
mod discover;
mod entail;
mod explain;
mod installed;
mod literate;
mod load;
mod missing;
mod options;
mod parallel;
mod program;
mod read;
mod render;
mod report;
mod sources;
mod typecheck;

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
    } else {
        let program = program::Program::build(task, inputs, options, &mut report);
        let known = report.diagnostics.len();
        match task {
            Task::Entail => entail::entail(&program, options, &mut report),
            _ => typecheck::typecheck(&program, task, options, &mut report),
        }
        program.excuse_impredicativity(&mut report.diagnostics[known..]);
        options.discard(program);
    }
    report.settle();
    report
}
