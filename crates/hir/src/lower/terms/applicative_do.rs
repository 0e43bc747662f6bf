//! `ApplicativeDo`: statements that do not depend on each other are joined by `<*>`.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_syntax::{Kind, Node};

use super::TermStage;
use super::independence::{Step, Tree, divide};
use super::statements::Effect;
use super::sugar::Operators;
use crate::lower::deep;
use crate::{
    Argument, ExprId, ExprKind, Known, LocalId, PatternId, PatternKind, Statement, Variable,
};

/// A block that is being put together.
struct Block<'a> {
    operators: Operators<'a>,
    steps: Vec<Step>,
    statements: Vec<Option<Statement>>,
    /// The functions that make a last statement a plain result: `return` and `pure`.
    returns: Vec<Variable>,
    /// What stands for each variable, after the parts that have passed it on.
    current: FxHashMap<LocalId, LocalId>,
    /// What each part of several statements passes on, and what stands for that outside it.
    passed: Vec<(Vec<LocalId>, Vec<LocalId>)>,
}

/// What follows some statements.
#[derive(Clone, Copy)]
struct Tail {
    expr: ExprId,
    /// Whether it is the last statement alone.
    is_last: bool,
}

impl<'a> TermStage<'a> {
    pub(crate) fn applicative_do(
        &mut self,
        node: Node<'a>,
        operators: Operators<'a>,
    ) -> Option<ExprKind> {
        if node.has(Kind::Rec) {
            return self.sequence(node, Effect::Monad(operators), Self::expr);
        }
        let (steps, mut statements) = self.steps(node);
        let last = self.last_action(node, statements.pop().flatten())?;
        let returns =
            [Known::Return, Known::Pure].map(|it| self.operator(operators, it, self.span(node)));
        let returns = returns.iter().filter_map(|&it| self.as_variable(it)).collect();
        let mut block = Block {
            operators,
            steps,
            statements,
            returns,
            current: Default::default(),
            passed: Default::default(),
        };
        let count = block.statements.len();
        let tail = Tail { expr: last, is_last: true };
        let whole = if count == 0 {
            self.with_pure(&block, tail)
        } else {
            let tree = divide(&block.steps, &Vec::from_iter(0..count));
            self.pass_on(&mut block, &tree);
            self.pass_on(&mut block, &Tree::One(count));
            self.build(&mut block, &tree, tail)
        };
        Some(ExprKind::Do(Vec::new(), whole))
    }

    fn steps(&mut self, block: Node<'a>) -> (Vec<Step>, Vec<Option<Statement>>) {
        let mut steps = Vec::<Step>::new();
        let mut statements = Vec::new();
        let mut owners = FxHashMap::<LocalId, (usize, usize)>::default();
        for (at, node) in block.parts().enumerate() {
            let depth = self.terms.scope.depth();
            let uses = self.terms.uses.len();
            let exprs = self.terms.exprs.len();
            let statement = self.statement(node, Self::expr);
            let mut needs = Vec::new();
            for &(owner, index) in
                self.terms.uses[uses..].iter().filter_map(|it| owners.get(&it.local()?))
            {
                needs.push(owner);
                steps[owner].variables[index].1.push(at);
            }
            let bound = self.terms.scope.since(depth).filter_map(|name| self.terms.scope.get(name));
            let variables: Vec<_> = bound.map(|it| (it, Vec::new())).collect();
            owners.extend(variables.iter().enumerate().map(|(index, it)| (it.0, (at, index))));
            steps.push(Step {
                is_let: matches!(statement, Statement::Let(_)),
                is_bind: matches!(statement, Statement::Bind(..)),
                is_strict: matches!(statement, Statement::Bind(pattern, _) if self.is_strict(pattern)),
                needs,
                variables,
                exprs: exprs..self.terms.exprs.len(),
                span: self.span(node),
            });
            statements.push(Some(statement));
        }
        (steps, statements)
    }

    fn is_strict(&self, mut pattern: PatternId) -> bool {
        loop {
            #[deny(clippy::wildcard_enum_match_arm)]
            match self.terms.patterns[pattern].kind {
                PatternKind::Wildcard | PatternKind::Var(_) | PatternKind::Lazy(_) => return false,
                PatternKind::As(_, inner)
                | PatternKind::View(_, inner)
                | PatternKind::Annotated(inner, _) => pattern = inner,
                PatternKind::Missing(_)
                | PatternKind::Bang(_)
                | PatternKind::Literal(_)
                | PatternKind::Con(..)
                | PatternKind::Record(..)
                | PatternKind::Tuple(_)
                | PatternKind::List(_)
                | PatternKind::Plain(_)
                | PatternKind::Type(_) => return true,
            }
        }
    }

    /// Goes through the statements in order, giving new names to the variables that leave a part.
    fn pass_on(&mut self, block: &mut Block<'a>, tree: &Tree) {
        match tree {
            Tree::One(at) => {
                for id in
                    block.steps[*at].exprs.clone().map(|it| ExprId::from_raw((it as u32).into()))
                {
                    if let ExprKind::Var(Variable::Local(local)) = &mut self.terms.exprs[id].kind {
                        *local = block.current.get(local).copied().unwrap_or(*local);
                    }
                }
            }
            Tree::Sequence(parts) => parts.iter().for_each(|it| deep(|| self.pass_on(block, it))),
            Tree::Parallel(parts) => {
                for (part, run) in parts {
                    deep(|| self.pass_on(block, part));
                    if is_one_action(&block.steps, part) {
                        continue;
                    }
                    let members: FxHashSet<_> = run.iter().collect();
                    let variables = run.iter().flat_map(|&at| &block.steps[at].variables);
                    let leaving =
                        variables.filter(|(_, users)| users.iter().any(|at| !members.contains(at)));
                    let copies = leaving.map(|&(local, _)| {
                        let outer = self.copy_local(local);
                        (block.current.insert(local, outer).unwrap_or(local), outer)
                    });
                    block.passed.push(copies.collect());
                }
            }
        }
    }

    /// Puts the statements together from the last, which undoes the order of `pass_on`.
    fn build(&mut self, block: &mut Block<'a>, tree: &Tree, tail: Tail) -> ExprId {
        match tree {
            Tree::One(at) => {
                let step = &block.steps[*at];
                let is_plain =
                    !step.is_let && !step.is_strict && self.result(block, tail).is_some();
                if is_plain {
                    let argument = self.action(block, *at);
                    return self.applicative(block, vec![argument], tail, false);
                }
                let rest = if step.is_let { self.with_pure(block, tail) } else { tail.expr };
                let first = block.statements[*at].take().expect("each is in the tree once");
                self.prepend(Effect::Monad(block.operators), first, rest)
            }
            Tree::Sequence(parts) => {
                let before = |tail, part| Tail {
                    expr: deep(|| self.build(block, part, tail)),
                    is_last: false,
                };
                parts.iter().rfold(tail, before).expr
            }
            Tree::Parallel(parts) => {
                let mut arguments = Vec::new();
                let mut can_fail = false;
                for (part, run) in parts.iter().rev() {
                    if is_one_action(&block.steps, part) {
                        let (pattern, action) = self.action(block, run[0]);
                        can_fail |= !self.is_plainly_irrefutable(pattern);
                        arguments.push((pattern, action));
                        continue;
                    }
                    let span = block.steps[run[0]].span;
                    let (inner, outer) = block.passed.pop().unwrap_or_default();
                    let result = self.tuple_of(&inner, span);
                    let tail = Tail {
                        expr: self.call(block.operators, Known::Pure, &[result]),
                        is_last: true,
                    };
                    arguments.push((
                        self.tuple_binding(&outer, span),
                        deep(|| self.build(block, part, tail)),
                    ));
                }
                arguments.reverse();
                self.applicative(block, arguments, tail, can_fail)
            }
        }
    }

    fn action(&mut self, block: &mut Block<'a>, at: usize) -> (PatternId, ExprId) {
        match block.statements[at].take() {
            Some(Statement::Bind(pattern, action)) => (pattern, action),
            Some(Statement::Expr(action)) => {
                (self.tuple_binding(&[], block.steps[at].span), action)
            }
            _ => unreachable!("each is in the tree once, and this is no `let`"),
        }
    }

    /// `(\patterns -> body) <$> first <*> second`, under `join` unless the tail is a plain result.
    fn applicative(
        &mut self,
        block: &Block<'a>,
        arguments: Vec<(PatternId, ExprId)>,
        tail: Tail,
        can_fail: bool,
    ) -> ExprId {
        let result = if can_fail { None } else { self.result(block, tail) };
        let mut body = result.unwrap_or(tail.expr);
        let mut parameters = Vec::new();
        for &(pattern, _) in arguments.iter().rev() {
            let (parameter, matched) = self.or_fail(block.operators, pattern, body);
            parameters.push(parameter);
            body = matched;
        }
        parameters.reverse();
        let span = self.terms.exprs[tail.expr].span;
        let mut whole = self.alloc_expr(self.abstraction(parameters, body), span);
        for (index, &(_, action)) in arguments.iter().enumerate() {
            let function = if index == 0 { Known::Fmap } else { Known::Apply };
            let function = self.operator(block.operators, function, self.terms.exprs[action].span);
            whole = self.apply(function, &[whole, action]);
        }
        if result.is_some() { whole } else { self.call(block.operators, Known::Join, &[whole]) }
    }

    fn as_variable(&self, mut expr: ExprId) -> Option<Variable> {
        loop {
            match &self.terms.exprs[expr].kind {
                ExprKind::Var(variable) => return Some(*variable),
                ExprKind::App(head, types) if are_types(types) => expr = *head,
                _ => return None,
            }
        }
    }

    /// The `x` of a last statement `return x` or `pure $ x`.
    fn result(&self, block: &Block<'a>, tail: Tail) -> Option<ExprId> {
        if !tail.is_last {
            return None;
        }
        let ExprKind::App(head, arguments) = &self.terms.exprs[tail.expr].kind else {
            return None;
        };
        let dollar = Variable::Global(self.globals.definitions.of(Known::Dollar));
        let (function, result) = match arguments[..] {
            [Argument::Value(function), Argument::Value(result)]
                if self.as_variable(*head) == Some(dollar) =>
            {
                (function, result)
            }
            [ref types @ .., Argument::Value(result)] if are_types(types) => (*head, result),
            _ => return None,
        };
        block.returns.contains(&self.as_variable(function)?).then_some(result)
    }

    /// The tail, with `pure` in place of any `return`.
    fn with_pure(&mut self, block: &Block<'a>, tail: Tail) -> ExprId {
        self.result(block, tail)
            .map_or(tail.expr, |it| self.call(block.operators, Known::Pure, &[it]))
    }
}

fn are_types(arguments: &[Argument]) -> bool {
    arguments.iter().all(|it| matches!(it, Argument::Type(_)))
}

fn is_one_action(steps: &[Step], tree: &Tree) -> bool {
    matches!(tree, Tree::One(at) if !steps[*at].is_let)
}
