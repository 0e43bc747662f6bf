//! Declarations of types, classes and instances. Their heads are read as types.

use super::{Mode, Parsed, Parser, builder::Mark, declarations::Place};
use crate::{Extension, Kind::*, Problem};

impl Parser<'_> {
    /// Everything that starts with `type`.
    pub(super) fn type_declaration(&mut self, place: Place) -> Parsed {
        let mark = self.start();
        self.bump();
        if self.at(DataKw) && place == Place::Top {
            self.require(Extension::TypeData, "`type data`");
            self.bump();
            self.data_rest()?;
            return self.finish(mark, TypeData);
        }
        self.require_families(place);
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

    /// After `type`, `data` or `newtype`, checks that a family or its instance may be declared.
    fn require_families(&mut self, place: Place) {
        if place != Place::Top || self.at(InstanceKw) || self.at_word("family") {
            let what = "a family or its instance";
            if !self.extensions.has(Extension::TypeFamilies) {
                self.problems.push(Problem::needs(self.previous(), Extension::TypeFamilies, what));
            }
        }
    }

    /// In a class, `type F a = r | r -> a` declares a family where `type F a = r` gives a default.
    fn at_injective_result(&self) -> bool {
        let rest = self.tokens[self.at..].iter();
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
            self.require(Extension::TypeFamilyDependencies, "a name for a family's result");
            self.prefixed(FamilyResult, Self::atomic_type)?;
            if self.eat(Bar) {
                self.dependency()?;
            }
        }
        if self.at(WhereKw) {
            self.prefixed(Equations, |p| p.block(Self::closed_equation))?;
        }
        self.finish(mark, Family)
    }

    fn closed_equation(&mut self) -> Parsed {
        if self.mode == Mode::Boot && self.eat(DotDot) {
            return Ok(());
        }
        self.node(Equation, Self::equation)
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
        self.require_families(place);
        if is_data && (self.eat_word("family", FamilyKw) || place == Place::Class) {
            self.kinded_type()?;
            return self.finish(mark, Family);
        }
        if place == Place::Class {
            return self.expected("`data` for an associated family");
        }
        let is_instance = self.eat(InstanceKw) || place == Place::Instance;
        self.data_rest()?;
        self.finish(mark, if is_instance { DataInstance } else { Data })
    }

    /// The head, the constructors and the `deriving` clauses.
    fn data_rest(&mut self) -> Parsed {
        self.kinded_type()?;
        if self.eat(Equals) {
            self.separated(Bar, |p| p.node(Constructor, Self::constructor))?;
        } else if self.at(WhereKw) {
            self.require(Extension::GADTSyntax, "a data type with `where`");
            self.bump();
            self.block(|p| p.node(GadtConstructor, Self::typed_names))?;
        }
        let mut is_first = true;
        while self.at(DerivingKw) {
            if !std::mem::take(&mut is_first) {
                self.require(Extension::DerivingStrategies, "a second `deriving` clause");
            }
            self.prefixed(Deriving, |p| {
                p.strategy()?;
                if !matches!(p.kind, ConId | QConId | LParen) {
                    return p.expected("a class, or classes in parentheses");
                }
                p.atomic_type()?;
                p.via()
            })?;
        }
        Ok(())
    }

    /// Its `forall` needs no `ExplicitForAll`.
    fn constructor(&mut self) -> Parsed {
        if !self.at_forall() {
            return self.ty();
        }
        self.node(Forall, |p| {
            p.binders()?;
            p.ty()
        })
    }

    fn strategy(&mut self) -> Parsed {
        if self.at(NewtypeKw) || self.at_word("stock") || self.at_word("anyclass") {
            self.require(Extension::DerivingStrategies, "a deriving strategy");
        }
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
        self.require(Extension::StandaloneDeriving, "a standalone `deriving`");
        self.prefixed(StandaloneDeriving, |p| {
            if p.at_word("via") { p.via() } else { p.strategy() }?;
            p.expect(InstanceKw)?;
            p.attached_warning()?;
            p.overlap_pragma()?;
            p.ty()
        })
    }

    pub(super) fn class(&mut self) -> Parsed {
        self.prefixed(Class, |p| {
            p.ty()?;
            if p.at(Bar) {
                p.require(Extension::FunctionalDependencies, "a functional dependency");
                p.bump();
                p.separated(Comma, Self::dependency)?;
            }
            p.where_block(Place::Class)
        })
    }

    pub(super) fn instance(&mut self) -> Parsed {
        self.prefixed(Instance, |p| {
            p.attached_warning()?;
            p.overlap_pragma()?;
            p.ty()?;
            p.where_block(Place::Instance)
        })
    }
}
