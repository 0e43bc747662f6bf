//! Expressions, and the patterns that share their grammar.

use super::{MAX_NESTING, Parsed, Parser, builder::Mark, declarations::Place};
use crate::{Extension, Kind::*, Problem};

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
            if p.chain()? == ChainEnd::Section {
                p.operator()?;
                return p.expected("an expression");
            }
            p.annotation(mark)
        })
    }

    pub(super) fn at_arrow_tail(&self) -> bool {
        matches!(self.kind, LeftTail | LeftDoubleTail | RightTail | RightDoubleTail)
    }

    /// What may follow a chain: its type, or the rest of an arrow's application.
    pub(super) fn annotation(&mut self, mark: Mark) -> Parsed {
        if self.at_arrow_tail() {
            self.bump();
            self.expression()?;
            return self.finish(mark, ArrowApply);
        }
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
        if self.at(TypeKw) && self.release_rules().types_in_terms {
            return self.embedded_type().map(|()| ChainEnd::Operand);
        }
        self.cost_centres()?;
        let mark = self.start();
        let mut is_chain = false;
        let end = loop {
            let pragma = self.at(PragmaOpen).then(|| self.range());
            self.cost_centres()?;
            is_chain |= self.eat(Minus);
            self.application()?;
            if !self.at_operator() {
                break ChainEnd::Operand;
            }
            let message = "among operators, this pragma can follow only the last";
            self.problems.extend(pragma.map(|range| Problem::syntax(range, message)));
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

    /// `type t`
    fn embedded_type(&mut self) -> Parsed {
        self.require(Extension::ExplicitNamespaces, "`type` in a term");
        self.prefixed(EmbeddedType, Self::atomic_type)?;
        if self.at(DoubleColon) { self.expected("`)`") } else { Ok(()) }
    }

    fn application(&mut self) -> Parsed {
        let mark = self.start();
        let head_is_block = self.at_argument_block();
        if self.at(StaticKw) {
            self.prefixed(Static, Self::atom)?;
        } else {
            self.atom()?;
        }
        let mut applied = false;
        loop {
            if self.at(PrefixAt) {
                self.require_type_applications("a type argument");
                self.prefixed(TypeArg, Self::atomic_type)?;
            } else if self.at_atom() {
                if head_is_block || self.at_argument_block() {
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
        matches!(self.kind, Backslash | LetKw | IfKw | CaseKw | DoKw | MdoKw | ProcKw)
    }

    /// Whether an expression is next that needs `BlockArguments` to be part of an application.
    pub(super) fn at_argument_block(&self) -> bool {
        self.at_block_expression() && !(self.at(IfKw) && matches!(self.ahead(1).kind, Bar | LBrace))
    }

    fn at_leaf(&self) -> bool {
        matches!(self.kind, VarId | ConId | QVarId | QConId | Underscore)
            || matches!(self.kind, Integer | Float | Char | String | Label | ImplicitVar)
            || matches!(
                self.kind,
                PrimInt | PrimWord | PrimFloat | PrimDouble | PrimChar | PrimString
            )
    }

    pub(super) fn at_atom(&self) -> bool {
        self.at_leaf()
            || matches!(self.kind, LParen | LBracket | PrefixBang | PrefixTilde | PrefixMinus)
            || matches!(self.kind, LUnboxed | LBanana)
            || self.at_block_expression()
            || self.at_quote()
            || self.at_splice()
    }

    pub(super) fn at_expression(&self) -> bool {
        self.at_atom() || matches!(self.kind, Minus | StaticKw)
    }

    /// An atom without a prefix, a block, or fields after it.
    pub(super) fn primary(&mut self) -> Parsed {
        match self.kind {
            _ if self.at_leaf() => {
                self.bump();
                Ok(())
            }
            LParen => self.parenthesised(),
            LBracket => self.bracketed(),
            LUnboxed => self.unboxed(),
            LBanana => self.form(),
            _ if self.at_quote() => self.quote(),
            _ if self.at_splice() => self.splice(),
            _ => self.expected("an expression"),
        }
    }

    pub(super) fn atom(&mut self) -> Parsed {
        let mark = self.start();
        match self.kind {
            VarId if self.at_pattern_keyword() => return self.expected("an expression"),
            VarId => {
                self.bump();
                if self.eat(InfixAt) {
                    self.nested(Self::atom)?;
                    return self.finish(mark, As);
                }
            }
            PrefixBang => {
                self.require(Extension::BangPatterns, "a bang pattern");
                return self.nested(|p| p.prefixed(Bang, Self::atom));
            }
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
            ProcKw => {
                return self.prefixed(Proc, |p| {
                    p.nested(Self::atom)?;
                    p.expect(Arrow)?;
                    p.expression()
                });
            }
            LParen if self.at_paren_name() && self.ahead(3).kind == InfixAt => {
                self.any_name()?;
                self.bump();
                self.nested(Self::atom)?;
                return self.finish(mark, As);
            }
            _ => self.primary()?,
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
            self.require(Extension::TraditionalRecordSyntax, "a record");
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
            let mark = p.start();
            p.any_name()?;
            if p.at(InfixDot) {
                p.require(Extension::OverloadedRecordUpdate, "an update of a nested field");
                while p.eat(InfixDot) {
                    p.expect(VarId)?;
                }
                p.finish(mark, FieldPath)?;
            }
            if p.eat(Equals) {
                return p.element();
            }
            p.require(Extension::NamedFieldPuns, "a field without `=`");
            Ok(())
        })
    }

    fn let_body(&mut self, mark: Mark) -> Parsed {
        self.expect(InKw)?;
        self.expression()?;
        self.finish(mark, Let)
    }

    fn alternatives(&mut self) -> Parsed {
        let keyword = self.previous();
        let mut is_empty = true;
        self.block(|p| {
            is_empty = false;
            p.alternative(Self::expression)
        })?;
        if is_empty && !self.extensions.has(Extension::EmptyCase) {
            let what = "a `case` without alternatives";
            self.problems.push(Problem::needs(keyword, Extension::EmptyCase, what));
        }
        Ok(())
    }

    fn alternative(&mut self, patterns: fn(&mut Self) -> Parsed) -> Parsed {
        self.node(Alternative, |p| {
            patterns(p)?;
            p.right_hand_side(Arrow)
        })
    }

    fn at_parameter(&self) -> bool {
        self.at_atom() || self.at(PrefixAt) && self.knows_type_abstractions()
    }

    /// The patterns of a lambda.
    fn parameters(&mut self) -> Parsed {
        while self.at_parameter() {
            if self.at(PrefixAt) {
                self.prefixed(TypeArg, Self::atomic_type)?;
            } else {
                self.nested(Self::atom)?;
            }
        }
        Ok(())
    }

    fn lambda(&mut self) -> Parsed {
        let mark = self.start();
        self.bump();
        if self.at(CaseKw) {
            self.require(Extension::LambdaCase, "`\\case`");
            self.bump();
            self.alternatives()?;
            return self.finish(mark, LambdaCase);
        }
        if self.extensions.has(Extension::LambdaCase) && self.eat_word("cases", CasesKw) {
            self.cases_block(|p| p.alternative(Self::parameters))?;
            return self.finish(mark, LambdaCase);
        }
        if !self.at_parameter() {
            return self.expected("a pattern");
        }
        self.parameters()?;
        self.expect(Arrow)?;
        self.expression()?;
        self.finish(mark, Lambda)
    }

    fn conditional(&mut self) -> Parsed {
        let mark = self.start();
        self.bump();
        if matches!(self.kind, Bar | LBrace) {
            self.require(Extension::MultiWayIf, "an `if` with guards");
        }
        let guards = |p: &mut Self| p.guarded_bodies(Arrow);
        let kind = match self.kind {
            // The guards form a block without separators: only a line left of the first ends it.
            Bar => self.indented(self.token().column - 1, guards).map(|()| MultiIf),
            LBrace => self
                .braces(|p| if p.at(Bar) { guards(p) } else { p.expected("a guard") })
                .map(|()| MultiIf),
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
