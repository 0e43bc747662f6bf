//! The reader's place in a certificate, and the meaning of the names so far.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tyfam_types::{Co, DataCon, Ev, Instance, Store, Symbol, Unit};

use super::collect::Node;
use super::lexer::{Class, Token, unquote};
use super::names::{Named, marked_constructor, tuple};
use super::{KEYWORDS, ReadError};
use crate::{Declaration, Program, TermId, Var};

/// How deeply brackets may nest, which bounds the memory that reading needs.
const DEEPEST: u32 = 1_000_000;

/// A certificate that has been read, but not checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certificate {
    /// Its declarations, types and coercions.
    pub store: Store,
    /// Its terms. It counts every declaration as its own.
    pub program: Program,
    /// Where its parts stand in the text.
    pub places: Places,
}

impl Certificate {
    /// The unit of all its axioms and instances.
    pub const UNIT: Unit = Unit(0);
}

/// The bytes at which each part of a certificate is first written.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Places {
    /// Of coercions.
    pub coercions: FxHashMap<Co, Range<usize>>,
    /// Of evidence.
    pub evidence: FxHashMap<Ev, Range<usize>>,
    /// Of terms.
    pub terms: FxHashMap<TermId, Range<usize>>,
    /// Of the names of declarations.
    pub declarations: FxHashMap<Declaration, Range<usize>>,
    /// Of the names of `extern`s.
    pub externals: FxHashMap<Var, Range<usize>>,
    /// Of the names of dictionaries.
    pub dictionaries: FxHashMap<Instance, Range<usize>>,
}

pub(super) type Result<T> = std::result::Result<T, ReadError>;

pub(super) struct Reader<'a> {
    tokens: Vec<Token<'a>>,
    pub(super) at: usize,
    depth: u32,
    pub(super) store: Store,
    pub(super) program: Program,
    pub(super) places: Places,
    pub(super) types: FxHashMap<&'a str, Named>,
    pub(super) terms: FxHashMap<&'a str, Named>,
    pub(super) shared: FxHashMap<u32, Node>,
    /// For each name bound in the type being read, the number of binders outside each binding of
    /// it.
    pub(super) bound: FxHashMap<&'a str, Vec<u32>>,
    pub(super) binders: Vec<&'a str>,
    /// The variables that have been given their kind or type, and the first use of each that has
    /// not.
    pub(super) variables: FxHashMap<Named, Option<Range<usize>>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(tokens: Vec<Token<'a>>) -> Self {
        Reader {
            tokens,
            at: 0,
            depth: 0,
            store: Default::default(),
            program: Default::default(),
            places: Default::default(),
            types: Default::default(),
            terms: Default::default(),
            shared: Default::default(),
            bound: Default::default(),
            binders: Default::default(),
            variables: Default::default(),
        }
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.peek_at(0)
    }

    pub(super) fn peek_at(&self, ahead: usize) -> Token<'a> {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    /// The bytes from the token at `start` to the last one read.
    pub(super) fn since(&self, start: usize) -> Range<usize> {
        let [first, last] = [start, self.at.saturating_sub(1).max(start)]
            .map(|at| self.tokens[at.min(self.tokens.len() - 1)]);
        first.start..last.start + last.text.len()
    }

    pub(super) fn expected<T>(&self, what: &str) -> Result<T> {
        Err(ReadError { message: format!("expected {what}"), place: self.since(self.at) })
    }

    /// An error at the last token read.
    pub(super) fn refuse<T>(&self, message: &str) -> Result<T> {
        Err(ReadError { message: message.to_owned(), place: self.since(self.at.saturating_sub(1)) })
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_next = self.peek().text == text;
        self.at += usize::from(is_next);
        is_next
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    pub(super) fn at_name(&self) -> bool {
        self.peek().class == Class::Name && !KEYWORDS.contains(&self.peek().text)
    }

    pub(super) fn name(&mut self) -> Result<&'a str> {
        let text = self.peek().text;
        if !self.at_name() {
            return self.expected("a name");
        }
        self.at += 1;
        Ok(text)
    }

    pub(super) fn number<T: std::str::FromStr>(&mut self) -> Result<T> {
        if self.peek().class != Class::Number {
            return self.expected("a number");
        }
        let Ok(number) = self.peek().text.parse() else {
            return self.expected("a number");
        };
        self.at += 1;
        Ok(number)
    }

    pub(super) fn quoted(&mut self) -> Result<Symbol> {
        let token = self.peek();
        let Some(text) = (token.class == Class::Quoted).then(|| unquote(token.text)).flatten()
        else {
            return self.expected("a string");
        };
        self.at += 1;
        Ok(self.store.symbol(&text))
    }

    pub(super) fn character(&mut self) -> Result<char> {
        let text = self.quoted()?;
        self.store[text].parse().or_else(|_| self.refuse("expected one character"))
    }

    pub(super) fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        mut each: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return self.expected(&format!("`,` or `{close}`"));
            }
            items.push(each(self)?);
        }
        Ok(items)
    }

    pub(super) fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == DEEPEST {
            return self.refuse("this is nested more than a million deep");
        }
        self.depth += 1;
        let answer = tyfam_types::deep(|| inside(self));
        self.depth -= 1;
        answer
    }

    /// The node that `$n` stands for, after its `$`.
    pub(super) fn shared(&mut self) -> Result<Node> {
        let number = self.number()?;
        self.shared
            .get(&number)
            .copied()
            .map_or_else(|| self.refuse("this has not been defined"), Ok)
    }

    /// Whether a data constructor is next.
    pub(super) fn at_constructor(&self) -> bool {
        let text = self.peek().text;
        (text == "[" && self.peek_at(1).text == "]")
            || matches!(tuple(text), Some((_, false)))
            || (self.at_name() && text.starts_with('%'))
            || matches!(self.terms.get(text), Some(Named::DataCon(_)))
    }

    pub(super) fn constructor(&mut self) -> Result<DataCon> {
        if self.eat("[") {
            return self.expect("]").map(|()| Store::NIL);
        }
        let name = self.name()?;
        match (tuple(name), self.terms.get(name)) {
            (Some((arity, false)), _) => Ok(self.store.tuple_constructor(arity)),
            (_, Some(&Named::DataCon(con))) => Ok(con),
            _ => marked_constructor(&mut self.store, name)
                .map_or_else(|| self.refuse("this is not a data constructor"), Ok),
        }
    }

    /// Notes the use of a variable that has just been read, which may come before its binder.
    pub(super) fn mention(&mut self, variable: Named) {
        let place = self.since(self.at - 1);
        self.variables.entry(variable).or_insert(Some(place));
    }

    /// Notes a variable's binder, and says whether it is the first.
    pub(super) fn declare(&mut self, variable: Named) -> bool {
        self.variables.insert(variable, None) != Some(None)
    }
}
