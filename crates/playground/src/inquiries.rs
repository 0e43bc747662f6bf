//! The panes about the open file as a whole. Each is answered by a check of its own.

use tyfam_answers::{PrintedStep, Undecided, print_steps};
use tyfam_engine::{Answer, Cancellation, CheckedModule, Config, Engine, Goal, Inquiry};

use crate::files::{Files, host, id, remark};
use crate::protocol::{Printed, Program, Step};

/// How many steps of a reduction the page is given.
const MOST_STEPS: usize = 500;

/// What a check of the open file and its imports leaves.
struct Checked {
    files: Files,
    /// With only the problems that keep the question from being answered.
    printed: Printed,
    module: Option<CheckedModule>,
}

fn check(
    program: &Program,
    config: Config,
    answer: Answer,
    ty: Option<&str>,
) -> Result<Checked, String> {
    let mut host = host(program)?;
    host.root = Some(id(program.open));
    let mut engine = Engine::new(host, config);
    engine.ask(Inquiry { answer, query: ty.map(|ty| (id(program.files.len()), ty.to_owned())) });
    engine.check(Goal::Project, &Cancellation::default());
    let files = Files::of(&engine, program);

    // An error in the type has no place in a file, and settling would drop it.
    let mut of_type = engine.findings(Goal::Project).diagnostics;
    of_type.retain(|diagnostic| diagnostic.span.file == id(program.files.len()));
    let mut findings = files.findings(&engine);
    if !of_type.is_empty() {
        findings.bugs.clear();
        findings.diagnostics.extend(of_type);
    }
    let mut problems = files.problems(&findings);
    problems.retain(|problem| !matches!(problem.severity, "warning" | "note"));
    let is_accepted = problems.is_empty();
    let text = (is_accepted && answer != Answer::Module).then_some(findings.output);
    let mut modules = engine.take_answers().into_iter();
    let module = modules.find(|checked| is_accepted && checked.module.file == id(program.open));
    Ok(Checked { files, printed: Printed { text, problems, ..Printed::default() }, module })
}

fn tracing() -> Config {
    let mut config = Config::default();
    config.solver.trace = true;
    config
}

/// The signatures or the core of the open file.
pub(crate) fn print(program: &Program, answer: Answer) -> Result<Printed, String> {
    Ok(check(program, Config::default(), answer, None)?.printed)
}

pub(crate) fn reduce(program: &Program, ty: &str) -> Result<Printed, String> {
    let Checked { files, printed, module } = check(program, tracing(), Answer::Module, Some(ty))?;
    let Some(mut module) = module else { return Ok(printed) };
    let reduction = tyfam_answers::reduce(&mut module);
    let step = |PrintedStep { rule, lhs, rhs, equation }| Step {
        rule,
        lhs,
        rhs,
        equation: equation.and_then(|span| files.range(span)),
    };
    Ok(Printed {
        text: reduction.normal_form,
        steps: print_steps(&module, &reduction.steps).take(MOST_STEPS).map(step).collect(),
        omitted: reduction.steps.len().saturating_sub(MOST_STEPS),
        problems: reduction
            .diagnostics
            .iter()
            .map(|diagnostic| files.problem(diagnostic))
            .collect(),
        ..printed
    })
}

pub(crate) fn entail(program: &Program) -> Result<Printed, String> {
    let config = Config { reads_problems: true, ..tracing() };
    let Checked { files, mut printed, module } = check(program, config, Answer::Module, None)?;
    let Some(mut module) = module else { return Ok(printed) };
    match tyfam_answers::entail(&mut module) {
        Ok(decision) => {
            printed.text = Some(decision.text());
            printed.trace = decision.trace(&module);
        }
        Err(Undecided::Errors(errors)) => {
            printed.problems.extend(errors.iter().map(|error| files.problem(error)))
        }
        Err(Undecided::Bug(bug)) => printed.problems.push(remark("bug", &bug)),
    }
    Ok(printed)
}
