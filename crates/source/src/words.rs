//! Options as they are written in a pragma or in a `.cabal` file.

use tyfam_diagnostics::Span;

/// A word, and where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// The word, without its quotation marks.
    pub text: String,
    /// Where it is.
    pub span: Span,
}

/// The contents of the string that `text` starts with, and its length there.
fn string(text: &str) -> Option<(String, usize)> {
    let mut contents = String::new();
    let mut characters = text.strip_prefix('"')?.char_indices();
    loop {
        match characters.next()? {
            (_, '\n') => return None,
            (at, '"') => return Some((contents, at + 2)),
            (_, '\\') => contents.push(characters.next()?.1),
            (_, other) => contents.push(other),
        }
    }
}

/// The options in `text`, which stands at `span`. White space separates them, except in a string. A
/// whole option may be a string, but one within an option keeps its marks, as in `-DV="1.0"`.
pub fn options(text: &str, span: Span) -> Vec<Word> {
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let (word, length) = string(rest).unwrap_or_else(|| {
            let mut end = 0;
            while let Some(c) = rest[end..].chars().next().filter(|c| !c.is_whitespace()) {
                let is_escaped = rest[..end].ends_with('\\');
                let inner = if is_escaped { None } else { string(&rest[end..]) };
                end += inner.map_or(c.len_utf8(), |(_, length)| length);
            }
            (rest[..end].to_owned(), end)
        });
        let start = span.start + (text.len() - rest.len()) as u32;
        let span = Span::new(span.file, start.min(span.end), (start + length as u32).min(span.end));
        words.push(Word { text: word, span });
        rest = rest[length..].trim_start();
    }
    words
}

#[cfg(test)]
mod tests {
    use tyfam_diagnostics::FileId;

    use super::*;

    #[test]
    fn only_white_space_outside_strings_separates() {
        let text = r#" -DX=(1,2) "-DY=a \"b\"" -DV="1 0" "open"#;
        let words = options(text, Span::new(FileId(0), 10, 99));
        let texts: Vec<&str> = words.iter().map(|it| &*it.text).collect();
        assert_eq!(texts, ["-DX=(1,2)", "-DY=a \"b\"", "-DV=\"1 0\"", "\"open"]);
        assert_eq!((words[0].span.start, words[0].span.end), (11, 20));
    }
}
