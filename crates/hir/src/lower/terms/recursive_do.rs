//! `rec` and `mdo`. A segment of statements that refer ahead becomes
//! `later <- mfix (\ ~earlier -> do { statements; return own })`, where the three are tuples of
//! copies of the variables that it binds.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_release::Known;
use tyfam_syntax::{Kind, Node};

use super::TermStage;
use super::clauses::{Body, Definition, definitions};
use super::statements::Effect;
use crate::lower::raw;
use crate::{ExprKind, LocalId, PatternKind, Statement, Variable};

/// A variable that a segment binds.
#[derive(Clone, Copy)]
struct Copies {
    /// What a use before its statement means.
    earlier: LocalId,
    own: LocalId,
}

/// What one statement of a recursive run has come to.
struct Step {
    variables: Vec<Copies>,
    span: Span,
    /// Its stretch of the uses.
    uses: Range<usize>,
    /// How many expressions there were after it.
    exprs: usize,
}

struct Segment {
    statements: Range<usize>,
    whole: Step,
    /// Whether any use within it counts, as in `rec`, or only one that refers ahead.
    is_explicit: bool,
}

impl Segment {
    fn of(start: usize, steps: &[Step], is_explicit: bool) -> Option<Segment> {
        let first = steps.first()?;
        let last = steps.last()?;
        let whole = Step {
            variables: steps.iter().flat_map(|step| &step.variables).copied().collect(),
            span: first.span.cover(last.span),
            uses: first.uses.start..last.uses.end,
            exprs: last.exprs,
        };
        Some(Segment { statements: start..start + steps.len(), whole, is_explicit })
    }
}

/// The statements of `nodes`, with those of any `rec` in its place.
fn flattened<'a>(nodes: &[Node<'a>]) -> Vec<Node<'a>> {
    let mut flat = Vec::new();
    let mut pending = Vec::from_iter(nodes.iter().rev().copied());
    while let Some(node) = pending.pop() {
        match node.kind() {
            Kind::Rec => pending.extend(Vec::from_iter(node.parts()).into_iter().rev()),
            _ => flat.push(node),
        }
    }
    flat
}

impl<'a> TermStage<'a> {
    pub(crate) fn recursive_statements(
        &mut self,
        block: Node<'a>,
        effect: Effect<'a>,
        action: Body<'a>,
    ) -> Vec<Statement> {
        let nodes: Vec<Node<'a>> = block.parts().collect();
        let mut statements = Vec::new();
        let mut segments = Vec::new();
        let run = if block.has(Kind::MdoKw) { nodes.len().saturating_sub(1) } else { 0 };
        let steps = self.recursive_run(&nodes[..run], action, &mut statements);
        segments.extend(self.least_segments(&steps));
        for &node in &nodes[run..] {
            if node.kind() == Kind::Rec {
                let start = statements.len();
                let steps = self.recursive_run(&[node], action, &mut statements);
                segments.extend(Segment::of(start, &steps, true));
            } else {
                statements.push(self.statement(node, action));
            }
        }
        self.tie(effect, &segments, &mut statements);
        statements
    }

    /// Lowers statements with all their variables in scope from the start.
    fn recursive_run(
        &mut self,
        nodes: &[Node<'a>],
        action: Body<'a>,
        out: &mut Vec<Statement>,
    ) -> Vec<Step> {
        let nodes = flattened(nodes);
        nodes.iter().for_each(|&node| self.refuse_implicit_bindings(node, "`rec` or `mdo`"));
        let binders: Vec<_> = nodes.iter().map(|&node| self.binders_of(node)).collect();
        let earlier: Vec<Vec<_>> = self.binding_together(|this| {
            let mut bind = |&(name, span)| Some((name, this.bind(name, span).local()?));
            binders.iter().map(|names| names.iter().filter_map(&mut bind).collect()).collect()
        });
        let steps = nodes.into_iter().zip(earlier).map(|(node, earlier)| {
            let start = self.terms.uses.len();
            out.push(self.statement(node, action));
            let copies =
                |(name, earlier)| Some(Copies { earlier, own: self.terms.scope.get(name)? });
            Step {
                variables: earlier.into_iter().filter_map(copies).collect(),
                span: self.span(node),
                uses: start..self.terms.uses.len(),
                exprs: self.terms.exprs.len(),
            }
        });
        steps.collect()
    }

    /// The variables that a statement binds, read off its text.
    fn binders_of(&mut self, statement: Node<'a>) -> Vec<(&'a str, Span)> {
        let mut pending = match statement.kind() {
            Kind::Generator => vec![statement.first()],
            Kind::LetStatement => Vec::from_iter(
                definitions(statement.first().parts()).into_iter().map(|it| match it {
                    Definition::Function(clauses) => clauses.name,
                    Definition::Pattern(node, _) | Definition::Synonym(node) => node.first(),
                }),
            ),
            _ => Vec::new(),
        };
        let mut found = Vec::new();
        while let Some(node) = pending.pop() {
            if node.kind() == Kind::Record {
                found.extend(self.wildcard_binders(node));
            }
            match (node.name(), node.kind()) {
                (Some(name), _) if !name.is_constructor => found.push((name.base, self.span(node))),
                (Some(_), _) | (_, Kind::TypeArg | Kind::Splice) => {}
                (_, Kind::Annotated) => pending.push(node.first()),
                (_, Kind::View | Kind::Field) => pending.extend(node.parts().last()),
                _ => pending.extend(node.parts().filter(|part| part.kind() != Kind::Minus)),
            }
        }
        found
    }

    /// The shortest segments that no reference ahead leaves.
    fn least_segments(&self, steps: &[Step]) -> Vec<Segment> {
        let mut owners = FxHashMap::default();
        for (index, step) in steps.iter().enumerate() {
            owners.extend(step.variables.iter().map(|it| (Variable::Local(it.earlier), index)));
        }
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let ahead =
                self.terms.uses[step.uses.clone()].iter().filter_map(|used| owners.get(used));
            match (ahead.max(), ranges.last_mut()) {
                (Some(&last), Some(open)) if open.end > index => open.end = open.end.max(last + 1),
                (Some(&last), _) => ranges.push(index..last + 1),
                (None, _) => {}
            }
        }
        ranges.into_iter().filter_map(|it| Segment::of(it.start, &steps[it], false)).collect()
    }

    /// Replaces each segment by its call of `mfix`.
    fn tie(&mut self, effect: Effect<'a>, segments: &[Segment], statements: &mut Vec<Statement>) {
        let Some(first) = segments.first() else { return };
        let uses = self.terms.uses.iter().enumerate().skip(first.whole.uses.start);
        let last_use: FxHashMap<_, _> =
            uses.filter_map(|(at, it)| Some((it.local()?, at))).collect();
        let mut later = FxHashMap::default();
        for Segment { whole, is_explicit, .. } in segments {
            let from = if *is_explicit { whole.uses.start } else { whole.uses.end };
            // Passing on an unused variable could make its type ambiguous.
            let passed = whole.variables.iter().filter(|it| {
                last_use.contains_key(&it.earlier) || last_use.get(&it.own) >= Some(&from)
            });
            for &Copies { own, .. } in passed {
                later.insert(own, (self.copy_local(own), whole.exprs));
            }
        }
        for (id, expr) in self.terms.exprs.iter_mut().skip(first.whole.exprs) {
            if let ExprKind::Var(Variable::Local(local)) = &mut expr.kind
                && let Some(&(copy, _)) = later.get(local).filter(|&&(_, first)| raw(id) >= first)
            {
                *local = copy;
            }
        }
        for Segment { statements: range, whole, .. } in segments.iter().rev() {
            let span = whole.span;
            let passed = whole.variables.iter();
            let passed = passed.filter_map(|it| Some((it.earlier, it.own, later.get(&it.own)?.0)));
            let (earlier, own, later): (Vec<_>, Vec<_>, Vec<_>) = passed.collect();
            let result = self.tuple_of(&own, span);
            let last = match effect {
                Effect::Monad(operators) => self.call(operators, Known::Return, &[result]),
                Effect::Arrow => self.command_result(result),
            };
            let body = self.monadic(effect, statements.drain(range.clone()).collect(), last);
            let body = self.alloc_expr(body, span);
            let earlier = self.tuple_binding(&earlier, span);
            let parameter = self.alloc_pattern(PatternKind::Lazy(earlier), span);
            let function = self.alloc_expr(self.abstraction(vec![parameter], body), span);
            let pattern = self.tuple_binding(&later, span);
            let knot = match effect {
                Effect::Monad(operators) => self.call(operators, Known::Mfix, &[function]),
                Effect::Arrow => self.command_loop(function),
            };
            statements.insert(range.start, Statement::Bind(pattern, knot));
        }
    }
}
