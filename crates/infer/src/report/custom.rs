//! The errors that programs raise themselves, with `TypeError`.

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_types::{BuiltinFamily, FamilySort, Flags, Literal, Store, Ty, Type};

use crate::context::Cx;
use crate::{codes, shapes};

/// The most parts of a message that are shown.
const MOST_PARTS: usize = 1000;

fn message_of(store: &Store, ty: Ty) -> Option<Ty> {
    match store.get(store.spine(ty).0) {
        Type::Call(family, args)
            if store[family].sort == FamilySort::Builtin(BuiltinFamily::TypeError) =>
        {
            store[args].last().copied()
        }
        _ => None,
    }
}

/// The message of a `TypeError` anywhere in a type.
pub(crate) fn custom_error(store: &Store, ty: Ty) -> Option<Ty> {
    message_of(
        store,
        shapes::find(store, &[ty], Some(Flags::CALL), |ty| message_of(store, ty).is_some())?,
    )
}

/// Whether a type is a call of `TypeError`.
pub(crate) fn is_custom_error(store: &Store, ty: Ty) -> bool {
    message_of(store, ty).is_some()
}

/// Reports a `TypeError` in a term's type, unless it is under a family, which may discard it.
pub(crate) fn custom_error_in(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    let (store, mut message) = (&*cx.store, None);
    store.walk(&[ty], |ty| {
        let is_call = matches!(store.get(ty), Type::Call(..));
        message = message.or_else(|| message_of(store, ty).filter(|_| is_call));
        !is_call && store.flags(ty).intersects(Flags::CALL)
    });
    if let Some(message) = message {
        let diagnostic = diagnostic(cx, message, span);
        cx.report(diagnostic);
    }
}

pub(super) fn diagnostic(cx: &mut Cx<'_>, message: Ty, span: Span) -> Diagnostic {
    let message = cx.solver.normalise(cx.store, message).map_or(message, |normal| normal.ty);
    let (mut lines, mut stack) = (vec![String::new()], vec![Some(message)]);
    let mut printer = cx.printer();
    for _ in 0..MOST_PARTS {
        let Some(next) = stack.pop() else { break };
        let Some(part) = next else {
            lines.push(String::new());
            continue;
        };
        let (name, args) = cx
            .store
            .as_con_app(part)
            .map(|(c, args)| (&cx.store[cx.store[c].name], args))
            .unwrap_or_default();
        let text = match (name, &args[..]) {
            (":<>:", &[left, right]) => {
                stack.extend([Some(right), Some(left)]);
                continue;
            }
            (":$$:", &[above, below]) => {
                stack.extend([Some(below), None, Some(above)]);
                continue;
            }
            ("Text" | "ShowType", &[.., shown]) => match cx.store.view(shown) {
                Type::Lit(Literal::Symbol(text)) if name == "Text" => cx.store[text].to_owned(),
                _ => printer.print(shown),
            },
            _ => printer.print(part),
        };
        lines.last_mut().into_iter().for_each(|line| line.push_str(&text));
    }
    let first = lines.remove(0);
    lines.into_iter().fold(Diagnostic::error(codes::CUSTOM, span, first), Diagnostic::with_note)
}
