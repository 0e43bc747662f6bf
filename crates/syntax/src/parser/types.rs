//! Types. Strictness marks and record fields are types too, so that a constructor reads as one.

use super::{Parsed, Parser};
use crate::{Extension, Kind::*};

impl Parser<'_> {
    /// `t` or `t :: k`
    pub(super) fn kinded_type(&mut self) -> Parsed {
        let mark = self.start();
        self.ty()?;
        if !self.at(DoubleColon) {
            return Ok(());
        }
        self.require(Extension::KindSignatures, "a kind annotation");
        self.bump();
        self.ty()?;
        self.finish(mark, Annotated)
    }

    pub(super) fn ty(&mut self) -> Parsed {
        self.nested(|p| {
            let mark = p.start();
            let kind = if p.at_forall() {
                p.require(Extension::ExplicitForAll, "`forall`");
                p.binders()?;
                Forall
            } else if p.eat(ImplicitVar) {
                p.expect(DoubleColon)?;
                ImplicitParam
            } else {
                p.operator_type()?;
                let kind = match p.kind {
                    Arrow => Function,
                    FatArrow => Qualified,
                    Percent | Lollipop => LinearFunction,
                    _ => return Ok(()),
                };
                if kind == LinearFunction {
                    p.linear_arrow()?
                } else {
                    p.bump()
                }
                kind
            };
            p.ty()?;
            p.finish(mark, kind)
        })
    }

    /// `%m ->` or `⊸`
    fn linear_arrow(&mut self) -> Parsed {
        self.require(Extension::LinearTypes, "a linear arrow");
        if self.eat(Lollipop) {
            return Ok(());
        }
        self.multiplicity()?;
        self.expect(Arrow)
    }

    /// `%m`
    pub(super) fn multiplicity(&mut self) -> Parsed {
        self.prefixed(Multiplicity, |p| {
            if p.lexeme() == "1" { p.expect(Integer) } else { p.atomic_type() }
        })
    }

    pub(super) fn at_forall(&self) -> bool {
        self.at(ForallKw) || self.at_word("forall")
    }

    /// `forall a (b :: k) {c}.` or `forall k ->`
    pub(super) fn binders(&mut self) -> Parsed {
        self.binders_where(Self::at_atomic_type, true)
    }

    /// Likewise, with any variable that `is_allowed`. Those of a rule are terms, and not `are_types`.
    pub(super) fn binders_where(
        &mut self,
        is_allowed: fn(&Self) -> bool,
        are_types: bool,
    ) -> Parsed {
        self.node(Binders, |p| {
            p.bump_as(ForallKw);
            loop {
                match p.kind {
                    VarId if is_allowed(p) => p.bump(),
                    LParen => {
                        if are_types {
                            p.require(Extension::KindSignatures, "a kind annotation");
                        }
                        p.prefixed(Paren, Self::annotated_binder)?
                    }
                    LBrace => p.node(Inferred, |p| p.braces(Self::kinded_type))?,
                    Arrow if are_types => return p.expect(Arrow),
                    VarSym if p.lexeme() == "." => {
                        p.bump_as(Dot);
                        return Ok(());
                    }
                    _ => return p.expected("a type variable or `.`"),
                }
            }
        })
    }

    /// `a :: k)`
    fn annotated_binder(&mut self) -> Parsed {
        self.node(Annotated, |p| {
            p.expect(VarId)?;
            p.expect(DoubleColon)?;
            p.ty()
        })?;
        self.expect(RParen)
    }

    pub(super) fn operator_type(&mut self) -> Parsed {
        let mark = self.start();
        self.applied_type()?;
        if !self.at_type_operator() {
            return Ok(());
        }
        while self.at_type_operator() {
            if self.at(Tick) { self.prefixed(Promoted, Self::operator) } else { self.operator() }?;
            self.applied_type()?;
        }
        self.finish(mark, Chain)
    }

    fn at_type_operator(&self) -> bool {
        let kind = if self.at(Tick) { self.ahead(1).kind } else { self.kind };
        kind.is_symbol() && !self.at_star() || kind == Backtick
    }

    fn at_star(&self) -> bool {
        self.at(VarSym)
            && matches!(self.lexeme(), "*" | "★")
            && self.extensions.has(Extension::StarIsType)
    }

    fn applied_type(&mut self) -> Parsed {
        if self.at(Unpack) {
            return self.nested(|p| p.prefixed(Unpacked, Self::applied_type));
        }
        let mark = self.start();
        self.atomic_type()?;
        let mut applied = false;
        loop {
            if self.at(PrefixAt) {
                self.require_type_applications("a kind argument");
                self.prefixed(TypeArg, Self::atomic_type)?;
            } else if self.at(Unpack) {
                self.prefixed(Unpacked, Self::atomic_type)?;
            } else if self.at_atomic_type() {
                self.atomic_type()?;
            } else {
                return if applied { self.finish(mark, Apply) } else { Ok(()) };
            }
            applied = true;
        }
    }

    fn at_atomic_type(&self) -> bool {
        match self.kind {
            VarId => !matches!(self.lexeme(), "forall" | "family" | "role"),
            ConId | QConId | Underscore | Integer | String | Char | MetaVar => true,
            LParen | LBracket | LBrace | LUnboxed | PrefixBang | PrefixTilde => true,
            Dollar | QuasiQuote => true,
            Tick => !self.at_type_operator(),
            _ => self.at_star(),
        }
    }

    pub(super) fn atomic_type(&mut self) -> Parsed {
        if !self.at_atomic_type() {
            return self.expected("a type");
        }
        match self.kind {
            LParen => return self.parenthesised_type(),
            LBracket => return self.list_type(),
            LUnboxed => return self.unboxed_type(),
            Dollar | QuasiQuote => return self.splice(),
            LBrace => {
                self.require(Extension::TraditionalRecordSyntax, "a record");
                return self.node(Fields, |p| p.braces(Self::fields));
            }
            PrefixBang => return self.nested(|p| p.prefixed(Bang, Self::atomic_type)),
            PrefixTilde => return self.nested(|p| p.prefixed(Lazy, Self::atomic_type)),
            Tick => {
                if matches!(self.ahead(1).kind, LBracket | LParen)
                    && !self.ahead(2).kind.is_symbol()
                {
                    self.require(Extension::DataKinds, "a promoted list or tuple");
                }
                return self.prefixed(Promoted, |p| match p.kind {
                    ConId | QConId | LParen | LBracket => p.atomic_type(),
                    _ => p.expected("a constructor to promote"),
                });
            }
            Integer | String | Char => {
                self.require(Extension::DataKinds, "a literal in a type");
                self.bump();
            }
            VarSym => self.bump_as(Star),
            _ => self.bump(),
        }
        Ok(())
    }

    fn list_type(&mut self) -> Parsed {
        self.prefixed(List, |p| {
            if !p.at(RBracket) {
                p.kinded_type()?;
            }
            if p.at(Comma) {
                p.require(Extension::DataKinds, "a list of types");
            }
            while p.eat(Comma) {
                p.kinded_type()?;
            }
            p.expect(RBracket)
        })
    }

    /// `(# s, t #)`, `(# s | t #)`, or the constructor of either.
    fn unboxed_type(&mut self) -> Parsed {
        let mark = self.start();
        self.bump();
        let mut is_sum = self.bars();
        if is_sum || matches!(self.kind, Comma | RUnboxed) {
            while !is_sum && self.eat(Comma) {}
        } else {
            self.kinded_type()?;
            is_sum = self.at(Bar);
            while self.eat(if is_sum { Bar } else { Comma }) {
                self.kinded_type()?;
            }
        }
        self.close_unboxed(mark, is_sum)
    }

    fn fields(&mut self) -> Parsed {
        if self.at(RBrace) {
            return Ok(());
        }
        self.separated(Comma, |p| p.node(Signature, Self::typed_names))
    }

    fn parenthesised_type(&mut self) -> Parsed {
        let mark = self.start();
        self.bump();
        let kind = if self.eat(Arrow) {
            FunctionCon
        } else if self.kind.is_symbol() && !self.at_star() {
            self.bump();
            ParenName
        } else if matches!(self.kind, RParen | Comma) {
            while self.eat(Comma) {}
            Tuple
        } else {
            self.kinded_type()?;
            let kind = if self.at(Comma) { Tuple } else { Paren };
            while self.eat(Comma) {
                self.kinded_type()?;
            }
            kind
        };
        self.expect(RParen)?;
        self.finish(mark, kind)
    }
}
