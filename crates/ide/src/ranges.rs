//! The parts of a file that can be folded, and those that a selection can grow to.

use tyfam_diagnostics::Span;
use tyfam_syntax::{Kind, Node};

use crate::document::Document;
use crate::tree::{descendants, function_name, path};
use crate::words::line_before;

/// What can be folded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    /// A declaration, a block or a bracket.
    Code,
    /// A block comment, or some line comments in a row.
    Comment,
    /// All the imports.
    Imports,
}

/// Some lines that belong together.
#[derive(Debug)]
pub struct Fold {
    /// From the first to the last.
    pub span: Span,
    /// What they are.
    pub kind: FoldKind,
}

fn can_fold(node: Node<'_>) -> bool {
    use Kind::*;
    matches!(
        node.kind(),
        Binding
            | Alternative
            | Decls
            | Do
            | Case
            | LambdaCase
            | MultiIf
            | Let
            | Rec
            | Record
            | Fields
            | List
            | Items
            | Comprehension
            | QuasiQuote
            | DeclQuote
    )
}

impl Document<'_> {
    fn comments(&self) -> Vec<Span> {
        let Some(inspection) = &self.inspection else { return Vec::new() };
        let text = self.text();
        let tree = inspection.tree.syntax();
        let mut runs = Vec::<Span>::new();
        for comment in
            tree.descendants_with_tokens().filter(|element| element.kind() == Kind::Comment)
        {
            let span = Span::new(
                self.file,
                comment.text_range().start().into(),
                comment.text_range().end().into(),
            );
            let continues = |run: &Span| {
                let between = &text[run.end as usize..span.start as usize];
                between.trim().is_empty() && between.matches('\n').count() <= 1
            };
            match runs.last_mut() {
                Some(run) if continues(run) => run.end = span.end,
                _ if line_before(text, span.start).trim().is_empty() => runs.push(span),
                _ => {}
            }
        }
        runs
    }

    /// What can be folded, in order. No two start on one line.
    pub fn folds(&self) -> Vec<Fold> {
        let Some(root) = self.root() else { return Vec::new() };
        let imports =
            root.parts().of_kind(Kind::Import).map(|import| self.span(import)).reduce(Span::cover);
        let mut folds = Vec::from_iter(imports.map(|span| Fold { span, kind: FoldKind::Imports }));
        folds
            .extend(self.comments().into_iter().map(|span| Fold { span, kind: FoldKind::Comment }));
        let name = |clause| function_name(clause).map(Node::text);
        let declarations = Vec::from_iter(root.parts());
        for clauses in declarations.chunk_by(|&a, &b| name(a).is_some() && name(a) == name(b)) {
            let span = self.span(clauses[0]).cover(self.span(clauses[clauses.len() - 1]));
            folds.push(Fold { span, kind: FoldKind::Code });
        }
        let inner = descendants(root).filter(|&(_, node)| can_fold(node));
        folds.extend(inner.map(|(_, node)| Fold { span: self.span(node), kind: FoldKind::Code }));
        let line = |offset| self.source.position(offset).line;
        folds.retain(|fold| line(fold.span.start) < line(fold.span.end));
        folds.sort_by_key(|fold| (line(fold.span.start), std::cmp::Reverse(fold.span.end)));
        folds.dedup_by_key(|fold| line(fold.span.start));
        folds
    }

    /// The parts of the file around `offset`, the innermost first. Each holds the one before.
    pub fn selections(&self, offset: u32) -> Vec<Span> {
        let mut spans = Vec::new();
        if let Some(root) = self.root() {
            let at = path(root, offset);
            let before = path(root, offset.saturating_sub(1));
            let is_name = |path: &[Node<'_>]| {
                path.last().is_some_and(|last| last.is_token() && last.kind().is_part())
            };
            let nodes = if is_name(&before) && !is_name(&at) { before } else { at };
            spans.extend(nodes.into_iter().rev().map(|node| self.span(node)));
        }
        spans.push(Span::new(self.file, 0, self.text().len() as u32));
        spans.dedup();
        spans
    }
}
