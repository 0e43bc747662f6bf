//! Statements: those of `do` blocks, comprehensions and guards.

use rustc_hash::FxHashMap;
use tyfam_syntax::{Extension, Kind, Node};

use super::Lower;
use super::sugar::{Bundled, RETURN};
use crate::{ExprId, ExprKind, Statement, codes};

const GUARD: Bundled = ("Control.Monad", "guard");

impl<'a> Lower<'a, '_> {
    /// What the statement binds stays in scope.
    pub(super) fn statement(&mut self, node: Node<'a>) -> Statement {
        match (node.kind(), node.pair()) {
            (Kind::Generator, Some((pattern, source))) => {
                let source = self.expr(source);
                Statement::Bind(self.binding_together(|this| this.pattern(pattern)), source)
            }
            (Kind::LetStatement, _) => Statement::Let(self.local_bindings(node.first())),
            _ => Statement::Expr(self.expr(node)),
        }
    }

    pub(super) fn statements(&mut self, nodes: impl Iterator<Item = Node<'a>>) -> Vec<Statement> {
        nodes.map(|node| self.statement(node)).collect()
    }

    pub(super) fn monadic(&mut self, statements: Vec<Statement>, last: ExprId) -> ExprKind {
        ExprKind::Do(statements, last)
    }

    pub(super) fn do_block(&mut self, node: Node<'a>) -> Option<ExprKind> {
        let is_recursive =
            self.has(Extension::RecursiveDo) && (node.has(Kind::MdoKw) || node.has(Kind::Rec));
        let mut statements = match is_recursive {
            true => self.recursive_statements(node),
            false => self.statements(node.parts()),
        };
        let last = node.parts().last().unwrap_or(node);
        if let Some(Statement::Expr(action)) = statements.pop().filter(|_| last.kind() != Kind::Rec)
        {
            return Some(self.monadic(statements, action));
        }
        self.error(codes::SYNTAX, last, "a `do` block must end with an expression");
        None
    }

    pub(super) fn comprehension(&mut self, node: Node<'a>) -> Option<ExprKind> {
        let mut parts = node.parts();
        let (element, first) = (parts.next()?, parts.clone().next()?);
        let parallel = parts.clone().nth(1);
        let mut statements = match parallel {
            Some(_) => self.branches(parts),
            None => self.statements(first.parts()),
        };
        let element = self.expr(element);
        if !self.has(Extension::MonadComprehensions) {
            return Some(ExprKind::Comprehension(element, statements));
        }
        if let Some(branch) = parallel {
            self.unsupported(branch, "a parallel monad comprehension");
        }
        for statement in &mut statements {
            if let Statement::Expr(condition) = statement {
                *condition = self.call(GUARD, *condition);
            }
        }
        let last = self.call(RETURN, element);
        Some(self.monadic(statements, last))
    }

    /// Parallel branches are typed as if each followed the last, but only the element sees them
    /// all.
    fn branches(&mut self, branches: impl Iterator<Item = Node<'a>>) -> Vec<Statement> {
        let (mut statements, mut bound) = (Vec::new(), Vec::new());
        for branch in branches {
            branch
                .parts()
                .for_each(|it| self.refuse_implicit_bindings(it, "a parallel comprehension"));
            self.scoped(|this| {
                let depth = this.locals.depth();
                statements.append(&mut this.statements(branch.parts()));
                let names = this.locals.since(depth);
                bound.extend(names.filter_map(|name| Some((name, this.locals.get(name)?))));
            });
        }
        let mut seen = FxHashMap::default();
        for (name, local) in bound {
            let span = self.module.locals[local].span;
            if let Some(first) = seen.insert(name, span) {
                let message = format!("`{name}` is bound twice in this parallel comprehension");
                self.duplicate(span, Some(first).filter(|&first| first != span), message);
            }
            self.locals.bind(name, local);
        }
        statements
    }
}
