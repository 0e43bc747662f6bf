//! Typed holes and wildcards, which are reported once their types are known.

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::Name;
use tyfam_types::{EvVar, Ty};

use crate::codes;
use crate::context::Cx;

/// A gap that the user has left.
pub(super) struct Hole {
    /// For an expression, its name and the givens around it.
    term: Option<(Name, Vec<EvVar>)>,
    ty: Ty,
    span: Span,
}

/// Remembers a hole in an expression.
pub(crate) fn note_hole(cx: &mut Cx<'_>, name: &Name, ty: Ty, span: Span) {
    cx.log.fail_quietly(cx.origins.item());
    cx.log.holes.push(Hole { term: Some((name.clone(), cx.names.givens.clone())), ty, span });
}

/// Remembers the wildcards of the signature just checked.
pub(crate) fn note_wildcards(cx: &mut Cx<'_>) {
    cx.log.holes.extend(cx.names.wildcards.drain(..).map(|(ty, span)| Hole {
        term: None,
        ty,
        span,
    }));
}

/// Reports what each hole and wildcard stands for.
pub(crate) fn holes(cx: &mut Cx<'_>) {
    for Hole { term, ty, span } in std::mem::take(&mut cx.log.holes) {
        let normal = cx.solver.normalise(cx.store, ty).map_or(ty, |normal| normal.ty);
        let mut printer = cx.printer();
        let (text, normal) = (printer.print(ty), printer.print(normal));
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
                .with_hint("write that in its place, or turn on `PartialTypeSignatures`"),
        };
        diagnostic
            .notes
            .extend((normal != text).then(|| format!("`{text}` reduces to `{normal}`")));
        cx.report(diagnostic);
    }
}
