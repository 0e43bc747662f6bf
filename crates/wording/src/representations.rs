//! Messages for values whose representation is not allowed.

use tyfam_context::Cx;
use tyfam_context::problem::{Holder, RepresentationRule};
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_types::Ty;

use crate::codes;
use crate::show::Show;

pub(crate) fn describe(
    cx: &mut Cx<'_>,
    ty: Ty,
    rule: RepresentationRule,
    span: Span,
) -> Diagnostic {
    let kind = cx.store.kind_of(ty);
    let mut printer = cx.printer();
    let shown = printer.print(ty);
    let unlifted = |what: &str, hint: &str| {
        Diagnostic::error(
            codes::UNLIFTED_BINDING,
            span,
            format!("{what} cannot have the unlifted type `{shown}`"),
        )
        .with_hint(hint)
    };
    let diagnostic = match rule {
        RepresentationRule::Fixed(holder) => {
            let what = match holder {
                Holder::Parameter => "this function's parameter",
                Holder::Argument => "this argument",
                Holder::MissingArgument | Holder::MissingField => {
                    "an argument that this still takes"
                }
                Holder::Binding => "this variable",
                Holder::Scrutinee => "the value matched here",
                Holder::Field => "a field of this constructor",
            };
            Diagnostic::error(
                codes::REPRESENTATION,
                span,
                format!("{what} has no fixed representation"),
            )
            .with_hint("give its type a kind such as `Type` or `TYPE IntRep`")
        }
        RepresentationRule::TopLevel => {
            unlifted("a top-level variable", "box it, or make it a function")
        }
        RepresentationRule::Recursive => {
            unlifted("a recursive binding", "box it, or make it a function")
        }
        RepresentationRule::Polymorphic => unlifted("a generalised binding", "give it a signature"),
        RepresentationRule::Lazy => unlifted("a variable of a lazy pattern", "remove the `~`"),
    };
    let note = kind.map(|kind| format!("its type `{shown}` has kind `{}`", printer.print(kind)));
    note.into_iter().fold(diagnostic, Diagnostic::with_note)
}
