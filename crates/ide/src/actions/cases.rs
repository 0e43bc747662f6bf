//! Splitting a variable of a pattern into the constructors of its type, with a clause for each.

use tyfam_diagnostics::{Edit, Span};
use tyfam_hir::{DefId, Usage};
use tyfam_syntax::{Kind, Node};
use tyfam_types::Store;
use tyfam_wording::may_build;

use super::action::{Action, ActionKind};
use crate::document::Document;
use crate::layout::{apply_within, realignment};
use crate::tree::{function_name, path};
use crate::words::{indentation, is_operator, mentions};
use crate::{scope, types};

/// A constructor that a value could have been built by.
enum Shape {
    Nil,
    Cons,
    Tuple(usize),
    Named(DefId, usize),
}

/// The function's clause or the alternative that has the token at the end of `around` among its patterns,
/// with the node that holds that clause.
fn clause<'a>(around: &[Node<'a>]) -> Option<(Node<'a>, Node<'a>)> {
    let start = around.last()?.range().start;
    let depth =
        around.iter().rposition(|node| matches!(node.kind(), Kind::Binding | Kind::Alternative))?;
    let clause = around[depth];
    let is_pattern = around[depth..]
        .iter()
        .all(|node| !matches!(node.kind(), Kind::Rhs | Kind::View | Kind::Annotated));
    let is_parameter =
        clause.kind() == Kind::Alternative || !function_name(clause)?.range().contains(&start);
    (is_pattern && is_parameter).then(|| (around[depth - 1], clause))
}

/// Names for a constructor's fields that `text` does not have.
fn fresh_names(stem: &str, count: usize, text: &str) -> Vec<String> {
    let numbered = (1..).map(|number| format!("{stem}{number}"));
    numbered.filter(|name| !mentions(text, name)).take(count).collect()
}

impl Document<'_> {
    fn shapes(&mut self, pattern: Span) -> Option<Vec<Shape>> {
        self.inspection.as_mut()?.with_types(|cx, recorded| {
            let ty = types::term_at(recorded, pattern)?.ty;
            let tycon = types::head(cx, ty)?;
            let mut shapes = Vec::new();
            for (con, def) in types::constructors(cx, tycon) {
                let fields = cx.store[con].fields as usize;
                let spelling = &cx.store[cx.store[con].name];
                let shape = match def {
                    _ if con == Store::CONS => Shape::Cons,
                    _ if spelling == "[]" => Shape::Nil,
                    _ if spelling.starts_with('(') => Shape::Tuple(fields),
                    def => Shape::Named(def?, fields),
                };
                if may_build(cx, con, ty) {
                    shapes.push(shape);
                }
            }
            Some(shapes)
        })
    }

    /// A pattern, and whether it can be an argument without parentheses.
    fn pattern(&self, shape: &Shape, stem: &str, clause: &str) -> Option<(String, bool)> {
        let names = |count| fresh_names(stem, count, clause);
        Some(match *shape {
            Shape::Nil => ("[]".to_owned(), true),
            Shape::Cons => (names(2).join(" : "), false),
            Shape::Tuple(count) => (format!("({})", names(count).join(", ")), true),
            Shape::Named(def, count) => {
                let inspection = self.inspection.as_ref()?;
                let name = scope::spelling(inspection, def)?;
                match (is_operator(&inspection.definitions[def].name), count) {
                    (true, 2) => (names(2).join(&format!(" {name} ")), false),
                    (true, _) => (format!("({name}) {}", names(count).join(" ")), false),
                    (false, 0) => (name, true),
                    (false, _) => (format!("{name} {}", names(count).join(" ")), false),
                }
            }
        })
    }

    /// Splits the variable or the `_` of a pattern at `offset`. If the clause uses it, it names the whole.
    pub(super) fn split(&mut self, offset: u32) -> Option<Action> {
        let text = self.text();
        let tree = self.inspection.as_ref()?.tree.clone();
        let is_variable = |around: &Vec<Node<'_>>| {
            around.last().is_some_and(|last| matches!(last.kind(), Kind::VarId | Kind::Underscore))
        };
        let around = [offset, offset.saturating_sub(1)]
            .into_iter()
            .map(|at| path(tree.written_root(), at))
            .find(is_variable)?;
        let [.., parent, variable] = around[..] else { return None };
        let (block, clause) = clause(&around)?;
        if matches!(parent.kind(), Kind::As | Kind::Field)
            && parent.first().range() == variable.range()
        {
            return None;
        }
        let span = self.span(variable);
        let is_used = self.highlights(span.start).iter().any(|found| found.usage == Usage::Use);
        let stem = Some(variable.text().trim_start_matches('_'))
            .filter(|stem| !stem.is_empty())
            .unwrap_or("x");
        let stands_alone =
            matches!(parent.kind(), Kind::Paren | Kind::Tuple | Kind::List | Kind::Field)
                || parent.kind() == Kind::Alternative && !block.has(Kind::CasesKw);
        let mut copies = Vec::new();
        for shape in self.shapes(span)? {
            let pattern = match self.pattern(&shape, stem, clause.text())? {
                (pattern, false) if is_used || !stands_alone => format!("({pattern})"),
                (pattern, _) => pattern,
            };
            let pattern = if is_used { format!("{}@{pattern}", variable.text()) } else { pattern };
            let mut edits = vec![Edit::replace(span, pattern)];
            edits.extend(realignment(clause, text, &edits));
            copies.push(apply_within(text, clause.range(), &edits));
        }
        if copies.is_empty() {
            return None;
        }
        let semicolon = if block.has(Kind::LBrace) { ";" } else { "" };
        let separator = format!("{semicolon}\n{}", indentation(text, clause.range().start));
        let edit = Edit::replace(self.span(clause), copies.join(&separator));
        self.action(
            ActionKind::Rewrite,
            format!("split `{}` into its cases", variable.text()),
            vec![edit],
        )
    }
}
