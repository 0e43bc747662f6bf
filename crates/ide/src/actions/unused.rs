//! Removing the declarations and the imports that nothing uses.

use tyfam_diagnostics::{Diagnostic, Edit, Span};
use tyfam_hir::Usage;
use tyfam_release::Warning;
use tyfam_syntax::{Kind, Node};

use super::action::{Action, ActionKind};
use crate::document::{Document, holds};
use crate::lists;
use crate::tree::{function_name, path};
use crate::words::{line_before, line_start};

/// Where the documentation comment above a declaration starts, or else the declaration. Left behind, the
/// comment would be about the next one.
fn with_documentation(text: &str, start: u32) -> u32 {
    let mut line = line_start(text, start);
    if !line_before(text, start).trim().is_empty() {
        return start;
    }
    while line > 0 {
        let above = line_before(text, line - 1);
        line -= above.len() as u32 + 1;
        let comment = above.trim_start();
        if comment.starts_with("-- |") {
            return line + (above.len() - comment.len()) as u32;
        }
        if !comment.starts_with("--") {
            break;
        }
    }
    start
}

impl Document<'_> {
    /// The edits that remove all that a block says of the name at `offset`, unless something else uses it.
    fn removal(&self, offset: u32) -> Option<Vec<Edit>> {
        let text = self.text();
        let root = self.root()?;
        let around = path(root, self.occurrence_at(offset)?.name.start);
        let depth =
            around.iter().rposition(|node| matches!(node.kind(), Kind::Root | Kind::Decls))?;
        let block = around[depth];
        let own = *around.get(depth + 1)?;
        let is_head =
            |name: Node<'_>| name.range().contains(&around[around.len() - 1].range().start);
        let is_type = matches!(own.kind(), Kind::Data | Kind::Synonym)
            && own.before(Kind::Equals).any(is_head);
        if !is_type && !function_name(own).is_some_and(is_head) {
            return None;
        }
        let places = self.highlights(offset);
        let mut removed = Vec::new();
        let mut edits = Vec::new();
        for declaration in block.parts() {
            let span = self.span(declaration);
            let Some(place) =
                places.iter().find(|place| place.usage != Usage::Use && holds(span, place.span))
            else {
                continue;
            };
            let lists_names = matches!(declaration.kind(), Kind::Signature | Kind::Fixity);
            let names = Vec::from_iter(
                declaration.before(Kind::DoubleColon).filter(|part| part.name().is_some()),
            );
            match names.iter().find(|name| name.range().contains(&place.name.start)) {
                Some(&name) if lists_names && names.len() > 1 => {
                    edits.extend(lists::take(text, self.file, declaration, name))
                }
                _ => removed.push(span),
            }
        }
        let is_removed = |span: Span| removed.iter().any(|&declaration| holds(declaration, span));
        if places.iter().any(|place| place.usage == Usage::Use && !is_removed(place.span)) {
            return None;
        }
        if block.kind() == Kind::Decls && removed.len() == block.parts().count() {
            let parent = around[depth - 1];
            let whole = match (parent.kind(), parent.after(Kind::InKw).next()) {
                (Kind::Let, Some(body)) => Span { end: body.range().start, ..self.span(parent) },
                _ => self.span(block),
            };
            return Some(vec![lists::remove(text, whole)]);
        }
        for span in removed {
            let next = block.parts().map(Node::range).find(|next| next.start > span.start);
            edits.push(match next {
                // The next one takes its place after `let` or `where`.
                Some(next)
                    if !line_before(text, span.start).trim().is_empty()
                        || edits.last().is_some_and(|last| {
                            last.span.end == span.start
                                && !line_before(text, last.span.start).trim().is_empty()
                        }) =>
                {
                    Edit::replace(Span { end: next.start, ..span }, "")
                }
                _ => lists::remove(
                    text,
                    Span { start: with_documentation(text, span.start), ..span },
                ),
            });
        }
        edits.sort_by_key(|edit| edit.span);
        let last = edits.last_mut()?;
        // The blank line after a top-level declaration goes with it.
        if block.kind() == Kind::Root
            && text[last.span.end as usize..].starts_with('\n')
            && text[..last.span.end as usize].ends_with('\n')
        {
            last.span.end += 1;
        }
        Some(edits)
    }

    /// Removes the value or the type that a warning says is unused.
    pub(super) fn remove_unused(&self, warning: &Diagnostic) -> Option<Action> {
        if !matches!(
            Warning::named(warning.code.0)?,
            Warning::UnusedTopBinds | Warning::UnusedLocalBinds
        ) {
            return None;
        }
        let occurrences = &self.inspection.as_ref()?.index.occurrences;
        let binder = occurrences
            .iter()
            .find(|found| found.usage == Usage::Binder && holds(warning.span, found.name))?;
        let name = &self.text()[binder.name.start as usize..binder.name.end as usize];
        self.action(ActionKind::Fix, format!("remove `{name}`"), self.removal(binder.name.start)?)
    }

    /// Applies the fixes of all the warnings about unused imports. It is offered on any import.
    pub(super) fn remove_unused_imports<'d>(
        &self,
        selected: Span,
        warnings: impl Iterator<Item = &'d Diagnostic>,
    ) -> Option<Action> {
        let imports = self.root()?.parts().of_kind(Kind::Import).map(|import| self.span(import));
        let is_selected = self.is_near(imports.reduce(Span::cover)?, selected);
        let unused = warnings.filter(|warning| warning.code.0 == Warning::UnusedImports.name());
        let mut edits = Vec::from_iter(
            unused.filter_map(|warning| warning.fixes.first()).flat_map(|fix| fix.edits.clone()),
        );
        edits.sort_by_key(|edit| edit.span);
        edits.dedup_by(|later, earlier| later.span.start < earlier.span.end);
        let title = "remove all unused imports".to_owned();
        (is_selected && !edits.is_empty()).then_some(Action {
            title,
            kind: ActionKind::Imports,
            edits,
            cures: None,
        })
    }
}
