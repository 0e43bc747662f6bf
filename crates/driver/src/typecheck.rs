//! Type-checks a program, lints its core, and answers `core`, `types` and `reduce`.

use std::fmt::Write;
use std::time::Instant;

use tyfam_hir::Module;
use tyfam_infer::{Checker, Reduced};
use tyfam_solve as solve;

use crate::parallel::{self, Acquaintance};
use crate::program::Program;
use crate::{Options, Report, Status, Task};

/// The solver's share of a run's options.
pub(crate) fn solver_options(options: &Options) -> solve::Options {
    let mut solver = solve::Options::default();
    solver.conditions = options.conditions;
    solver.strategy = options.strategy;
    solver.fuel = options.fuel.unwrap_or(solver.fuel);
    solver.skolem_depth = options.skolem_depth.unwrap_or(solver.skolem_depth);
    solver.trace = options.trace;
    solver
}

/// Checks and lints every module of a program. Returns the checker, for further questions.
pub(crate) fn check_all<'a>(
    program: &'a Program,
    task: &Task,
    options: &Options,
    report: &mut Report,
) -> Checker<'a> {
    let start = Instant::now();
    let is_divisible = *task == Task::Check && !options.trace;
    let is_clean = is_divisible.then(|| parallel::clean_units(program, options)).flatten();
    if is_clean.is_some() {
        report.time("infer and lint, in parallel", start);
    }
    let start = Instant::now();
    let mut checker = Checker::new(&program.definitions, solver_options(options));
    report.diagnostics.extend(checker.check(&program.library, false).diagnostics);
    checker.parts().1.take_trace();
    report.time("library", start);
    let mut acquaintance = Acquaintance::new(program);
    for (index, unit) in program.units.iter().enumerate() {
        match &is_clean {
            Some(is_clean) if is_clean[index] => continue,
            Some(_) => {}
            None => options.announce(&unit.module.name, index, program.units.len()),
        }
        let start = Instant::now();
        acquaintance.prepare(&mut checker, index);
        let checked = checker.check(&unit.module, unit.is_root && *task == Task::Types);
        report.diagnostics.extend(checked.diagnostics);
        report.time("infer", start);
        let steps = checker.parts().1.take_trace();
        if unit.is_root && matches!(task, Task::Check | Task::Core | Task::Types) {
            trace(&mut checker, &steps, report);
        }
        match (checked.core, report.status()) {
            (Some(core), Status::Accepted) => {
                lint(
                    &mut checker,
                    &unit.module,
                    &core,
                    unit.is_root && *task == Task::Core,
                    report,
                );
                report.output.extend(checked.signatures.iter().map(|line| format!("{line}\n")));
            }
            (None, Status::Accepted) => {
                report
                    .bugs
                    .push(format!("checking `{}` failed without an error", unit.module.name));
            }
            _ => {}
        }
    }
    // What threads do depends on how the work fell to them.
    if is_clean.is_none() {
        let (store, solver) = checker.parts();
        let steps = solver.steps_by_family().iter().map(|&(_, count)| count).sum();
        report.counters = vec![
            ("rewrite steps", steps),
            ("solver visits", solver.visits()),
            ("nodes built", store.node_count() as u64),
        ];
    }
    checker
}

pub(crate) fn typecheck(program: &Program, task: &Task, options: &Options, report: &mut Report) {
    let mut checker = check_all(program, task, options, report);
    if let (Task::Reduce(_), Status::Accepted) = (task, report.status())
        && let Some(root) = program.units.iter().find(|unit| unit.is_root)
    {
        let reduced = checker.reduce(&root.module);
        answer(&mut checker, reduced, options, report);
    }
    options.discard(checker);
}

fn lint(
    checker: &mut Checker<'_>,
    module: &Module,
    core: &tyfam_core::Program,
    prints: bool,
    report: &mut Report,
) {
    let (start, visible) = (Instant::now(), checker.visible(module));
    let store = checker.parts().0;
    if let Err(error) = tyfam_lint::lint(store, core, &visible) {
        report.bugs.push(format!("the core of `{}` fails lint: {error}", module.name));
    }
    report.time("lint", start);
    if prints {
        report.output.push_str(&tyfam_core::print(store, core, &visible));
    }
}

fn answer(checker: &mut Checker<'_>, reduced: Reduced, options: &Options, report: &mut Report) {
    trace(checker, &reduced.steps, report);
    let store = checker.parts().0;
    for &(family, count) in reduced.steps_by_family.iter().filter(|_| options.stats) {
        let _ = writeln!(report.log, "{count:>10}  {}", &store[store[family].name]);
    }
    report.output.extend(reduced.normal_form.map(|text| text + "\n"));
    report.diagnostics.extend(reduced.diagnostics);
}

/// One line for each step, with the place of the equation that it used.
fn trace(checker: &mut Checker<'_>, steps: &[solve::Step], report: &mut Report) {
    for step in steps {
        let span = step.axiom.and_then(|axiom| checker.span_of(axiom));
        let place = span.and_then(|span| {
            let source = report.sources.get(span.file)?;
            Some(format!("  -- {}:{}", source.path.display(), source.position(span.start).line))
        });
        let mut printer = tyfam_types::Printer::new(checker.parts().0);
        let (lhs, rhs) = (printer.print(step.lhs), printer.print(step.rhs));
        let _ = writeln!(
            report.log,
            "{:<8} {lhs} ~ {rhs}{}",
            step.rule.name(),
            place.unwrap_or_default()
        );
    }
}
