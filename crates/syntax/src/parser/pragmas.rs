//! The pragmas that mention names or types.

use super::{Parsed, Parser, declarations::Place};
use crate::{Kind::*, Problem};

/// The keyword of a pragma, in capitals.
fn keyword(opener: &str) -> std::string::String {
    opener["{-#".len()..].trim_start().to_ascii_uppercase()
}

impl Parser<'_> {
    pub(super) fn pragma(&mut self, place: Place) -> Parsed {
        let keyword = keyword(self.lexeme());
        let is_misplaced = match keyword.as_str() {
            "RULES" | "DEPRECATED" | "WARNING" | "ANN" | "COMPLETE" => place != Place::Top,
            "MINIMAL" => place != Place::Class,
            "OVERLAPPING" | "OVERLAPPABLE" | "OVERLAPS" | "INCOHERENT" | "SOURCE" => true,
            _ => false,
        };
        if is_misplaced {
            self.problems.push(Problem::syntax(self.range(), "this pragma cannot stand here"));
        }
        let mark = self.start();
        self.bump();
        let kind = match keyword.as_str() {
            "RULES" => self.rules().map(|()| Rules),
            "SPECIALISE" | "SPECIALIZE" => self.specialise().map(|()| Specialise),
            "MINIMAL" if self.at(PragmaClose) => Ok(NamePragma),
            "MINIMAL" => self.minimal().map(|()| NamePragma),
            "DEPRECATED" | "WARNING" => self.warnings().map(|()| Warning),
            "COMPLETE" => self.complete().map(|()| Complete),
            "ANN" => self.ann().map(|()| Ann),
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

    /// `a, (b | c)`
    fn minimal(&mut self) -> Parsed {
        loop {
            if self.at(LParen) && !self.at_paren_name() {
                self.bump();
                self.nested(Self::minimal)?;
                self.expect(RParen)?;
            } else {
                self.any_name()?;
            }
            if !self.eat(Comma) && !self.eat(Bar) {
                return Ok(());
            }
        }
    }

    /// The pragma that may follow a module's name.
    pub(super) fn module_warning(&mut self) -> Parsed {
        if !self.at(PragmaOpen) || !["DEPRECATED", "WARNING"].contains(&&*keyword(self.lexeme())) {
            return Ok(());
        }
        self.prefixed(Warning, |p| {
            p.warning_text()?;
            p.expect(PragmaClose)
        })
    }

    /// `f, T "why"; g ["why", "and"]`
    fn warnings(&mut self) -> Parsed {
        loop {
            self.eat_separators();
            if self.at(PragmaClose) {
                return Ok(());
            }
            self.separated(Comma, Self::any_name)?;
            self.warning_text()?;
        }
    }

    fn warning_text(&mut self) -> Parsed {
        let string = |p: &mut Self| {
            if !p.at(String) {
                return p.expected("a string");
            }
            p.bump_as(PragmaWord);
            Ok(())
        };
        if !self.eat(LBracket) {
            return string(self);
        }
        if !self.at(RBracket) {
            self.separated(Comma, string)?;
        }
        self.expect(RBracket)
    }

    /// `A, B :: T`
    fn complete(&mut self) -> Parsed {
        let constructor = |p: &mut Self| match p.kind {
            LParen | LBracket | LUnboxed if !p.at_paren_name() => p.atomic_type(),
            _ => p.any_name(),
        };
        self.separated(Comma, constructor)?;
        if self.eat(DoubleColon) { constructor(self) } else { Ok(()) }
    }

    /// `f value`, `type T value` or `module value`
    fn ann(&mut self) -> Parsed {
        if !self.eat(ModuleKw) {
            self.eat(TypeKw);
            self.any_name()?;
        }
        self.atom()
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
                    p.binders_where(|_| true, false)?;
                }
                p.expression()?;
                p.expect(Equals)?;
                p.expression()
            })?;
        }
    }
}
