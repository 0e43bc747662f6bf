//! Unboxed tuples and sums, which are the types and constructors of `GHC.Prim` under another syntax.

use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node, ast};

use super::Lower;
use crate::{Argument, Constructor, DefId, ExprKind, PatternKind, TypeArg, TypeKind, codes};

impl<'a> Lower<'a, '_> {
    /// The type constructor or the data constructor of a tuple or a sum.
    pub(super) fn unboxed(&mut self, namespace: Namespace, node: Node<'a>) -> DefId {
        let spelling = if node.kind() == Kind::UnboxedSum {
            let ast::UnboxedSum { arity, alternative, .. } = ast::UnboxedSum::of(node);
            self.check_arity(node, "sum", "alternatives", arity);
            let mark = if namespace == Namespace::Value { "_" } else { "" };
            format!("(#{}{mark}{}#)", "|".repeat(alternative), "|".repeat(arity - 1 - alternative))
        } else {
            match self.tuple_arity(node) {
                0 if node.parts().next().is_some() => "Solo#".to_owned(),
                arity => format!("(#{}#)", ",".repeat(arity.saturating_sub(1) as usize)),
            }
        };
        self.library("GHC.Prim", namespace, &spelling)
    }

    pub(super) fn unboxed_type(&mut self, node: Node<'a>) -> TypeKind {
        let head = TypeKind::Con(self.unboxed(Namespace::Type, node));
        let arguments: Vec<_> = node.parts().map(|it| TypeArg::Visible(self.ty(it))).collect();
        if arguments.is_empty() {
            return head;
        }
        TypeKind::App(self.alloc_type(head, self.span(node)), arguments)
    }

    /// A tuple section is a lambda over the components that it leaves out.
    pub(super) fn unboxed_expr(&mut self, node: Node<'a>) -> ExprKind {
        let head = ExprKind::Con(Constructor::Def(self.unboxed(Namespace::Value, node)));
        if node.parts().next().is_none() {
            return head;
        }
        let (span, mut parameters) = (self.span(node), Vec::new());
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

    pub(super) fn unboxed_pattern(&mut self, node: Node<'a>) -> PatternKind {
        let constructor = Constructor::Def(self.unboxed(Namespace::Value, node));
        let fields: Vec<_> = node.parts().map(|it| self.pattern(it)).collect();
        if node.has(Kind::Comma) && fields.len() != self.tuple_arity(node) as usize {
            self.error(codes::SYNTAX, node, "a tuple pattern cannot leave a component out");
            return PatternKind::Missing(fields);
        }
        PatternKind::Con(constructor, Vec::new(), fields)
    }
}
