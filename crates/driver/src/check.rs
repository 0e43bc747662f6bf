//! The commands that check modules, and what each then asks of them.

use tyfam_diagnostics::{Diagnostic, Severity, Subject};
use tyfam_engine::{Answer, CheckedModule, Ending, Goal, Inquiry};
use tyfam_host::{Input, Options, Task, Workspace};
use tyfam_release::{LIBRARY_CATEGORIES, Warning};
use tyfam_source::Source;

use crate::questions::{entail, reduce, trace};
use crate::report::{Report, Status};

/// Checks the project, and reports on it. It also returns the roots that were kept for questions.
pub(crate) fn check(workspace: &mut Workspace) -> (Report, Vec<CheckedModule>) {
    let ending = workspace.check(Goal::Project, None);
    let sources = workspace.sources();
    let left_out = workspace.left_out().to_vec();
    let most_shown = workspace.options().max_diagnostics;
    let engine = workspace.engine_mut();
    let mut findings = engine.findings(Goal::Project);
    if ending == Ending::Cancelled {
        findings.add_failure("the run was interrupted".to_owned());
    }
    let work = engine.take_work();
    let modules = engine.modules().graph().module_count();
    let unchanged = modules.saturating_sub(findings.unchecked + findings.delegated + work.checked);
    let unchecked_warnings = engine.unchecked_warnings();
    let report = Report {
        sources,
        findings,
        work,
        modules,
        unchanged,
        left_out,
        unchecked_warnings,
        most_shown,
        ..Report::default()
    };
    (report, engine.take_answers())
}

/// Adds the solver's steps in each of `modules` to the log.
pub(crate) fn trace_all(modules: &[CheckedModule], report: &mut Report) {
    modules.iter().for_each(|module| trace(module, &module.steps, report));
}

fn inquiry(task: &Task, workspace: &mut Workspace) -> Inquiry {
    let answer = match task {
        Task::Core => Answer::Core,
        Task::Types => Answer::Signatures,
        Task::Expand => Answer::Expansion,
        Task::Reduce(_) | Task::Entail => Answer::Module,
        _ => Answer::Verdict,
    };
    let Task::Reduce(text) = task else { return Inquiry { answer, query: None } };
    let file = workspace.add_text(Source::new("<type>".into(), text.clone()));
    Inquiry { answer, query: Some((file, text.clone())) }
}

/// Only `check` gives the warnings that are named after their flags, or heeds `-Werror`.
fn drop_flagged(diagnostics: &mut Vec<Diagnostic>) {
    let is_flag = |code| Warning::named(code).is_some() || LIBRARY_CATEGORIES.contains(&code);
    diagnostics.retain(|diagnostic| !is_flag(diagnostic.code.0));
    for diagnostic in diagnostics {
        if diagnostic.subject == Some(Subject::FatalWarning) {
            diagnostic.severity = Severity::Warning;
            diagnostic.notes.pop();
        }
    }
}

pub(crate) fn check_and_ask(task: &Task, inputs: &[Input], options: &Options) -> Report {
    let mut workspace = Workspace::once(task, inputs, options.clone());
    workspace.update(None);
    let modules = workspace.engine().modules().clone();
    let first = modules.graph().ids().next();
    let blank = first.map(|id| modules.text(id)).filter(|text| text.is_blank());
    if *task != Task::Check {
        let inquiry = inquiry(task, &mut workspace);
        workspace.engine_mut().ask(inquiry);
    }

    let (mut report, mut answers) = check(&mut workspace);
    if *task != Task::Check {
        drop_flagged(&mut report.findings.diagnostics);
    }
    if let (Task::Entail, Some(text)) = (task, blank) {
        let path = text.reading.source.path.display();
        report.findings.add_failure(format!("there is no entailment problem in {path}"));
    }
    if let Task::Reduce(_) | Task::Entail = task {
        let first_file = first.map(|id| modules.graph()[id].file);
        let subject = answers.iter_mut().find(|checked| Some(checked.module.file) == first_file);
        match (subject, report.status()) {
            (Some(subject), Status::Accepted) if *task == Task::Entail => {
                entail(subject, options, &mut report)
            }
            (Some(subject), Status::Accepted) => reduce(subject, options, &mut report),
            _ => {}
        }
    } else {
        trace_all(&answers, &mut report);
    }
    workspace.engine().config().discard((answers, modules));
    workspace.close();
    report
}
