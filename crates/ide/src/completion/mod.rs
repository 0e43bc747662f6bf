//! What could be meant by the word at the cursor.

// Each module uses only those above it.
mod item;

mod fields;
mod header;
mod names;

use tyfam_diagnostics::Span;
use tyfam_syntax::{Kind, Node};

use self::item::Word;
pub use self::item::{Completion, CompletionKind, Completions};
use self::names::Position;
use crate::document::Document;
use crate::tree::{path, path_before};
use crate::words::{is_symbol, line_before, typed};

/// Whether the end of `gap`, which lies between two tokens, is in a comment.
fn ends_in_comment(gap: &str) -> bool {
    let mut depth = 0_usize;
    let mut rest = gap;
    while let Some(at) = rest.find(['{', '-']) {
        rest = &rest[at..];
        let (step, length) = match rest.as_bytes() {
            [b'{', b'-', ..] => (1, 2),
            [b'-', b'}', ..] => (-1, 2),
            [b'-', b'-', ..] if depth == 0 => match rest.find('\n') {
                Some(end) => (0, end),
                None => return true,
            },
            _ => (0, 1),
        };
        depth = depth.saturating_add_signed(step);
        rest = &rest[length..];
    }
    depth > 0
}

/// Whether a line has opened a string and not closed it.
fn ends_in_string(line: &str) -> bool {
    let line = line.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "");
    line.matches('"').count() % 2 == 1 && !line.trim_start().starts_with('\\')
}

/// What sort of name stands after the token at the end of `path`.
fn position(path: &[Node<'_>], offset: u32) -> Position {
    let is_before = |node: Node<'_>, kind| {
        node.children().any(|it| it.kind() == kind && it.range().end <= offset)
    };
    for &node in path.iter().rev() {
        use Kind::*;
        match node.kind() {
            Splice | TypedSplice | ExprQuote => return Position::Term,
            Header => return Position::Export,
            TypeArg | TypeQuote if node.range().end >= offset => return Position::Type,
            Annotated
                if is_before(node, DoubleColon)
                    && path.last().is_some_and(|last| {
                        last.kind() != RParen || node.range().end >= offset
                    }) =>
            {
                return Position::Type;
            }
            Signature | PatternSignature | DefaultSignature | Foreign
                if is_before(node, DoubleColon) =>
            {
                return Position::Type;
            }
            Data | DataInstance | Synonym | KindSignature | Family | Equation
            | StandaloneDeriving | Roles | Defaults => {
                return Position::Type;
            }
            Class | Instance if !node.child(Decls).is_some_and(|body| is_before(body, WhereKw)) => {
                return Position::Type;
            }
            Error => {
                let mut before =
                    node.tokens().take_while(|token| token.range().end <= offset).map(Node::kind);
                let first = before.next();
                let is_type = matches!(
                    first,
                    Some(DataKw | NewtypeKw | TypeKw | ClassKw | InstanceKw | DerivingKw)
                );
                let last = before.filter(|kind| matches!(kind, DoubleColon | Equals)).last();
                return if is_type || last == Some(DoubleColon) {
                    Position::Type
                } else {
                    Position::Term
                };
            }
            _ => {}
        }
    }
    Position::Term
}

impl<'a> Document<'a> {
    fn word_at(&self, offset: u32) -> Word<'a> {
        let before = &self.text()[..offset as usize];
        let (mut qualifier, mut text) = typed(before);
        let symbols = &before[before.trim_end_matches(is_symbol).len()..];
        if qualifier.is_empty() && text.is_empty() && symbols.len() > 1 {
            // The dot after a qualifier is no part of the operator.
            let with_dot =
                &before[..before.len() - symbols.len() + usize::from(symbols.starts_with('.'))];
            (qualifier, _) = if symbols.starts_with('.') { typed(with_dot) } else { ("", "") };
            text = if qualifier.is_empty() { symbols } else { &symbols[1..] };
        }
        let span = Span::new(self.file, offset - text.len() as u32, offset);
        let start = span.start - if qualifier.is_empty() { 0 } else { qualifier.len() as u32 + 1 };
        Word { qualifier, text, span, start }
    }

    /// What could be meant by the word before `offset`, the likeliest first.
    pub fn completions(&mut self, offset: u32) -> Option<Completions> {
        let word = self.word_at(offset);
        if let Some(found) = self.complete_pragma(offset) {
            return Some(found);
        }
        let text = self.text();
        let tree = self.inspection.as_ref().map(|inspection| inspection.tree.clone());
        let root = tree.as_ref().map(|tree| tree.written_root());
        let before = root.map(|root| path_before(root, word.start)).unwrap_or_default();
        let last = before.last().map_or(0, |token| token.range().end);
        let inside = root.and_then(|root| path(root, offset.checked_sub(1)?).pop());
        let is_in_literal = inside.is_some_and(|token| {
            matches!(
                token.kind(),
                Kind::String | Kind::Char | Kind::QuasiQuote | Kind::Integer | Kind::Float
            )
        });
        let gap = &text[last as usize..word.start as usize];
        if is_in_literal || ends_in_comment(gap) || ends_in_string(line_before(text, offset)) {
            return None;
        }
        if let Some(found) = self.complete_import(&word) {
            return Some(found);
        }
        if let Some(found) =
            self.complete_selection(&word, last).or_else(|| self.complete_label(&word, &before))
        {
            return Some(found);
        }
        // A word that is no further right than the last declaration starts another.
        let column = |at| line_before(text, at).len();
        let starts_declaration = before.get(1).is_none_or(|declaration| {
            gap.contains('\n') && column(word.start) <= column(declaration.range().start)
        });
        if starts_declaration {
            return self.complete_name(&word, Position::Declaration, word.start);
        }
        let starts_item = gap.contains('\n')
            && before.iter().any(|node| {
                node.kind() == Kind::Signature && column(word.start) <= column(node.range().start)
            });
        let position = if starts_item { Position::Term } else { position(&before, word.start) };
        self.complete_name(
            &word,
            position,
            if word.span.end > word.start { word.start } else { last },
        )
    }
}
