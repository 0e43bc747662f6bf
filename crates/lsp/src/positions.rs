//! Between bytes and the client's positions.

use lsp_types::{Position, PositionEncodingKind, Range};
use tyfam_diagnostics::Span;
use tyfam_source::Source;

/// What a client counts along a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first of those that a client offers.
    pub(crate) fn choose(offered: &[PositionEncodingKind]) -> Encoding {
        let known = |kind: &PositionEncodingKind| {
            [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32]
                .into_iter()
                .find(|it| it.kind() == *kind)
        };
        offered.iter().find_map(known).unwrap_or_default()
    }

    pub(crate) fn kind(self) -> PositionEncodingKind {
        match self {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
            Encoding::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, c: char) -> u32 {
        match self {
            Encoding::Utf8 => c.len_utf8() as u32,
            Encoding::Utf16 => c.len_utf16() as u32,
            Encoding::Utf32 => 1,
        }
    }

    /// The bytes that `character` units take at the start of `text`, but at most those of its first line.
    fn length(self, text: &str, character: u32) -> usize {
        let mut passed = 0;
        let is_beyond = |&(_, c): &(usize, char)| {
            passed += self.width(c);
            passed > character || c == '\n' || c == '\r'
        };
        text.char_indices().find(is_beyond).map_or(text.len(), |it| it.0)
    }

    /// Where a position is in a buffer, whose lines may end in any way. One past the end is the end.
    pub(crate) fn in_buffer(self, text: &str, position: Position) -> usize {
        let is_break = |&(at, it): &(usize, &str)| it == "\n" || !text[at + 1..].starts_with('\n');
        let starts = text.match_indices(['\n', '\r']).filter(is_break).map(|it| it.0 + 1);
        let start =
            std::iter::once(0).chain(starts).nth(position.line as usize).unwrap_or(text.len());
        start + self.length(&text[start..], position.character)
    }

    /// Where a position of a file is in its preprocessed text, unless the file has no such line.
    pub(crate) fn offset(self, source: &Source, position: Position) -> Option<u32> {
        let line = position.line.checked_add(1)?;
        let start = source.offset(tyfam_source::Position { line, column: 1 });
        let is_past = start as usize == source.text.len() && source.position(start).line < line;
        (!is_past)
            .then(|| start + self.length(&source.text[start as usize..], position.character) as u32)
    }

    fn position(self, source: &Source, offset: u32) -> Position {
        let before = source.text.get(source.line(offset).1..offset as usize).unwrap_or_default();
        Position::new(source.position(offset).line - 1, before.chars().map(|c| self.width(c)).sum())
    }

    pub(crate) fn range(self, source: &Source, span: Span) -> Range {
        let start = self.position(source, span.start);
        // Several lines of a header count as one line of the file.
        Range::new(start, self.position(source, span.end).max(start))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_counts_its_own_units() {
        let source = Source::new("M.hs".into(), "a\n\t𝔸é x\n".into());
        for (encoding, character) in
            [(Encoding::Utf8, 8), (Encoding::Utf16, 5), (Encoding::Utf32, 4)]
        {
            assert_eq!(encoding.position(&source, 10), Position::new(1, character));
            assert_eq!(encoding.offset(&source, Position::new(1, character)), Some(10));
        }
        assert_eq!(
            [1, 2, 3].map(|it| Encoding::Utf16.offset(&source, Position::new(it, 99))),
            [Some(11), Some(12), None]
        );
    }

    #[test]
    fn a_buffer_s_lines_end_in_any_way_and_no_character_is_split() {
        let at = |line, character| {
            Encoding::Utf16.in_buffer("a\r\nb\r𝔸\n", Position::new(line, character))
        };
        assert_eq!([at(0, 9), at(1, 0), at(2, 1), at(2, 2), at(9, 9)], [1, 3, 5, 9, 10]);
    }
}
