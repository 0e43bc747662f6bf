//! The statements of `do` blocks and guards, and the operators that join them.

use tyfam_release::Known;
use tyfam_syntax::{Extension, Kind, Node, ast};

use super::TermStage;
use super::clauses::Body;
use super::sugar::Operators;
use crate::problem::Syntax;
use crate::{ExprId, ExprKind, Literal, PatternId, PatternKind, Statement};

/// What a sequence of statements runs in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effect<'a> {
    Monad(Operators<'a>),
    /// Its actions are the commands of arrow notation.
    Arrow,
}

impl<'a> TermStage<'a> {
    /// What the statement binds stays in scope.
    pub(crate) fn statement(&mut self, node: Node<'a>, action: Body<'a>) -> Statement {
        match (node.kind(), node.pair()) {
            (Kind::Generator, Some((pattern, source))) => {
                let source = action(self, source);
                Statement::Bind(self.binding_together(|this| this.pattern(pattern)), source)
            }
            (Kind::LetStatement, _) => Statement::Let(self.local_bindings(node.first())),
            _ => Statement::Expr(action(self, node)),
        }
    }

    pub(crate) fn statements(&mut self, nodes: impl Iterator<Item = Node<'a>>) -> Vec<Statement> {
        nodes.map(|node| self.statement(node, Self::expr)).collect()
    }

    pub(crate) fn do_block(&mut self, node: Node<'a>) -> Option<ExprKind> {
        let operators = ast::do_qualifier(node).map_or(self.operators(), Operators::InScope);
        let is_applicative = self.has(Extension::ApplicativeDo)
            && !node.has(Kind::MdoKw)
            && !self.terms.stages.is_quoted();
        if is_applicative {
            return self.applicative_do(node, operators);
        }
        self.sequence(node, Effect::Monad(operators), Self::expr)
    }

    /// A `do` block, with each statement before the next.
    pub(crate) fn sequence(
        &mut self,
        node: Node<'a>,
        effect: Effect<'a>,
        action: Body<'a>,
    ) -> Option<ExprKind> {
        let may_recurse = self.has(Extension::RecursiveDo) || self.has(Extension::Arrows);
        let mut statements = match may_recurse && (node.has(Kind::MdoKw) || node.has(Kind::Rec)) {
            true => self.recursive_statements(node, effect, action),
            false => node.parts().map(|it| self.statement(it, action)).collect(),
        };
        let last = self.last_action(node, statements.pop())?;
        Some(self.monadic(effect, statements, last))
    }

    pub(crate) fn last_action(
        &mut self,
        block: Node<'a>,
        last: Option<Statement>,
    ) -> Option<ExprId> {
        match (last, block.parts().last().unwrap_or(block)) {
            (Some(Statement::Expr(action)), node) if node.kind() != Kind::Rec => Some(action),
            (_, node) => {
                self.report(node, Syntax::LastStatement);
                None
            }
        }
    }

    /// Statements and then `last`. The type checker has a rule for the standard operators.
    pub(crate) fn monadic(
        &mut self,
        effect: Effect<'a>,
        statements: Vec<Statement>,
        last: ExprId,
    ) -> ExprKind {
        if effect == Effect::Monad(Operators::Standard) && !self.expands_do() {
            return ExprKind::Do(statements, last);
        }
        let whole = statements.into_iter().rfold(last, |rest, it| self.prepend(effect, it, rest));
        ExprKind::Do(Vec::new(), whole)
    }

    /// Whether standard statements become calls too. Only Quick Look can tell the difference.
    fn expands_do(&self) -> bool {
        self.has(Extension::ImpredicativeTypes) && self.rules().expands_do
    }

    /// One statement and then `rest`.
    pub(crate) fn prepend(&mut self, effect: Effect<'a>, first: Statement, rest: ExprId) -> ExprId {
        let span = self.terms.exprs[rest].span;
        match (first, effect) {
            (Statement::Let(bindings), _) => self.alloc_expr(ExprKind::Let(bindings, rest), span),
            (Statement::Bind(pattern, action), Effect::Arrow) => {
                self.command_then(action, Some(pattern), rest)
            }
            (Statement::Expr(action), Effect::Arrow) => self.command_then(action, None, rest),
            (first, Effect::Monad(Operators::Standard)) if !self.expands_do() => {
                self.alloc_expr(ExprKind::Do(vec![first], rest), span)
            }
            (Statement::Expr(action), Effect::Monad(operators)) => {
                self.call(operators, Known::Then, &[action, rest])
            }
            (Statement::Bind(pattern, action), Effect::Monad(operators)) => {
                let span = self.terms.patterns[pattern].span.cover(self.terms.exprs[action].span);
                let (parameter, body) = self.or_fail(operators, pattern, rest);
                let continuation = self.function_of(parameter, body);
                let bind = self.operator(operators, Known::Bind, span);
                self.apply(bind, &[action, continuation])
            }
        }
    }

    /// The parameter and the body of a function that matches `pattern`, or else calls `fail`.
    pub(crate) fn or_fail(
        &mut self,
        operators: Operators<'a>,
        pattern: PatternId,
        body: ExprId,
    ) -> (PatternId, ExprId) {
        if self.is_plainly_irrefutable(pattern) {
            return (pattern, body);
        }
        let span = self.terms.patterns[pattern].span;
        let (parameter, value) = self.fresh_parameter("x", span);
        let message = self.literal_expr(Literal::String("no match in a do statement".into()), span);
        let message = self.alloc_expr(message, span);
        let other = self.alloc_pattern(PatternKind::Wildcard, span);
        let failure = self.call(operators, Known::Fail, &[message]);
        let clauses =
            vec![self.plain_clause(vec![pattern], body), self.plain_clause(vec![other], failure)];
        (parameter, self.alloc_expr(ExprKind::Fallible(value, clauses), span))
    }

    /// Whether a pattern always matches, whatever its constructors' types are.
    pub(crate) fn is_plainly_irrefutable(&self, pattern: PatternId) -> bool {
        let mut pending = vec![pattern];
        while let Some(id) = pending.pop() {
            #[deny(clippy::wildcard_enum_match_arm)]
            match &self.terms.patterns[id].kind {
                PatternKind::Wildcard | PatternKind::Var(_) | PatternKind::Missing(_) => {}
                PatternKind::Lazy(_) if !self.has(Extension::Strict) => {}
                PatternKind::As(_, inner)
                | PatternKind::Lazy(inner)
                | PatternKind::Bang(inner)
                | PatternKind::View(_, inner)
                | PatternKind::Annotated(inner, _) => pending.push(*inner),
                PatternKind::Tuple(fields) => pending.extend(fields),
                PatternKind::Literal(_)
                | PatternKind::Con(..)
                | PatternKind::Record(..)
                | PatternKind::List(_)
                | PatternKind::Plain(_)
                | PatternKind::Type(_) => return false,
            }
        }
        true
    }
}
