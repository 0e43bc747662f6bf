//! Messages for typed holes and wildcards, whose types are known by the end of the module.

use tyfam_context::Cx;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_types::{EvVar, Ty};

use crate::codes;
use crate::show::Show;

/// A hole in an expression, with its name and the givens around it, or else a wildcard.
pub(crate) fn describe(
    cx: &mut Cx<'_>,
    term: Option<(&str, &[EvVar])>,
    ty: Ty,
    span: Span,
) -> Diagnostic {
    let normal = cx.solver.normalise(cx.store, ty).map_or(ty, |normal| normal.ty);
    let mut printer = cx.printer();
    let text = printer.print(ty);
    let normal = printer.print(normal);
    let stands_for = format!("this `_` stands for `{text}`");
    let mut diagnostic = match term {
        Some((name, givens)) => {
            let error = Diagnostic::error(
                codes::HOLE,
                span,
                format!("the hole `{name}` has type `{text}`"),
            );
            let givens = givens
                .iter()
                .map(|&given| format!("`{}` is given", printer.print(cx.store[given].pred)));
            givens.fold(error, Diagnostic::with_note)
        }
        None if cx.module.language.partial_type_signatures => {
            Diagnostic::warning(codes::WILDCARD, span, stands_for)
        }
        None => Diagnostic::error(codes::WILDCARD, span, stands_for)
            .with_hint("write that in its place")
            .with_extension_hint("or turn on `PartialTypeSignatures`", "PartialTypeSignatures"),
    };
    if normal != text {
        diagnostic.notes.push(format!("`{text}` reduces to `{normal}`"));
    }
    diagnostic
}
