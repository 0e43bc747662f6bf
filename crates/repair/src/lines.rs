//! Lines and columns, which layout gives a meaning.

use crate::candidate::{Bytes, Change};

/// The module's text.
#[derive(Clone, Copy)]
pub(crate) struct Lines<'a>(pub(crate) &'a str);

impl<'a> Lines<'a> {
    pub(crate) fn text(self, bytes: Bytes) -> &'a str {
        self.0.get(bytes.start as usize..bytes.end as usize).unwrap_or_default()
    }

    /// Where the line around `at` starts.
    pub(crate) fn start(self, at: u32) -> u32 {
        self.text(0..at).rfind('\n').map_or(0, |end| end as u32 + 1)
    }

    /// Where the line around `at` ends, before its line break.
    pub(crate) fn end(self, at: u32) -> u32 {
        let rest = self.text(at..self.0.len() as u32);
        at + rest.find('\n').unwrap_or(rest.len()) as u32
    }

    pub(crate) fn starts_line(self, at: u32) -> bool {
        let before = self.text(0..at).trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    /// The column of `at`, from 0, with a tab stop at every eighth.
    pub(crate) fn column(self, at: u32) -> u32 {
        let advance =
            |column: u32, c: char| if c == '\t' { column / 8 * 8 + 8 } else { column + 1 };
        self.text(self.start(at)..at).chars().fold(0, advance)
    }

    /// How many line breaks are between two places.
    pub(crate) fn between(self, one: u32, other: u32) -> usize {
        self.text(one.min(other)..one.max(other)).matches('\n').count()
    }

    /// The first character of each line that starts inside `bytes` and is not blank.
    pub(crate) fn later(self, bytes: Bytes) -> impl Iterator<Item = u32> + use<'a> {
        let text = self.text(bytes.clone());
        text.match_indices('\n').filter_map(move |(end, _)| {
            let rest = text[end + 1..].trim_start_matches([' ', '\t']);
            let is_blank = rest.is_empty() || rest.starts_with(['\n', '\r']);
            (!is_blank).then(|| bytes.end - rest.len() as u32)
        })
    }

    /// Moves the line whose first character is at `at` to the right, or else to the left.
    pub(crate) fn shift(self, at: u32, by: i32) -> Change {
        let column = self.column(at).saturating_add_signed(by);
        Change::replace(self.start(at)..at, " ".repeat(column as usize))
    }

    /// Moves all the lines of `bytes` but the first.
    pub(crate) fn shift_later(
        self,
        bytes: Bytes,
        by: i32,
    ) -> impl Iterator<Item = Change> + use<'a> {
        self.later(bytes).map(move |at| self.shift(at, by))
    }
}
