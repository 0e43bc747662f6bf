//! Expressions in brackets of any shape.

use super::{Parsed, Parser, builder::Mark, expressions::ChainEnd};
use crate::{Extension, Kind, Kind::*, Problem};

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
        let has_first = !matches!(self.kind, Comma | RParen);
        if has_first {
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
        self.components(RParen, has_first).map(|()| Tuple)
    }

    /// The rest of a tuple, from its first comma.
    fn components(&mut self, closer: Kind, has_first: bool) -> Parsed {
        let range = self.range();
        let mut has_some = has_first;
        let mut has_all = has_first;
        while self.eat(Comma) {
            let is_present = !self.at(Comma) && !self.at(closer);
            has_some = has_some || is_present;
            has_all = has_all && is_present;
            if is_present {
                self.element()?;
            }
        }
        if has_some && !has_all && !self.extensions.has(Extension::TupleSections) {
            self.problems.push(Problem::needs(range, Extension::TupleSections, "a tuple section"));
        }
        Ok(())
    }

    /// `(# x, y #)` or `(# | x #)`
    pub(super) fn unboxed(&mut self) -> Parsed {
        let mark = self.start();
        self.bump();
        let mut is_sum = self.bars();
        let has_first = is_sum || !matches!(self.kind, Comma | RUnboxed);
        if has_first {
            self.element()?;
            is_sum |= self.bars();
        }
        if !is_sum {
            self.components(RUnboxed, has_first)?;
        }
        self.close_unboxed(mark, is_sum)
    }

    pub(super) fn bars(&mut self) -> bool {
        let found = self.at(Bar);
        while self.eat(Bar) {}
        found
    }

    pub(super) fn close_unboxed(&mut self, mark: Mark, is_sum: bool) -> Parsed {
        self.expect(RUnboxed)?;
        self.finish(mark, if is_sum { UnboxedSum } else { UnboxedTuple })
    }

    /// `(| operator command… |)`
    pub(super) fn form(&mut self) -> Parsed {
        self.prefixed(Form, |p| {
            p.nested(Self::atom)?;
            while p.at_atom() {
                if p.at_argument_block() {
                    p.require(Extension::BlockArguments, "a command without parentheses here");
                }
                p.nested(Self::atom)?;
            }
            p.expect(RBanana)
        })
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
        self.prefixed(Qualifiers, |p| match p.kind {
            ThenKw => p.expected("a qualifier for `then` to transform"),
            _ => p.separated(Comma, Self::qualifier),
        })
    }

    fn qualifier(&mut self) -> Parsed {
        if !self.at(ThenKw) {
            return self.statement();
        }
        self.require(Extension::TransformListComp, "`then` in a comprehension");
        self.prefixed(Transform, |p| {
            let is_group =
                matches!(p.ahead(1).kind, ByKw | UsingKw) && p.eat_word("group", GroupKw);
            if !is_group {
                p.expression()?;
            }
            if p.eat(ByKw) {
                p.expression()?;
            }
            if is_group {
                p.expect(UsingKw)?;
                p.expression()?;
            }
            Ok(())
        })
    }
}
