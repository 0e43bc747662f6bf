//! The pragmas before a module's first token, which must be read before it can be lexed.

use std::borrow::Cow;
use std::ops::Range;

use crate::lexer::block_comment_end;
use crate::{Extension, Problem, literal};

/// A flag that a file sets for itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeaderFlag<'a> {
    /// The name of an extension without `-X`, or else a whole option such as `-Wall`.
    pub text: &'a str,
    /// Where it stands.
    pub range: Range<u32>,
    /// Whether it is a word of `OPTIONS_GHC` that is no option, such as the `prog` of `-pgmF prog`.
    pub is_argument: bool,
}

impl<'a> HeaderFlag<'a> {
    /// The extension flag that this stands for, if any.
    pub fn extension(&self) -> Option<&'a str> {
        let is_extension = match self.text {
            "-cpp" | "-fglasgow-exts" => true,
            option if option.starts_with('-') => Extension::of_old_flag(option).is_some(),
            _ => !self.is_argument,
        };
        is_extension.then_some(self.text)
    }

    /// Its text, with a quoted part at its end read as a string: `-DX="a b"` gives `-DX=a b`.
    pub fn unquoted(&self) -> Cow<'a, str> {
        match self.text.find('"') {
            Some(at) => [&self.text[..at], &literal::text(&self.text[at..])].concat().into(),
            None => self.text.into(),
        }
    }
}

/// The flags of the `LANGUAGE` and `OPTIONS_GHC` pragmas at the top of `text`, in order.
/// Preprocessor lines are skipped, so that this can tell whether a file needs CPP.
pub fn header_flags(text: &str) -> Vec<HeaderFlag<'_>> {
    Header::read(text).flags
}

#[derive(Default)]
pub(crate) struct Header<'a> {
    pub(crate) flags: Vec<HeaderFlag<'a>>,
    pub(crate) problems: Vec<Problem>,
}

impl<'a> Header<'a> {
    pub(crate) fn read(text: &'a str) -> Header<'a> {
        let mut header = Header::default();
        let mut at = 0;
        loop {
            let rest = text[at..].trim_start();
            at = text.len() - rest.len();
            if rest.starts_with("{-") {
                let Some(end) = block_comment_end(text.as_bytes(), at) else { return header };
                if rest.starts_with("{-#") && end >= at + 6 && text[..end].ends_with("#-}") {
                    header.pragma(Words { text: &text[..end - 3], at: at + 3 });
                }
                at = end;
            } else if rest.starts_with("--") || rest.starts_with('#') {
                at += rest.find('\n').unwrap_or(rest.len());
            } else {
                return header;
            }
        }
    }

    fn pragma(&mut self, mut words: Words<'a>) {
        let Some(keyword) = words.next(name_length) else { return };
        match keyword.text.to_ascii_uppercase().as_str() {
            "LANGUAGE" => self.extensions(words, keyword.range),
            "OPTIONS_GHC" | "OPTIONS" => self.options(words),
            _ => {}
        }
    }

    fn extensions(&mut self, mut words: Words<'a>, mut last: Range<u32>) {
        let mut wants_name = true;
        let mut fault = None;
        while let Some(word) = words.next(name_length) {
            let is_name = word.text != ",";
            if is_name != wants_name {
                fault.get_or_insert(word.range.clone());
            }
            wants_name = !is_name;
            last = word.range.clone();
            if is_name {
                self.flags.push(word);
            }
        }
        let message = "a `LANGUAGE` pragma needs extensions with commas between them";
        let fault = fault.or(wants_name.then_some(last));
        self.problems.extend(fault.map(|range| Problem::syntax(range, message)));
    }

    fn options(&mut self, mut words: Words<'a>) {
        while let Some(HeaderFlag { text: word, mut range, .. }) = words.next(option_length) {
            if word == "-main-is" {
                range.end = words.next(option_length).map_or(range.end, |it| it.range.end);
            }
            let mut text = &words.text[range.start as usize..range.end as usize];
            if text.starts_with('"') && !text.contains('\\') {
                text = text.trim_matches('"');
            }
            let is_argument = !text.starts_with('-');
            self.flags.push(HeaderFlag {
                text: text.strip_prefix("-X").unwrap_or(text),
                range,
                is_argument,
            });
        }
    }
}

/// The rest of a pragma, which ends where `text` does.
struct Words<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Words<'a> {
    /// The next word after white space and comments. `length` measures it.
    fn next(&mut self, length: fn(&str) -> usize) -> Option<HeaderFlag<'a>> {
        loop {
            let rest = self.text[self.at..].trim_start();
            let start = self.text.len() - rest.len();
            if rest.starts_with("{-") {
                self.at = block_comment_end(self.text.as_bytes(), start)?;
            } else if rest.starts_with("--") || rest.starts_with('#') {
                self.at = start + rest.find('\n')?;
            } else {
                let text = Some(&rest[..length(rest)]).filter(|it| !it.is_empty())?;
                self.at = start + text.len();
                return Some(HeaderFlag {
                    text,
                    range: start as u32..self.at as u32,
                    is_argument: false,
                });
            }
        }
    }
}

/// Of a comma, or of what comes before the next comma, space or comment.
fn name_length(text: &str) -> usize {
    let end = text.find(|c: char| c.is_whitespace() || c == ',' || c == '{');
    end.map_or(text.len(), |end| end.max(1))
}

/// Of what comes before the next space outside quotes.
fn option_length(text: &str) -> usize {
    let mut is_quoted = false;
    let mut is_escaped = false;
    let is_end = |c: char| {
        is_quoted ^= c == '"' && !is_escaped;
        is_escaped = is_quoted && c == '\\' && !is_escaped;
        c.is_whitespace() && !is_quoted
    };
    text.find(is_end).unwrap_or(text.len())
}
