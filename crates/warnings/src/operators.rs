//! Operators with no space on one side.

use tyfam_diagnostics::{Edit, Span};
use tyfam_release::Warning;
use tyfam_syntax::{Extension, Kind};

use crate::outline::Outline;
use crate::sink::Sink;

pub(crate) fn check(outline: &Outline<'_>, sink: &mut Sink) {
    sink.run_wanted(
        outline,
        &[
            (Warning::OperatorWhitespaceExtConflict, prefix_operators),
            (Warning::OperatorWhitespace, crowded_operators),
        ],
    );
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'\"".contains(character)
}

/// Whether a text ends with what could be an operator's left argument.
fn closes(before: &str) -> bool {
    before.ends_with(|last| is_in_word(last) || ")]}".contains(last)) && !before.ends_with("-}")
}

/// Whether a text starts with what could be an operator's right argument.
fn opens(after: &str) -> bool {
    after.starts_with(|first| is_in_word(first) || "([{".contains(first))
        && !after.starts_with("{-")
}

/// Whether what lies between `before` and `after` clings to what follows it, and to nothing else.
fn is_prefix(before: &str, after: &str) -> bool {
    opens(after) && !closes(before)
}

fn prefix_operators(outline: &Outline<'_>, sink: &mut Sink) {
    let text = outline.root.text();
    let mut signs = memchr::memchr2_iter(b'$', b'%', text.as_bytes());
    if !signs.any(|at| is_prefix(&text[..at], &text[at + 1..])) {
        return;
    }
    let operators =
        outline.root.tokens().filter(|token| token.kind() == Kind::VarSym && !token.is_generated());
    for token in operators {
        let meaning = match token.text() {
            "$" | "$$" => "a splice under `TemplateHaskell`",
            "%" => "a multiplicity under `LinearTypes`",
            _ => continue,
        };
        let span = outline.span(token);
        if is_prefix(&text[..span.start as usize], &text[span.end as usize..]) {
            let message =
                format!("with no space after it, this `{}` would be {meaning}", token.text());
            let after = Span { start: span.end, ..span };
            sink.warn_with(Warning::OperatorWhitespaceExtConflict, span, message, |warning| {
                warning.with_fix("add a space", [Edit::replace(after, " ")])
            });
        }
    }
}

fn crowded_operators(outline: &Outline<'_>, sink: &mut Sink) {
    let text = outline.root.text();
    for token in outline.root.tokens().filter(|token| !token.is_generated()) {
        let operator = token.text();
        let is_checked = match token.kind() {
            Kind::VarSym if operator == "*" => !outline.module.language.has(Extension::StarIsType),
            Kind::VarSym => operator != ".",
            Kind::ConSym => operator != ":",
            _ => false,
        };
        if !is_checked {
            continue;
        }
        let span = outline.span(token);
        let before = &text[..span.start as usize];
        let after = &text[span.end as usize..];
        let side = match (closes(before), opens(after)) {
            (false, false) => continue,
            // Those have a warning of their own.
            (false, true) if matches!(operator, "$" | "$$" | "%") => continue,
            (false, true) => "after",
            (true, false) => "before",
            (true, true) => "around",
        };
        let message = format!("`{operator}` has no space {side} it");
        sink.warn(Warning::OperatorWhitespace, span, message);
    }
}
