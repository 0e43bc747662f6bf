//! Numbers, characters and strings.

use super::Lexer;
use crate::{Extension, Kind, literal};

impl Lexer<'_> {
    pub(super) fn number(&mut self) -> Kind {
        let (radix, digits) = literal::integer(self.rest());
        let has_prefix =
            radix != 10 && digits.trim_start_matches('_').starts_with(|c: char| c.is_digit(radix));
        let has_prefix = has_prefix && (radix != 2 || self.has(Extension::BinaryLiterals));
        let radix = if has_prefix { radix } else { 10 };
        self.at += if has_prefix { 2 } else { 0 };
        self.digits(radix);
        let may_be_float =
            radix == 10 || radix == 16 && self.extensions.has(Extension::HexFloatLiterals);
        let whole = self.at;
        if may_be_float {
            if self.byte(0) == b'.' && char::from(self.byte(1)).is_digit(radix) {
                self.at += 1;
                self.digits(radix);
            }
            self.exponent(if radix == 10 { b'e' } else { b'p' });
        }
        if !self.has(Extension::NumericUnderscores) && self.lexeme().contains('_') {
            self.require(Extension::NumericUnderscores, "an underscore in a number");
        }
        if self.at == whole { Kind::Integer } else { Kind::Float }
    }

    /// Takes the `#Word8` of `1#Word8`. Only a signed type may follow a negative number.
    pub(super) fn sized_suffix(&mut self) -> Option<Kind> {
        if !self.has(Extension::ExtendedLiterals) {
            return None;
        }
        let (kind, after) = match self.rest().strip_prefix("#Int") {
            Some(after) => (Kind::PrimInt, after),
            None if self.lexeme().starts_with('-') => return None,
            None => (Kind::PrimWord, self.rest().strip_prefix("#Word")?),
        };
        let width = ["8", "16", "32", "64"].into_iter().find(|width| after.starts_with(width));
        Some(self.take(self.rest().len() - after.len() + width.map_or(0, str::len), kind))
    }

    /// Digits with underscores between them.
    fn digits(&mut self, radix: u32) {
        loop {
            let underscores = self.underscores();
            if !char::from(self.byte(underscores)).is_digit(radix) {
                return;
            }
            self.at += underscores + 1;
        }
    }

    fn underscores(&self) -> usize {
        self.rest().bytes().take_while(|&byte| byte == b'_').count()
    }

    fn exponent(&mut self, letter: u8) {
        let mut length = self.underscores();
        if self.byte(length).to_ascii_lowercase() == letter {
            length += 1 + usize::from(matches!(self.byte(length + 1), b'+' | b'-'));
            if self.byte(length).is_ascii_digit() {
                self.at += length;
                self.digits(10);
            }
        }
    }

    /// A character literal, or the ticks before a name.
    pub(super) fn quote(&mut self) -> Kind {
        self.at += 1;
        let rest = self.rest();
        let length = match rest.chars().next() {
            Some('\\') => match literal::escape(&rest[1..]) {
                Some((Some(_), length)) if rest[1 + length..].starts_with('\'') => 1 + length,
                _ => return self.invalid("this character literal has an invalid escape"),
            },
            Some('\'') => return self.take(1, Kind::DoubleTick),
            Some(c) if !c.is_control() => c.len_utf8(),
            _ => return Kind::Tick,
        };
        if self.byte(length) != b'\'' {
            return Kind::Tick;
        }
        let undecoded = rest.starts_with(char::REPLACEMENT_CHARACTER);
        self.at += length + 1;
        if undecoded { self.invalid(NOT_UTF8) } else { Kind::Char }
    }

    pub(super) fn string(&mut self) -> Kind {
        self.at += 1;
        let mut fault = None;
        loop {
            let Some(c) = self.peek().filter(|&c| c != '\n' && c != '\r') else {
                return self.invalid("this string does not end on its line");
            };
            self.at += c.len_utf8();
            match c {
                '"' => return fault.map_or(Kind::String, |message| self.invalid(message)),
                '\\' => match literal::escape(self.rest()) {
                    Some((_, length)) => self.at += length,
                    None => fault = Some("this string has an invalid escape"),
                },
                char::REPLACEMENT_CHARACTER => fault = Some(NOT_UTF8),
                _ if c.is_control() => {
                    fault = Some("a control character in a string must be written as an escape");
                }
                _ => {}
            }
        }
    }
}

pub(super) const NOT_UTF8: &str = "a byte here is not valid UTF-8; save the file as UTF-8";
