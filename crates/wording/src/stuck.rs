//! Saying why a family call does not reduce.

use tyfam_context::Cx;
use tyfam_diagnostics::Diagnostic;
use tyfam_import::shapes;
use tyfam_solve::Cause;
use tyfam_types::{Axiom, FamilySort, Printer, Store, Ty, Type};

use crate::fixes::Hint;
use crate::show::Show;
use crate::survey::Survey;
use crate::{deriving, sources};

/// The most equations of an installed family that are listed.
const MOST_EQUATIONS: usize = 6;
/// The most bytes of an installed equation's right-hand side.
const LONGEST_RIGHT_SIDE: usize = 60;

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
        None => diagnostic.with_note(format!("`{}` {remark}", quote(cx, printer, axiom))),
    }
}

/// Adds the innermost stuck call and its cause. `result` is what the call was wanted to equal.
pub(crate) fn explain(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    diagnostic: Diagnostic,
    survey: &Survey,
    result: Option<&str>,
) -> Diagnostic {
    let diagnostic = cause(cx, printer, diagnostic, survey, result);
    provenance(cx, printer, diagnostic, survey)
}

/// Where an installed family is declared, and its equations if it is closed and none is cited yet.
fn provenance(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    mut diagnostic: Diagnostic,
    survey: &Survey,
) -> Diagnostic {
    let Some(def) =
        survey.imported.filter(|&def| cx.defs[def].span.is_none() && survey.instance.is_none())
    else {
        return diagnostic;
    };
    let names = cx.defs.names();
    let module = cx.defs.names().module_of(def.0);
    let mut note = format!(
        "`{}` is declared in `{}`, of the package `{}`",
        cx.name(def),
        names.module_spelling(module),
        package(names.unit(module))
    );
    match &cx.store[survey.family].sort {
        FamilySort::Builtin(_) => return diagnostic,
        FamilySort::Closed(axioms)
            if !axioms.is_empty() && !matches!(survey.stuck.cause, Cause::NotApart { .. }) =>
        {
            diagnostic.notes.push(note + ", with these equations:");
            let quoted = axioms
                .iter()
                .take(MOST_EQUATIONS)
                .map(|&it| format!("  `{}`", quote(cx, printer, it)));
            diagnostic.notes.extend(quoted);
            let Some(more @ 1..) = axioms.len().checked_sub(MOST_EQUATIONS) else {
                return diagnostic;
            };
            note = format!("  and {more} more");
        }
        _ => {}
    }
    diagnostic.with_note(note)
}

/// A unit's package and version, without the hash that follows them.
fn package(unit: &str) -> &str {
    let is_version =
        |part: &str| part.contains('.') && part.chars().all(|c| c.is_ascii_digit() || c == '.');
    let version = unit
        .split('-')
        .position(is_version)
        .map(|at| unit.split('-').take(at + 1).map(str::len).sum::<usize>() + at);
    &unit[..version.unwrap_or(unit.len())]
}

/// An equation that has no source, with a long right-hand side cut short.
fn quote(cx: &Cx<'_>, printer: &mut Printer<'_>, axiom: Axiom) -> String {
    let rhs = cx
        .printer()
        .limit(LONGEST_RIGHT_SIDE)
        .print_under(&cx.store[axiom].binders, cx.store[axiom].rhs);
    format!("{} = {rhs}", printer.print_axiom_lhs(axiom))
}

/// Whether an equation and a call have one constructor in some written argument.
fn is_related(store: &Store, axiom: Axiom, call: Ty) -> bool {
    let patterns = &store[store[axiom].patterns];
    let args = store.children(call);
    let hidden = store.hidden_arguments(store[store[axiom].family].kind, args.len());
    (0..args.len()).any(|at| !hidden[at] && store.spine(patterns[at]).0 == store.spine(args[at]).0)
}

/// How to come by a class instance: by deriving it if it is `Generic`, or else by writing it.
pub(crate) fn instance_hint(cx: &Cx<'_>, pred: Ty, text: &str) -> Hint {
    let is_in_source = |ty| match cx.store.get(ty) {
        Type::Con(tycon) => cx.imported_as(tycon).is_none_or(|def| cx.defs[def].span.is_some()),
        _ => false,
    };
    deriving::hint(cx, pred).unwrap_or_else(|| {
        match shapes::find(cx.store, &[pred], None, is_in_source) {
            Some(_) => {
                Hint::plain(format!("declare `instance {text}`, or use a type that has one"))
            }
            None => Hint::plain("use a type that has one, or import the module that declares it"),
        }
    })
}

/// Says that an equation which could match is checked too late.
pub(crate) fn late(
    diagnostic: Diagnostic,
    call: &str,
    equation: tyfam_diagnostics::Span,
) -> Diagnostic {
    diagnostic
        .with_label(equation, "this instance is checked later")
        .with_note(format!("`{call}` is stuck here: an instance is checked only after every declaration that it mentions"))
        .with_hint("move the instance, and the declarations that it mentions, into a module that this one imports")
}

fn cause(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    diagnostic: Diagnostic,
    survey: &Survey,
    result: Option<&str>,
) -> Diagnostic {
    let stuck = &survey.stuck;
    let family = survey.family;
    printer.show_kinds(matches!(stuck.cause, Cause::HiddenKind { .. }));
    let call = printer.print(stuck.call);
    let because =
        |reason: &str| diagnostic.clone().with_note(format!("`{call}` is stuck: {reason}"));
    if let Some(equation) = survey.late {
        return late(diagnostic, &call, equation);
    }
    if let Some((pred, exists)) = survey.instance {
        let text = printer.print(pred);
        return match exists {
            true => because(&format!("the instance for `{text}` does not define it")).with_hint(
                format!("add `type {call} = {}` to that instance", result.unwrap_or("...")),
            ),
            false => instance_hint(cx, pred, &text).add_to(because(&format!(
                "it is defined by an instance for `{text}`, and there is none"
            ))),
        };
    }
    match &stuck.cause {
        Cause::NoEquation { nearest }
            if nearest.is_empty()
                && cx.store[family].sort == FamilySort::Open
                && cx
                    .store
                    .children(stuck.call)
                    .last()
                    .is_some_and(|&it| shapes::as_var(cx.store, it).is_some()) =>
        {
            because("no equation matches it, and no given says what it is")
        }
        Cause::NoEquation { nearest } => {
            let mut diagnostic = because("no equation matches it");
            let is_open = cx.store[family].sort == FamilySort::Open;
            let is_telling = |&&axiom: &&Axiom| {
                cx.env.axiom_span(cx.imports, axiom).is_some()
                    || is_open && is_related(cx.store, axiom, stuck.call)
            };
            for &axiom in nearest.iter().filter(is_telling) {
                diagnostic = cite(cx, printer, diagnostic, axiom, "does not match");
            }
            let instance = format!("{call} = {}", result.unwrap_or("..."));
            match cx.store[family].sort {
                _ if !shapes::metas(cx.store, &[stuck.call]).is_empty() => diagnostic,
                // An equation for any type at all is seldom what is meant.
                _ if cx
                    .store
                    .children(stuck.call)
                    .iter()
                    .rev()
                    .take(2)
                    .any(|&it| shapes::as_var(cx.store, it).is_some()) =>
                {
                    diagnostic
                }
                FamilySort::Closed(_)
                    if survey.imported.is_some_and(|def| cx.defs[def].span.is_none()) =>
                {
                    diagnostic
                }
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
            let diagnostic = because(match survey.needs_infinite_type {
                true => {
                    "an equation matches, but an earlier one would too if a type were infinite, which a family that never ends could make it"
                }
                false => "an equation matches, but an earlier one might too once more is known",
            });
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
