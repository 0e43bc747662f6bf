//! Why a name cannot be renamed.

use tyfam_diagnostics::Span;
use tyfam_engine::Snapshot;

use crate::words::is_operator;

/// Places are those of the text before the rename, or else are on the same line.
pub(super) enum Refusal {
    NoName,
    /// It is declared in this module of a dependency.
    Installed(String),
    Generated,
    BadName,
    /// A module that may have the name cannot be read or parsed here.
    Unreadable(Span),
    /// A preprocessor has changed this line.
    Preprocessed(Span),
    /// Something here uses the name in a way that no edit can follow.
    Hidden(Span, &'static str),
    /// The splice here declares this name, which seems to be made from the old one.
    Derived(Span, String),
    /// The program would have this error, on this line of this file.
    Clash(String, String),
    /// A use of the old name here would mean something else.
    Captured(String),
    /// A use of the new name here would mean the renamed thing.
    Captures(String),
    /// The layout of this file would be another.
    Layout(Span),
}

/// `M.hs:12`.
pub(super) fn place(snapshot: &Snapshot, span: Span) -> String {
    let Some(source) = snapshot.source(span.file) else { return String::new() };
    let name = source.path.file_name().unwrap_or_default().to_string_lossy();
    format!("{name}:{}", source.position(span.start).line)
}

impl Refusal {
    pub(super) fn explain(self, snapshot: &Snapshot, old: &str, new: &str) -> String {
        let place = |span| place(snapshot, span);
        match self {
            Refusal::NoName => {
                "there is no variable, constructor, type or class here to rename".to_owned()
            }
            Refusal::Installed(module) => {
                format!("it is declared in `{module}`, which is outside the project")
            }
            Refusal::Generated => {
                "its declaration is generated, so there is none to edit".to_owned()
            }
            Refusal::BadName => {
                let rule = match old.chars().next() {
                    Some(':') => "an operator that starts with `:`",
                    _ if is_operator(old) => {
                        "an operator that is not reserved, and does not start with `:`"
                    }
                    Some(first) if first.is_uppercase() => "a word that starts with a capital",
                    _ => "a word that starts with a small letter, and is no keyword",
                };
                format!("`{new}` cannot stand for `{old}`: it must be {rule}")
            }
            Refusal::Unreadable(span) => {
                format!("the code at {} may use `{old}`, and cannot be read", place(span))
            }
            Refusal::Preprocessed(span) => {
                format!("{} would need an edit, and a preprocessor makes that line", place(span))
            }
            Refusal::Hidden(span, what) => {
                format!("{what} at {} may use `{old}`, and cannot be edited safely", place(span))
            }
            Refusal::Derived(span, name) => {
                format!(
                    "the splice at {} makes `{name}` from `{old}`, and would make another name",
                    place(span)
                )
            }
            Refusal::Clash(place, error) => {
                format!("`{new}` would clash with another name at {place}: {error}")
            }
            Refusal::Captured(place) => format!(
                "the `{old}` at {place} would be captured by another `{new}` that is in scope there"
            ),
            Refusal::Captures(place) => format!(
                "the renamed `{old}` would capture the `{new}` at {place}, which means something else"
            ),
            Refusal::Layout(span) => format!(
                "a name of that length would change the layout of a block in {}",
                place(span)
            ),
        }
    }
}
