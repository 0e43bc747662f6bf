//! Operators, and the punctuation that is spelt like them.

use super::{Class, Lexer};
use crate::{Extension, Kind, Mode};

impl Lexer<'_> {
    pub(super) fn symbol(&mut self) -> Kind {
        self.skip(|class| class == Class::Symbol);
        match self.lexeme() {
            ".." => Kind::DotDot,
            "::" | "∷" => Kind::DoubleColon,
            "=" => Kind::Equals,
            "\\" => Kind::Backslash,
            "|" => Kind::Bar,
            "<-" | "←" => Kind::LeftArrow,
            "->" | "→" => Kind::Arrow,
            "=>" | "⇒" => Kind::FatArrow,
            "∀" => Kind::ForallKw,
            "⊸" if self.uses_unsupported(Extension::LinearTypes) => Kind::Arrow,
            single if single.len() == 1 => self.single_symbol(single.as_bytes()[0]),
            dashes if dashes.bytes().all(|byte| byte == b'-') => self.line_comment(),
            symbol if symbol.starts_with(':') => Kind::ConSym,
            _ => Kind::VarSym,
        }
    }

    /// A one-character operator, many of which take their meaning from the space around them.
    fn single_symbol(&mut self, symbol: u8) -> Kind {
        let before = &self.text[..self.start];
        let after_closer = before.chars().next_back().is_some_and(|c| {
            Class::of(c).continues_name() || ")]}\"".contains(c) && !before.ends_with("-}")
        });
        let before_opener = self.peek().is_some_and(|c| {
            Class::of(c).continues_name() || "([{\"".contains(c) && !self.rest().starts_with("{-")
        });
        let prefix = before_opener && !after_closer;
        let before_variable = self.class() == Class::Lower;
        let stolen_by = match symbol {
            b':' => return Kind::ConSym,
            b'!' if prefix => return Kind::PrefixBang,
            b'~' if prefix => return Kind::PrefixTilde,
            b'@' if prefix => return Kind::PrefixAt,
            b'@' if after_closer => return Kind::InfixAt,
            b'-' => return self.minus(prefix),
            b'?' if before_variable && self.mode == Mode::Entailment => {
                self.skip(Class::continues_name);
                return Kind::MetaVar;
            }
            b'#' if self.extensions.has(Extension::OverloadedLabels) => {
                if self.byte(0) == b'"' {
                    return if self.string() == Kind::String { Kind::Label } else { Kind::Invalid };
                }
                self.skip(Class::continues_name);
                return if self.lexeme() == "#" { Kind::VarSym } else { Kind::Label };
            }
            b'?' if before_variable => Extension::ImplicitParams,
            b'.' if before_opener && self.extensions.has(Extension::OverloadedRecordDot) => {
                return if prefix { Kind::PrefixDot } else { Kind::InfixDot };
            }
            b'$' if prefix && self.extensions.has(Extension::TemplateHaskell) => {
                Extension::TemplateHaskell
            }
            b'$' if prefix => Extension::TemplateHaskellQuotes,
            b'%' if prefix => Extension::LinearTypes,
            _ => return Kind::VarSym,
        };
        self.uses_unsupported(stolen_by);
        Kind::VarSym
    }

    fn minus(&mut self, is_prefix: bool) -> Kind {
        let is_lexical = self.extensions.has(Extension::LexicalNegation);
        let signs_numbers = is_lexical || self.extensions.has(Extension::NegativeLiterals);
        match (is_prefix, is_lexical) {
            (true, _) if signs_numbers && self.byte(0).is_ascii_digit() => self.number(),
            (true, true) => Kind::PrefixMinus,
            (false, true) => Kind::VarSym,
            (_, false) => Kind::Minus,
        }
    }
}
