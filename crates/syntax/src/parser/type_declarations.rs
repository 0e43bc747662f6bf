//! Declarations of types, classes and instances. Their heads are read as types.

use super::{Parsed, Parser, builder::Mark, declarations::Place};
use crate::{Extension, Kind::*};

impl Parser<'_> {
    /// Everything that starts with `type`.
    pub(super) fn type_declaration(&mut self, place: Place) -> Parsed {
        let mark = self.start();
        self.bump();
        if matches!(self.kind, DataKw | NewtypeKw) && self.extensions.has(Extension::TypeData) {
            return self.unsupported(Extension::TypeData);
        }
        if place != Place::Instance && self.eat_word("family", FamilyKw) {
            self.kinded_type()?;
            return self.family_rest(mark);
        }
        if self.eat(InstanceKw) || place == Place::Instance {
            self.equation()?;
            return self.finish(mark, Equation);
        }
        if place == Place::Class {
            self.kinded_type()?;
            if !self.at(Equals) || self.at_injective_result() {
                return self.family_rest(mark);
            }
            self.bump();
            self.kinded_type()?;
            return self.finish(mark, Equation);
        }
        if self.at_word("role") {
            self.require(Extension::RoleAnnotations, "a role annotation");
            self.bump_as(RoleKw);
            self.any_name()?;
            while self.eat(VarId) || self.eat(Underscore) {}
            return self.finish(mark, Roles);
        }
        self.operator_type()?;
        let kind = if self.at(DoubleColon) { KindSignature } else { Synonym };
        if kind == KindSignature {
            self.require(Extension::StandaloneKindSignatures, "a standalone kind signature");
            self.bump();
        } else {
            self.expect(Equals)?;
        }
        self.kinded_type()?;
        self.finish(mark, kind)
    }

    /// In a class, `type F a = r | r -> a` declares a family where `type F a = r` gives a default.
    fn at_injective_result(&self) -> bool {
        let rest = self.tokens[self.at..].iter().filter(|token| !token.kind.is_trivia());
        rest.take_while(|token| !(token.starts_line && token.column <= self.indent))
            .take_while(|token| !matches!(token.kind, Semicolon | RBrace))
            .any(|token| token.kind == Bar)
    }

    fn equation(&mut self) -> Parsed {
        self.ty()?;
        self.expect(Equals)?;
        self.kinded_type()
    }

    fn family_rest(&mut self, mark: Mark) -> Parsed {
        if self.at(Equals) {
            self.prefixed(FamilyResult, Self::atomic_type)?;
            if self.eat(Bar) {
                self.dependency()?;
            }
        }
        if self.at(WhereKw) {
            self.prefixed(Equations, |p| p.block(|p| p.node(Equation, Self::equation)))?;
        }
        self.finish(mark, Family)
    }

    fn dependency(&mut self) -> Parsed {
        self.node(Dependency, |p| {
            while p.eat(VarId) {}
            p.expect(Arrow)?;
            while p.eat(VarId) {}
            Ok(())
        })
    }

    /// Everything that starts with `data` or `newtype`.
    pub(super) fn data_declaration(&mut self, place: Place) -> Parsed {
        let mark = self.start();
        let is_data = self.at(DataKw);
        self.bump();
        if is_data && (self.eat_word("family", FamilyKw) || place == Place::Class) {
            self.kinded_type()?;
            return self.finish(mark, Family);
        }
        if place == Place::Class {
            return self.expected("`data` for an associated family");
        }
        let is_instance = self.eat(InstanceKw) || place == Place::Instance;
        self.kinded_type()?;
        if self.eat(Equals) {
            self.separated(Bar, |p| p.node(Constructor, Self::ty))?;
        } else if self.eat(WhereKw) {
            self.block(|p| p.node(GadtConstructor, Self::typed_names))?;
        }
        while self.at(DerivingKw) {
            self.prefixed(Deriving, |p| {
                p.strategy()?;
                p.atomic_type()?;
                p.via()
            })?;
        }
        self.finish(mark, if is_instance { DataInstance } else { Data })
    }

    fn strategy(&mut self) -> Parsed {
        self.node(Strategy, |p| {
            let _ = p.eat(NewtypeKw)
                || p.eat_word("stock", StockKw)
                || p.eat_word("anyclass", AnyclassKw);
            Ok(())
        })
    }

    fn via(&mut self) -> Parsed {
        if !self.at_word("via") {
            return Ok(());
        }
        self.require(Extension::DerivingVia, "`deriving via`");
        self.node(Strategy, |p| {
            p.bump_as(ViaKw);
            p.kinded_type()
        })
    }

    pub(super) fn standalone_deriving(&mut self) -> Parsed {
        self.prefixed(StandaloneDeriving, |p| {
            if p.at_word("via") { p.via() } else { p.strategy() }?;
            p.expect(InstanceKw)?;
            p.overlap_pragma()?;
            p.ty()
        })
    }

    pub(super) fn class(&mut self) -> Parsed {
        self.prefixed(Class, |p| {
            p.ty()?;
            if p.eat(Bar) {
                p.separated(Comma, Self::dependency)?;
            }
            p.where_block(Place::Class)
        })
    }

    pub(super) fn instance(&mut self) -> Parsed {
        self.prefixed(Instance, |p| {
            p.overlap_pragma()?;
            p.ty()?;
            p.where_block(Place::Instance)
        })
    }
}
