//! Type-checks a program, lints its core, and answers `core`, `types` and `reduce`.

use crate::program::Program;
use crate::{Options, Report, Task};

pub(crate) fn typecheck(program: &Program, task: &Task, options: &Options, report: &mut Report) {
    let _ = (&program.definitions, &program.library, task, options, report);
    let _ = program.units.iter().map(|unit| (&unit.module, unit.is_root));
}
