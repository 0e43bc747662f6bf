//! Edits that leave every block of layout as it was.
//!
//! In `f x = do a` with `b` under `a`, a longer name for `f` moves `a` to the right, so `b` must follow.

use std::collections::BTreeMap;
use std::ops::Range;

use tyfam_diagnostics::{Edit, Span};
use tyfam_syntax::{Kind, Node};

use crate::tree::descendants;
use crate::words::{line_start, width};

/// `text` after some edits, which must not overlap.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    apply_within(text, 0..text.len() as u32, edits)
}

/// A part of `text`, after those of the edits that lie in it.
pub(crate) fn apply_within(text: &str, part: Range<u32>, edits: &[Edit]) -> String {
    let is_inside = |edit: &&Edit| part.start <= edit.span.start && edit.span.end <= part.end;
    let mut edits = Vec::from_iter(edits.iter().filter(is_inside));
    edits.sort_by_key(|edit| edit.span);
    let mut result = String::new();
    let mut copied = part.start as usize;
    for edit in edits {
        result += text.get(copied..edit.span.start as usize).unwrap_or_default();
        result += &edit.text;
        copied = copied.max(edit.span.end as usize);
    }
    result + &text[copied..part.end as usize]
}

/// The items of the block that a node opens without braces.
fn block(node: Node<'_>) -> Option<Range<u32>> {
    use Kind::*;
    let opens = |child: &Node<'_>| match child.kind() {
        WhereKw | LetKw | DoKw | MdoKw | OfKw | RecKw | CasesKw | DeclQuoteOpen => true,
        CaseKw => node.kind() == LambdaCase,
        IfKw => node.kind() == MultiIf,
        _ => false,
    };
    let mut items = node.children().skip_while(|child| !opens(child)).skip(1);
    let first = items.next().filter(|first| first.kind() != LBrace)?;
    let last = items.take_while(|item| !matches!(item.kind(), InKw | QuoteClose)).last();
    Some(first.range().start..last.unwrap_or(first).range().end)
}

/// The edit that moves a line by so many columns, unless it is blank or starts at the margin.
fn shifted(text: &str, line: Span, columns: isize) -> Option<Edit> {
    let rest = &text[line.start as usize..];
    let margin = &rest[..rest.len() - rest.trim_start_matches([' ', '\t']).len()];
    if margin.is_empty() || rest[margin.len()..].starts_with(['\n', '\r']) {
        return None;
    }
    // The first column may hold the `>` of a literate file.
    let kept = usize::from(margin.starts_with(' '));
    let wanted = width(margin).saturating_add_signed(columns).max(1);
    let span = Span::new(line.file, line.start + kept as u32, line.start + margin.len() as u32);
    Some(Edit::replace(span, " ".repeat(wanted - kept)))
}

/// The further edits that keep the lines of each block under its first. `edits` are each within a line of
/// `text`, and `node` has all the blocks that they can move.
pub(crate) fn realignment(node: Node<'_>, text: &str, edits: &[Edit]) -> Vec<Edit> {
    let Some(file) = edits.first().map(|edit| edit.span.file) else { return Vec::new() };
    let has_lines =
        |range: &Range<u32>| text[range.start as usize..range.end as usize].contains('\n');
    let mut blocks = Vec::new();
    let mut long_tokens = Vec::new();
    for (_, node) in descendants(node) {
        match node.is_token() {
            true => long_tokens.extend(Some(node.range()).filter(has_lines)),
            false => blocks.extend(block(node).filter(has_lines)),
        }
    }
    blocks.sort_by_key(|block| block.start);
    let mut margins = BTreeMap::<u32, Edit>::new();
    for block in blocks {
        let line = line_start(text, block.start);
        let on_line = edits.iter().filter(|edit| (line..block.start).contains(&edit.span.start));
        let on_line = Vec::from_iter(on_line.chain(margins.get(&line)).cloned());
        let before = width(&text[line as usize..block.start as usize]) as isize;
        let columns = width(&apply_within(text, line..block.start, &on_line)) as isize - before;
        for (at, _) in text[block.start as usize..block.end as usize].match_indices('\n') {
            let next = block.start + at as u32 + 1;
            let is_moved = columns != 0 && !long_tokens.iter().any(|token| token.contains(&next));
            margins.remove(&next);
            if is_moved && let Some(edit) = shifted(text, Span::new(file, next, next), columns) {
                margins.insert(next, edit);
            }
        }
    }
    margins.into_values().collect()
}

/// Whether two trees differ only in their tokens, and in which fields their records spell out.
pub(crate) fn has_same_shape(one: Node<'_>, other: Node<'_>) -> bool {
    let shape = |root| {
        let nodes =
            descendants(root).filter(|(_, node)| !node.is_token() && node.kind() != Kind::Field);
        nodes.map(|(depth, node)| (depth, node.kind()))
    };
    shape(one).eq(shape(other))
}
