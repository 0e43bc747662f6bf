//! Types. Strictness marks and record fields are types too, so that a constructor reads as one.

use super::{Parsed, Parser};
use crate::{Extension, Kind::*};

impl Parser<'_> {
    /// `t` or `t :: k`
    pub(super) fn kinded_type(&mut self) -> Parsed {
        let mark = self.start();
        self.ty()?;
        if !self.eat(DoubleColon) {
            return Ok(());
        }
        self.ty()?;
        self.finish(mark, Annotated)
    }

    pub(super) fn ty(&mut self) -> Parsed {
        self.nested(|p| {
            let mark = p.start();
            let kind = if p.at_forall() {
                p.binders()?;
                Forall
            } else {
                p.operator_type()?;
                let kind = match p.kind {
                    Arrow => Function,
                    FatArrow => Qualified,
                    _ => return Ok(()),
                };
                p.bump();
                kind
            };
            p.ty()?;
            p.finish(mark, kind)
        })
    }

    pub(super) fn at_forall(&self) -> bool {
        self.at(ForallKw) || self.at_word("forall")
    }

    /// `forall a (b :: k) {c}.` or `forall k ->`
    pub(super) fn binders(&mut self) -> Parsed {
        self.node(Binders, |p| {
            p.bump_as(ForallKw);
            loop {
                match p.kind {
                    VarId if p.at_atomic_type() => p.bump(),
                    LParen => p.prefixed(Paren, Self::annotated_binder)?,
                    LBrace => p.node(Inferred, |p| p.braces(Self::kinded_type))?,
                    Arrow => return p.expect(Arrow),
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
            LParen | LBracket | LBrace | PrefixBang | PrefixTilde => true,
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
            LBrace => return self.node(Fields, |p| p.braces(Self::fields)),
            PrefixBang => return self.nested(|p| p.prefixed(Bang, Self::atomic_type)),
            PrefixTilde => return self.nested(|p| p.prefixed(Lazy, Self::atomic_type)),
            Tick => {
                return self.prefixed(Promoted, |p| match p.kind {
                    ConId | QConId | LParen | LBracket => p.atomic_type(),
                    _ => p.expected("a constructor to promote"),
                });
            }
            VarSym => self.bump_as(Star),
            _ => self.bump(),
        }
        Ok(())
    }

    fn list_type(&mut self) -> Parsed {
        self.prefixed(List, |p| {
            if !p.at(RBracket) {
                p.separated(Comma, Self::kinded_type)?;
            }
            p.expect(RBracket)
        })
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
