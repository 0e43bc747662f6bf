//! Expressions and statements.

use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_syntax::{Extension, Kind, Name, Node, literal};

use super::TermStage;
use crate::lower::deep;
use crate::lower::numbers::whole_number;
use crate::lower::operators::{DEFAULT_FIXITY, Operand, Side};
use crate::lower::types::Wildcards;
use crate::problem::Syntax;
use crate::{
    Argument, Constructor, Expr, ExprId, ExprKind, Fixity, Literal, Primitive, Quoted, Schema,
};

impl<'a> Operand<'a, TermStage<'a>> for ExprId {
    type Operator = ExprId;

    fn lower(lower: &mut TermStage<'a>, node: Node<'a>) -> ExprId {
        lower.expr(node)
    }

    fn operator(lower: &mut TermStage<'a>, node: Node<'a>) -> (ExprId, Option<Fixity>) {
        let operator = lower.expr(node);
        let fixity = match lower.terms.exprs[operator].kind {
            ExprKind::Var(variable) => lower.variable_fixity(variable),
            ExprKind::Con(constructor) => lower.constructor_fixity(constructor),
            ExprKind::Missing => return (operator, None),
            _ => DEFAULT_FIXITY,
        };
        (operator, Some(fixity))
    }

    fn apply(lower: &mut TermStage<'a>, operator: ExprId, left: ExprId, right: ExprId) -> ExprId {
        let span = lower.terms.exprs[left].span.cover(lower.terms.exprs[right].span);
        let arguments = vec![Argument::Value(left), Argument::Value(right)];
        lower.alloc_expr(ExprKind::App(operator, arguments), span)
    }

    fn negate(lower: &mut TermStage<'a>, minus: Node<'a>, operand: ExprId) -> ExprId {
        let span = lower.span(minus).cover(lower.terms.exprs[operand].span);
        let kind = lower.negation(operand, span);
        lower.alloc_expr(kind, span)
    }
}

/// The type of `1#`, `1##` or `1#Word8`.
fn integer_type(literal: Node<'_>) -> Primitive {
    match literal.text().rsplit('#').next() {
        Some("Int8") => Primitive::Int8,
        Some("Int16") => Primitive::Int16,
        Some("Int32") => Primitive::Int32,
        Some("Int64") => Primitive::Int64,
        Some("Word8") => Primitive::Word8,
        Some("Word16") => Primitive::Word16,
        Some("Word32") => Primitive::Word32,
        Some("Word64") => Primitive::Word64,
        _ if literal.kind() == Kind::PrimInt => Primitive::Int,
        _ => Primitive::Word,
    }
}

impl<'a> TermStage<'a> {
    pub(crate) fn alloc_expr(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.terms.exprs.alloc(Expr { kind, span })
    }

    pub(crate) fn expr(&mut self, node: Node<'a>) -> ExprId {
        let mut node = node;
        while node.kind() == Kind::Paren {
            node = node.first();
        }
        let kind = match node.kind() {
            Kind::Expanded => return deep(|| self.expanded_expr(node)),
            Kind::Splice | Kind::TypedSplice | Kind::QuasiQuote
                if !self.terms.stages.is_quoted() =>
            {
                return deep(|| self.unexpanded_expr(node));
            }
            Kind::QuasiQuote => self.compound(node),
            Kind::Chain => return deep(|| self.chain(node.parts()).0),
            _ if node.is_token() => self.leaf(node),
            _ => deep(|| self.compound(node)),
        };
        self.alloc_expr(kind.unwrap_or(ExprKind::Missing), self.span(node))
    }

    fn hole(&mut self, name: &str, node: Node<'a>) -> ExprKind {
        let scope = &self.terms.scope;
        let mut locals = Vec::from_iter(scope.names().filter_map(|name| scope.get(name)));
        locals.sort_unstable_by(|a, b| b.cmp(a));
        locals.dedup();
        self.terms.holes.push((self.span(node), locals));
        ExprKind::Hole(name.into())
    }

    fn leaf(&mut self, node: Node<'a>) -> Option<ExprKind> {
        match (node.name(), node.kind()) {
            (Some(name), _) if self.is_left_unbound(name) => Some(self.hole(name.base, node)),
            (Some(name), _) => {
                self.type_as_expression(name, node).or_else(|| self.named_term(name, node))
            }
            (None, Kind::Underscore) => Some(self.hole("_", node)),
            (None, Kind::ImplicitVar) => Some(ExprKind::Implicit(node.text()[1..].into())),
            (None, Kind::Label) => {
                let text = &node.text()[1..];
                let name =
                    if text.starts_with('"') { literal::text(text).into() } else { text.into() };
                Some(self.label_expr(name, self.span(node)))
            }
            (None, _) => self.literal(node).map(|it| self.literal_expr(it, self.span(node))),
        }
    }

    /// Whether a name is not in scope, and need not be: it is a hole, or an untyped quote keeps it.
    fn is_left_unbound(&mut self, name: Name<'a>) -> bool {
        (name.base.starts_with('_') || self.terms.stages.is_untyped_quote() && name.base != ":")
            && name.qualifier.is_empty()
            && self.terms.scope.get(name.base).is_none()
            && self.candidates(Namespace::Value, name).is_empty()
            && !(self.rules().types_in_terms && self.types.scope.get(name.base).is_some())
    }

    pub(crate) fn literal(&mut self, node: Node<'a>) -> Option<Literal> {
        let primitive = |sort| Literal::Primitive(sort, node.text().into());
        Some(match node.kind() {
            Kind::PrimInt | Kind::PrimWord => primitive(integer_type(node)),
            Kind::PrimFloat => primitive(Primitive::Float),
            Kind::PrimDouble => primitive(Primitive::Double),
            Kind::PrimChar => primitive(Primitive::Char),
            Kind::PrimString => primitive(Primitive::String),
            Kind::Integer => Literal::Integer(node.text().into()),
            Kind::Float => {
                if self.has(Extension::NumDecimals)
                    && let Some(integer) = whole_number(node.text())
                {
                    return Some(Literal::Integer(integer.into()));
                }
                Literal::Fraction(node.text().into())
            }
            Kind::Char => Literal::Char(literal::text(node.text()).chars().next()?),
            Kind::String => Literal::String(literal::text(node.text()).into()),
            _ => return None,
        })
    }

    fn compound(&mut self, node: Node<'a>) -> Option<ExprKind> {
        let mut parts = node.parts();
        Some(match node.kind() {
            Kind::Apply => {
                let head = self.expr(parts.next()?);
                ExprKind::App(head, parts.map(|part| self.argument(part)).collect())
            }
            Kind::ParenName | Kind::Backticked => self.leaf(parts.next()?)?,
            Kind::LeftSection => {
                let operand = parts.next()?;
                let operator = parts.next()?;
                let (operator, operand) = self.section(operator, Side::Left, operand);
                let call = ExprKind::App(operator, vec![Argument::Value(operand)]);
                if self.has(Extension::PostfixOperators) {
                    return Some(call);
                }
                ExprKind::Required(
                    Schema::AnyFunction.into(),
                    self.alloc_expr(call, self.span(node)),
                )
            }
            Kind::RightSection => {
                let (operator, operand) = self.section(parts.next()?, Side::Right, parts.next()?);
                ExprKind::RightSection(operator, operand)
            }
            Kind::Annotated => {
                let subject = parts.next()?;
                let ty = parts.next()?;
                let signature = self.signature(ty, ty, Wildcards::Named);
                let vars = self.scoped_vars(ty, &signature);
                ExprKind::Annotated(
                    self.with_type_vars(&vars, |this| this.expr(subject)),
                    signature.into(),
                )
            }
            Kind::Lambda => ExprKind::Lambda(vec![self.lambda(node, Self::expr)?]),
            Kind::LambdaCase => ExprKind::Lambda(self.alternatives(node, Self::expr)),
            Kind::Case => {
                ExprKind::Case(self.expr(parts.next()?), self.alternatives(node, Self::expr))
            }
            Kind::Let => {
                let block = parts.next()?;
                let body = parts.next()?;
                self.scoped_over(node, |this| {
                    ExprKind::Let(this.local_bindings(block), this.expr(body))
                })
            }
            Kind::If => {
                let parts = [parts.next()?, parts.next()?, parts.next()?].map(|it| self.expr(it));
                self.conditional(parts, self.span(node))
            }
            Kind::MultiIf => {
                ExprKind::MultiIf(parts.filter_map(|part| self.guarded(part, Self::expr)).collect())
            }
            Kind::Do => self.scoped_over(node, |this| this.do_block(node))?,
            Kind::Comprehension => self.scoped_over(node, |this| this.comprehension(node))?,
            Kind::Tuple => self.tuple(node),
            Kind::UnboxedTuple | Kind::UnboxedSum => self.unboxed_expr(node),
            Kind::ExprQuote
            | Kind::TypedQuote
            | Kind::PatternQuote
            | Kind::TypeQuote
            | Kind::DeclQuote
            | Kind::NameQuote => self.quote(node)?,
            Kind::Splice | Kind::QuasiQuote => {
                self.splice(Quoted::Expression, node);
                ExprKind::Missing
            }
            Kind::TypedSplice => ExprKind::Splice(self.spliced(node)?),
            Kind::List => {
                let list = match parts.map(|part| self.expr(part)).collect::<Vec<_>>() {
                    elements if elements.is_empty() => ExprKind::Con(Constructor::Nil),
                    elements => ExprKind::List(elements),
                };
                self.overloaded_list(list, self.span(node))
            }
            Kind::Range => {
                let mut start = node.before(Kind::DotDot);
                let from = self.expr(start.next()?);
                let then = start.next().map(|it| self.expr(it));
                let to = node.after(Kind::DotDot).next().map(|it| self.expr(it));
                self.overloaded_list(ExprKind::Range(from, then, to), self.span(node))
            }
            Kind::Negation => {
                let operand = self.expr(parts.next()?);
                self.negation(operand, self.span(node))
            }
            Kind::EmbeddedType => {
                ExprKind::Type(self.allowing(Wildcards::Anonymous, |this| this.ty(node.first())).0)
            }
            Kind::Static => self.static_form(node),
            Kind::Proc => self.procedure(node)?,
            Kind::ArrowApply | Kind::Form => {
                self.report(node, Syntax::CommandAsExpression);
                return None;
            }
            Kind::Selection => {
                let record = self.expr(parts.next()?);
                self.selection(record, parts.next()?)
            }
            Kind::Projection => self.projection(node),
            Kind::Record => self.record_expr(node)?,
            _ => {
                self.report(node, Syntax::PatternAsExpression);
                return None;
            }
        })
    }

    fn argument(&mut self, node: Node<'a>) -> Argument {
        match node.kind() {
            Kind::TypeArg => {
                self.require_type_applications(node);
                Argument::Type(self.allowing(Wildcards::Anonymous, |this| this.ty(node.first())).0)
            }
            _ => Argument::Value(self.expr(node)),
        }
    }

    fn section(&mut self, written: Node<'a>, side: Side, operand: Node<'a>) -> (ExprId, ExprId) {
        let (operator, fixity) = ExprId::operator(self, written);
        let (operand, inner) = match operand.kind() {
            Kind::Chain => self.chain(operand.parts()),
            _ => (self.expr(operand), None),
        };
        if let Some(fixity) = fixity {
            self.check_operand((written, fixity), side, inner);
        }
        (operator, operand)
    }

    fn tuple(&mut self, node: Node<'a>) -> ExprKind {
        let arity = self.tuple_arity(node);
        if node.parts().next().is_none() {
            return ExprKind::Con(Constructor::Tuple(arity));
        }
        ExprKind::Tuple(self.components(node))
    }

    /// What stands between the commas of a tuple.
    pub(crate) fn components(&mut self, node: Node<'a>) -> Vec<Option<ExprId>> {
        let mut components = vec![None];
        for child in node.children() {
            if child.kind() == Kind::Comma {
                components.push(None);
            } else if child.kind().is_part() {
                components.pop();
                components.push(Some(self.expr(child)));
            }
        }
        components
    }
}
