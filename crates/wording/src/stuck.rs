//! Saying why a family call does not reduce.

use tyfam_context::Cx;
use tyfam_diagnostics::Diagnostic;
use tyfam_import::shapes;
use tyfam_solve::{Cause, Stuck};
use tyfam_types::{Axiom, FamilySort, Printer, Store, Type};

use crate::sources;

/// An equation as text.
pub(crate) fn equation(store: &Store, printer: &mut Printer<'_>, axiom: Axiom) -> String {
    let declaration = &store[axiom];
    let lhs = printer.print_axiom_lhs(axiom);
    format!("{lhs} = {}", printer.print_under(&declaration.binders, declaration.rhs))
}

/// Points at an equation, or quotes it if it has no source.
fn cite(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    diagnostic: Diagnostic,
    axiom: Axiom,
    remark: &str,
) -> Diagnostic {
    match cx.env.axiom_span(cx.imports, axiom) {
        Some(span) => diagnostic.with_label(span, format!("this equation {remark}")),
        None => diagnostic.with_note(format!("`{}` {remark}", equation(cx.store, printer, axiom))),
    }
}

/// Adds the innermost stuck call and its cause. `result` is what the call was wanted to equal.
pub(crate) fn explain(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    diagnostic: Diagnostic,
    stuck: &Stuck,
    result: Option<&str>,
) -> Diagnostic {
    let Type::Call(family, _) = cx.store.get(stuck.call) else { return diagnostic };
    printer.show_kinds(matches!(stuck.cause, Cause::HiddenKind { .. }));
    let call = printer.print(stuck.call);
    let because =
        |reason: &str| diagnostic.clone().with_note(format!("`{call}` is stuck: {reason}"));
    match &stuck.cause {
        Cause::NoEquation { nearest } => {
            let mut diagnostic = because("no equation matches it");
            for &axiom in nearest.iter().take(3) {
                diagnostic = cite(cx, printer, diagnostic, axiom, "does not match");
            }
            let instance = format!("{call} = {}", result.unwrap_or("..."));
            match cx.store[family].sort {
                _ if !shapes::metas(cx.store, &[stuck.call]).is_empty() => diagnostic,
                FamilySort::Open => diagnostic.with_hint(format!("add `type instance {instance}`")),
                FamilySort::Closed(_) => {
                    diagnostic.with_hint(format!("add the equation `{instance}`"))
                }
                _ => diagnostic,
            }
        }
        Cause::Variable(variable) => {
            let name = printer.print(*variable);
            if shapes::as_meta(cx.store, *variable).is_some() {
                return because(&format!("it waits for `{name}`, which nothing determines"))
                    .with_hint(format!("fix `{name}` with a type application or an annotation"));
            }
            sources::label_binders(
                cx,
                printer,
                because(&format!("which equation applies depends on `{name}`")),
                &[*variable],
            )
        }
        Cause::NotApart { earlier, matching } => {
            let diagnostic =
                because("an equation matches, but an earlier one might too once more is known");
            let diagnostic = cite(cx, printer, diagnostic, *earlier, "cannot be ruled out");
            let diagnostic = cite(cx, printer, diagnostic, *matching, "matches");
            sources::label_binders(cx, printer, diagnostic, &[stuck.call])
        }
        Cause::HiddenKind { axiom } => {
            let remark = format!("is for other kinds: `{}`", equation(cx.store, printer, *axiom));
            cite(cx, printer, because("its hidden kinds match no equation"), *axiom, &remark)
        }
        Cause::TooLarge => {
            because("its result is past the fixed limit of 2²² bits, or bytes of text")
        }
        _ => because("it does not reduce"),
    }
}
