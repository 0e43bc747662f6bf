//! The outline of a `.cabal` or `cabal.project` file: fields and sections, by indentation.

use std::ops::Range;

const MAX_DEPTH: usize = 100;

/// A piece of the file, and where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Text<'a> {
    pub(super) text: &'a str,
    start: usize,
}

/// What is wrong, and where.
pub(super) type Fault = (Range<usize>, String);

impl<'a> Text<'a> {
    pub(super) fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// `part` must be a slice of this text.
    pub(super) fn part(self, part: &'a str) -> Text<'a> {
        Text { text: part, start: self.start + (part.as_ptr().addr() - self.text.as_ptr().addr()) }
    }

    pub(super) fn fault(self, message: impl Into<String>) -> Fault {
        (self.range(), message.into())
    }

    /// What is between commas and white space, or within double quotes.
    pub(super) fn words(self) -> impl Iterator<Item = Text<'a>> {
        let pieces = self.text.split('"').enumerate().flat_map(|(index, piece)| {
            piece.split(move |c: char| index % 2 == 0 && (c.is_whitespace() || c == ','))
        });
        pieces.filter(|word| !word.is_empty()).map(move |word| self.part(word))
    }
}

#[derive(Debug)]
pub(super) enum Entry<'a> {
    /// A name in lower case, and the lines of its value.
    Field(String, Vec<Text<'a>>),
    /// A keyword in lower case, what follows it on its line, and the contents.
    Section(String, Text<'a>, Vec<Entry<'a>>),
}

/// The first line of the value of the field `name`.
pub(super) fn field<'a>(entries: &[Entry<'a>], name: &str) -> Option<Text<'a>> {
    entries.iter().find_map(|entry| match entry {
        Entry::Field(found, lines) if found == name => lines.first().copied(),
        _ => None,
    })
}

type Lines<'a> = std::iter::Peekable<std::vec::IntoIter<(usize, Text<'a>)>>;

pub(super) fn parse(text: &str) -> Result<Vec<Entry<'_>>, Fault> {
    let whole = Text { text, start: 0 };
    let lines = text.lines().filter_map(|line| {
        let indentation = line.chars().take_while(|c| c.is_whitespace());
        let column = indentation.fold(0, |at, c| if c == '\t' { at / 8 * 8 + 8 } else { at + 1 });
        Some((column, whole.part(line.trim())))
            .filter(|(_, it)| !it.text.is_empty() && !it.text.starts_with("--"))
    });
    entries(&mut lines.collect::<Vec<_>>().into_iter().peekable(), 0, 0)
}

/// The lines indented beyond `column`, or those in braces, however they are indented.
fn field_value<'a>(
    first: Text<'a>,
    column: usize,
    lines: &mut Lines<'a>,
) -> Result<Vec<Text<'a>>, Fault> {
    let is_value = |it: &(usize, Text)| it.0 > column || it.1.text.starts_with('{');
    let first =
        if first.text.is_empty() { lines.next_if(is_value).map(|it| it.1) } else { Some(first) };
    let Some(first) = first else { return Ok(Vec::new()) };
    let Some(inside) = first.text.strip_prefix('{') else {
        let later = std::iter::from_fn(|| lines.next_if(|it| it.0 > column).map(|it| it.1));
        return Ok([first].into_iter().chain(later).collect());
    };
    let mut value = Vec::new();
    for line in [first.part(inside)].into_iter().chain(lines.map(|it| it.1)) {
        let end = line.text.find('}');
        let text = line.text[..end.unwrap_or(line.text.len())].trim();
        value.extend(Some(line.part(text)).filter(|_| !text.is_empty()));
        if end.is_some() {
            return Ok(value);
        }
    }
    Err(first.fault("this `{` is not closed"))
}

fn entries<'a>(lines: &mut Lines<'a>, least: usize, depth: usize) -> Result<Vec<Entry<'a>>, Fault> {
    let mut found = Vec::new();
    while let Some((column, line)) = lines.next_if(|&(column, _)| column >= least) {
        // Braces are redundant in a file that is indented too.
        let content = line.text.trim_start_matches(['{', '}', ' ']);
        if content.is_empty() {
            continue;
        }
        let is_name = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        let (name, rest) = content.split_at(content.find(|c| !is_name(c)).unwrap_or(content.len()));
        if name.is_empty() {
            return Err(line.fault("expected a field or a section"));
        } else if depth > MAX_DEPTH {
            return Err(line.fault("sections nest too deeply"));
        }
        found.push(if let Some(value) = rest.trim_start().strip_prefix(':') {
            Entry::Field(
                name.to_ascii_lowercase(),
                field_value(line.part(value.trim()), column, lines)?,
            )
        } else {
            let argument =
                rest.split(" --").next().unwrap_or(rest).trim_end_matches(['{', ' ']).trim();
            Entry::Section(
                name.to_ascii_lowercase(),
                line.part(argument),
                entries(lines, column + 1, depth + 1)?,
            )
        });
    }
    Ok(found)
}
