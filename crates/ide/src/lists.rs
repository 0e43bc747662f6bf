//! Adding to and taking from the list of an import or an export, in the style that it has.

use tyfam_diagnostics::{Edit, FileId, Span};
use tyfam_syntax::{Kind, Node};

use crate::words::{indentation, line_after, line_before, line_end, line_start};

/// The edits that put `item` last in a list.
pub(crate) fn append(text: &str, file: FileId, list: Node<'_>, item: &str) -> Vec<Edit> {
    let insert = |at: u32, new: String| Edit::replace(Span::new(file, at, at), new);
    let Some(last) = list.parts().last().map(Node::range) else {
        return vec![insert(list.range().start + 1, item.to_owned())];
    };
    let comma = list.children().find(|it| it.kind() == Kind::Comma && it.range().start >= last.end);
    let end = comma.map_or(last.end, |comma| comma.range().end);
    let before = line_before(text, last.start);
    // A comment after the last item stays with it.
    let is_line_over = line_end(text, end) < list.range().end;
    let after_line = if is_line_over { line_end(text, end) } else { end };
    let margin = indentation(text, last.start);
    match (before.trim(), comma) {
        ("," | "(", None) if is_line_over || before.trim() == "," => {
            vec![insert(after_line, format!("\n{}{item}", before.replace('(', ",")))]
        }
        ("" | "(", Some(_)) if is_line_over => {
            vec![insert(after_line, format!("\n{margin}{item},"))]
        }
        ("", None) if after_line > end => {
            vec![insert(end, ",".to_owned()), insert(after_line, format!("\n{margin}{item}"))]
        }
        ("", None) => vec![insert(end, format!(",\n{margin}{item}"))],
        _ => vec![insert(last.end, format!(", {item}"))],
    }
}

/// The edit that removes some bytes, and their lines if those hold nothing else.
pub(crate) fn remove(text: &str, span: Span) -> Edit {
    let is_alone = line_before(text, span.start).trim().is_empty()
        && line_after(text, span.end).trim().is_empty();
    if !is_alone {
        return Edit::replace(span, "");
    }
    let rest = &text[span.end as usize..];
    let end = span.end + rest.find('\n').map_or(rest.len(), |at| at + 1) as u32;
    Edit::replace(Span::new(span.file, line_start(text, span.start), end), "")
}

/// The edits that take an item out of a node whose items have commas between them. Comments stay.
pub(crate) fn take(text: &str, file: FileId, list: Node<'_>, item: Node<'_>) -> Vec<Edit> {
    let own = Span::new(file, item.range().start, item.range().end);
    let commas = || {
        let all = list.children().filter(|child| child.kind() == Kind::Comma);
        all.map(|comma| Span::new(file, comma.range().start, comma.range().end))
    };
    let between = |start: u32, end: u32| &text[start as usize..end as usize];
    let before = commas().take_while(|comma| comma.end <= own.start).last();
    let after = commas().find(|comma| comma.start >= own.end);
    if let Some(comma) =
        before.filter(|comma| between(comma.end, own.start).trim_matches(' ').is_empty())
    {
        return vec![remove(text, comma.cover(own))];
    }
    match after.or(before) {
        Some(comma)
            if comma.start >= own.end && between(own.end, comma.start).trim().is_empty() =>
        {
            let rest = line_after(text, comma.end);
            let spaces = (rest.len() - rest.trim_start().len()) as u32;
            vec![remove(text, Span { end: comma.end + spaces, ..own })]
        }
        Some(comma) if comma.start >= own.end => vec![remove(text, own), Edit::replace(comma, " ")],
        Some(comma) => vec![Edit::replace(comma, ""), remove(text, own)],
        None => vec![remove(text, own)],
    }
}
