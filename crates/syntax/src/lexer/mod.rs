//! Text to tokens. Every byte belongs to exactly one token.

mod brackets;
mod chars;
mod literals;
mod names;
mod symbols;

use chars::Class;

use crate::{Extension, Extensions, Kind, Mode, Problem};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    /// Whether only trivia comes before it on its line.
    pub(crate) starts_line: bool,
    /// Counted from 1, with tab stops every 8. The end of the input has column 0.
    pub(crate) column: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

/// The pragmas whose contents are parsed. Any other is a comment.
#[rustfmt::skip]
pub const PARSED_PRAGMAS: &[&str] = &[
    "INLINE", "NOINLINE", "NOTINLINE", "INLINABLE", "INLINEABLE", "OPAQUE", "MINIMAL", "SPECIALISE",
    "SPECIALIZE", "RULES", "OVERLAPPING", "OVERLAPPABLE", "OVERLAPS", "INCOHERENT", "SOURCE",
    "DEPRECATED", "WARNING", "COMPLETE", "ANN", "SCC",
];

struct Lexer<'a> {
    text: &'a str,
    mode: Mode,
    extensions: Extensions,
    /// Where the current token starts.
    start: usize,
    at: usize,
    in_pragma: bool,
    problems: Vec<Problem>,
}

/// The tokens of `text`, the last of which is [`Kind::End`].
pub(crate) fn lex<const WITH_TRIVIA: bool>(
    text: &str,
    mode: Mode,
    extensions: Extensions,
) -> (Vec<Token>, Vec<Problem>) {
    let problems = Vec::new();
    let mut lexer = Lexer { text, mode, extensions, start: 0, at: 0, in_pragma: false, problems };
    let mut tokens = Vec::with_capacity(text.len() / 4);
    let bytes = text.as_bytes();
    let mut column = 1;
    let mut starts_line = true;
    let is_ascii = text.is_ascii();
    loop {
        match bytes.get(lexer.at) {
            Some(b' ') if !WITH_TRIVIA => {
                lexer.at += 1;
                column += 1;
                continue;
            }
            Some(b'\n') if !WITH_TRIVIA => {
                lexer.at += 1;
                column = 1;
                starts_line = true;
                continue;
            }
            _ => {}
        }
        let Some(first) = lexer.peek() else { break };
        lexer.start = lexer.at;
        let kind = lexer.token(first);
        let start = lexer.start as u32;
        let end = lexer.at as u32;
        if WITH_TRIVIA || !kind.is_trivia() {
            tokens.push(Token { kind, starts_line, column, start, end });
        }
        starts_line &= kind.is_trivia();
        // Nothing after it on its line needs a column.
        if kind != Kind::Whitespace && lexer.byte(0) == b'\n' || is_ascii && is_plain(kind) {
            column += end - start;
            continue;
        }
        for &byte in &bytes[lexer.start..lexer.at] {
            match byte {
                b'\n' => (column, starts_line) = (1, starts_line || kind == Kind::Whitespace),
                b'\t' => column = (column - 1) / 8 * 8 + 9,
                0x80..=0xbf => {}
                _ => column += 1,
            }
        }
    }
    let end = text.len() as u32;
    tokens.push(Token { kind: Kind::End, starts_line: true, column: 0, start: end, end });
    (tokens, lexer.problems)
}

/// Whether such a token has no tab or line break in it.
fn is_plain(kind: Kind) -> bool {
    use Kind::*;
    !kind.is_trivia()
        && !matches!(kind, String | PrimString | QuasiQuote | Label | Invalid | PragmaOpen | Unpack)
}

/// The end of the nested comment that opens at `start`.
pub(crate) fn block_comment_end(text: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 2;
    let mut depth = 1usize;
    while depth > 0 {
        at += memchr::memchr2(b'{', b'-', text.get(at..)?)?;
        match text.get(at..at + 2)? {
            b"{-" => (at, depth) = (at + 2, depth + 1),
            b"-}" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn lexeme(&self) -> &'a str {
        &self.text[self.start..self.at]
    }

    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    #[inline]
    fn peek(&self) -> Option<char> {
        match *self.text.as_bytes().get(self.at)? {
            byte @ 0..0x80 => Some(char::from(byte)),
            _ => self.rest().chars().next(),
        }
    }

    fn class(&self) -> Class {
        self.peek().map_or(Class::Other, Class::of)
    }

    #[inline]
    fn skip(&mut self, wanted: impl Fn(Class) -> bool) {
        let bytes = self.text.as_bytes()[self.at..].iter();
        self.at += bytes
            .take_while(|&&byte| byte.is_ascii() && wanted(Class::of(char::from(byte))))
            .count();
        if self.byte(0).is_ascii() {
            return;
        }
        while let Some(c) = self.peek().filter(|&c| wanted(Class::of(c))) {
            self.at += c.len_utf8();
        }
    }

    fn take(&mut self, length: usize, kind: Kind) -> Kind {
        self.at += length;
        kind
    }

    fn invalid(&mut self, message: impl Into<String>) -> Kind {
        self.problems.push(Problem::syntax(self.start as u32..self.at as u32, message));
        Kind::Invalid
    }

    fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    /// Reports that `what`, the current token, needs `extension`, unless that is on.
    fn require(&mut self, extension: Extension, what: &str) {
        if !self.has(extension) {
            self.problems.push(Problem::needs(self.start as u32..self.at as u32, extension, what));
        }
    }

    fn token(&mut self, first: char) -> Kind {
        let kind = match (first, Class::of(first)) {
            (_, Class::Space) => {
                self.skip(|class| class == Class::Space);
                return Kind::Whitespace;
            }
            (_, Class::Lower) => self.variable(),
            (_, Class::Upper) => self.constructor(),
            ('0'..='9', _) => self.number(),
            ('"', _) => self.string(),
            ('\'', _) => self.quote(),
            _ => return self.punctuation(first),
        };
        if self.byte(0) == b'#' { self.suffix(kind).unwrap_or(kind) } else { kind }
    }

    /// Takes what an extension lets follow a name or a literal, from its `#` on.
    fn suffix(&mut self, kind: Kind) -> Option<Kind> {
        if kind == Kind::Integer
            && let Some(sized) = self.sized_suffix()
        {
            return Some(sized);
        }
        self.has(Extension::MagicHash).then(|| self.hashes(kind))
    }

    /// Takes the `#`s that belong to the name or the literal before them.
    fn hashes(&mut self, kind: Kind) -> Kind {
        let count = self.rest().bytes().take_while(|&byte| byte == b'#').count();
        let is_word = self.lexeme().starts_with(|c| Class::of(c) == Class::Lower);
        let (length, kind) = match (kind, count) {
            (Kind::VarId | Kind::ConId | Kind::QVarId | Kind::QConId, _) => (count, kind),
            // With a `#`, a keyword is a variable.
            _ if is_word => (count, Kind::VarId),
            (Kind::Integer, 2..) if !self.lexeme().starts_with('-') => (2, Kind::PrimWord),
            (Kind::Integer, _) => (1, Kind::PrimInt),
            (Kind::Float, _) if self.lexeme().contains(['x', 'X']) => return kind,
            (Kind::Float, 1) => (1, Kind::PrimFloat),
            (Kind::Float, _) => (2, Kind::PrimDouble),
            (Kind::Char, _) => (1, Kind::PrimChar),
            (Kind::String, _)
                if crate::literal::text(self.lexeme()).chars().any(|c| c > '\u{ff}') =>
            {
                self.at += 1;
                return self.invalid("a primitive string can hold only characters up to `\\xFF`");
            }
            (Kind::String, _) => (1, Kind::PrimString),
            _ => return kind,
        };
        self.at += length;
        kind
    }

    fn punctuation(&mut self, first: char) -> Kind {
        match (first, self.byte(1)) {
            ('{', b'-') => self.block_comment(),
            ('#', _) if self.at_tool_line() => self.line_comment(),
            ('#', b'-') if self.in_pragma && self.byte(2) == b'}' => {
                self.in_pragma = false;
                self.take(3, Kind::PragmaClose)
            }
            ('(', _) => self.open_parenthesis(),
            (')', _) => self.take(1, Kind::RParen),
            ('[', _) => self.open_bracket(),
            (']', _) => self.take(1, Kind::RBracket),
            ('{', _) => self.take(1, Kind::LBrace),
            ('}', _) => self.take(1, Kind::RBrace),
            (',', _) => self.take(1, Kind::Comma),
            (';', _) => self.take(1, Kind::Semicolon),
            ('`', _) => self.take(1, Kind::Backtick),
            _ if Class::of(first) == Class::Symbol => self.symbol(),
            _ => {
                self.at += first.len_utf8();
                if let Some(kind) = self.unicode_bracket(first) {
                    return kind;
                }
                match first {
                    char::REPLACEMENT_CHARACTER => self.invalid(literals::NOT_UTF8),
                    '“' | '”' | '‘' | '’' => {
                        self.invalid(format!("`{first}` is a typographic quote; use `\"` or `'`"))
                    }
                    _ => self.invalid(format!("U+{:04X} cannot start a token", u32::from(first))),
                }
            }
        }
    }

    /// Whether this line is one that a shell or a preprocessor leaves: `#!`, `#pragma`, `#line 1`
    /// or `# 1`.
    fn at_tool_line(&self) -> bool {
        let rest = &self.rest()[1..];
        let number = rest.strip_prefix("line").unwrap_or(rest).trim_start_matches(' ');
        let is_marker = number.starts_with(|c: char| c.is_ascii_digit());
        (self.at == 0 || self.text[..self.at].ends_with('\n'))
            && (is_marker || rest.starts_with('!') || rest.starts_with("pragma"))
    }

    fn line_comment(&mut self) -> Kind {
        let rest = self.rest().as_bytes();
        self.take(memchr::memchr(b'\n', rest).unwrap_or(rest.len()), Kind::Comment)
    }

    fn block_comment(&mut self) -> Kind {
        if let Some(body) = self.rest().strip_prefix("{-#").map(str::trim_start) {
            let length = body.bytes().take_while(|&b| b.is_ascii_alphabetic() || b == b'_').count();
            if ["UNPACK", "NOUNPACK"].iter().any(|name| name.eq_ignore_ascii_case(&body[..length]))
                && let Some(after) = body[length..].trim_start().strip_prefix("#-}")
            {
                return self.take(self.rest().len() - after.len(), Kind::Unpack);
            }
            if PARSED_PRAGMAS.iter().any(|name| name.eq_ignore_ascii_case(&body[..length])) {
                self.in_pragma = true;
                return self.take(self.rest().len() - body.len() + length, Kind::PragmaOpen);
            }
        }
        if let Some(end) = block_comment_end(self.text.as_bytes(), self.at) {
            self.at = end;
        } else {
            self.at += 2;
            self.invalid("this comment has no closing `-}`");
            self.at = self.text.len();
        }
        Kind::Comment
    }
}
