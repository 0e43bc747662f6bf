//! Declarations of values.

use super::{Mode, Parsed, Parser, Stop};
use crate::{Extension, Kind, Kind::*, Problem};

/// Where a declaration stands, which decides what it may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Top,
    Class,
    Instance,
    Local,
}

impl Parser<'_> {
    pub(super) fn declaration(&mut self, place: Place) -> Parsed {
        let top = place == Place::Top;
        match self.kind {
            InfixKw | InfixlKw | InfixrKw => self.prefixed(Fixity, |p| {
                p.eat(Integer);
                p.namespace_specifier();
                p.separated(Comma, |p| match p.ahead(1).kind {
                    Underscore if p.at(Backtick) => p.expected("an operator"),
                    _ => p.operator(),
                })
            }),
            PragmaOpen => self.pragma(place),
            TypeKw if place != Place::Local => self.type_declaration(place),
            DataKw | NewtypeKw if place != Place::Local => self.data_declaration(place),
            ClassKw if top => self.class(),
            InstanceKw if top => self.instance(),
            DerivingKw if top => self.standalone_deriving(),
            ForeignKw if top => self.foreign(),
            DefaultKw if top => self.prefixed(Defaults, |p| {
                p.expect(LParen)?;
                if !p.at(RParen) {
                    p.separated(Comma, Self::kinded_type)?;
                }
                p.expect(RParen)
            }),
            DefaultKw if place == Place::Class => {
                self.require(Extension::DefaultSignatures, "a default signature");
                self.prefixed(DefaultSignature, Self::typed_names)
            }
            VarId if top && self.at_pattern_keyword() => self.pattern_synonym(),
            VarId if top && self.at_goal() => self.node(Goal, |p| {
                p.bump_as(if p.at_word("given") { GivenKw } else { WantedKw });
                p.ty()
            }),
            ImplicitVar if place == Place::Local && self.ahead(1).kind == Equals => {
                self.prefixed(ImplicitBinding, |p| {
                    p.expect(Equals)?;
                    p.expression()
                })
            }
            Percent if self.release_rules().linear_bindings => self.node(LinearBinding, |p| {
                p.multiplicity()?;
                p.binding(Place::Local)
            }),
            _ if self.at_signature() => {
                if place == Place::Instance {
                    self.require(Extension::InstanceSigs, "a signature in an instance");
                }
                self.node(Signature, Self::typed_names)
            }
            _ if self.at_expression() => self.binding(place),
            _ => self.expected("a declaration"),
        }
    }

    /// Takes the `type` or `data` that says which of two names a fixity or a warning is for.
    pub(super) fn namespace_specifier(&mut self) {
        if matches!(self.kind, TypeKw | DataKw) && self.release_rules().namespace_specifiers {
            self.require(Extension::ExplicitNamespaces, "`type` or `data` before these names");
            self.bump();
        }
    }

    pub(super) fn at_pattern_keyword(&self) -> bool {
        self.at_word("pattern") && self.extensions.has(Extension::PatternSynonyms)
    }

    fn at_goal(&self) -> bool {
        self.mode == Mode::Entailment && matches!(self.lexeme(), "given" | "wanted")
    }

    /// Whether a variable and then `::` or a comma is next.
    fn at_signature(&self) -> bool {
        let length = match self.kind {
            VarId | QVarId => 1,
            _ if self.at_paren_name() => 3,
            _ => return false,
        };
        matches!(self.ahead(length).kind, DoubleColon | Comma) && !self.at_typed_binding(length)
    }

    /// Whether `x :: t` goes on with `=`, which makes it a pattern.
    fn at_typed_binding(&self, skip: usize) -> bool {
        let rest = self.tokens[self.at..].iter();
        let mut open = 0;
        for token in rest.skip(skip) {
            open += i32::from(matches!(token.kind, LParen | LBracket | LBrace | LUnboxed));
            open -= i32::from(matches!(token.kind, RParen | RBracket | RBrace | RUnboxed));
            match token.kind {
                _ if open < 0 || token.starts_line && token.column <= self.indent => break,
                Equals => return true,
                Semicolon | InKw | QuoteClose => break,
                Comma if open == 0 => break,
                _ => {}
            }
        }
        false
    }

    /// `f, g :: t`
    pub(super) fn typed_names(&mut self) -> Parsed {
        self.separated(Comma, Self::unqualified_name)?;
        self.expect(DoubleColon)?;
        self.ty()
    }

    /// A binding, or an expression whose value is declarations.
    fn binding(&mut self, place: Place) -> Parsed {
        let mark = self.start();
        let first = self.token();
        self.expression()?;
        let is_bare = place == Place::Top && !matches!(self.kind, Equals | Bar);
        let is_marked = matches!(first.kind, Dollar | QuasiQuote);
        let is_ended = matches!(self.kind, Boundary | End | Semicolon | RBrace | QuoteClose);
        if is_bare && is_ended && (is_marked || self.extensions.has(Extension::TemplateHaskell)) {
            if !is_marked && self.level <= 0 {
                let range = first.start..first.end;
                self.problems.push(Problem::unsupported(range, Extension::TemplateHaskell));
            }
            return self.finish(mark, SpliceDeclaration);
        }
        if is_bare && is_ended {
            let message = "this is an expression, where a declaration is expected";
            let problem = Problem::syntax(first.start..self.previous().end, message);
            self.problems
                .push(Problem { hint: Some("a definition needs `=` and a body"), ..problem });
            return Err(Stop);
        }
        self.right_hand_side(Equals)?;
        self.finish(mark, Binding)
    }

    /// `= e` or guards, and then a `where`. A case alternative has `->` for `separator`.
    pub(super) fn right_hand_side(&mut self, separator: Kind) -> Parsed {
        self.node(Rhs, |p| {
            if p.at(Bar) {
                p.guarded_bodies(separator)?;
            } else {
                p.expect(separator)?;
                p.expression()?;
            }
            p.where_block(Place::Local)
        })
    }

    pub(super) fn guarded_bodies(&mut self, separator: Kind) -> Parsed {
        while self.at(Bar) {
            self.prefixed(Guarded, |p| {
                p.separated(Comma, Self::statement)?;
                p.expect(separator)?;
                p.expression()
            })?;
        }
        Ok(())
    }

    pub(super) fn where_block(&mut self, place: Place) -> Parsed {
        if self.at(WhereKw) { self.declarations(place) } else { Ok(()) }
    }

    /// `where` or `let`, and its block.
    pub(super) fn declarations(&mut self, place: Place) -> Parsed {
        let item = |p: &mut Self| match place {
            Place::Class | Place::Instance if p.level == 0 => p.member(place),
            _ => p.declaration(place),
        };
        self.nested(|p| p.prefixed(Decls, |p| p.block(item)))
    }

    fn foreign(&mut self) -> Parsed {
        self.require(Extension::ForeignFunctionInterface, "a foreign declaration");
        self.prefixed(Foreign, |p| {
            let is_import = p.eat(ImportKw);
            if !is_import && !p.eat_word("export", ExportKw) {
                return p.expected("`import` or `export`");
            }
            match p.lexeme() {
                "capi" => p.require(Extension::CApiFFI, "the `capi` convention"),
                "prim" => p.require(Extension::GHCForeignImportPrim, "the `prim` convention"),
                _ => {}
            }
            let conventions = ["ccall", "capi", "stdcall", "prim", "javascript"];
            if !conventions.iter().any(|word| p.eat_word(word, Modifier)) {
                return p.expected("a calling convention");
            }
            let safety = ["safe", "unsafe", "interruptible"];
            if is_import
                && p.ahead(1).kind != DoubleColon
                && safety.iter().any(|word| p.at_word(word))
            {
                if p.at_word("interruptible") {
                    p.require(Extension::InterruptibleFFI, "an interruptible call");
                }
                p.bump_as(Modifier);
            }
            if p.at(String) {
                p.bump_as(Modifier);
            }
            p.any_name()?;
            p.expect(DoubleColon)?;
            p.ty()
        })
    }

    /// `P a b`, `a :+ b` or `P { a, b }`, with the nodes of the pattern that looks the same.
    fn synonym_head(&mut self) -> Parsed {
        let mark = self.start();
        if self.eat(VarId) {
            self.operator()?;
            self.expect(VarId)?;
            return self.finish(mark, Chain);
        }
        self.any_name()?;
        if self.at(LBrace) {
            self.braces(|p| p.separated(Comma, |p| p.node(Field, Self::any_name)))?;
            return self.finish(mark, Record);
        }
        if !self.at(VarId) {
            return Ok(());
        }
        while self.eat(VarId) {}
        self.finish(mark, Apply)
    }

    fn pattern_synonym(&mut self) -> Parsed {
        let mark = self.start();
        self.bump_as(PatternKw);
        let name_length = if self.at_paren_name() { 3 } else { 1 };
        if matches!(self.ahead(name_length).kind, DoubleColon | Comma) {
            self.typed_names()?;
            return self.finish(mark, PatternSignature);
        }
        self.synonym_head()?;
        if !self.eat(Equals) {
            self.expect(LeftArrow)?;
        }
        self.expression()?;
        self.where_block(Place::Local)?;
        self.finish(mark, PatternSynonym)
    }
}
