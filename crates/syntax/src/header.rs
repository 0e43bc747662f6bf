//! The pragmas before a module's first token, which must be read before it can be lexed.

use std::ops::Range;

use crate::lexer::block_comment_end;

/// A flag that a file sets for itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeaderFlag<'a> {
    /// The name of an extension without `-X`, or else a whole option such as `-Wall`.
    pub text: &'a str,
    /// Where it stands.
    pub range: Range<u32>,
}

impl<'a> HeaderFlag<'a> {
    /// The extension flag that this stands for, if any.
    pub fn extension(&self) -> Option<&'a str> {
        match self.text {
            "-cpp" | "-fglasgow-exts" => Some(self.text),
            text => (!text.starts_with('-')).then_some(text),
        }
    }
}

/// The flags of the `LANGUAGE` and `OPTIONS_GHC` pragmas at the top of `text`, in order.
/// Preprocessor lines are skipped, so that this can tell whether a file needs CPP.
pub fn header_flags(text: &str) -> Vec<HeaderFlag<'_>> {
    let mut flags = Vec::new();
    let mut at = 0;
    loop {
        let rest = text[at..].trim_start();
        at = text.len() - rest.len();
        if rest.starts_with("{-") {
            let Some(end) = block_comment_end(text.as_bytes(), at) else { return flags };
            if rest.starts_with("{-#") && end >= at + 6 && text[..end].ends_with("#-}") {
                read_pragma(text, at + 3..end - 3, &mut flags);
            }
            at = end;
        } else if rest.starts_with("--") || rest.starts_with('#') {
            at += rest.find('\n').unwrap_or(rest.len());
        } else {
            return flags;
        }
    }
}

fn read_pragma<'a>(text: &'a str, body: Range<usize>, flags: &mut Vec<HeaderFlag<'a>>) {
    let mut words = words(text, body).into_iter();
    let Some(keyword) = words.next() else { return };
    match keyword.text.to_ascii_uppercase().as_str() {
        "LANGUAGE" => flags.extend(words),
        "OPTIONS_GHC" | "OPTIONS" => {
            while let Some(HeaderFlag { text: word, mut range }) =
                words.find(|it| it.text.starts_with('-'))
            {
                if word == "-main-is" {
                    range.end = words.next().map_or(range.end, |argument| argument.range.end);
                }
                let option = &text[range.start as usize..range.end as usize];
                flags.push(HeaderFlag { text: option.strip_prefix("-X").unwrap_or(option), range });
            }
        }
        _ => {}
    }
}

/// The words between commas, white space and comments.
fn words(text: &str, body: Range<usize>) -> Vec<HeaderFlag<'_>> {
    let is_separator = |c: char| c.is_whitespace() || c == ',';
    let mut words = Vec::new();
    let mut at = body.start;
    while at < body.end {
        let rest = text[at..body.end].trim_start_matches(is_separator);
        at = body.end - rest.len();
        if rest.starts_with("{-") {
            at = block_comment_end(text.as_bytes(), at).unwrap_or(body.end);
        } else if rest.starts_with("--") || rest.starts_with('#') {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if !rest.is_empty() {
            let length = rest.find(is_separator).unwrap_or(rest.len());
            words
                .push(HeaderFlag { text: &rest[..length], range: at as u32..(at + length) as u32 });
            at += length;
        }
    }
    words
}
