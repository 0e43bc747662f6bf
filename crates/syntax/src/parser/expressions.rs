//! Expressions, and the patterns that share their grammar.

use super::{MAX_NESTING, Parsed, Parser, builder::Mark, declarations::Place};
use crate::{Extension, Kind::*};

/// How an operator chain ended.
#[derive(PartialEq, Eq)]
pub(super) enum ChainEnd {
    Operand,
    /// Before an operator and `)`: the chain is the operand of a section.
    Section,
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed {
        self.nested(|p| {
            let mark = p.start();
            p.chain()?;
            p.annotation(mark)
        })
    }

    pub(super) fn annotation(&mut self, mark: Mark) -> Parsed {
        if !self.eat(DoubleColon) {
            return Ok(());
        }
        self.ty()?;
        self.finish(mark, Annotated)
    }

    /// An element in brackets, where a view pattern may stand.
    pub(super) fn element(&mut self) -> Parsed {
        let mark = self.start();
        self.expression()?;
        self.view(mark)
    }

    pub(super) fn view(&mut self, mark: Mark) -> Parsed {
        if !self.at(Arrow) {
            return Ok(());
        }
        self.require(Extension::ViewPatterns, "a view pattern");
        self.bump();
        self.nested(Self::element)?;
        self.finish(mark, View)
    }

    pub(super) fn at_operator(&self) -> bool {
        self.kind.is_symbol() || self.at(Backtick)
    }

    pub(super) fn chain(&mut self) -> Parsed<ChainEnd> {
        let mark = self.start();
        let mut is_chain = false;
        let end = loop {
            is_chain |= self.eat(Minus);
            self.application()?;
            if !self.at_operator() {
                break ChainEnd::Operand;
            }
            if self.ahead(if self.at(Backtick) { 3 } else { 1 }).kind == RParen {
                break ChainEnd::Section;
            }
            self.operator()?;
            is_chain = true;
        };
        if is_chain {
            self.finish(mark, Chain)?;
        }
        Ok(end)
    }

    fn application(&mut self) -> Parsed {
        let mark = self.start();
        let head_is_block = self.at_block_expression();
        self.atom()?;
        let mut applied = false;
        loop {
            if self.at(PrefixAt) {
                self.prefixed(TypeArg, Self::atomic_type)?;
            } else if self.at_atom() {
                if head_is_block || self.at_block_expression() {
                    self.require(
                        Extension::BlockArguments,
                        "an application without parentheses here",
                    );
                }
                self.atom()?;
            } else {
                return if applied { self.finish(mark, Apply) } else { Ok(()) };
            }
            applied = true;
        }
    }

    fn at_block_expression(&self) -> bool {
        matches!(self.kind, Backslash | LetKw | IfKw | CaseKw | DoKw | MdoKw)
    }

    fn at_leaf(&self) -> bool {
        matches!(self.kind, VarId | ConId | QVarId | QConId | Underscore)
            || matches!(self.kind, Integer | Float | Char | String | Label)
    }

    fn at_atom(&self) -> bool {
        self.at_leaf()
            || matches!(self.kind, LParen | LBracket | PrefixBang | PrefixTilde | PrefixMinus)
            || self.at_block_expression()
    }

    pub(super) fn at_expression(&self) -> bool {
        self.at_atom() || self.at(Minus)
    }

    pub(super) fn atom(&mut self) -> Parsed {
        let mark = self.start();
        match self.kind {
            VarId => {
                self.bump();
                if self.eat(InfixAt) {
                    self.nested(Self::atom)?;
                    return self.finish(mark, As);
                }
            }
            _ if self.at_leaf() => self.bump(),
            LParen => self.parenthesised()?,
            LBracket => self.bracketed()?,
            PrefixBang => return self.nested(|p| p.prefixed(Bang, Self::atom)),
            PrefixTilde => return self.nested(|p| p.prefixed(Lazy, Self::atom)),
            PrefixMinus => return self.nested(|p| p.prefixed(Negation, Self::atom)),
            Backslash => return self.lambda(),
            IfKw => return self.conditional(),
            LetKw => {
                self.declarations(Place::Local)?;
                return self.let_body(mark);
            }
            CaseKw => {
                return self.prefixed(Case, |p| {
                    p.expression()?;
                    p.expect(OfKw)?;
                    p.alternatives()
                });
            }
            DoKw | MdoKw => return self.prefixed(Do, |p| p.do_block(Self::do_statement)),
            _ => return self.expected("an expression"),
        }
        // Each update or selection wraps the last, so a run of them nests without recursion.
        for _ in self.depth..=MAX_NESTING {
            if self.eat(InfixDot) {
                self.expect(VarId)?;
                self.finish(mark, Selection)?;
                continue;
            }
            if !self.at(LBrace) {
                return Ok(());
            }
            self.braces(|p| if p.at(RBrace) { Ok(()) } else { p.separated(Comma, Self::field) })?;
            self.finish(mark, Record)?;
        }
        self.too_deep()
    }

    fn field(&mut self) -> Parsed {
        if self.at(DotDot) {
            self.require(Extension::RecordWildCards, "`..` in a record");
            self.bump();
            return if self.at(RBrace) { Ok(()) } else { self.expected("`}`") };
        }
        self.node(Field, |p| {
            p.any_name()?;
            if p.eat(Equals) { p.element() } else { Ok(()) }
        })
    }

    fn let_body(&mut self, mark: Mark) -> Parsed {
        self.expect(InKw)?;
        self.expression()?;
        self.finish(mark, Let)
    }

    fn alternatives(&mut self) -> Parsed {
        self.block(|p| p.alternative(Self::expression))
    }

    fn alternative(&mut self, patterns: fn(&mut Self) -> Parsed) -> Parsed {
        self.node(Alternative, |p| {
            patterns(p)?;
            p.right_hand_side(Arrow)
        })
    }

    fn atoms(&mut self) -> Parsed {
        while self.at_atom() {
            self.nested(Self::atom)?;
        }
        Ok(())
    }

    fn lambda(&mut self) -> Parsed {
        let mark = self.start();
        self.bump();
        if self.eat(CaseKw) {
            self.alternatives()?;
            return self.finish(mark, LambdaCase);
        }
        if self.eat_word("cases", CasesKw) {
            self.cases_block(|p| p.alternative(Self::atoms))?;
            return self.finish(mark, LambdaCase);
        }
        if !self.at_atom() {
            return self.expected("a pattern");
        }
        self.atoms()?;
        self.expect(Arrow)?;
        self.expression()?;
        self.finish(mark, Lambda)
    }

    fn conditional(&mut self) -> Parsed {
        let mark = self.start();
        self.bump();
        let guards = |p: &mut Self| p.guarded_bodies(Arrow);
        let kind = match self.kind {
            // The guards form a block without separators: only a line left of the first ends it.
            Bar => self.indented(self.token().column - 1, guards).map(|()| MultiIf),
            LBrace => self.braces(guards).map(|()| MultiIf),
            _ => self.branches().map(|()| If),
        }?;
        self.finish(mark, kind)
    }

    fn branches(&mut self) -> Parsed {
        for keyword in [ThenKw, ElseKw] {
            self.expression()?;
            if !self.at(keyword) && (self.token().kind == keyword || self.at(Semicolon)) {
                self.require(Extension::DoAndIfThenElse, "a new statement within an `if`");
            }
            self.expect_after_separator(keyword)?;
        }
        self.expression()
    }

    fn do_statement(&mut self) -> Parsed {
        match self.kind {
            RecKw => self.nested(|p| p.prefixed(Rec, |p| p.block(Self::do_statement))),
            _ => self.statement(),
        }
    }

    /// A statement, guard or qualifier. A bare expression gets no node of its own.
    pub(super) fn statement(&mut self) -> Parsed {
        let mark = self.start();
        if self.at(LetKw) {
            self.declarations(Place::Local)?;
            return if self.at(InKw) {
                self.let_body(mark)
            } else {
                self.finish(mark, LetStatement)
            };
        }
        self.expression()?;
        if !self.eat(LeftArrow) {
            return Ok(());
        }
        self.expression()?;
        self.finish(mark, Generator)
    }
}
