//! Recursive descent over tokens. This file has the cursor; the others have the grammar.

mod brackets;
mod builder;
mod declarations;
mod expressions;
mod language;
mod layout;
mod module;
mod pragmas;
mod problems;
mod quotes;
mod type_declarations;
mod types;

use std::ops::Range;
use std::sync::OnceLock;

use builder::{Builder, Mark};
use tyfam_release::Rules;

use crate::lexer::{Token, lex};
use crate::node::Tree;
use crate::{Extension, Extensions, Kind, Mode, Parse, Problem};

/// How deeply expressions, types and blocks may nest.
pub const MAX_NESTING: u32 = 20_000;

/// Parses `text`, whose own pragmas apply on top of `extensions`.
///
/// # Panics
///
/// If `text` is 4 GiB or longer.
pub fn parse(text: &str, mode: Mode, extensions: Extensions) -> Parse {
    assert!(u32::try_from(text.len()).is_ok(), "positions are 32-bit");
    let (extensions, mut problems) = language::in_force(text, extensions);
    let (tokens, lexical) = lex::<false>(text, mode, extensions);
    problems.extend(lexical);
    let mut parser = Parser::new(text, tokens, mode, extensions, problems);
    parser.root();
    let beside_splices = language::beside_splices(&parser.problems);
    let problems = language::settle(parser.problems);
    let elements = parser.builder.finish(text.len() as u32);
    let tree = Tree { written: elements[elements.len() - 1], elements, text: text.into() };
    Parse {
        tree,
        green: OnceLock::new(),
        problems,
        beside_splices,
        is_grafted: false,
        mode,
        extensions,
    }
}

/// A problem has been reported, and the declaration must be given up.
struct Stop;

type Parsed<T = ()> = Result<T, Stop>;

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    mode: Mode,
    extensions: Extensions,
    builder: Builder,
    problems: Vec<Problem>,
    /// The next token.
    at: usize,
    /// The kind of the token at `at`, or [`Kind::Boundary`] if layout hides it.
    kind: Kind,
    /// The column of the innermost layout block, or 0 within braces.
    indent: u32,
    depth: u32,
    /// How many quotes are open, less the splices.
    level: i32,
}

impl<'a> Parser<'a> {
    fn new(
        text: &'a str,
        tokens: Vec<Token>,
        mode: Mode,
        extensions: Extensions,
        problems: Vec<Problem>,
    ) -> Parser<'a> {
        let kind = tokens[0].kind;
        let builder = Builder::new(tokens.len());
        let at = 0;
        let indent = 0;
        let depth = 0;
        let level = 0;
        Parser { text, tokens, mode, extensions, builder, problems, at, kind, indent, depth, level }
    }

    fn release_rules(&self) -> &'static Rules {
        self.extensions.release().rules()
    }

    /// Whether `@a` may bind a variable in a lambda or a declaration's head, given the extension.
    fn knows_type_abstractions(&self) -> bool {
        self.extensions.release().has_extension(Extension::TypeAbstractions)
    }

    /// Reports a missing `TypeApplications`, unless the `@` may be a binder. Lowering tells which.
    fn require_type_applications(&mut self, what: &str) {
        if !(self.knows_type_abstractions() && self.extensions.has(Extension::TypeAbstractions)) {
            self.require(Extension::TypeApplications, what);
        }
    }

    fn token(&self) -> Token {
        self.tokens[self.at]
    }

    fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.start as usize..token.end as usize]
    }

    fn lexeme(&self) -> &'a str {
        self.text_of(self.token())
    }

    fn range(&self) -> Range<u32> {
        self.token().start..self.token().end
    }

    /// The bytes of the last token that was taken.
    fn previous(&self) -> Range<u32> {
        self.tokens[..self.at].last().map_or(0..0, |token| token.start..token.end)
    }

    /// The token `n` places after the current one, regardless of layout.
    fn ahead(&self, n: usize) -> Token {
        self.tokens[(self.at + n).min(self.tokens.len() - 1)]
    }

    fn at(&self, kind: Kind) -> bool {
        self.kind == kind
    }

    fn at_word(&self, word: &str) -> bool {
        self.at(Kind::VarId) && self.lexeme() == word
    }

    fn bump_as(&mut self, kind: Kind) {
        let Token { start, end, .. } = self.token();
        self.builder.token(kind, start, end);
        self.at += 1;
        self.apply_layout();
    }

    fn bump(&mut self) {
        self.bump_as(self.token().kind);
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Takes `word` as the keyword `kind`, if it is next.
    fn eat_word(&mut self, word: &str, kind: Kind) -> bool {
        let found = self.at_word(word);
        if found {
            self.bump_as(kind);
        }
        found
    }

    fn expect(&mut self, kind: Kind) -> Parsed {
        if self.eat(kind) { Ok(()) } else { self.expected(kind.describe()) }
    }

    fn start(&self) -> Mark {
        self.builder.mark()
    }

    fn finish(&mut self, mark: Mark, kind: Kind) -> Parsed {
        self.builder.node(mark, kind);
        Ok(())
    }

    /// A node of `kind` around what `rule` reads.
    fn node(&mut self, kind: Kind, rule: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let mark = self.start();
        rule(self)?;
        self.finish(mark, kind)
    }

    /// A node of `kind` around the current token and what `rule` reads after it.
    fn prefixed(&mut self, kind: Kind, rule: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        self.node(kind, |p| {
            p.bump();
            rule(p)
        })
    }

    /// One or more of `rule`, with `separator` between them.
    fn separated(&mut self, separator: Kind, mut rule: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        rule(self)?;
        while self.eat(separator) {
            rule(self)?;
        }
        Ok(())
    }

    /// Every cycle in the grammar passes through here.
    fn nested(&mut self, rule: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.depth >= MAX_NESTING {
            return self.too_deep();
        }
        self.depth += 1;
        let result = stacker::maybe_grow(64 << 10, 1 << 20, || rule(self));
        self.depth -= 1;
        result
    }
}
