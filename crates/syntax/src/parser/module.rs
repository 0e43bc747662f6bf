//! The header, imports, and the top level, where parsing resumes after an error.

use super::{Mode, Parsed, Parser, declarations::Place, problems::DECLARATION_END};
use crate::{Extension, Kind::*, Problem, ProblemKind};

impl Parser<'_> {
    pub(super) fn root(&mut self) {
        if self.mode == Mode::Type {
            self.recovering(|p| {
                p.kinded_type()?;
                if p.token().kind == End { Ok(()) } else { p.expected("the end of the type") }
            });
        } else {
            if self.at(ModuleKw) {
                self.header();
            }
            self.top_level();
        }
    }

    fn header(&mut self) {
        let mark = self.start();
        let parsed = self.prefixed(Header, |p| {
            p.module_name()?;
            p.module_warning()?;
            if p.at(LParen) {
                p.items_in_parentheses(Self::export)?;
            }
            p.expect(WhereKw)
        });
        if parsed.is_err() {
            while !matches!(self.token().kind, End | ImportKw) && !self.eat(WhereKw) {
                self.bump();
            }
            self.builder.node(mark, Error);
        }
    }

    fn top_level(&mut self) {
        let explicit = self.eat(LBrace);
        self.indent = if explicit { 0 } else { self.token().column };
        let mut imports_allowed = true;
        loop {
            self.eat_separators();
            if self.token().kind == End || explicit && self.at(RBrace) {
                break;
            }
            imports_allowed &= self.at(ImportKw);
            self.recovering(|p| {
                if p.at(Boundary) {
                    let message = "this line is indented less than the first declaration";
                    p.problems.push(Problem::syntax(p.range(), message));
                    p.indent = p.token().column;
                    p.eat_new_line();
                }
                if imports_allowed { p.import() } else { p.top_level_declaration() }?;
                if p.at_top_level_end() { Ok(()) } else { p.expected(DECLARATION_END) }
            });
        }
        if explicit && self.expect(RBrace).is_ok() && self.token().kind != End {
            self.recovering(|p| p.expected("the end of the module"));
            while self.token().kind != End {
                self.bump_as(Invalid);
            }
        }
    }

    fn top_level_declaration(&mut self) -> Parsed {
        let first = self.at;
        self.limit_module()?;
        self.declaration(Place::Top)?;
        self.limit_declaration(first)
    }

    fn at_top_level_end(&self) -> bool {
        matches!(self.kind, Boundary | End | Semicolon) || self.indent == 0 && self.at(RBrace)
    }

    /// Runs `rule`. If it fails, all that it read and the rest of the declaration become an error.
    fn recovering(&mut self, rule: impl FnOnce(&mut Self) -> Parsed) {
        let mark = self.start();
        let first = self.at;
        let earlier = self.problems.len();
        if rule(self).is_ok() {
            return;
        }
        // What seemed to be the use of an extension is more likely a part of the mistake.
        let is_guess =
            |problem: &mut Problem| matches!(problem.kind, ProblemKind::NeedsExtension(_));
        self.problems.extract_if(earlier.., is_guess).for_each(drop);
        let in_braces = self.indent == 0 && self.mode != Mode::Type;
        let step = |kind| isize::from(kind == LBrace) - isize::from(kind == RBrace);
        let mut open: isize = self.tokens[first..self.at].iter().map(|t| step(t.kind)).sum();
        while self.token().kind != End {
            let ends = self.at(Boundary) || in_braces && open <= 0 && self.at_top_level_end();
            if ends && self.at > first {
                break;
            }
            open += step(self.token().kind);
            self.bump();
        }
        self.builder.node(mark, Error);
    }

    /// A declaration in a class or an instance. In a layout block, an error spoils no other.
    pub(super) fn member(&mut self, place: Place) -> Parsed {
        if self.indent == 0 {
            return self.declaration(place);
        }
        self.recovering(|p| p.declaration(place));
        Ok(())
    }

    fn module_name(&mut self) -> Parsed {
        if self.eat(ConId) || self.eat(QConId) { Ok(()) } else { self.expected("a module name") }
    }

    fn import(&mut self) -> Parsed {
        self.prefixed(Import, |p| {
            if p.at_pragma(&["SOURCE"]) {
                p.prefixed(NamePragma, |p| p.expect(PragmaClose))?;
            }
            p.eat_word("safe", Modifier);
            let qualified = p.eat_word("qualified", QualifiedKw);
            if p.at(String) {
                p.require(Extension::PackageImports, "a package name in an import");
                p.bump_as(Modifier);
            }
            p.module_name()?;
            if !qualified && p.at_word("qualified") {
                p.require(Extension::ImportQualifiedPost, "`qualified` after the module's name");
                p.bump_as(QualifiedKw);
            }
            if p.eat_word("as", AsKw) {
                p.module_name()?;
            }
            if p.eat_word("hiding", HidingKw) || p.at(LParen) {
                p.items_in_parentheses(Self::item)?;
            }
            Ok(())
        })
    }

    /// An import or export list, which may end with a comma.
    fn items_in_parentheses(&mut self, item: fn(&mut Self) -> Parsed) -> Parsed {
        self.node(Items, |p| {
            p.expect(LParen)?;
            if !p.eat(Comma) {
                while !p.at(RParen) {
                    p.node(Item, item)?;
                    if !p.eat(Comma) {
                        break;
                    }
                }
            }
            p.expect(RParen)
        })
    }

    fn export(&mut self) -> Parsed {
        self.attached_warning()?;
        self.item()
    }

    fn item(&mut self) -> Parsed {
        if self.eat(ModuleKw) {
            return self.module_name();
        }
        if self.at_word("pattern") && matches!(self.ahead(1).kind, ConId | QConId | LParen) {
            self.require(Extension::PatternSynonyms, "`pattern` in an import or export list");
            self.bump_as(PatternKw);
            return match self.ahead(usize::from(self.at(LParen))).kind {
                ConId | QConId | ConSym | QConSym => self.any_name(),
                _ => self.expected("a constructor"),
            };
        }
        let is_type = self.namespace()?;
        let name = self.ahead(usize::from(self.at(LParen))).kind;
        self.any_name()?;
        if !self.at(LParen) || !is_type && matches!(name, VarId | QVarId | VarSym | QVarSym) {
            return Ok(());
        }
        self.prefixed(Items, |p| {
            if !p.at(RParen) {
                p.separated(Comma, Self::subordinate)?;
            }
            p.expect(RParen)
        })
    }

    /// Takes the `type` before an item, if there is one.
    fn namespace(&mut self) -> Parsed<bool> {
        if !self.at(TypeKw) {
            return Ok(false);
        }
        self.require(Extension::ExplicitNamespaces, "`type` in an import or export list");
        self.bump();
        let is_star = self.at(LParen) && self.text_of(self.ahead(1)) == "*";
        if is_star && self.extensions.has(Extension::StarIsType) {
            let hint = Some("turn on `NoStarIsType`");
            let problem =
                Problem::syntax(self.range(), "`*` means `Type` here, so it is no operator");
            self.problems.push(Problem { hint, ..problem });
        }
        if matches!(self.kind, VarId | QVarId) {
            self.expected("the name of a type")
        } else {
            Ok(true)
        }
    }

    fn subordinate(&mut self) -> Parsed {
        if self.eat(DotDot) {
            return Ok(());
        }
        self.node(Item, |p| {
            p.namespace()?;
            p.any_name()
        })
    }

    /// An identifier, or an operator in parentheses.
    pub(super) fn any_name(&mut self) -> Parsed {
        match self.kind {
            VarId | ConId | QVarId | QConId => {
                self.bump();
                Ok(())
            }
            LParen if self.ahead(1).kind.is_symbol() => self.prefixed(ParenName, |p| {
                p.expect(p.ahead(0).kind)?;
                p.expect(RParen)
            }),
            _ => self.expected("a name"),
        }
    }

    pub(super) fn unqualified_name(&mut self) -> Parsed {
        let token = self.ahead(usize::from(self.at(LParen)));
        if matches!(token.kind, QVarId | QConId | QVarSym | QConSym) {
            let message = "a name cannot be qualified where it is declared";
            self.problems.push(Problem::syntax(token.start..token.end, message));
        }
        self.any_name()
    }

    /// Whether an operator in parentheses is next.
    pub(super) fn at_paren_name(&self) -> bool {
        self.at(LParen) && self.ahead(1).kind.is_symbol() && self.ahead(2).kind == RParen
    }

    /// A symbol, or an identifier in backticks.
    pub(super) fn operator(&mut self) -> Parsed {
        if self.kind.is_symbol() {
            self.bump();
            return Ok(());
        }
        if !self.at(Backtick) {
            return self.expected("an operator");
        }
        self.prefixed(Backticked, |p| {
            if !matches!(p.kind, VarId | ConId | QVarId | QConId | Underscore) {
                return p.expected("a name");
            }
            p.bump();
            p.expect(Backtick)
        })
    }
}
