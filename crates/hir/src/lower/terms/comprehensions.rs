//! Comprehensions of lists and of monads, with their parallel branches and their transformations.
//!
//! `qualifiers, then f` is `variables <- f [variables | qualifiers]`. Only the variables that are
//! used later are passed on, so the whole is put together once its element has been lowered.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_release::Known;
use tyfam_syntax::{Extension, Kind, Node, ast};

use super::TermStage;
use super::statements::Effect;
use super::sugar::Operators;
use crate::lower::deep;
use crate::problem::Duplicate;
use crate::{ExprId, ExprKind, LocalId, PatternId, PatternKind, Schema, Statement};

/// A variable that is passed on, and what stands for it afterwards.
#[derive(Clone, Copy)]
struct Passed {
    inner: LocalId,
    /// What the key of a transformation calls it.
    in_key: LocalId,
    outer: LocalId,
}

enum Qualifier {
    Statement(Statement),
    Transform { function: ExprId, key: Option<ExprId>, is_group: bool, passed: Vec<Passed> },
}

impl<'a> TermStage<'a> {
    pub(crate) fn comprehension(&mut self, node: Node<'a>) -> Option<ExprKind> {
        let mut parts = node.parts();
        let start = self.terms.uses.len();
        let element = parts.next()?;
        let first = parts.clone().next()?;
        let is_parallel = parts.clone().nth(1).is_some();
        let branches = match is_parallel {
            true => self.branches(parts),
            false => vec![(self.qualifiers(first), Vec::new())],
        };
        let element = self.expr(element);
        let is_zipped = is_parallel && self.has(Extension::MonadComprehensions);
        let mut used = FxHashSet::default();
        if is_zipped || self.has(Extension::TransformListComp) {
            used.extend(self.terms.uses[start..].iter().filter_map(|it| it.local()));
        }
        let span = self.span(node);
        let mut statements = Vec::new();
        let mut zipped = Vec::new();
        for (qualifiers, mut passed) in branches {
            pass_used(&mut passed, &mut used);
            let mut own = self.transformed(qualifiers, &mut used);
            if is_zipped {
                let source = self.tuples(own, &passed, span);
                let outer: Vec<_> = passed.iter().map(|it| it.outer).collect();
                zipped.push((self.tuple_binding(&outer, span), source));
            } else {
                statements.append(&mut own);
            }
        }
        let pairs = zipped.into_iter().rev().reduce(|right, left| {
            let pattern = self.alloc_pattern(PatternKind::Tuple(vec![left.0, right.0]), span);
            (pattern, self.call(self.operators(), Known::Mzip, &[left.1, right.1]))
        });
        statements.extend(pairs.map(|(pattern, source)| Statement::Bind(pattern, source)));
        Some(self.collect(statements, element))
    }

    /// `[element | statements]`
    fn collect(&mut self, mut statements: Vec<Statement>, element: ExprId) -> ExprKind {
        if !self.has(Extension::MonadComprehensions) {
            return ExprKind::Comprehension(element, statements);
        }
        let operators = self.operators();
        for statement in &mut statements {
            if let Statement::Expr(condition) = statement {
                *condition = self.call(operators, Known::Guard, &[*condition]);
            }
        }
        let last = self.call(operators, Known::Return, &[element]);
        self.monadic(Effect::Monad(operators), statements, last)
    }

    fn tuples(&mut self, statements: Vec<Statement>, passed: &[Passed], span: Span) -> ExprId {
        let element = self.tuple_of(&Vec::from_iter(passed.iter().map(|it| it.inner)), span);
        let all = self.collect(statements, element);
        self.alloc_expr(all, span)
    }

    /// The variables bound since the scope had this depth, without those that are shadowed.
    fn bound_since(&self, depth: usize) -> Vec<(&'a str, LocalId)> {
        let mut seen = FxHashSet::default();
        let names = self.terms.scope.since(depth).filter(|name| seen.insert(*name));
        names.filter_map(|name| Some((name, self.terms.scope.get(name)?))).collect()
    }

    fn qualifiers(&mut self, branch: Node<'a>) -> Vec<Qualifier> {
        let depth = self.terms.scope.depth();
        let qualifiers = branch.parts().map(|node| match node.kind() {
            Kind::Transform => self.transform(node, depth),
            _ => Some(Qualifier::Statement(self.statement(node, Self::expr))),
        });
        qualifiers.flatten().collect()
    }

    /// The function sees none of the variables bound since `depth`, and the key sees them all.
    fn transform(&mut self, node: Node<'a>, depth: usize) -> Option<Qualifier> {
        let ast::Transform { function, key, is_group, .. } = ast::Transform::of(node)?;
        let bound = self.bound_since(depth);
        self.terms.scope.leave(depth);
        let function = self.expr(function);
        let copies = |this: &mut Self| {
            let copy = |&(name, inner): &(&'a str, LocalId)| {
                let copy = this.copy_local(inner);
                this.terms.scope.bind(name, copy);
                copy
            };
            bound.iter().map(copy).collect::<Vec<_>>()
        };
        let (in_key, key) = self.scoped(|this| (copies(this), key.map(|it| this.expr(it))));
        let passed = bound.iter().zip(in_key).zip(copies(self));
        let passed = passed.map(|((&(_, inner), in_key), outer)| Passed { inner, in_key, outer });
        Some(Qualifier::Transform { function, key, is_group, passed: passed.collect() })
    }

    /// No branch sees another's variables. Those of lists are typed as if each followed the last.
    fn branches(
        &mut self,
        nodes: impl Iterator<Item = Node<'a>>,
    ) -> Vec<(Vec<Qualifier>, Vec<Passed>)> {
        let lowered = nodes.map(|branch| {
            branch
                .parts()
                .for_each(|it| self.refuse_implicit_bindings(it, "a parallel comprehension"));
            self.scoped(|this| {
                let depth = this.terms.scope.depth();
                let qualifiers = this.qualifiers(branch);
                let bound = this
                    .terms
                    .scope
                    .since(depth)
                    .filter_map(|it| Some((it, this.terms.scope.get(it)?)));
                (qualifiers, bound.collect::<Vec<_>>())
            })
        });
        let mut branches = Vec::new();
        let mut seen = FxHashMap::default();
        for (qualifiers, bound) in lowered.collect::<Vec<_>>() {
            let mut passed = Vec::new();
            for (name, inner) in bound {
                let span = self.terms.locals[inner].span;
                if let first @ Some(_) = seen.insert(name, span) {
                    let problem = Duplicate::InParallelComprehension(name.to_string());
                    self.duplicate(span, first.filter(|&it| it != span), problem);
                }
                let is_monadic = self.has(Extension::MonadComprehensions);
                let outer = if is_monadic { self.copy_local(inner) } else { inner };
                self.terms.scope.bind(name, outer);
                passed.push(Passed { inner, in_key: outer, outer });
            }
            branches.push((qualifiers, passed));
        }
        branches
    }

    /// Turns each transformation, and all that is before it, into one generator.
    fn transformed(
        &mut self,
        mut qualifiers: Vec<Qualifier>,
        used: &mut FxHashSet<LocalId>,
    ) -> Vec<Statement> {
        for qualifier in qualifiers.iter_mut().rev() {
            if let Qualifier::Transform { passed, .. } = qualifier {
                pass_used(passed, used);
            }
        }
        let mut statements = Vec::new();
        for qualifier in qualifiers {
            let statement = match qualifier {
                Qualifier::Statement(statement) => statement,
                Qualifier::Transform { function, key, is_group, passed } => {
                    let span = self.terms.exprs[function].span;
                    let source = self.tuples(std::mem::take(&mut statements), &passed, span);
                    let in_key: Vec<_> = passed.iter().map(|it| it.in_key).collect();
                    let key = key.map(|key| {
                        let parameter = self.tuple_binding(&in_key, span);
                        self.function_of(parameter, key)
                    });
                    let schema = self.transformer(key.is_some(), is_group).into();
                    let function = self.alloc_expr(ExprKind::Required(schema, function), span);
                    let arguments: Vec<_> = key.into_iter().chain([source]).collect();
                    let outer: Vec<_> = passed.iter().map(|it| it.outer).collect();
                    let pattern = match is_group {
                        true => self.unzipping(&outer, span),
                        false => self.tuple_binding(&outer, span),
                    };
                    Statement::Bind(pattern, self.apply(function, &arguments))
                }
            };
            statements.push(statement);
        }
        statements
    }

    /// `forall a. (a -> key) -> m a -> m' (group a)`, where for lists all three are lists.
    fn transformer(&self, has_key: bool, is_group: bool) -> Schema {
        let [a, key] = [0, 1].map(Schema::var);
        let of = |constructor, inner| match self.has(Extension::MonadComprehensions) {
            true => Schema::Var(constructor, vec![inner]),
            false => Schema::List(Box::new(inner)),
        };
        let result = if is_group { of(4, a.clone()) } else { a.clone() };
        let key = has_key.then(|| Schema::function([a.clone(), key]));
        Schema::forall(&[0], Schema::function(key.into_iter().chain([of(2, a), of(3, result)])))
    }

    /// The pattern that binds each variable to its own part of a group of tuples.
    fn unzipping(&mut self, locals: &[LocalId], span: Span) -> PatternId {
        if locals.len() < 2 {
            return self.tuple_binding(locals, span);
        }
        let is_monadic = self.has(Extension::MonadComprehensions);
        let operators = if is_monadic { self.operators() } else { Operators::Standard };
        let (parameter, group) = self.fresh_parameter("group", span);
        let parts = [Known::Fst, Known::Snd].map(|projection| {
            let part = self.operator(Operators::Standard, projection, span);
            let group = self.use_again(group);
            Some(self.call(operators, Known::Fmap, &[part, group]))
        });
        let parts = self.alloc_expr(ExprKind::Tuple(parts.into()), span);
        let halves: [&[LocalId]; 2] = locals.split_at(locals.len() / 2).into();
        let halves = PatternKind::Tuple(halves.map(|it| deep(|| self.unzipping(it, span))).into());
        let view =
            PatternKind::View(self.function_of(parameter, parts), self.alloc_pattern(halves, span));
        self.alloc_pattern(view, span)
    }
}

/// Keeps the variables that are used, since passing on another could make its type ambiguous.
fn pass_used(passed: &mut Vec<Passed>, used: &mut FxHashSet<LocalId>) {
    passed.retain(|it| used.contains(&it.outer) || used.contains(&it.in_key));
    used.extend(passed.iter().map(|it| it.inner));
}
