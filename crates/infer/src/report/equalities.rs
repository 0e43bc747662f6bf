//! Messages for equalities that do not hold.

use tyfam_diagnostics::{Code, Diagnostic};
use tyfam_solve::{Reason, Stuck};
use tyfam_types::{Printer, Ty, Type};

use super::unsolved::Failure;
use super::{classes, sources, stuck};
use crate::context::Cx;
use crate::origin::{Site, Why};
use crate::{codes, shapes};

/// An equality's types as text, printed so that different types look different.
struct Texts {
    /// The smallest parts that differ.
    lhs: String,
    rhs: String,
    /// The whole types.
    actual: String,
    expected: String,
}

pub(super) fn describe(cx: &mut Cx<'_>, failure: &Failure, lhs: Ty, rhs: Ty) -> Diagnostic {
    let (site, actual, expected) = match failure.source.why {
        Why::Equal { site, actual, expected } => (Some(site), actual, expected),
        _ => (None, lhs, rhs),
    };
    let stuck = match failure.wanted.reason {
        Reason::Stuck(call) => cx.solver.why_stuck(cx.store, call),
        _ => None,
    };
    let reduced = [actual, expected].map(|ty| {
        let ty = cx.store.zonk(ty);
        cx.solver
            .normalise(cx.store, ty)
            .ok()
            .map(|normal| (ty, normal.ty))
            .filter(|(ty, normal)| ty != normal)
    });
    let (lhs, rhs) = (cx.store.zonk(lhs), cx.store.zonk(rhs));
    let cx = &*cx;
    let mut printer = cx.printer();
    let looks_equal = printer.print(lhs) == printer.print(rhs)
        || printer.print(actual) == printer.print(expected);
    printer.show_kinds(looks_equal);
    let [lhs_text, rhs_text, actual_text, expected_text] =
        [lhs, rhs, actual, expected].map(|ty| printer.print(ty));
    let texts =
        Texts { lhs: lhs_text, rhs: rhs_text, actual: actual_text, expected: expected_text };
    if let Some(diagnostic) = classes::ambiguous_signature(cx, &mut printer, failure) {
        return diagnostic;
    }
    let (message, label) = headline(cx, &mut printer, site, failure, &texts);
    let code = if matches!(site, Some(Site::Type(_) | Site::Kind)) {
        codes::KIND_MISMATCH
    } else {
        codes::TYPE_MISMATCH
    };
    let mut diagnostic = Diagnostic::error(code, failure.source.span, message)
        .with_label(failure.source.span, label);
    for (ty, normal) in reduced.into_iter().flatten() {
        diagnostic = diagnostic.with_note(format!(
            "`{}` reduces to `{}`",
            printer.print(ty),
            printer.print(normal)
        ));
    }
    let wholes = [&texts.actual, &texts.expected];
    if !(wholes.contains(&&texts.lhs) && wholes.contains(&&texts.rhs))
        && !matches!(site, Some(Site::Applied | Site::Parameters(_)))
    {
        diagnostic = diagnostic
            .with_note(format!("the parts that differ are `{}` and `{}`", texts.lhs, texts.rhs));
    }
    diagnostic = explain(cx, &mut printer, diagnostic, failure, (lhs, rhs), stuck.as_ref());
    sources::label_givens(cx, &mut printer, diagnostic, failure)
}

/// The message, and the label on the faulty source.
fn headline(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    site: Option<Site>,
    failure: &Failure,
    texts: &Texts,
) -> (String, String) {
    let Texts { actual, expected, .. } = texts;
    match site {
        Some(Site::Expression) => (
            format!("expected `{expected}`, but found `{actual}`"),
            format!("this has type `{actual}`"),
        ),
        Some(Site::Pattern) => (
            format!("this pattern is for `{actual}`, but the value has type `{expected}`"),
            format!("this matches `{actual}`"),
        ),
        Some(Site::Applied) => (
            format!("something of type `{actual}` is applied to an argument"),
            "this has too many arguments".to_owned(),
        ),
        Some(Site::Parameters(count)) => (
            format!(
                "this function has {count} parameter{}, but `{expected}` is expected in place of a function",
                if count == 1 { "" } else { "s" }
            ),
            "this has too many parameters".to_owned(),
        ),
        Some(Site::Type(ty)) => {
            let ty = printer.print(ty);
            (
                format!("expected a type of kind `{expected}`, but `{ty}` has kind `{actual}`"),
                format!("this has kind `{actual}`"),
            )
        }
        Some(Site::Kind) => (
            format!("expected the kind `{expected}`, but found `{actual}`"),
            "the two kinds meet here".to_owned(),
        ),
        Some(Site::Signature) => (
            format!("the type `{actual}` does not fit `{expected}`"),
            format!("this must have type `{expected}`"),
        ),
        None => {
            let demander = sources::demander(cx, failure.source.why);
            (
                format!("cannot show that `{actual}` is `{expected}`"),
                format!("{demander} needs that"),
            )
        }
    }
}

fn recoded(mut diagnostic: Diagnostic, code: Code) -> Diagnostic {
    if diagnostic.code != codes::KIND_MISMATCH {
        diagnostic.code = code;
    }
    diagnostic
}

/// Adds what is particular to the reason.
fn explain(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    diagnostic: Diagnostic,
    failure: &Failure,
    (lhs, rhs): (Ty, Ty),
    stuck: Option<&Stuck>,
) -> Diagnostic {
    let [left, right] = [lhs, rhs].map(|ty| printer.print(ty));
    let assume = sources::context_owner(cx, lhs).or_else(|| sources::context_owner(cx, rhs));
    let assume = assume.map(|owner| format!("add `{left} ~ {right}` to the context of {owner}"));
    match failure.wanted.reason {
        Reason::Kinds(a, b) => {
            let note = format!("`{left}` has kind `{}`, but `{right}` has kind `{}`", printer.print(a), printer.print(b));
            recoded(diagnostic, codes::KIND_MISMATCH).with_note(note)
        }
        Reason::Occurs => recoded(diagnostic, codes::INFINITE_TYPE)
            .with_note(format!("`{left} ~ {right}` would make a type contain itself"))
            .with_hint("look for a missing or a surplus argument"),
        Reason::Rigid => {
            let vars: Vec<Ty> = [lhs, rhs].into_iter().filter(|&ty| shapes::as_var(cx.store, ty).is_some()).collect();
            let diagnostic = sources::label_binders(cx, printer, recoded(diagnostic, codes::RIGID_VARIABLE), &vars);
            let (var, other) = if vars.first() == Some(&rhs) { (right, left) } else { (left, right) };
            diagnostic.with_note(format!("`{var}` may be any type, so it cannot be assumed to be `{other}`"))
        }
        Reason::Escape(var) => {
            let (name, source) = (&cx.store[cx.store[var].name], cx.origins.binder(var));
            let diagnostic = recoded(diagnostic, codes::SKOLEM_ESCAPE).with_note(format!("`{name}` would escape its scope"));
            source.into_iter().fold(diagnostic, |diagnostic, source| {
                let hint = match source.why {
                    Why::Match(_) => "use the value inside the match, and return something whose type does not mention it",
                    _ => "give the enclosing binding, or the variable used here, a polymorphic signature",
                };
                let label = format!("`{name}` exists only within {}", sources::binder(cx, source.why));
                diagnostic.with_label(source.span, label).with_hint(hint)
            })
        }
        Reason::Untouchable { given, .. } => {
            let open = if shapes::as_meta(cx.store, lhs).is_some() { left } else { right };
            let source = cx.origins.get(given);
            let note = format!("`{open}` comes from outside {}, under whose equalities it has no single best value", sources::binder(cx, source.why));
            recoded(diagnostic, codes::UNTOUCHABLE).with_note(note).with_hint("give the enclosing function or `case` a type signature")
        }
        Reason::Polytype => recoded(diagnostic, codes::POLYTYPE)
            .with_note("an inferred type cannot have a `forall` or a context inside it")
            .with_hint("add a signature, apply the function to its arguments, or wrap the type in a `newtype`"),
        Reason::Dependency(a, b) => recoded(diagnostic, codes::DEPENDENCY)
            .with_note(format!("that would force `{}` to be `{}`", printer.print(a), printer.print(b))),
        Reason::Stuck(_) => {
            let diagnostic = match (cx.store.get(lhs), cx.store.get(rhs)) {
                (Type::Call(f, _), Type::Call(g, _)) if f == g && !shapes::metas(cx.store, &[lhs, rhs]).is_empty() => {
                    let name = &cx.store[cx.store[f].name];
                    return recoded(diagnostic, codes::NOT_INJECTIVE)
                        .with_note(format!("`{name}` may give one result for different arguments, so this does not determine them"))
                        .with_hint("fix the argument with a type application or an annotation");
                }
                _ => recoded(diagnostic, codes::STUCK_FAMILY),
            };
            let mut diagnostic = stuck.into_iter().fold(diagnostic, |diagnostic, stuck| {
                let other = [(lhs, right.as_str()), (rhs, left.as_str())].into_iter().find(|&(side, _)| side == stuck.call);
                stuck::explain(cx, printer, diagnostic, stuck, other.map(|(_, other)| other))
            });
            diagnostic.hints.extend(assume.filter(|_| shapes::metas(cx.store, &[lhs, rhs]).is_empty()));
            set_aside(cx, diagnostic, failure)
        }
        _ => diagnostic,
    }
}

fn set_aside(cx: &Cx<'_>, diagnostic: Diagnostic, failure: &Failure) -> Diagnostic {
    let Some(origin) = failure.wanted.set_aside else { return diagnostic };
    diagnostic
        .with_label(
            cx.origins.get(origin).span,
            "an equality from here refers to itself, and was only partly used",
        )
        .with_hint("a larger `--skolem-depth` may prove this")
}
