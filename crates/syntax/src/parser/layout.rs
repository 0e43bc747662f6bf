//! The layout rule.
//!
//! No braces or semicolons are inserted. A token that starts a line at or left of the innermost
//! block's column reads as [`Kind::Boundary`], which no rule accepts, until the block at that
//! column reveals it. A block also ends when its item is followed by any other token that cannot
//! continue it, which is the Report's parse-error case: `let x = 1 in x`.

use super::{Parsed, Parser};
use crate::{Extension, Kind, Problem};

impl Parser<'_> {
    pub(super) fn apply_layout(&mut self) {
        let token = self.token();
        let hidden = token.starts_line && token.column <= self.indent;
        self.kind = if hidden { Kind::Boundary } else { token.kind };
    }

    /// Reveals the current token if it starts a new item of the innermost block.
    pub(super) fn eat_new_line(&mut self) -> bool {
        let found =
            self.at(Kind::Boundary) && self.indent > 0 && self.token().column == self.indent;
        if found {
            self.kind = self.token().kind;
        }
        found
    }

    /// Runs `rule` with `indent` as the innermost block's column.
    pub(super) fn indented(
        &mut self,
        indent: u32,
        rule: impl FnOnce(&mut Self) -> Parsed,
    ) -> Parsed {
        let outer = std::mem::replace(&mut self.indent, indent);
        self.kind = self.token().kind;
        let result = rule(self);
        self.indent = outer;
        self.apply_layout();
        result
    }

    /// `{ … }`, within which layout is off.
    pub(super) fn braces(&mut self, contents: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        self.indented(0, |p| {
            p.expect(Kind::LBrace)?;
            contents(p)?;
            p.expect(Kind::RBrace)
        })
    }

    /// The items after `where`, `let` or `of`.
    pub(super) fn block(&mut self, item: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        self.block_from(self.indent + 1, Self::at_block_end, item)
    }

    /// The alternatives of `\cases`, which need no pattern before `|` or `->`.
    pub(super) fn cases_block(&mut self, item: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        let at_end = |p: &Self| p.at_block_end() && !matches!(p.kind, Kind::Bar | Kind::Arrow);
        self.block_from(self.indent + 1, at_end, item)
    }

    /// The declarations after `[d|`, which may start with `deriving`.
    pub(super) fn quoted_block(&mut self, item: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        self.block_from(self.indent + 1, |p| p.at_block_end() && !p.at(Kind::DerivingKw), item)
    }

    /// The items after `do`.
    pub(super) fn do_block(&mut self, item: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        let strict = !self.extensions.has(Extension::NondecreasingIndentation);
        self.block_from((self.indent + u32::from(strict)).max(1), Self::at_block_end, item)
    }

    fn block_from(
        &mut self,
        least: u32,
        at_end: fn(&Self) -> bool,
        mut item: impl FnMut(&mut Self) -> Parsed,
    ) -> Parsed {
        let first = self.token();
        if first.kind == Kind::LBrace {
            if first.column <= self.indent && !self.extensions.has(Extension::RelaxedLayout) {
                let message = "this brace must be indented more than the block around it";
                self.problems.push(Problem::syntax(self.range(), message));
            }
            self.braces(|p| p.items(at_end, &mut item))
        } else if first.column >= least {
            self.indented(first.column, |p| p.items(at_end, &mut item))
        } else {
            Ok(())
        }
    }

    fn items(
        &mut self,
        at_end: fn(&Self) -> bool,
        item: &mut impl FnMut(&mut Self) -> Parsed,
    ) -> Parsed {
        loop {
            self.eat_separators();
            if at_end(self) {
                return Ok(());
            }
            item(self)?;
            if !self.eat_separators() {
                return Ok(());
            }
        }
    }

    pub(super) fn eat_separators(&mut self) -> bool {
        let mut found = false;
        while self.eat(Kind::Semicolon) || self.eat_new_line() {
            found = true;
        }
        found
    }

    /// Whether the current token can start no item of any block.
    fn at_block_end(&self) -> bool {
        use Kind::*;
        matches!(self.kind, Boundary | End | RParen | RBracket | RBrace | Comma | PragmaClose)
            || matches!(self.kind, ThenKw | ElseKw | OfKw | InKw | WhereKw | DerivingKw)
            || matches!(self.kind, Equals | Bar | Arrow | DoubleColon | Backtick)
            || matches!(
                self.kind,
                RUnboxed | QuoteClose | TypedQuoteClose | RBanana | ByKw | UsingKw
            )
            || self.at_arrow_tail()
            || matches!(self.kind, VarSym | ConSym | QVarSym | QConSym)
    }

    /// Expects `keyword`, which may start a statement's line, as `then` and `else` may.
    pub(super) fn expect_after_separator(&mut self, keyword: Kind) -> Parsed {
        if self.at(Kind::Semicolon) && self.ahead(1).kind == keyword {
            self.bump();
        }
        if self.token().kind == keyword {
            self.eat_new_line();
        }
        self.expect(keyword)
    }
}
