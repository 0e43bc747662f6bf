//! The pragmas that mention names or types.

use super::{Parsed, Parser, declarations::Place};
use crate::{Extension, Kind::*, Problem};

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
            "SPECIALISE" | "SPECIALIZE" if self.ahead(1).kind == InstanceKw => {
                place != Place::Instance
            }
            "SPECIALISE" | "SPECIALIZE" => place == Place::Class,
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
            "DEPRECATED" | "WARNING" => self.warnings(keyword == "WARNING").map(|()| Warning),
            "COMPLETE" => self.complete().map(|()| Complete),
            "ANN" => self.ann().map(|()| Ann),
            "SCC" => self.cost_centre_of_binding().map(|()| NamePragma),
            "OPAQUE" => self.any_name().map(|()| NamePragma),
            "INLINE" | "NOINLINE" | "NOTINLINE" => {
                self.pragma_subject(&["CONLIKE"]).map(|()| NamePragma)
            }
            _ => self.pragma_subject(&[]).map(|()| NamePragma),
        }?;
        self.expect_after_separator(PragmaClose)?;
        self.finish(mark, kind)
    }

    pub(super) fn overlap_pragma(&mut self) -> Parsed {
        if !self.at_pragma(&["OVERLAPPING", "OVERLAPPABLE", "OVERLAPS", "INCOHERENT"]) {
            return Ok(());
        }
        self.prefixed(Overlap, |p| p.expect(PragmaClose))
    }

    pub(super) fn at_pragma(&self, keywords: &[&str]) -> bool {
        self.at(PragmaOpen) && keywords.contains(&&*keyword(self.lexeme()))
    }

    /// Takes any `SCC` pragmas before an expression. They get no node, since they bear on no type.
    pub(super) fn cost_centres(&mut self) -> Parsed {
        while self.at_pragma(&["SCC"]) {
            self.bump();
            match self.kind {
                VarId | String => self.cost_centre_name(),
                _ => return self.expected("the name of a cost centre"),
            }
            self.expect(PragmaClose)?;
        }
        Ok(())
    }

    fn cost_centre_name(&mut self) {
        if self.lexeme().contains(' ') {
            let message = "the name of a cost centre cannot have a space";
            self.problems.push(Problem::syntax(self.range(), message));
        }
        self.bump_as(PragmaWord);
    }

    /// `f "name"`
    fn cost_centre_of_binding(&mut self) -> Parsed {
        self.any_name()?;
        if self.at(String) {
            self.cost_centre_name();
        }
        Ok(())
    }

    /// `CONLIKE [~1] f`, where the first word may be one of `modifiers`.
    fn pragma_subject(&mut self, modifiers: &[&str]) -> Parsed {
        let is_modifier = modifiers.iter().any(|it| it.eq_ignore_ascii_case(self.lexeme()));
        if is_modifier && !matches!(self.ahead(1).kind, PragmaClose | DoubleColon) {
            self.bump_as(PragmaWord);
        }
        self.phase(false)?;
        self.any_name()
    }

    /// `[1]` or `[~1]`, or if it `may_be_never`, `[~]`.
    fn phase(&mut self, may_be_never: bool) -> Parsed {
        if !self.eat(LBracket) {
            return Ok(());
        }
        let is_before = self.lexeme() == "~";
        if is_before {
            self.bump_as(PragmaWord);
        }
        if self.at(Integer) {
            self.bump_as(PragmaWord);
        } else if !(is_before && may_be_never) {
            return self.expected("the number of a phase");
        }
        self.expect(RBracket)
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
        if !self.at_pragma(&["DEPRECATED", "WARNING"]) {
            return Ok(());
        }
        self.node(Warning, Self::lone_warning)
    }

    /// The pragma that may come before an export or an instance's type. It gets no node, so that
    /// the parts around it keep their places.
    pub(super) fn attached_warning(&mut self) -> Parsed {
        if self.at_pragma(&["DEPRECATED", "WARNING"])
            && self.release_rules().warnings_on_exports_and_instances
        {
            self.lone_warning()
        } else {
            Ok(())
        }
    }

    /// A pragma that names nothing.
    fn lone_warning(&mut self) -> Parsed {
        let is_warning = self.at_pragma(&["WARNING"]);
        self.bump();
        if is_warning {
            self.warning_category()?;
        }
        self.warning_text()?;
        self.expect(PragmaClose)
    }

    /// `in "x-partial"`, if it is next.
    fn warning_category(&mut self) -> Parsed {
        if !self.release_rules().warning_categories || !self.eat(InKw) {
            return Ok(());
        }
        if !self.at(String) {
            return self.expected("the name of a category, as a string");
        }
        let name = crate::literal::text(self.lexeme());
        let is_custom =
            name.starts_with("x-") && name.chars().all(|c| c.is_alphanumeric() || "'-".contains(c));
        if !is_custom && name != "deprecations" {
            let message = "a category is `x-` and then letters, digits, `'` or `-`";
            self.problems.push(Problem::syntax(self.range(), message));
        }
        self.bump_as(PragmaWord);
        Ok(())
    }

    /// `f, T "why"; g ["why", "and"]`
    fn warnings(&mut self, has_categories: bool) -> Parsed {
        loop {
            self.eat_separators();
            if self.at(PragmaClose) {
                return Ok(());
            }
            if has_categories {
                self.warning_category()?;
            }
            self.namespace_specifier();
            self.separated(Comma, Self::unqualified_name)?;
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
            VarId | QVarId => p.expected("a constructor"),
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
        self.pragma_subject(&["INLINE", "NOINLINE"])?;
        self.expect(DoubleColon)?;
        self.separated(Comma, Self::ty)
    }

    /// In a rule, `forall` needs no extension, even in a type.
    fn rules(&mut self) -> Parsed {
        let outer = self.extensions;
        self.extensions.set(Extension::ExplicitForAll, true);
        let parsed = self.each_rule();
        self.extensions = outer;
        parsed
    }

    fn each_rule(&mut self) -> Parsed {
        loop {
            while self.eat(Semicolon) || self.token().kind == String && self.eat_new_line() {}
            if !self.at(String) {
                return Ok(());
            }
            self.node(Rule, |p| {
                p.bump_as(PragmaWord);
                p.phase(true)?;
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
