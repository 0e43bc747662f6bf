//! Template Haskell's quotes and splices.

use super::{Parsed, Parser, declarations::Place};
use crate::{Extension, Kind::*};

impl Parser<'_> {
    pub(super) fn at_quote(&self) -> bool {
        matches!(self.kind, QuoteOpen | TypedQuoteOpen | PatternQuoteOpen | TypeQuoteOpen)
            || matches!(self.kind, DeclQuoteOpen | Tick | DoubleTick)
    }

    pub(super) fn at_splice(&self) -> bool {
        matches!(self.kind, Dollar | DoubleDollar | QuasiQuote)
    }

    pub(super) fn quote(&mut self) -> Parsed {
        self.require(Extension::TemplateHaskellQuotes, "a quoted name");
        let (kind, closer, contents): (_, _, fn(&mut Self) -> Parsed) = match self.kind {
            QuoteOpen => (ExprQuote, QuoteClose, Self::expression),
            TypedQuoteOpen => (TypedQuote, TypedQuoteClose, Self::expression),
            PatternQuoteOpen => (PatternQuote, QuoteClose, Self::element),
            TypeQuoteOpen => (TypeQuote, QuoteClose, Self::kinded_type),
            DeclQuoteOpen => (DeclQuote, QuoteClose, Self::quoted_declarations),
            _ => return self.prefixed(NameQuote, Self::quoted_name),
        };
        self.prefixed(kind, |p| {
            p.at_level(1, contents)?;
            p.expect(closer)
        })
    }

    fn quoted_declarations(&mut self) -> Parsed {
        let outer = self.extensions;
        self.extensions = outer.in_quoted_declarations();
        let parsed = self.quoted_block(|p| p.declaration(Place::Top));
        self.extensions = outer;
        parsed
    }

    /// A name, or a constructor with a syntax of its own, such as `[]`, `(,)` or `(->)`.
    fn quoted_name(&mut self) -> Parsed {
        let is_bare =
            matches!(self.ahead(1).kind, RBracket | RParen | RUnboxed | Comma | Bar | Arrow);
        match self.kind {
            LParen | LBracket | LUnboxed if is_bare => self.atomic_type(),
            _ => self.any_name(),
        }
    }

    /// `$x`, `$$(f x)` or `[q|text|]`
    pub(super) fn splice(&mut self) -> Parsed {
        if self.at(QuasiQuote) {
            self.runs_code(Extension::QuasiQuotes);
            self.bump();
            return Ok(());
        }
        self.check_splice();
        let kind = if self.at(Dollar) { Splice } else { TypedSplice };
        self.prefixed(kind, |p| p.at_level(-1, Self::primary))
    }

    /// A splice outside every quote runs code.
    pub(super) fn check_splice(&mut self) {
        if self.level <= 0 && self.extensions.has(Extension::TemplateHaskell) {
            self.runs_code(Extension::TemplateHaskell);
        } else if self.level <= 0 {
            self.require(Extension::TemplateHaskell, "a splice outside a quote");
        }
    }

    fn at_level(&mut self, step: i32, rule: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        self.level += step;
        let result = self.nested(rule);
        self.level -= step;
        result
    }
}
