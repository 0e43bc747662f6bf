//! Edits that keep the comments and the layout around them.

use tyfam_diagnostics::{Edit, Span};
use tyfam_syntax::Node;

use crate::outline::Outline;

/// The text from the start of the line to `span`.
pub(crate) fn line_before<'a>(outline: &Outline<'a>, span: Span) -> &'a str {
    let before = outline.text(Span { start: 0, end: span.start, ..span });
    &before[before.rfind('\n').map_or(0, |at| at + 1)..]
}

/// Removes a declaration, and its lines if they hold nothing else.
pub(crate) fn remove_declaration(outline: &Outline<'_>, span: Span) -> Option<Edit> {
    let before = line_before(outline, span);
    let after = outline.root.text().get(span.end as usize..)?.split_inclusive('\n').next();
    let after = after.unwrap_or("");
    if !before.trim().is_empty() {
        return None;
    }
    if after.trim().is_empty() {
        let lines =
            Span::new(span.file, span.start - before.len() as u32, span.end + after.len() as u32);
        return Some(Edit::replace(lines, ""));
    }
    let comment = after.trim_start();
    let end = span.end + (after.len() - comment.len()) as u32;
    comment.starts_with("--").then(|| Edit::replace(Span { end, ..span }, ""))
}

/// Removes some items of a list, with their commas. There are no edits if a comment would go too.
pub(crate) fn remove_items(
    outline: &Outline<'_>,
    list: Node<'_>,
    is_unwanted: impl Fn(Span) -> bool,
) -> Option<Vec<Edit>> {
    let items = Vec::from_iter(list.parts().map(|item| outline.span(item)));
    let last_kept = items.iter().rposition(|&item| !is_unwanted(item));
    let mut removed = Vec::new();
    for pair in items[..last_kept.map_or(0, |at| at + 1)].windows(2) {
        if is_unwanted(pair[0]) {
            removed.push(Span { end: pair[1].start, ..pair[0] });
        }
    }
    match (last_kept, items.last()) {
        (Some(at), Some(&last)) if items[at] != last => {
            removed.push(Span { start: items[at].end, ..last })
        }
        (None, Some(_)) => {
            let whole = outline.span(list);
            removed.push(Span::new(whole.file, whole.start + 1, whole.end - 1))
        }
        _ => {}
    }
    let has_comment =
        |&span: &Span| ["--", "{-"].iter().any(|mark| outline.text(span).contains(mark));
    if removed.iter().any(has_comment) {
        return None;
    }
    Some(removed.into_iter().map(|span| Edit::replace(span, "")).collect())
}
