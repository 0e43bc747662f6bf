//! `reduce`, and traces of the solver.

use std::fmt::Write;

use tyfam_engine::CheckedModule;
use tyfam_host::Options;
use tyfam_solve::Step;

use crate::report::Report;

/// Answers `reduce`.
pub(crate) fn reduce(checked: &mut CheckedModule, options: &Options, report: &mut Report) {
    let reduced =
        checked.session.reduce(&mut checked.store, (&checked.module, &checked.definitions));
    trace(checked, &reduced.steps, report);
    if options.stats {
        for &(family, count) in &reduced.steps_by_family {
            let _ =
                writeln!(report.log, "{count:>10}  {}", &checked.store[checked.store[family].name]);
        }
    }
    report.findings.output.extend(reduced.normal_form.map(|text| text + "\n"));
    report.findings.diagnostics.extend(reduced.diagnostics);
}

/// One line for each step, with the place of the equation that it used.
pub(crate) fn trace(checked: &CheckedModule, steps: &[Step], report: &mut Report) {
    for step in steps {
        let place = step.axiom.and_then(|axiom| checked.session.span_of(axiom)).and_then(|span| {
            let source = report.sources.get(span.file)?;
            Some(format!("  -- {}:{}", source.path.display(), source.position(span.start).line))
        });
        let mut printer = tyfam_types::Printer::new(&checked.store);
        let (lhs, rhs) = (printer.print(step.lhs), printer.print(step.rhs));
        let _ = writeln!(
            report.log,
            "{:<8} {lhs} ~ {rhs}{}",
            step.rule.name(),
            place.unwrap_or_default()
        );
    }
}
