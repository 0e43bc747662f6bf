//! The errors that programs raise themselves, with `TypeError`.

use tyfam_context::Cx;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::Known;
use tyfam_types::{Literal, Ty, Type};

use crate::codes;
use crate::show::Show;

/// The most parts of a message that are shown.
const MOST_PARTS: usize = 1000;

pub(crate) fn diagnostic(cx: &mut Cx<'_>, message: Ty, span: Span) -> Diagnostic {
    let message = cx.solver.normalise(cx.store, message).map_or(message, |normal| normal.ty);
    let mut lines = vec![String::new()];
    let mut stack = vec![Some(message)];
    let mut printer = cx.printer();
    for _ in 0..MOST_PARTS {
        let Some(next) = stack.pop() else { break };
        let Some(part) = next else {
            lines.push(String::new());
            continue;
        };
        let known = |(tycon, args)| {
            let name = cx.imports.lock().entities.name_of(cx.store, tycon)?;
            Some((cx.defs.names().as_known(name)?, args))
        };
        let application = cx.store.as_con_app(part).and_then(known);
        let text = match application.as_ref().map(|(known, args)| (*known, &args[..])) {
            Some((Known::ErrorBeside, &[left, right])) => {
                stack.extend([Some(right), Some(left)]);
                continue;
            }
            Some((Known::ErrorAbove, &[above, below])) => {
                stack.extend([Some(below), None, Some(above)]);
                continue;
            }
            Some((Known::ErrorShowType, &[.., shown])) => printer.print(shown),
            Some((Known::ErrorText, &[shown])) => match cx.store.view(shown) {
                Type::Lit(Literal::Symbol(text)) => cx.store[text].to_owned(),
                _ => printer.print(shown),
            },
            _ => printer.print(part),
        };
        lines.last_mut().into_iter().for_each(|line| line.push_str(&text));
    }
    let first = lines.remove(0);
    lines.into_iter().fold(Diagnostic::error(codes::CUSTOM, span, first), Diagnostic::with_note)
}
