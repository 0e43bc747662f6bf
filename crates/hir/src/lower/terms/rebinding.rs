//! Literals, lists, labels and other syntax that stands for a call of an overloaded function.
//! Under `RebindableSyntax`, that is whichever function of its name is in scope.

use tyfam_diagnostics::Span;
use tyfam_release::Known;
use tyfam_syntax::{Extension, Kind, Node};

use super::TermStage;
use super::sugar::Operators;
use crate::{
    Argument, Constructor, ExprId, ExprKind, Literal, Name, PatternId, PatternKind, Signature,
    Statement, TypeKind,
};

/// What a rebound `if` calls. No package of GHC defines it.
pub(crate) const IF_THEN_ELSE: &str = "ifThenElse";

impl<'a> TermStage<'a> {
    /// The function in scope that takes a literal, and the type that it takes it at.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn conversion(&self, literal: &Literal) -> Option<(Known, Known)> {
        match literal {
            _ if !self.has(Extension::RebindableSyntax) => None,
            Literal::Integer(_) => Some((Known::FromInteger, Known::Integer)),
            Literal::Fraction(_) => Some((Known::FromRational, Known::Rational)),
            Literal::String(_) if self.has(Extension::OverloadedStrings) => {
                Some((Known::FromString, Known::String))
            }
            Literal::Char(_) | Literal::String(_) | Literal::Primitive(..) => None,
        }
    }

    pub(crate) fn literal_expr(&mut self, literal: Literal, span: Span) -> ExprKind {
        let Some((function, ty)) = self.conversion(&literal) else {
            return ExprKind::Literal(literal);
        };
        let literal = self.literal_at(literal, ty, span);
        Self::applied(self.operator(self.operators(), function, span), &[literal])
    }

    /// A literal with its standard meaning, at a type of GHC's own packages.
    fn literal_at(&mut self, literal: Literal, ty: Known, span: Span) -> ExprId {
        let ty = TypeKind::Con(self.known(ty));
        let body = self.alloc_type(ty, span);
        let signature = Signature {
            implicit: Default::default(),
            explicit: Default::default(),
            body,
            named: Default::default(),
            partial: false,
            span,
        };
        let literal = self.alloc_expr(ExprKind::Literal(literal), span);
        self.alloc_expr(ExprKind::Annotated(literal, signature.into()), span)
    }

    /// A rebound literal is the view `(\x -> x == literal) -> True`.
    pub(crate) fn literal_pattern(&mut self, literal: Literal, span: Span) -> PatternKind {
        if self.conversion(&literal).is_none() {
            return PatternKind::Literal(literal);
        }
        let literal = self.literal_expr(literal, span);
        let literal = self.alloc_expr(literal, span);
        let (parameter, value) = self.fresh_parameter("x", span);
        let test = self.call(self.operators(), Known::Equals, &[value, literal]);
        let holds = Constructor::Def(self.known(Known::True));
        let holds = self.alloc_pattern(PatternKind::Con(holds, Vec::new(), Vec::new()), span);
        self.terms.literal_views.insert(holds, literal);
        PatternKind::View(self.function_of(parameter, test), holds)
    }

    /// Negates the literal of a pattern that [`Self::literal_pattern`] has made a view of.
    pub(crate) fn negate_literal_view(&mut self, pattern: PatternId) -> Option<()> {
        let PatternKind::View(_, holds) = self.terms.patterns[pattern].kind else { return None };
        let literal = *self.terms.literal_views.get(&holds)?;
        let kind = std::mem::replace(&mut self.terms.exprs[literal].kind, ExprKind::Missing);
        let span = self.terms.exprs[literal].span;
        let positive = self.alloc_expr(kind, span);
        self.terms.exprs[literal].kind = self.negation(positive, span);
        Some(())
    }

    pub(crate) fn negation(&mut self, operand: ExprId, span: Span) -> ExprKind {
        match self.operators() {
            Operators::Standard => ExprKind::Negate(operand),
            rebound => Self::applied(self.operator(rebound, Known::Negate, span), &[operand]),
        }
    }

    pub(crate) fn conditional(&mut self, parts: [ExprId; 3], span: Span) -> ExprKind {
        match self.operators() {
            Operators::Standard => ExprKind::If(parts[0], parts[1], parts[2]),
            Operators::InScope(qualifier) => {
                Self::applied(self.rebound(qualifier, IF_THEN_ELSE, span), &parts)
            }
        }
    }

    /// `function @"name" arguments`
    pub(crate) fn call_at_name(
        &mut self,
        function: ExprId,
        name: Name,
        arguments: &[ExprId],
    ) -> ExprKind {
        let span = self.terms.exprs[function].span;
        let name = Argument::Type(self.alloc_type(TypeKind::Symbol(name), span));
        let arguments = [name].into_iter().chain(arguments.iter().copied().map(Argument::Value));
        ExprKind::App(function, arguments.collect())
    }

    pub(crate) fn label_expr(&mut self, name: Name, span: Span) -> ExprKind {
        match self.operators() {
            Operators::Standard => ExprKind::Label(name),
            rebound => {
                let from_label = self.operator(rebound, Known::FromLabel, span);
                self.call_at_name(from_label, name, &[])
            }
        }
    }

    /// With `OverloadedLists`, a range is `fromList` of it, and a list is `fromListN` of its length
    /// and it. The standard two have one type apart from the length.
    pub(crate) fn overloaded_list(&mut self, list: ExprKind, span: Span) -> ExprKind {
        if !self.has(Extension::OverloadedLists) {
            return list;
        }
        let length = match &list {
            _ if self.operators() == Operators::Standard => None,
            ExprKind::Range(..) => None,
            ExprKind::List(elements) => Some(elements.len()),
            _ => Some(0),
        };
        let list = self.alloc_expr(list, span);
        let Some(length) = length else {
            return Self::applied(self.operator(self.operators(), Known::FromList, span), &[list]);
        };
        let length = self.literal_at(Literal::Integer(length.to_string().into()), Known::Int, span);
        Self::applied(self.operator(self.operators(), Known::FromListN, span), &[length, list])
    }

    /// With `OverloadedLists`, a list pattern is `toList ->` it.
    pub(crate) fn overloaded_pattern(&mut self, list: PatternKind, span: Span) -> PatternKind {
        if !self.has(Extension::OverloadedLists) {
            return list;
        }
        let view = self.operator(self.operators(), Known::ToList, span);
        PatternKind::View(view, self.alloc_pattern(list, span))
    }

    /// Whether [`Self::overloaded_pattern`] made this view. A written one has two places.
    pub(crate) fn is_overloaded_pattern(&self, view: ExprId, inner: PatternId) -> bool {
        self.terms.exprs[view].span == self.terms.patterns[inner].span
    }

    /// The pattern `n + k`, if a chain starts with one. It is `\x -> [x - k | x >= k]` viewed as
    /// `[n]`, and with the standard operators `x` must be integral.
    pub(crate) fn n_plus_k(&mut self, chain: Node<'a>) -> Option<PatternId> {
        if !self.has(Extension::NPlusKPatterns) {
            return None;
        }
        let mut parts = chain.parts();
        let n = parts.next()?;
        let plus = parts.next()?;
        let k = parts.next()?;
        if (n.kind(), plus.text(), k.kind()) != (Kind::VarId, "+", Kind::Integer) {
            return None;
        }
        let span = self.span(n).cover(self.span(k));
        let operators = self.operators();
        let (parameter, whole) = self.fresh_parameter("x", span);
        let mut compared = self.use_again(whole);
        if operators == Operators::Standard {
            compared = self.call(operators, Known::ToInteger, &[compared]);
        }
        let [rest, test] =
            [(Known::Minus, whole), (Known::AtLeast, compared)].map(|(operator, left)| {
                let right = self.expr(k);
                self.call(operators, operator, &[left, right])
            });
        let body =
            self.alloc_expr(ExprKind::Comprehension(rest, vec![Statement::Expr(test)]), span);
        let only = PatternKind::List(vec![self.pattern(n)]);
        let only = self.alloc_pattern(only, self.span(n));
        let view = PatternKind::View(self.function_of(parameter, body), only);
        Some(self.alloc_pattern(view, span))
    }

    /// `record.field` is `getField @"field" record`.
    pub(crate) fn selection(&mut self, record: ExprId, field: Node<'a>) -> ExprKind {
        let get_field = self.operator(self.operators(), Known::GetField, self.span(field));
        self.call_at_name(get_field, field.text().into(), &[record])
    }

    /// `(.a.b)` is `\record -> record.a.b`.
    pub(crate) fn projection(&mut self, node: Node<'a>) -> ExprKind {
        let span = self.span(node);
        let (parameter, mut body) = self.fresh_parameter("record", span);
        for field in node.parts() {
            let selection = self.selection(body, field);
            body = self.alloc_expr(selection, span);
        }
        self.abstraction(vec![parameter], body)
    }
}
