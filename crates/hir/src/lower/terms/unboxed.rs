//! Unboxed tuples and sums, which are the types and constructors of `GHC.Prim` under another syntax.

use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node};

use super::TermStage;
use crate::problem::Syntax;
use crate::{Argument, Constructor, ExprKind, PatternKind};

impl<'a> TermStage<'a> {
    /// A tuple section is a lambda over the components that it leaves out.
    pub(crate) fn unboxed_expr(&mut self, node: Node<'a>) -> ExprKind {
        let head = ExprKind::Con(Constructor::Def(self.unboxed(Namespace::Value, node)));
        if node.parts().next().is_none() {
            return head;
        }
        let span = self.span(node);
        let mut parameters = Vec::new();
        let arguments = self.components(node).into_iter().map(|component| {
            Argument::Value(component.unwrap_or_else(|| {
                let (parameter, value) = self.fresh_parameter("component", span);
                parameters.push(parameter);
                value
            }))
        });
        let arguments = arguments.collect();
        let whole = ExprKind::App(self.alloc_expr(head, span), arguments);
        if parameters.is_empty() {
            return whole;
        }
        let body = self.alloc_expr(whole, span);
        self.abstraction(parameters, body)
    }

    pub(crate) fn unboxed_pattern(&mut self, node: Node<'a>) -> PatternKind {
        let constructor = Constructor::Def(self.unboxed(Namespace::Value, node));
        let fields: Vec<_> = node.parts().map(|it| self.pattern(it)).collect();
        if node.has(Kind::Comma) && fields.len() != self.tuple_arity(node) as usize {
            self.report(node, Syntax::TupleSectionPattern);
            return PatternKind::Missing(fields);
        }
        PatternKind::Con(constructor, Vec::new(), fields)
    }
}
