//! The pragmas that mention names or types.

use super::{Parsed, Parser};
use crate::Kind::*;

/// The keyword of a pragma, in capitals.
fn keyword(opener: &str) -> std::string::String {
    opener["{-#".len()..].trim_start().to_ascii_uppercase()
}

impl Parser<'_> {
    pub(super) fn pragma(&mut self) -> Parsed {
        let keyword = keyword(self.lexeme());
        let mark = self.start();
        self.bump();
        let kind = match keyword.as_str() {
            "RULES" => self.rules().map(|()| Rules),
            "SPECIALISE" | "SPECIALIZE" => self.specialise().map(|()| Specialise),
            "MINIMAL" => self.minimal().map(|()| NamePragma),
            _ => self.pragma_subject().map(|()| NamePragma),
        }?;
        self.expect_after_separator(PragmaClose)?;
        self.finish(mark, kind)
    }

    pub(super) fn overlap_pragma(&mut self) -> Parsed {
        if !self.at(PragmaOpen) {
            return Ok(());
        }
        self.prefixed(Overlap, |p| p.expect(PragmaClose))
    }

    /// `CONLIKE [~1] f`
    fn pragma_subject(&mut self) -> Parsed {
        let is_modifier = |word: &str| {
            ["CONLIKE", "INLINE", "NOINLINE"].iter().any(|known| known.eq_ignore_ascii_case(word))
        };
        if self.at(ConId) && is_modifier(self.lexeme()) {
            self.bump_as(PragmaWord);
        }
        self.phase()?;
        if self.ahead(1).kind != PragmaClose {
            self.eat_word("pattern", PatternKw);
        }
        self.any_name()
    }

    fn phase(&mut self) -> Parsed {
        if self.eat(LBracket) {
            while matches!(self.kind, Integer | PrefixTilde | VarSym) {
                self.bump_as(PragmaWord);
            }
            self.expect(RBracket)?;
        }
        Ok(())
    }

    fn minimal(&mut self) -> Parsed {
        loop {
            match self.kind {
                VarId => self.bump(),
                LParen if self.at_paren_name() => self.any_name()?,
                LParen | RParen | Comma | Bar => self.bump(),
                _ => return Ok(()),
            }
        }
    }

    fn specialise(&mut self) -> Parsed {
        if self.eat(InstanceKw) {
            return self.ty();
        }
        self.pragma_subject()?;
        self.expect(DoubleColon)?;
        self.separated(Comma, Self::ty)
    }

    fn rules(&mut self) -> Parsed {
        loop {
            while self.eat(Semicolon) || self.token().kind == String && self.eat_new_line() {}
            if !self.at(String) {
                return Ok(());
            }
            self.node(Rule, |p| {
                p.bump_as(PragmaWord);
                p.phase()?;
                while p.at_forall() {
                    p.binders()?;
                }
                p.expression()?;
                p.expect(Equals)?;
                p.expression()
            })?;
        }
    }
}
