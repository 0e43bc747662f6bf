//! The steps of an entailment problem, under the paper's names.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use tyfam_solve::{Rule, Standing, Step};
use tyfam_types::{Printer, Store, Type};

use super::outcome::Outcome;

/// Completion, the system that it ends with, and solving.
pub(super) fn trace(store: &Store, outcome: &Outcome) -> String {
    let mut out = String::from("completion\n");
    steps(store, &outcome.steps[0], &mut out);
    out.push_str("rewrite system\n");
    system(store, outcome, &mut out);
    out.push_str("solving\n");
    steps(store, &outcome.steps[1], &mut out);
    out + "\n"
}

fn steps(store: &Store, steps: &[Step], out: &mut String) {
    // Each unification is undone and then replayed, so that a step shows what was known at the
    // time.
    let mut store = store.clone();
    let solved = |store: &Store, step: &Step| match (step.rule, store.get(step.lhs)) {
        (Rule::Unify, Type::Meta(meta)) => Some(meta),
        _ => None,
    };
    let mut values = FxHashMap::default();
    for step in steps {
        if let Some(meta) = solved(&store, step) {
            values.insert(meta, store[meta].value.take());
        }
    }
    for step in steps {
        let sign = match step.rule {
            Rule::Top | Rule::Subst | Rule::TopS | Rule::LocalS | Rule::SubstS | Rule::Orient => {
                "→"
            }
            Rule::Skolem | Rule::SkolemS | Rule::Unify => ":=",
            _ => "~",
        };
        let mut printer = Printer::new(&store);
        let (lhs, rhs) = (printer.print(step.lhs), printer.print(step.rhs));
        let _ = writeln!(out, "  {:<9} {lhs} {sign} {rhs}", step.rule.name());
        if let Some(meta) = solved(&store, step) {
            store[meta].value = values[&meta];
        }
    }
}

fn system(store: &Store, outcome: &Outcome, out: &mut String) {
    let (mut printer, mut sides) = (Printer::new(store), Vec::new());
    for (equation, standing) in &outcome.system {
        sides.extend([equation.lhs, equation.rhs]);
        let (lhs, rhs) = (printer.print(equation.lhs), printer.print(equation.rhs));
        let _ = match standing {
            Standing::Rule => writeln!(out, "  {lhs} → {rhs}"),
            Standing::Loopy => writeln!(out, "  {rhs} ~ {lhs}    (loopy: set aside)"),
            Standing::Contradiction => writeln!(out, "  {lhs} ~ {rhs}    (contradiction)"),
            Standing::Unfinished => writeln!(out, "  {lhs} ~ {rhs}    (out of fuel: set aside)"),
            Standing::Withheld => writeln!(out, "  {lhs} ~ {rhs}    (not admitted)"),
            _ => writeln!(out, "  {lhs} ~ {rhs}"),
        };
    }
    for ty in store.free_variables(&sides) {
        if let Type::Var(var) = store.get(ty)
            && let Some(definition) = store.skolem_definition(var)
        {
            let _ = writeln!(out, "  {} := {}", printer.print(ty), printer.print(definition));
        }
    }
}
