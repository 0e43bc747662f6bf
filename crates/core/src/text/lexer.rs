//! The tokens of a certificate.

use super::{ReadError, is_operator_char, is_word_char};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// A keyword, a word, or an operator in parentheses, perhaps with `#` and a number.
    Name,
    Number,
    /// Text in double quotes, with them.
    Quoted,
    Punctuation,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) class: Class,
    pub(super) text: &'a str,
    pub(super) start: usize,
}

/// The tokens of a text, the last of them its end.
pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, ReadError> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        if rest.starts_with("--") {
            rest = rest[run(rest, |c| c != '\n')..].trim_start();
            continue;
        }
        let (class, length) = if let Some(length) = name(rest) {
            (Class::Name, length)
        } else if first.is_ascii_digit() {
            (Class::Number, run(rest, |c| c.is_ascii_digit()))
        } else if first == '"' {
            let unclosed = || ReadError {
                message: "this string has no end".to_owned(),
                place: start..start + 1,
            };
            (Class::Quoted, rest[1..].find('"').ok_or_else(unclosed)? + 2)
        } else {
            let is_pair = ["->", "=>", "|>"].iter().any(|pair| rest.starts_with(pair));
            (Class::Punctuation, if is_pair { 2 } else { first.len_utf8() })
        };
        tokens.push(Token { class, text: &rest[..length], start });
        rest = rest[length..].trim_start();
    }
    tokens.push(Token { class: Class::End, text: "", start: text.len() });
    Ok(tokens)
}

fn run(text: &str, accepts: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accepts(c)).unwrap_or(text.len())
}

fn name(text: &str) -> Option<usize> {
    let length = match text.strip_prefix('(') {
        Some(inside) => {
            let length = run(inside, is_operator_char);
            inside[length..].starts_with(')').then_some(length + 2)?
        }
        None if text.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
            run(text, is_word_char)
        }
        // The primitives of version 2, which no name of version 1 can clash with.
        None if text.strip_prefix('%')?.starts_with(|c: char| c.is_ascii_uppercase()) => {
            return Some(1 + run(&text[1..], is_word_char));
        }
        None => return None,
    };
    let digits =
        text[length..].strip_prefix('#').map_or(0, |number| run(number, |c| c.is_ascii_digit()));
    Some(length + digits + usize::from(digits > 0))
}

/// The text that a quoted token stands for. `\65;` is the character of that number.
pub(super) fn unquote(token: &str) -> Option<String> {
    let mut pieces = token[1..token.len() - 1].split('\\');
    let mut text = pieces.next()?.to_owned();
    for piece in pieces {
        let (number, rest) = piece.split_once(';')?;
        text.push(char::from_u32(number.parse().ok()?)?);
        text.push_str(rest);
    }
    Some(text)
}
