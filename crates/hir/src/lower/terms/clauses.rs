//! The clauses of functions, lambdas and `case`.

use tyfam_syntax::ast::FunctionHead;
use tyfam_syntax::{Extension, Kind, Node};

use super::TermStage;
use crate::lower::operators::Side;
use crate::problem::{Misuse, Syntax};
use crate::{Clause, ExprId, Function, Guarded, PatternId, Rhs, Usage, Variable};

/// Adjacent [`Kind::Binding`]s that define one function.
pub(crate) struct Clauses<'a> {
    pub(crate) name: Node<'a>,
    clauses: Vec<(FunctionHead<'a>, Node<'a>)>,
}

impl<'a> Clauses<'a> {
    /// The left-hand side, if it is `!x`.
    pub(crate) fn bang(&self) -> Option<Node<'a>> {
        Some(self.clauses[0].1.first()).filter(|lhs| lhs.kind() == Kind::Bang)
    }
}

/// Lowers what a clause or a statement ends in: an expression, or a command.
pub(crate) type Body<'a> = fn(&mut TermStage<'a>, Node<'a>) -> ExprId;

/// One definition of a block.
pub(crate) enum Definition<'a> {
    Function(Clauses<'a>),
    /// With its [`Kind::Multiplicity`], if it has one.
    Pattern(Node<'a>, Option<Node<'a>>),
    Synonym(Node<'a>),
}

/// The definitions among `nodes`.
pub(crate) fn definitions<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Vec<Definition<'a>> {
    let mut found = Vec::new();
    let mut is_adjacent = false;
    for node in nodes {
        match (node.kind(), found.last_mut()) {
            (Kind::Binding, last) => match (FunctionHead::of(node.first()), last) {
                (Some(head), Some(Definition::Function(function)))
                    if is_adjacent
                        && function.name.name() == head.name.name()
                        && function.clauses[0].0.arity() > 0 =>
                {
                    function.clauses.push((head, node));
                }
                (Some(head), _) => found.push(Definition::Function(Clauses {
                    name: head.name,
                    clauses: vec![(head, node)],
                })),
                (None, _) => found.push(Definition::Pattern(node, None)),
            },
            (Kind::LinearBinding, _) => {
                found.extend(node.pair().map(|(multiplicity, binding)| {
                    Definition::Pattern(binding, Some(multiplicity))
                }))
            }
            (Kind::PatternSynonym, _) => found.push(Definition::Synonym(node)),
            // It may have been a clause.
            (Kind::Error, _) => continue,
            _ => {}
        }
        is_adjacent = node.kind() == Kind::Binding;
    }
    found
}

impl<'a> TermStage<'a> {
    pub(crate) fn function(&mut self, name: Variable, function: &Clauses<'a>) -> Function {
        let lowered = function.clauses.iter().map(|(head, node)| {
            self.note_name(self.span(head.name), name.into(), Usage::Clause);
            self.clause(*node, node.parts().last().unwrap_or(*node), Self::expr, |this| {
                this.parameters(name, head)
            })
        });
        let mut clauses: Vec<Clause> = lowered.collect();
        let span = clauses[0].span.cover(clauses[clauses.len() - 1].span);
        self.check_arities(&mut clauses);
        Function { name, clauses, specialisations: Vec::new(), span }
    }

    fn parameters(&mut self, name: Variable, head: &FunctionHead<'a>) -> Vec<PatternId> {
        let mut patterns = Vec::with_capacity(head.arity());
        if let Some(chain) = head.infix {
            let written = (head.name, self.variable_fixity(name));
            let at = head.name.range().start;
            let (left, inner) =
                self.chain(chain.parts().take_while(|part| part.range().start < at));
            self.check_operand(written, Side::Left, inner);
            let (right, inner) =
                self.chain(chain.parts().skip_while(|part| part.range().start <= at));
            self.check_operand(written, Side::Right, inner);
            patterns.extend::<[PatternId; 2]>([left, right]);
        }
        head.arguments.iter().for_each(|&argument| self.parameter(argument, &mut patterns));
        patterns
    }

    /// Adds a pattern to those of a clause, unless it is `@t`, which the clause has apart.
    fn parameter(&mut self, node: Node<'a>, patterns: &mut Vec<PatternId>) {
        if node.kind() == Kind::TypeArg && self.knows_type_abstractions() {
            self.require(Extension::TypeAbstractions, node, "an `@` binder");
            let signature = self.type_binders(node.first());
            self.terms.binders.type_patterns.push((patterns.len(), signature));
        } else {
            patterns.push(self.pattern(node));
        }
    }

    /// Reports the clauses with more or fewer patterns than the first, and drops them.
    pub(crate) fn check_arities(&mut self, clauses: &mut Vec<Clause>) {
        let Some((arity, first)) = clauses.first().map(|it| (it.patterns.len(), it.span)) else {
            return;
        };
        if let Some(odd) = clauses.iter().find(|clause| clause.patterns.len() != arity) {
            self.report_at(
                first,
                Misuse::ClauseArity { arity, other: odd.patterns.len(), later: odd.span },
            );
            clauses.retain(|clause| clause.patterns.len() == arity);
        }
    }

    pub(crate) fn clause(
        &mut self,
        whole: Node<'a>,
        rhs: Node<'a>,
        body: Body<'a>,
        patterns: impl FnOnce(&mut Self) -> Vec<PatternId>,
    ) -> Clause {
        self.scoped_over(whole, |this| {
            let (patterns, type_patterns) = this.binding_together(|this| {
                (patterns(this), std::mem::take(&mut this.terms.binders.type_patterns))
            });
            Clause { patterns, type_patterns, rhs: this.rhs(rhs, body), span: this.span(whole) }
        })
    }

    /// A clause whose last part is its body and whose other parts are patterns.
    pub(crate) fn lambda(&mut self, node: Node<'a>, lower: Body<'a>) -> Option<Clause> {
        let body = node.parts().last()?;
        let patterns = node.parts().take_while(|part| part.range() != body.range());
        Some(self.clause(node, body, lower, |this| {
            let mut lowered = Vec::new();
            patterns.for_each(|pattern| this.parameter(pattern, &mut lowered));
            lowered
        }))
    }

    pub(crate) fn alternatives(&mut self, node: Node<'a>, body: Body<'a>) -> Vec<Clause> {
        let alternatives = node.parts().of_kind(Kind::Alternative);
        let mut clauses: Vec<Clause> =
            alternatives.filter_map(|it| self.lambda(it, body)).collect();
        if clauses.is_empty() && node.has(Kind::CasesKw) {
            self.report(node, Syntax::EmptyCases);
        }
        self.check_arities(&mut clauses);
        clauses
    }

    /// A [`Kind::Rhs`] or a bare expression. The bindings of its `where` stay in scope.
    pub(crate) fn rhs(&mut self, node: Node<'a>, lower: Body<'a>) -> Rhs {
        let plain = |body| vec![Guarded { guards: Vec::new(), body }];
        if node.kind() != Kind::Rhs {
            return Rhs { bindings: None, alternatives: plain(lower(self, node)) };
        }
        let bindings = node.child(Kind::Decls).map(|block| self.local_bindings(block));
        let alternatives = match node.first() {
            body if body.kind() != Kind::Guarded => plain(lower(self, body)),
            _ => node
                .parts()
                .of_kind(Kind::Guarded)
                .filter_map(|it| self.guarded(it, lower))
                .collect(),
        };
        Rhs { bindings, alternatives }
    }

    pub(crate) fn guarded(&mut self, node: Node<'a>, lower: Body<'a>) -> Option<Guarded> {
        let body = node.parts().last()?;
        let guards = node.parts().take_while(|part| part.range() != body.range());
        Some(self.scoped_over(node, |this| Guarded {
            guards: this.statements(guards),
            body: lower(this, body),
        }))
    }
}
