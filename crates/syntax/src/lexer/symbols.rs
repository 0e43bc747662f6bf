//! Operators, and the punctuation that is spelt like them.

use super::{Class, Lexer};
use crate::{Extension, Kind, Mode};

/// What `UnicodeSyntax` lets stand for a reserved symbol.
#[rustfmt::skip]
const UNICODE: [(&str, &str); 8] = [
    ("∷", "::"), ("←", "<-"), ("→", "->"), ("⇒", "=>"),
    ("⤙", "-<"), ("⤚", ">-"), ("⤛", "-<<"), ("⤜", ">>-"),
];

impl Lexer<'_> {
    pub(super) fn symbol(&mut self) -> Kind {
        self.skip(|class| class == Class::Symbol);
        if let Some(kind) = self.closing_bracket() {
            return kind;
        }
        let symbol = match self.lexeme() {
            symbol if symbol.is_ascii() || !self.has(Extension::UnicodeSyntax) => symbol,
            "∀" => return Kind::ForallKw,
            "⊸" => return Kind::Lollipop,
            symbol => UNICODE
                .iter()
                .find(|&&(unicode, _)| unicode == symbol)
                .map_or(symbol, |&(_, ascii)| ascii),
        };
        match symbol {
            ".." => Kind::DotDot,
            "::" => Kind::DoubleColon,
            "=" => Kind::Equals,
            "\\" => Kind::Backslash,
            "|" => Kind::Bar,
            "<-" => Kind::LeftArrow,
            "->" => Kind::Arrow,
            "=>" => Kind::FatArrow,
            "-<" if self.has(Extension::Arrows) => Kind::LeftTail,
            "-<<" if self.has(Extension::Arrows) => Kind::LeftDoubleTail,
            ">-" if self.has(Extension::Arrows) => Kind::RightTail,
            ">>-" if self.has(Extension::Arrows) => Kind::RightDoubleTail,
            "$$" if self.has(Extension::TemplateHaskellQuotes)
                && self.spacing() == (false, true) =>
            {
                Kind::DoubleDollar
            }
            single if single.len() == 1 => self.single_symbol(single.as_bytes()[0]),
            dashes if dashes.bytes().all(|byte| byte == b'-') => self.line_comment(),
            symbol if symbol.starts_with(':') => Kind::ConSym,
            _ => Kind::VarSym,
        }
    }

    /// Whether the symbols just read touch the end of a term before them, and the start of one after.
    fn spacing(&self) -> (bool, bool) {
        let before = &self.text[..self.start];
        let after_closer = before.chars().next_back().is_some_and(|c| {
            Class::of(c).continues_name() || ")]}\"⟧⦈".contains(c) && !before.ends_with("-}")
        });
        let before_opener = self.peek().is_some_and(|c| {
            Class::of(c).continues_name() || "([{\"⟦⦇".contains(c) && !self.rest().starts_with("{-")
        });
        (after_closer, before_opener)
    }

    /// A one-character operator, many of which take their meaning from the space around them.
    fn single_symbol(&mut self, symbol: u8) -> Kind {
        let (after_closer, before_opener) = self.spacing();
        let prefix = before_opener && !after_closer;
        let before_variable = self.class() == Class::Lower;
        match symbol {
            b':' => Kind::ConSym,
            b'!' if prefix => Kind::PrefixBang,
            b'~' if prefix => Kind::PrefixTilde,
            b'@' if prefix => Kind::PrefixAt,
            b'@' if after_closer && before_opener => Kind::InfixAt,
            b'@' if after_closer => self.invalid("an as-pattern has no space after its `@`"),
            b'-' => self.minus(prefix),
            b'?' if before_variable && self.mode == Mode::Entailment => {
                self.skip(Class::continues_name);
                Kind::MetaVar
            }
            b'?' if before_variable && self.has(Extension::ImplicitParams) => {
                self.skip(Class::continues_name);
                Kind::ImplicitVar
            }
            b'#' if self.has(Extension::OverloadedLabels) => {
                if self.byte(0) == b'"' {
                    return if self.string() == Kind::String { Kind::Label } else { Kind::Invalid };
                }
                self.skip(Class::continues_name);
                if self.lexeme() == "#" { Kind::VarSym } else { Kind::Label }
            }
            b'.' if before_opener && self.has(Extension::OverloadedRecordDot) => {
                if prefix {
                    Kind::PrefixDot
                } else {
                    Kind::InfixDot
                }
            }
            b'$' if prefix && self.has(Extension::TemplateHaskellQuotes) => Kind::Dollar,
            b'%' if prefix && self.has(Extension::LinearTypes) => Kind::Percent,
            _ => Kind::VarSym,
        }
    }

    fn minus(&mut self, is_prefix: bool) -> Kind {
        let is_lexical = self.extensions.has(Extension::LexicalNegation);
        let signs_numbers = is_lexical || self.extensions.has(Extension::NegativeLiterals);
        if is_prefix
            && self.byte(0).is_ascii_digit()
            && (signs_numbers
                || self.has(Extension::MagicHash)
                || self.has(Extension::ExtendedLiterals))
        {
            let reported = self.problems.len();
            let kind = self.number();
            if self.byte(0) == b'#'
                && let Some(kind) = self.suffix(kind)
            {
                return kind;
            } else if signs_numbers {
                return kind;
            }
            self.problems.truncate(reported);
            self.at = self.start + 1;
        }
        match (is_prefix, is_lexical) {
            (true, true) => Kind::PrefixMinus,
            (false, true) => Kind::VarSym,
            (_, false) => Kind::Minus,
        }
    }
}
