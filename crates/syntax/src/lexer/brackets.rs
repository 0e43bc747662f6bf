//! The brackets that extensions add: of unboxed tuples, quotes and arrow forms.

use super::{Class, Lexer};
use crate::{Extension, Kind};

const QUOTES: [(&str, Kind); 7] = [
    ("[||", Kind::TypedQuoteOpen),
    ("[e||", Kind::TypedQuoteOpen),
    ("[|", Kind::QuoteOpen),
    ("[e|", Kind::QuoteOpen),
    ("[p|", Kind::PatternQuoteOpen),
    ("[t|", Kind::TypeQuoteOpen),
    ("[d|", Kind::DeclQuoteOpen),
];

impl Lexer<'_> {
    fn has_unboxed_brackets(&self) -> bool {
        self.has(Extension::UnboxedTuples) || self.has(Extension::UnboxedSums)
    }

    pub(super) fn open_parenthesis(&mut self) -> Kind {
        self.at += 1;
        match self.byte(0) {
            b'#' if self.has_unboxed_brackets() => self.take(1, Kind::LUnboxed),
            b'|' if self.has(Extension::Arrows)
                && !self.rest()[1..].starts_with(|c| Class::of(c) == Class::Symbol) =>
            {
                self.take(1, Kind::LBanana)
            }
            _ => Kind::LParen,
        }
    }

    pub(super) fn open_bracket(&mut self) -> Kind {
        if self.has(Extension::TemplateHaskellQuotes)
            && let Some(&(opener, kind)) =
                QUOTES.iter().find(|&&(opener, _)| self.rest().starts_with(opener))
        {
            return self.take(opener.len(), kind);
        }
        self.at += 1;
        if !self.has(Extension::QuasiQuotes) || !self.skip_quoter() {
            self.at = self.start + 1;
            return Kind::LBracket;
        }
        match self.rest().find("|]") {
            Some(length) => self.take(length + 2, Kind::QuasiQuote),
            None => {
                let kind = self.invalid("this quasi-quote has no closing `|]`");
                self.take(self.rest().len(), kind)
            }
        }
    }

    /// Passes over a variable, qualified or not, and says whether there is one with `|` after it.
    fn skip_quoter(&mut self) -> bool {
        loop {
            let class = self.class();
            self.skip(Class::continues_name);
            let next = self.byte(0);
            self.at += 1;
            if class != Class::Upper || next != b'.' {
                return class == Class::Lower && next == b'|';
            }
        }
    }

    /// The closing bracket that starts with the symbols just read, if one does.
    pub(super) fn closing_bracket(&mut self) -> Option<Kind> {
        let kind = match (self.byte(0), self.lexeme()) {
            (b')', "#") if self.has_unboxed_brackets() => Kind::RUnboxed,
            (b')', "|") if self.has(Extension::Arrows) => Kind::RBanana,
            (b']', "|") if self.has(Extension::TemplateHaskellQuotes) => Kind::QuoteClose,
            (b']', "||") if self.has(Extension::TemplateHaskellQuotes) => Kind::TypedQuoteClose,
            _ => return None,
        };
        Some(self.take(1, kind))
    }

    pub(super) fn unicode_bracket(&self, bracket: char) -> Option<Kind> {
        let (extension, kind) = match bracket {
            '⟦' => (Extension::TemplateHaskellQuotes, Kind::QuoteOpen),
            '⟧' => (Extension::TemplateHaskellQuotes, Kind::QuoteClose),
            '⦇' => (Extension::Arrows, Kind::LBanana),
            '⦈' => (Extension::Arrows, Kind::RBanana),
            _ => return None,
        };
        (self.has(extension) && self.has(Extension::UnicodeSyntax)).then_some(kind)
    }
}
