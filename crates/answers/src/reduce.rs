//! A type's normal form, and the steps to it.

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_engine::CheckedModule;
use tyfam_solve::Step;
use tyfam_types::Printer;

/// One step of the solver.
#[derive(Debug)]
pub struct PrintedStep {
    /// The name of its rule.
    pub rule: String,
    /// The type before it.
    pub lhs: String,
    /// The type after it.
    pub rhs: String,
    /// The equation that it used, if that is written somewhere.
    pub equation: Option<Span>,
}

/// What comes of reducing a type.
#[derive(Debug)]
pub struct Reduction {
    /// The normal form, unless the type has an error or its reduction does not end.
    pub normal_form: Option<String>,
    /// The errors, or a warning that says why a call is stuck.
    pub diagnostics: Vec<Diagnostic>,
    /// Each step, if the solver's options ask for a trace.
    pub steps: Vec<Step>,
    /// How many steps each family took, the busiest first.
    pub steps_by_family: Vec<(String, u64)>,
}

/// Reduces the type that the engine's inquiry had.
pub fn reduce(checked: &mut CheckedModule) -> Reduction {
    let CheckedModule { module, definitions, store, session, .. } = checked;
    let reduced = session.reduce(store, (module, definitions));
    let counts = reduced.steps_by_family.iter();
    Reduction {
        steps_by_family: counts
            .map(|&(family, count)| (store[store[family].name].to_owned(), count))
            .collect(),
        normal_form: reduced.normal_form,
        diagnostics: reduced.diagnostics,
        steps: reduced.steps,
    }
}

/// Prints steps that were taken in this module.
pub fn print_steps<'a>(
    checked: &'a CheckedModule,
    steps: &'a [Step],
) -> impl Iterator<Item = PrintedStep> + 'a {
    steps.iter().map(|step| {
        let mut printer = Printer::new(&checked.store);
        PrintedStep {
            rule: step.rule.name(),
            lhs: printer.print(step.lhs),
            rhs: printer.print(step.rhs),
            equation: step.axiom.and_then(|axiom| checked.session.span_of(axiom)),
        }
    })
}
