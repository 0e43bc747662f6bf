//! Pattern synonyms.

use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_syntax::ast::Application;
use tyfam_syntax::{Kind, Node};

use super::TermStage;
use crate::components::{components, is_cycle};
use crate::lower::deep;
use crate::lower::views::synonym_head;
use crate::problem::{Misuse, Syntax};
use crate::{
    Argument, Binding, Clause, Completeness, Constructor, DefId, DefSort, ExprId, ExprKind,
    FieldBinding, Guarded, Local, LocalId, PatternId, PatternKind, PatternSynonym, Referent, Rhs,
    Usage, Variable,
};

impl<'a> TermStage<'a> {
    /// The synonym, and then its fields.
    pub(crate) fn pattern_synonym_entities(&mut self, node: Node<'a>) -> Vec<DefId> {
        let def = self.binder(synonym_head(node).0);
        def.into_iter()
            .chain(
                def.into_iter()
                    .flat_map(|def| self.globals.definitions.fields(def).iter().copied()),
            )
            .collect()
    }

    pub(crate) fn pattern_synonym(&mut self, node: Node<'a>) -> Option<PatternSynonym> {
        let (name, written) = synonym_head(node);
        let def = self.binder(name)?;
        let rhs = node.pair()?.1;
        let (pattern, parameters) = self.scoped(|this| {
            let pattern = this.binding_together(|this| this.pattern(rhs));
            let mut parameters = Vec::new();
            for &parameter in &written {
                parameters.extend(this.synonym_parameter(parameter, &parameters));
            }
            (pattern, parameters)
        });
        if parameters.len() < written.len() {
            self.completeness = Completeness::Incomplete;
            return None;
        }
        let start = self.terms.uses.len();
        let builder = match (node.has(Kind::Equals), node.child(Kind::Decls)) {
            (true, Some(block)) => {
                self.report(block, Syntax::WhereOnTwoWaySynonym);
                None
            }
            (true, None) => Some(vec![self.inverse(&parameters, pattern)]),
            (false, block) => block.map(|block| self.builder_clauses(name, block)),
        };
        // Builders are checked after all else, so they bear on no order.
        self.terms.uses.truncate(start);
        let builder = builder.filter(|clauses| !clauses.is_empty());
        let fields = self.globals.definitions.fields(def).to_vec();
        Some(PatternSynonym { def, parameters, fields, pattern, builder, span: self.span(node) })
    }

    fn synonym_parameter(&mut self, node: Node<'a>, earlier: &[LocalId]) -> Option<LocalId> {
        let name = self.binder_name(node, DefSort::Value)?;
        let problem = match self.terms.scope.get(name) {
            Some(local) if !earlier.contains(&local) => {
                self.note_name(self.span(node), Referent::Local(local), Usage::Use);
                return Some(local);
            }
            Some(_) => Misuse::RepeatedSynonymParameter(name.to_string()),
            None => Misuse::UnboundSynonymParameter(name.to_string()),
        };
        self.report(node, problem);
        None
    }

    fn builder_clauses(&mut self, name: Node<'a>, block: Node<'a>) -> Vec<Clause> {
        let mut clauses = Vec::new();
        for node in block.parts() {
            let Application { head, arguments, further_operations, .. } =
                Application::of(node.first());
            let is_clause = node.kind() == Kind::Binding
                && node.first().kind() != Kind::Paren
                && head.name() == name.name();
            match node.pair() {
                Some((_, rhs)) if is_clause && further_operations.is_empty() => {
                    self.note_own(Namespace::Value, head, Usage::Clause);
                    clauses.push(self.clause(node, rhs, Self::expr, |this| {
                        arguments.iter().map(|&it| this.pattern(it)).collect()
                    }));
                }
                _ => {
                    let problem = Misuse::NotBuilderClause(name.text().to_string());
                    self.report(node, problem);
                }
            }
        }
        if block.parts().next().is_none() {
            self.report(block, Misuse::EmptyBuilder);
        }
        self.check_arities(&mut clauses);
        clauses
    }

    /// The clause that builds what `pattern` matches.
    fn inverse(&mut self, parameters: &[LocalId], pattern: PatternId) -> Clause {
        let mut copies = Vec::new();
        let mut patterns = Vec::new();
        for &parameter in parameters {
            let Local { name, span } = &self.terms.locals[parameter];
            let name = name.clone();
            let span = *span;
            let copy = Variable::Local(self.terms.locals.alloc(Local { name, span }));
            copies.push((Variable::Local(parameter), copy));
            patterns.push(self.alloc_pattern(PatternKind::Var(copy), span));
        }
        let body = self.as_expression(pattern, &copies);
        let rhs = Rhs { bindings: None, alternatives: vec![Guarded { guards: Vec::new(), body }] };
        Clause { patterns, type_patterns: Vec::new(), rhs, span: self.terms.patterns[pattern].span }
    }

    fn as_expression(&mut self, pattern: PatternId, copies: &[(Variable, Variable)]) -> ExprId {
        let span = self.terms.patterns[pattern].span;
        let kind = std::mem::replace(&mut self.terms.patterns[pattern].kind, PatternKind::Wildcard);
        let expression = deep(|| self.invert(&kind, span, copies));
        self.terms.patterns[pattern].kind = kind;
        expression
    }

    fn invert(
        &mut self,
        kind: &PatternKind,
        span: Span,
        copies: &[(Variable, Variable)],
    ) -> ExprId {
        if let PatternKind::View(_, inner) = kind
            && let Some(&literal) = self.terms.literal_views.get(inner)
        {
            return literal;
        }
        if let PatternKind::View(view, inner) = *kind
            && self.is_overloaded_pattern(view, inner)
        {
            let built = self.as_expression(inner, copies);
            let list = std::mem::replace(&mut self.terms.exprs[built].kind, ExprKind::Missing);
            let list = self.overloaded_list(list, span);
            return self.alloc_expr(list, span);
        }
        let mut all = |patterns: &[PatternId]| -> Vec<ExprId> {
            patterns.iter().map(|&it| self.as_expression(it, copies)).collect()
        };
        #[deny(clippy::wildcard_enum_match_arm)]
        let kind = match kind {
            PatternKind::Var(variable) => copies
                .iter()
                .find(|&&(original, _)| original == *variable)
                .map(|&(_, copy)| ExprKind::Var(copy)),
            PatternKind::Annotated(inner, _) => {
                return self.as_expression(*inner, copies);
            }
            PatternKind::Literal(literal) => Some(ExprKind::Literal(literal.clone())),
            PatternKind::Con(constructor, _, arguments) if arguments.is_empty() => {
                Some(ExprKind::Con(*constructor))
            }
            PatternKind::Con(constructor, _, arguments) => {
                let arguments = all(arguments).into_iter().map(Argument::Value).collect();
                Some(ExprKind::App(self.alloc_expr(ExprKind::Con(*constructor), span), arguments))
            }
            PatternKind::Record(constructor, fields) => {
                Some(self.invert_record(*constructor, fields, copies))
            }
            PatternKind::Tuple(components) => {
                Some(ExprKind::Tuple(all(components).into_iter().map(Some).collect()))
            }
            PatternKind::List(elements) => Some(ExprKind::List(all(elements))),
            PatternKind::Missing(_) => Some(ExprKind::Missing),
            PatternKind::Wildcard
            | PatternKind::As(..)
            | PatternKind::Lazy(_)
            | PatternKind::Bang(_)
            | PatternKind::View(..)
            | PatternKind::Plain(_)
            | PatternKind::Type(_) => None,
        };
        let kind = kind.unwrap_or_else(|| {
            self.report_at(span, Misuse::NotInvertible);
            ExprKind::Missing
        });
        self.alloc_expr(kind, span)
    }

    fn invert_record(
        &mut self,
        constructor: Constructor,
        fields: &[FieldBinding<PatternId>],
        copies: &[(Variable, Variable)],
    ) -> ExprKind {
        let fields = fields.iter().map(|&FieldBinding { field, value, span }| FieldBinding {
            field,
            value: self.as_expression(value, copies),
            span,
        });
        ExprKind::Record(constructor, fields.collect())
    }

    /// No signature breaks a cycle through a synonym's pattern. `matching` has the dependencies of
    /// each binding, leaving out those of builders.
    pub(crate) fn refuse_recursive_patterns<'b>(
        &mut self,
        matching: &[Vec<usize>],
        binding: impl Fn(usize) -> Option<&'b Binding>,
    ) {
        for members in components(matching) {
            if is_cycle(matching, &members)
                && let Some(synonym) = first_synonym(members.into_iter().filter_map(&binding))
            {
                let name = &self.globals.definitions[synonym.def].name;
                let problem = Misuse::RecursiveSynonym(name.to_string());
                self.report_at(synonym.span, problem);
                self.completeness = Completeness::Incomplete;
            }
        }
    }
}

fn first_synonym<'b>(
    mut bindings: impl Iterator<Item = &'b Binding>,
) -> Option<&'b PatternSynonym> {
    bindings.find_map(|binding| match binding {
        Binding::Synonym(synonym) => Some(synonym),
        _ => None,
    })
}
