//! Pieces of a project's files that know where they are.

use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_source::Word;

use crate::problem::Problem;

/// What stops a file from being read.
pub(crate) type Fault = Box<Diagnostic>;

/// A piece of a file. One that was decoded or made up has the place of what it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Text<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

impl<'a> Text<'a> {
    pub(crate) fn new(text: &'a str, file: FileId, start: usize) -> Text<'a> {
        Text { text, span: Span::new(file, start as u32, (start + text.len()) as u32) }
    }

    /// `part` must be a slice of this text.
    pub(crate) fn part(self, part: &'a str) -> Text<'a> {
        if self.text.len() != (self.span.end - self.span.start) as usize {
            return Text { text: part, span: self.span };
        }
        let offset = part.as_ptr().addr() - self.text.as_ptr().addr();
        Text::new(part, self.span.file, self.span.start as usize + offset)
    }

    pub(crate) fn fault(self, problem: Problem) -> Fault {
        problem.at(self.span).into()
    }

    pub(crate) fn word(self) -> Word {
        Word { text: self.text.to_owned(), span: self.span }
    }

    /// What is between commas and white space outside braces, or within double quotes.
    pub(crate) fn words(self) -> impl Iterator<Item = Text<'a>> {
        let pieces = self.text.split('"').enumerate().flat_map(|(index, piece)| {
            let mut depth = 0;
            piece.split(move |c: char| {
                depth += i32::from(c == '{') - i32::from(c == '}');
                index % 2 == 0 && (c.is_whitespace() || c == ',' && depth <= 0)
            })
        });
        let words = pieces.filter(|word| !word.is_empty()).take_while(|word| *word != "--");
        words.map(move |word| self.part(word))
    }

    pub(crate) fn boolean(self) -> Result<bool, Fault> {
        self.text.to_ascii_lowercase().parse().map_err(|_| self.fault(Problem::NotBoolean))
    }
}

/// The words of a field's lines.
pub(crate) fn words<'a>(lines: &[Text<'a>]) -> impl Iterator<Item = Text<'a>> {
    lines.iter().flat_map(|line| line.words())
}

/// The options in a field's lines.
pub(crate) fn options(lines: &[Text<'_>]) -> Vec<Word> {
    lines.iter().flat_map(|line| tyfam_source::options(line.text, line.span)).collect()
}

/// What is between the commas of a field, outside brackets. An item may run over several lines, and
/// has the place of its first.
pub(crate) fn items(lines: &[Text<'_>]) -> Vec<Word> {
    let mut items = Vec::<Word>::new();
    let mut depth = 0;
    let mut is_open = false;
    for line in lines {
        let is_comma = |c: char| {
            depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
            c == ',' && depth <= 0
        };
        for (index, piece) in line.text.split(is_comma).map(str::trim).enumerate() {
            is_open &= index == 0;
            match items.last_mut() {
                _ if piece.is_empty() => continue,
                Some(item) if is_open => item.text.extend([" ", piece]),
                _ => items.push(line.part(piece).word()),
            }
            is_open = true;
        }
    }
    items
}

/// A mistake in an item.
pub(crate) fn invalid(item: &Word, problem: Problem) -> Fault {
    problem.at(item.span).into()
}
