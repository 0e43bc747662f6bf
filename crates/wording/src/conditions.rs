//! Messages for equations and instances that break a condition.

use tyfam_context::Cx;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_solve::{Conditions, Conflict, Violation};
use tyfam_types::Axiom;

use crate::show::Show;
use crate::{codes, stuck};

/// The condition that an equation breaks.
pub(crate) fn violation(cx: &Cx<'_>, axiom: Axiom, violation: Violation, span: Span) -> Diagnostic {
    let part = cx.printer().print_under(&cx.store[axiom].binders, violation.subterm);
    let family = &cx.store[cx.store[cx.store[axiom].family].name];
    let fault = violation.clause.describe();
    let is_liftable =
        matches!(cx.solver.options().conditions, Conditions::Ghc | Conditions::Normal);
    if violation.clause.is_injectivity() {
        Diagnostic::error(
            codes::INJECTIVITY,
            span,
            format!("this equation breaks the injectivity of `{family}`: `{part}` {fault}"),
        )
    } else if violation.clause.is_termination() {
        let error = Diagnostic::error(
            codes::UNDECIDABLE,
            span,
            format!("reducing `{family}` might not end: `{part}` {fault}"),
        );
        if is_liftable {
            error.with_extension("UndecidableInstances")
        } else {
            error.with_hint("choose weaker `--conditions`")
        }
    } else {
        Diagnostic::error(codes::FAMILY_INSTANCE, span, format!("`{part}` {fault}"))
    }
}

/// Of two declarations that clash, blames the first in this file.
pub(crate) fn earlier_in_file(mut diagnostic: Diagnostic, own: Span) -> Diagnostic {
    if diagnostic.span.file != own.file || own.start < diagnostic.span.start {
        diagnostic.span = own;
    }
    diagnostic
}

/// A clash between what is declared at `span`, which is `own` if it is an equation, and
/// something visible.
pub(crate) fn conflict(
    cx: &Cx<'_>,
    own: Option<Axiom>,
    conflict: Conflict,
    span: Span,
) -> Diagnostic {
    let mut printer = cx.printer();
    let own = own.map(|axiom| stuck::equation(cx.store, &mut printer, axiom)).unwrap_or_default();
    let (code, message, other) = match conflict {
        Conflict::Overlap(axiom) => {
            let message = format!(
                "`{}` conflicts with `{own}`",
                stuck::equation(cx.store, &mut printer, axiom)
            );
            (codes::CONFLICTING_EQUATIONS, message, cx.env.axiom_span(cx.imports, axiom))
        }
        Conflict::Injectivity(axiom) => {
            let other = stuck::equation(cx.store, &mut printer, axiom);
            let message =
                format!("`{other}` and `{own}` can give one result for different arguments");
            let error = Diagnostic::error(codes::INJECTIVITY, span, message)
                .with_note("the family is declared to be injective");
            let other = cx.env.axiom_span(cx.imports, axiom);
            return other
                .into_iter()
                .fold(error, |error, other| error.with_label(other, "the other equation"));
        }
        Conflict::Duplicate(instance) => {
            let message =
                format!("there are two instances for `{}`", printer.print_instance_head(instance));
            (codes::DUPLICATE_INSTANCE, message, cx.env.instance_span(cx.imports, instance))
        }
        Conflict::Dependency(instance) => {
            let message = format!(
                "`instance {}` and another disagree on a functional dependency",
                printer.print_instance_head(instance)
            );
            (codes::COVERAGE, message, cx.env.instance_span(cx.imports, instance))
        }
        _ => {
            (codes::CONFLICTING_EQUATIONS, "this conflicts with another instance".to_owned(), None)
        }
    };
    let diagnostic = match other {
        Some(other) => Diagnostic::error(code, other, message)
            .with_label(other, "one is here")
            .with_label(span, "the other is here"),
        None => {
            Diagnostic::error(code, span, message).with_note("the other is in an installed package")
        }
    };
    let hint = match code {
        codes::DUPLICATE_INSTANCE => "remove one, or declare it for a `newtype`",
        codes::COVERAGE => "remove one, or make their determining arguments differ",
        _ => "make their patterns disjoint, or put them in order in a closed family",
    };
    earlier_in_file(diagnostic.with_hint(hint), span)
}
