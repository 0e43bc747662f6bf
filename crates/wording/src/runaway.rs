//! Messages for reductions and instance searches that do not end.

use tyfam_context::Cx;
use tyfam_context::origin::Why;
use tyfam_context::problem::Failure;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_solve::{Limit, OutOfFuel, Solver, Step};
use tyfam_types::{FamilySort, Ty, Type};

use crate::codes;
use crate::show::Show;

const MORE_FUEL: &str = "if it would end, raise `--fuel`";
/// The most bytes of one type.
const LONGEST: usize = 80;
/// The most steps that are shown.
const MOST_STEPS: usize = 3;
/// Enough to see how a reduction starts.
const REPLAY_FUEL: u64 = 2000;

pub(crate) fn describe(cx: &mut Cx<'_>, failure: &Failure) -> Diagnostic {
    let span = failure.source.span;
    let chain = cx.solver.instance_chain(&failure.wanted);
    let written = match failure.source.why {
        Why::Equal { actual, expected, .. } => [actual, expected],
        _ => failure.wanted.types(),
    };
    for ty in written {
        if let Err(exhausted) = cx.solver.normalise(cx.store, ty) {
            return reduction(cx, ty, exhausted, span);
        }
    }
    if failure.wanted.limit != Limit::Fuel {
        let pred = failure.wanted.predicate(cx.store);
        return fixed_limit(cx, "solving", pred, failure.wanted.limit, span);
    }
    let mut printer = cx.printer();
    let mut preds = chain.iter().rev().map(|&(pred, _)| printer.limit(LONGEST).print(pred));
    let message = match preds.next() {
        Some(first) => format!("the search for an instance of `{first}` does not end"),
        None => format!("solving `{}` does not end", cx.printer().limit(LONGEST).print(written[0])),
    };
    let steps = preds.take(MOST_STEPS).map(|pred| format!("that needs `{pred}`"));
    steps
        .fold(Diagnostic::error(codes::OUT_OF_FUEL, span, message), Diagnostic::with_note)
        .with_hint(MORE_FUEL)
}

/// The message for work that ran into a limit which no flag raises. It might have ended.
fn fixed_limit(cx: &Cx<'_>, work: &str, ty: Ty, limit: Limit, span: Span) -> Diagnostic {
    let excess = match limit {
        Limit::Newtypes => format!("unwraps more than {} newtypes in a row", Limit::NEWTYPES),
        _ => format!("nests more than {} reductions", Limit::NESTING),
    };
    let message = format!("{work} `{}` {excess}", cx.printer().limit(LONGEST).print(ty));
    Diagnostic::error(codes::OUT_OF_FUEL, span, message)
        .with_note("this limit is fixed, and `--fuel` does not raise it")
}

/// The message for a type whose reduction was cut short.
pub(crate) fn reduction(cx: &mut Cx<'_>, ty: Ty, cut: OutOfFuel, span: Span) -> Diagnostic {
    let steps = first_steps(cx, ty);
    let call = cut.call;
    let mut printer = cx.printer();
    let message = format!("reducing `{}` does not end", printer.limit(LONGEST).print(ty));
    let mut diagnostic = Diagnostic::error(codes::OUT_OF_FUEL, span, message);
    let family = |ty| match cx.store.get(ty) {
        Type::Call(family, _) => Some(family),
        _ => None,
    };
    let last = family(call).or_else(|| family(steps.last()?.lhs));
    let own: Vec<&Step> = steps.iter().filter(|step| family(step.lhs) == last).collect();
    if let Some(equation) = own.last().and_then(|step| cx.env.axiom_span(cx.imports, step.axiom?)) {
        diagnostic = diagnostic.with_label(equation, "this equation keeps applying");
    }
    let repeated = (0..steps.len())
        .find_map(|end| Some((steps[..end].iter().position(|it| it.lhs == steps[end].lhs)?, end)));
    if let Some((start, end)) = repeated {
        let mut calls: Vec<String> = steps[start..end]
            .iter()
            .take(MOST_STEPS)
            .map(|step| format!("`{}`", printer.print(step.lhs)))
            .collect();
        if end - start > MOST_STEPS {
            calls.push("...".to_owned());
        }
        return diagnostic.with_note(format!(
            "it goes round in a cycle: {} → {}",
            calls.join(" → "),
            calls[0]
        ));
    }
    if let [step] = own[..]
        && cx.store.contains(step.rhs, step.lhs)
    {
        let lhs = printer.print(step.lhs);
        let rhs = printer.print(step.rhs);
        return diagnostic.with_note(format!("it goes round in a cycle: `{lhs}` → `{rhs}`"));
    }
    if cut.limit != Limit::Fuel {
        return fixed_limit(cx, "reducing", ty, cut.limit, span);
    }
    let calls: Vec<String> = match own.len() {
        0 => vec![printer.print(call)],
        _ => own.iter().take(MOST_STEPS).map(|step| printer.print(step.lhs)).collect(),
    };
    diagnostic
        .with_note(format!("it keeps making new calls: `{}`, ...", calls.join("`, `")))
        .with_hint(MORE_FUEL)
}

/// Replays the start of a reduction with tracing on.
fn first_steps(cx: &mut Cx<'_>, ty: Ty) -> Vec<Step> {
    let mut options = *cx.solver.options();
    options.fuel = options.fuel.min(REPLAY_FUEL);
    options.trace = true;
    let mut solver = Solver::new(options);
    solver.enter_unit(&[cx.unit()]);
    for axiom in
        cx.store.axioms().filter(|&it| cx.store[cx.store[it].family].sort == FamilySort::Open)
    {
        solver.trust_axiom(cx.store, axiom);
    }
    let _ = solver.normalise(cx.store, ty);
    let mut steps = solver.take_trace();
    steps.retain(|step| step.axiom.is_some());
    steps
}
