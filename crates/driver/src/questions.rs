//! `reduce`, `entail` and traces of the solver, as parts of a report.

use std::fmt::Write;
use std::time::Instant;

use tyfam_answers::{PrintedStep, Undecided, print_steps};
use tyfam_engine::CheckedModule;
use tyfam_host::Options;
use tyfam_solve::Step;

use crate::report::Report;

pub(crate) fn reduce(checked: &mut CheckedModule, options: &Options, report: &mut Report) {
    let reduction = tyfam_answers::reduce(checked);
    trace(checked, &reduction.steps, report);
    if options.stats {
        for (family, count) in &reduction.steps_by_family {
            let _ = writeln!(report.log, "{count:>10}  {family}");
        }
    }
    report.findings.output.extend(reduction.normal_form.map(|text| text + "\n"));
    report.findings.diagnostics.extend(reduction.diagnostics);
}

pub(crate) fn entail(checked: &mut CheckedModule, options: &Options, report: &mut Report) {
    let start = Instant::now();
    let decision = match tyfam_answers::entail(checked) {
        Ok(decision) => decision,
        Err(Undecided::Errors(errors)) => return report.findings.diagnostics.extend(errors),
        Err(Undecided::Bug(bug)) => return report.findings.bugs.push(bug),
    };
    report.time("solve", start);
    if options.trace {
        report.log += &decision.trace(checked);
    }
    report.is_negative = !decision.is_proved();
    report.findings.output = if options.json { decision.json() } else { decision.text() };
}

/// One line for each step, with the place of the equation that it used.
pub(crate) fn trace(checked: &CheckedModule, steps: &[Step], report: &mut Report) {
    for PrintedStep { rule, lhs, rhs, equation } in print_steps(checked, steps) {
        let place = equation.and_then(|span| {
            let source = report.sources.get(span.file)?;
            Some(format!("  -- {}:{}", source.path.display(), source.position(span.start).line))
        });
        let _ = writeln!(report.log, "{rule:<8} {lhs} ~ {rhs}{}", place.unwrap_or_default());
    }
}
