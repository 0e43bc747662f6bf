//! Which documentation comment belongs to a declaration, and its text.

use std::ops::Range;

use tyfam_diagnostics::Span;
use tyfam_syntax::{Kind, Node, Parse};

/// Where a declaration stands, which decides the comments that can be about it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    /// At the top level or in a class. An indented `-- ^` after it is about its last part.
    Declaration,
    /// A constructor or a field. Punctuation may stand between it and its comment.
    Part,
}

/// A module's comments, and the tokens that they stand between.
pub(super) struct Comments<'a> {
    text: &'a str,
    tokens: &'a [Node<'a>],
    comments: Vec<Range<usize>>,
}

impl<'a> Comments<'a> {
    pub(super) fn new(parse: &'a Parse, tokens: &'a [Node<'a>]) -> Comments<'a> {
        let comments =
            parse.comments().map(|range| range.start as usize..range.end as usize).collect();
        Comments { text: parse.root().text(), tokens, comments }
    }

    pub(super) fn of_module(&self) -> Option<String> {
        let has_header = self.tokens.first()?.kind() == Kind::ModuleKw;
        if has_header { self.forward(0) } else { None }
    }

    /// The `-- |` comment before a declaration, or else the `-- ^` comment after it.
    pub(super) fn of(&self, span: Span, level: Level) -> Option<String> {
        let first = self.tokens.partition_point(|token| token.range().start < span.start);
        let next = self.tokens.partition_point(|token| token.range().start < span.end);
        if level == Level::Declaration {
            let column = self.column(span.start as usize);
            return self.forward(first).or_else(|| self.backward(next, column));
        }
        let is_at = |at: usize, kinds: &[Kind]| {
            self.tokens.get(at).is_some_and(|token| kinds.contains(&token.kind()))
        };
        let mut found = self.forward(first);
        if first > 0 && is_at(first - 1, &[Kind::Equals, Kind::Bar, Kind::Comma]) {
            found = found.or_else(|| self.forward(first - 1));
        }
        found = found.or_else(|| self.backward(next, usize::MAX));
        if is_at(next, &[Kind::Bar, Kind::Comma]) {
            found = found.or_else(|| self.backward(next + 1, usize::MAX));
        }
        found
    }

    /// The last `-- |` comment just before the token at this position.
    fn forward(&self, token: usize) -> Option<String> {
        let gap = self.before(token);
        (0..gap.len()).rev().find_map(|start| self.block(&gap[start..], '|'))
    }

    /// The first comment just before the token at this position, if it is a `-- ^` that starts no
    /// further right than `column`.
    fn backward(&self, token: usize, column: usize) -> Option<String> {
        let gap = self.before(token);
        let start = gap.iter().position(|comment| self.column(comment.start) <= column)?;
        self.block(&gap[start..], '^')
    }

    /// The comments between the token at this position and the one before it.
    fn before(&self, token: usize) -> &[Range<usize>] {
        let position = |token: usize| match self.tokens.get(token) {
            Some(token) => {
                self.comments.partition_point(|it| it.start < token.range().start as usize)
            }
            None => self.comments.len(),
        };
        &self.comments[token.checked_sub(1).map_or(0, position)..position(token)]
    }

    fn column(&self, offset: usize) -> usize {
        offset - self.text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
    }

    /// The text of the first of `comments` if it has this mark, with the line comments that continue it.
    fn block(&self, comments: &[Range<usize>], mark: char) -> Option<String> {
        let first = &self.text[comments[0].clone()];
        let mut lines = vec![marked(first, mark)?];
        if first.starts_with("{-") {
            lines = lines[0].strip_suffix("-}")?.lines().collect();
        } else {
            for pair in comments.windows(2) {
                let between = &self.text[pair[0].end..pair[1].start];
                let comment = &self.text[pair[1].clone()];
                let is_adjacent = between.matches('\n').count() <= 1;
                let is_new = marked(comment, '|').or(marked(comment, '^')).is_some();
                match comment.strip_prefix("--") {
                    Some(line) if is_adjacent && !is_new && !line.starts_with('-') => {
                        lines.push(line)
                    }
                    _ => break,
                }
            }
        }
        Some(dedented(&lines))
    }
}

/// What follows the `-- |` or `{- |` that a comment starts with.
fn marked(comment: &str, mark: char) -> Option<&str> {
    let inside = comment.strip_prefix("--").or(comment.strip_prefix("{-"))?;
    inside.strip_prefix(' ').unwrap_or(inside).strip_prefix(mark)
}

/// The lines, without the indentation that all but the first share.
fn dedented(lines: &[&str]) -> String {
    let Some((first, rest)) = lines.split_first() else { return String::new() };
    let indentation = |line: &&str| line.len() - line.trim_start_matches(' ').len();
    let shared = rest.iter().filter(|line| !line.trim().is_empty()).map(indentation).min();
    let rest = rest.iter().map(|line| line.get(shared.unwrap_or(0)..).unwrap_or("").trim_end());
    let all: Vec<&str> = [first.trim()].into_iter().chain(rest).collect();
    all.join("\n").trim_matches('\n').to_owned()
}
