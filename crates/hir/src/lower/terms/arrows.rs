//! Arrow notation.
//!
//! A command that takes a stack `s` and gives a result `r` in the arrow `a` is typed as an expression
//! of type `a s r`, in which the variables of its `proc` are simply in scope. So `case`, `if` and `let`
//! are what they are elsewhere, and each other form is a call of [plumbing](ExprKind::Plumbing).

use tyfam_diagnostics::Span;
use tyfam_release::Known;
use tyfam_syntax::{Kind, Node, ast};

use super::TermStage;
use super::arrow_state::{Method, Notation};
use super::rebinding::IF_THEN_ELSE;
use super::statements::Effect;
use super::sugar::Operators;
use crate::lower::deep;
use crate::lower::operators::Operand;
use crate::problem::Syntax;
use crate::{Clause, ExprId, ExprKind, Fixity, PatternId, PatternKind, Schema};

/// The numbers of a schema's variables: the arrow, a stack, a result, and others from `FREE`.
const ARROW: u32 = 0;
const STACK: u32 = 1;
const RESULT: u32 = 2;
const FREE: u32 = 3;

fn arrow(input: Schema, output: Schema) -> Schema {
    Schema::Var(ARROW, vec![input, output])
}

/// A command with this stack.
fn command(stack: Schema) -> Schema {
    arrow(stack, Schema::var(RESULT))
}

fn any_command() -> Schema {
    command(Schema::var(STACK))
}

fn pair(first: &Schema, second: &Schema) -> Schema {
    Schema::Pairs(vec![first.clone(), second.clone()])
}

impl Method {
    /// Its name, and its type in the arrow at hand.
    fn signature(self) -> (Known, Schema) {
        let bound = [FREE, FREE + 1, FREE + 2];
        let [b, c, d] = bound.map(Schema::var);
        let of = |input: &Schema, output: &Schema| arrow(input.clone(), output.clone());
        let (name, parts) = match self {
            Method::Arr => (Known::Arr, vec![Schema::function([b.clone(), c.clone()]), of(&b, &c)]),
            Method::Compose => (Known::ArrowCompose, vec![of(&b, &c), of(&c, &d), of(&b, &d)]),
            Method::First => {
                (Known::ArrowFirst, vec![of(&b, &c), of(&pair(&b, &d), &pair(&c, &d))])
            }
            Method::App => (Known::ArrowApply, vec![of(&pair(&of(&b, &c), &b), &c)]),
            Method::Choice => {
                let either = Schema::Either(Box::new([b.clone(), c.clone()]));
                (Known::ArrowChoice, vec![of(&b, &d), of(&c, &d), of(&either, &d)])
            }
            Method::Loop => (Known::ArrowLoop, vec![of(&pair(&b, &d), &pair(&c, &d)), of(&b, &c)]),
        };
        (name, Schema::forall(&bound, Schema::Function(parts)))
    }
}

/// A command that is an operand, and so may be in an arrow of its own.
#[derive(Clone, Copy)]
struct Operation(ExprId);

impl<'a> Operand<'a, TermStage<'a>> for Operation {
    type Operator = ExprId;

    fn lower(lower: &mut TermStage<'a>, node: Node<'a>) -> Operation {
        Operation(lower.whole_command(node))
    }

    fn operator(lower: &mut TermStage<'a>, node: Node<'a>) -> (ExprId, Option<Fixity>) {
        lower.outside_procedure(|this| ExprId::operator(this, node))
    }

    fn apply(lower: &mut TermStage<'a>, operator: ExprId, left: Self, right: Self) -> Operation {
        Operation(lower.form(operator, &[left.0, right.0]))
    }

    fn negate(lower: &mut TermStage<'a>, minus: Node<'a>, operand: Self) -> Operation {
        lower.report(minus, Syntax::NegatedCommand);
        operand
    }
}

impl<'a> TermStage<'a> {
    /// Plumbing with these parameters and this result, applied to arguments.
    fn plumb(
        &mut self,
        parts: impl IntoIterator<Item = Schema>,
        arguments: &[ExprId],
        span: Span,
    ) -> ExprId {
        let function = self.alloc_expr(ExprKind::Plumbing(Schema::function(parts).into()), span);
        self.apply(function, arguments)
    }

    fn needs(&mut self, method: Method) {
        if !self.terms.notation.methods.contains(&method) {
            self.terms.notation.methods.push(method);
        }
    }

    fn outside_procedure<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            this.terms.scope.suspend(this.terms.notation.outside);
            body(this)
        })
    }

    pub(crate) fn procedure(&mut self, node: Node<'a>) -> Option<ExprKind> {
        let inner = Notation { outside: self.terms.scope.depth(), methods: Vec::new() };
        let outer = std::mem::replace(&mut self.terms.notation, inner);
        let clause = self.lambda(node, Self::whole_command);
        self.terms.notation = outer;
        let span = self.span(node);
        let input = Schema::var(FREE);
        let function = ExprKind::Lambda(self.plain(vec![clause?]));
        let function = self.alloc_expr(function, span);
        let parts = [Schema::function([input.clone(), command(Schema::UNIT)]), command(input)];
        Some(ExprKind::Do(Vec::new(), self.plumb(parts, &[function], span)))
    }

    /// Marks the patterns of clauses as those of arrow notation.
    fn plain(&mut self, mut clauses: Vec<Clause>) -> Vec<Clause> {
        for pattern in clauses.iter_mut().flat_map(|it| &mut it.patterns) {
            let span = self.terms.patterns[*pattern].span;
            *pattern = self.alloc_pattern(PatternKind::Plain(*pattern), span);
        }
        clauses
    }

    /// A command, with a check of each method that it calls in its arrow.
    fn whole_command(&mut self, node: Node<'a>) -> ExprId {
        let always = match self.operators() {
            Operators::Standard => vec![Method::Arr],
            _ => vec![Method::Arr, Method::Compose, Method::First],
        };
        let outer = std::mem::replace(&mut self.terms.notation.methods, always);
        let whole = self.command(node);
        let span = self.span(node);
        let mut parts = vec![any_command()];
        let mut arguments = vec![whole];
        for method in std::mem::replace(&mut self.terms.notation.methods, outer) {
            let (function, schema) = method.signature();
            arguments.push(
                self.outside_procedure(|this| this.operator(this.operators(), function, span)),
            );
            parts.push(schema);
        }
        parts.push(any_command());
        self.plumb(parts, &arguments, span)
    }

    fn command(&mut self, node: Node<'a>) -> ExprId {
        let node = node.without_parens();
        deep(|| self.compound_command(node))
            .unwrap_or_else(|| self.alloc_expr(ExprKind::Missing, self.span(node)))
    }

    fn compound_command(&mut self, node: Node<'a>) -> Option<ExprId> {
        let mut parts = node.parts();
        let span = self.span(node);
        let value = Schema::var(FREE);
        let kind = match node.kind() {
            Kind::ArrowApply => {
                let ast::ArrowApply { arrow, input, is_higher_order, .. } =
                    ast::ArrowApply::of(node)?;
                let arrow = if is_higher_order {
                    self.needs(Method::App);
                    self.expr(arrow)
                } else {
                    self.outside_procedure(|this| this.expr(arrow))
                };
                let arguments = [arrow, self.expr(input)];
                return Some(self.plumb(
                    [command(value.clone()), value, any_command()],
                    &arguments,
                    span,
                ));
            }
            Kind::Apply => {
                let taker = command(pair(&value, &Schema::var(STACK)));
                let first = self.command(parts.next()?);
                return Some(parts.fold(first, |function, argument| {
                    let arguments = [function, self.expr(argument)];
                    self.plumb([taker.clone(), value.clone(), any_command()], &arguments, span)
                }));
            }
            Kind::Form => {
                let operator = self.outside_procedure(|this| Some(this.expr(parts.next()?)))?;
                let commands: Vec<_> = parts.map(|it| self.whole_command(it)).collect();
                return Some(self.form(operator, &commands));
            }
            Kind::Chain => return Some(self.chain::<Operation>(parts).0.0),
            Kind::Lambda => {
                let clause = self.lambda(node, Self::command)?;
                return Some(self.command_lambda(vec![clause], span));
            }
            Kind::LambdaCase => {
                self.needs(Method::Choice);
                let clauses = self.alternatives(node, Self::command);
                return Some(self.command_lambda(clauses, span));
            }
            Kind::Case => {
                self.needs(Method::Choice);
                let scrutinee = self.expr(parts.next()?);
                let clauses = self.alternatives(node, Self::command);
                ExprKind::Case(scrutinee, self.plain(clauses))
            }
            Kind::If => {
                self.needs(Method::Choice);
                let test = self.command_test(parts.next()?);
                ExprKind::If(test, self.command(parts.next()?), self.command(parts.next()?))
            }
            Kind::Let => {
                let block = parts.next()?;
                let body = parts.next()?;
                self.scoped_over(node, |this| {
                    ExprKind::Let(this.local_bindings(block), this.command(body))
                })
            }
            Kind::Do if !node.has(Kind::MdoKw) && ast::do_qualifier(node).is_none() => {
                let block = self
                    .scoped_over(node, |this| this.sequence(node, Effect::Arrow, Self::command))?;
                let block = self.alloc_expr(block, span);
                return Some(self.plumb(
                    [command(Schema::UNIT), command(Schema::UNIT)],
                    &[block],
                    span,
                ));
            }
            _ => {
                self.report(node, Syntax::NotCommand);
                return None;
            }
        };
        Some(self.alloc_expr(kind, span))
    }

    /// A rebound `ifThenElse` must choose between values of any type.
    fn command_test(&mut self, node: Node<'a>) -> ExprId {
        let test = self.expr(node);
        let span = self.span(node);
        if self.operators() == Operators::Standard {
            return test;
        }
        let [condition, any] = [FREE, FREE + 1].map(Schema::var);
        let chooser = Schema::function([condition.clone(), any.clone(), any.clone(), any]);
        let arguments = [self.rebound("", IF_THEN_ELSE, span), test];
        self.plumb(
            [Schema::forall(&[FREE + 1], chooser), condition, Schema::Bool],
            &arguments,
            span,
        )
    }

    /// Its patterns take the top of the stack.
    fn command_lambda(&mut self, clauses: Vec<Clause>, span: Span) -> ExprId {
        let arity = clauses.first().map_or(1, |it| it.patterns.len()) as u32;
        let values = (FREE..FREE + arity).map(Schema::var);
        let stack = Schema::Pairs(values.clone().chain([Schema::var(STACK)]).collect());
        let function = ExprKind::Lambda(self.plain(clauses));
        let function = self.alloc_expr(function, span);
        self.plumb(
            [Schema::function(values.chain([any_command()])), command(stack)],
            &[function],
            span,
        )
    }

    /// The operator must work for any environment, which it pairs with each stack.
    fn form(&mut self, operator: ExprId, commands: &[ExprId]) -> ExprId {
        let spans = commands.iter().map(|&it| self.terms.exprs[it].span);
        let span = spans.fold(self.terms.exprs[operator].span, Span::cover);
        let own = (1..=commands.len() as u32).map(|it| [0, 1, 2].map(|part| FREE + 3 * it + part));
        let all = own.chain([[ARROW, STACK, RESULT]]);
        let typed = |is_paired: bool| {
            all.clone().map(move |[arrow, stack, result]| {
                let stack = Schema::var(stack);
                let input = if is_paired { pair(&Schema::var(FREE), &stack) } else { stack };
                Schema::Var(arrow, vec![input, Schema::var(result)])
            })
        };
        let required = Schema::forall(&[FREE], Schema::function(typed(true)));
        self.plumb(
            [required].into_iter().chain(typed(false)),
            &[&[operator], commands].concat(),
            span,
        )
    }

    /// `pattern <- first; rest`
    pub(crate) fn command_then(
        &mut self,
        first: ExprId,
        pattern: Option<PatternId>,
        rest: ExprId,
    ) -> ExprId {
        let span = self.terms.exprs[first].span;
        let value = Schema::var(FREE);
        let pattern = pattern.unwrap_or_else(|| self.tuple_binding(&[], span));
        let arguments = [first, self.function_of(pattern, rest)];
        let continuation = Schema::function([value.clone(), command(Schema::UNIT)]);
        self.plumb(
            [arrow(Schema::UNIT, value), continuation, command(Schema::UNIT)],
            &arguments,
            span,
        )
    }

    /// The command whose result is `value`.
    pub(crate) fn command_result(&mut self, value: ExprId) -> ExprId {
        self.plumb([Schema::var(RESULT), any_command()], &[value], self.terms.exprs[value].span)
    }

    /// The command that gives `function` its own result.
    pub(crate) fn command_loop(&mut self, function: ExprId) -> ExprId {
        self.needs(Method::Loop);
        let parts = [Schema::function([Schema::var(RESULT), any_command()]), any_command()];
        self.plumb(parts, &[function], self.terms.exprs[function].span)
    }
}
