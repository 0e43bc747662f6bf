//! Expressions in parentheses and in square brackets.

use super::{Parsed, Parser, expressions::ChainEnd};
use crate::{Extension, Kind, Kind::*};

impl Parser<'_> {
    pub(super) fn parenthesised(&mut self) -> Parsed {
        if self.at_paren_name() {
            return self.any_name();
        }
        self.nested(|p| {
            let mark = p.start();
            p.bump();
            let kind = p.within_parentheses()?;
            p.expect(RParen)?;
            p.finish(mark, kind)
        })
    }

    fn within_parentheses(&mut self) -> Parsed<Kind> {
        if self.eat(PrefixDot) {
            return self.separated(InfixDot, |p| p.expect(VarId)).map(|()| Projection);
        }
        if self.at_operator() && !self.at(Minus) {
            self.operator()?;
            self.chain()?;
            return Ok(RightSection);
        }
        if !matches!(self.kind, Comma | RParen) {
            let mark = self.start();
            if self.chain()? == ChainEnd::Section {
                self.operator()?;
                return Ok(LeftSection);
            }
            self.annotation(mark)?;
            self.view(mark)?;
            if !self.at(Comma) {
                return Ok(Paren);
            }
        }
        while self.eat(Comma) {
            if !matches!(self.kind, Comma | RParen) {
                self.element()?;
            }
        }
        Ok(Tuple)
    }

    pub(super) fn bracketed(&mut self) -> Parsed {
        let mark = self.start();
        self.bump();
        let mut count = 0;
        if !self.at(RBracket) {
            self.separated(Comma, |p| {
                count += 1;
                p.element()
            })?;
        }
        let kind = match (self.kind, count) {
            (DotDot, 1 | 2) => {
                self.bump();
                if !self.at(RBracket) {
                    self.expression()?;
                }
                Range
            }
            (Bar, 1) => {
                self.qualifiers()?;
                while self.at(Bar) {
                    self.require(Extension::ParallelListComp, "a parallel comprehension");
                    self.qualifiers()?;
                }
                Comprehension
            }
            _ => List,
        };
        self.expect(RBracket)?;
        self.finish(mark, kind)
    }

    fn qualifiers(&mut self) -> Parsed {
        self.prefixed(Qualifiers, |p| p.separated(Comma, Self::statement))
    }
}
