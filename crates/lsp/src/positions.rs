//! Between bytes and the client's positions.

use lsp_types::{Position, Range};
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

/// Where each line of a text starts after the first. Lines may end in any way.
fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let is_break = |&(at, mark): &(usize, &str)| mark == "\n" || !text[at + 1..].starts_with('\n');
    text.match_indices(['\n', '\r']).filter(is_break).map(|(at, _)| at + 1)
}

impl Encoding {
    pub(crate) fn named(name: &str) -> Option<Encoding> {
        [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32].into_iter().find(|it| it.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    pub(crate) fn width(self, text: &str) -> u32 {
        match self {
            Encoding::Utf8 => text.len() as u32,
            Encoding::Utf16 => text.encode_utf16().count() as u32,
            Encoding::Utf32 => text.chars().count() as u32,
        }
    }

    /// The bytes that `character` units take at the start of `text`, but at most those of its first line.
    fn length(self, text: &str, character: u32) -> usize {
        let mut passed = 0;
        let is_beyond = |&(at, c): &(usize, char)| {
            passed += self.width(&text[at..at + c.len_utf8()]);
            passed > character || c == '\n' || c == '\r'
        };
        text.char_indices().find(is_beyond).map_or(text.len(), |(at, _)| at)
    }

    /// Where a position is in a buffer. One past the end is the end, and one inside a character is its start.
    pub(crate) fn in_buffer(self, text: &str, position: Position) -> usize {
        let mut starts = std::iter::once(0).chain(line_starts(text));
        let start = starts.nth(position.line as usize).unwrap_or(text.len());
        start + self.length(&text[start..], position.character)
    }

    /// The position of an offset of a buffer.
    pub(crate) fn of_buffer(self, text: &str, offset: usize) -> Position {
        let starts = line_starts(text).take_while(|&start| start <= offset);
        let (start, line) = starts.zip(1..).last().unwrap_or((0, 0));
        Position::new(line, self.width(&text[start..offset]))
    }
}

/// The positions in one file's preprocessed text.
#[derive(Clone, Copy)]
pub(crate) struct Ruler<'a> {
    pub(crate) source: &'a Source,
    encoding: Encoding,
    /// Whether a carriage return alone ends some line. That is a line for the client, and none for Haskell.
    has_lone_returns: bool,
    /// The width of a byte order mark that the client's text starts with, and that decoding has dropped.
    mark: u32,
}

impl<'a> Ruler<'a> {
    /// `buffer` is the client's text, if it has the file open.
    pub(crate) fn new(source: &'a Source, encoding: Encoding, buffer: Option<&str>) -> Ruler<'a> {
        const MARK: &str = "\u{feff}";
        let text = &source.text;
        let has_lone_returns =
            text.match_indices('\r').any(|(at, _)| !text[at + 1..].starts_with('\n'));
        let has_mark =
            buffer.is_some_and(|buffer| buffer.starts_with(MARK)) && !text.starts_with(MARK);
        Ruler {
            source,
            encoding,
            has_lone_returns,
            mark: if has_mark { encoding.width(MARK) } else { 0 },
        }
    }

    /// Where a position of the file is. One past the end of a line or of the file is that end.
    pub(crate) fn offset(self, mut position: Position) -> u32 {
        if position.line == 0 {
            position.character = position.character.saturating_sub(self.mark);
        }
        if self.has_lone_returns {
            return self.encoding.in_buffer(&self.source.text, position) as u32;
        }
        let start = self
            .source
            .offset(tyfam_source::Position { line: position.line.saturating_add(1), column: 1 });
        start + self.encoding.length(&self.source.text[start as usize..], position.character) as u32
    }

    pub(crate) fn position(self, offset: u32) -> Position {
        let text = &self.source.text;
        let mut offset = text.len().min(offset as usize);
        while !text.is_char_boundary(offset) {
            offset -= 1;
        }
        let mut position = if self.has_lone_returns {
            self.encoding.of_buffer(text, offset)
        } else {
            let (_, start) = self.source.line(offset as u32);
            Position::new(
                self.source.position(start as u32).line - 1,
                self.encoding.width(&text[start..offset]),
            )
        };
        if position.line == 0 {
            position.character += self.mark;
        }
        position
    }

    pub(crate) fn range(self, span: Span) -> Range {
        let start = self.position(span.start);
        // Several lines of a header count as one line of the file.
        Range::new(start, self.position(span.end).max(start))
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
            let ruler = Ruler::new(&source, encoding, None);
            assert_eq!(ruler.position(10), Position::new(1, character));
            assert_eq!(ruler.offset(Position::new(1, character)), 10);
        }
        let ruler = Ruler::new(&source, Encoding::Utf16, None);
        assert_eq!(
            [1, 2, u32::MAX].map(|line| ruler.offset(Position::new(line, 99))),
            [11, 12, 12]
        );
    }

    #[test]
    fn lines_end_in_any_way_and_no_character_is_split() {
        let text = "a\r\nb\r𝔸\n";
        let at = |line, character| Encoding::Utf16.in_buffer(text, Position::new(line, character));
        assert_eq!([at(0, 9), at(1, 0), at(2, 1), at(2, 2), at(9, 9)], [1, 3, 5, 9, 10]);
        let source = Source::new("M.hs".into(), text.into());
        let ruler = Ruler::new(&source, Encoding::Utf16, Some("\u{feff}a"));
        assert_eq!(
            [0, 9].map(|offset| ruler.position(offset)),
            [Position::new(0, 1), Position::new(2, 2)]
        );
    }
}
