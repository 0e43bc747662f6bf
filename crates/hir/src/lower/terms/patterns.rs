//! Patterns, which the parser reads as expressions.

use tyfam_diagnostics::Span;
use tyfam_syntax::{Extension, Kind, Node};

use super::{Level, TermStage, Terms};
use crate::lower::operators::Operand;
use crate::lower::types::Wildcards;
use crate::lower::{deep, raw};
use crate::problem::{Duplicate, Naming, Syntax};
use crate::{
    Constructor, DefSort, ExprId, Fixity, Literal, Local, Pattern, PatternId, PatternKind, Quoted,
    Signature, SpliceSort, Variable,
};

/// The variables that are being bound together, and so must differ.
#[derive(Default)]
pub(crate) struct Binders {
    /// How many locals there were before the first.
    first: usize,
    /// How many type variables there were.
    first_type_var: usize,
    /// The depth of the scope before the first.
    depth: usize,
    /// The level of the `let`, `where` or module, if the patterns are those of its bindings.
    pub(crate) block: Option<Level>,
    /// In a block, the variables bound so far.
    pub(crate) variables: Vec<Variable>,
    /// In a clause, each `@t` so far, with the number of patterns before it.
    pub(crate) type_patterns: Vec<(usize, Signature)>,
}

impl<'a> Operand<'a, TermStage<'a>> for PatternId {
    type Operator = Option<Constructor>;
    const SIGNED_LITERALS: bool = true;

    fn lower(lower: &mut TermStage<'a>, node: Node<'a>) -> PatternId {
        lower.pattern(node)
    }

    fn operator(
        lower: &mut TermStage<'a>,
        node: Node<'a>,
    ) -> (Option<Constructor>, Option<Fixity>) {
        let constructor = lower.pattern_head(node);
        (constructor, constructor.map(|it| lower.constructor_fixity(it)))
    }

    fn apply(
        lower: &mut TermStage<'a>,
        operator: Option<Constructor>,
        left: PatternId,
        right: PatternId,
    ) -> PatternId {
        let span = lower.terms.patterns[left].span.cover(lower.terms.patterns[right].span);
        let kind = match operator {
            Some(constructor) => PatternKind::Con(constructor, Vec::new(), vec![left, right]),
            None => PatternKind::Missing(vec![left, right]),
        };
        lower.alloc_pattern(kind, span)
    }

    fn negate(lower: &mut TermStage<'a>, minus: Node<'a>, operand: PatternId) -> PatternId {
        let between =
            lower.span(minus).end as usize..lower.terms.patterns[operand].span.start as usize;
        if lower.root.text()[between].contains('(') {
            lower.report(minus, Syntax::NegatedPattern);
        }
        if lower.negate_literal_view(operand).is_some() {
            return operand;
        }
        let start = lower.span(minus);
        let Pattern { kind, span } = &mut lower.terms.patterns[operand];
        match kind {
            PatternKind::Literal(Literal::Integer(text) | Literal::Fraction(text))
                if !text.starts_with('-') =>
            {
                *text = format!("-{text}").into();
                *span = start.cover(*span);
            }
            _ => lower.report(minus, Syntax::NegatedPattern),
        }
        operand
    }
}

impl<'a> TermStage<'a> {
    pub(crate) fn alloc_pattern(&mut self, kind: PatternKind, span: Span) -> PatternId {
        self.terms.patterns.alloc(Pattern { kind, span })
    }

    /// Runs `body`, in which no variable may be bound twice. The variables stay in scope.
    pub(crate) fn binding_together<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let fresh = Binders {
            first: self.terms.locals.len(),
            first_type_var: self.types.vars.len(),
            depth: self.terms.scope.depth(),
            ..Binders::default()
        };
        let outer = std::mem::replace(&mut self.terms.binders, fresh);
        let result = body(self);
        self.terms.binders = outer;
        result
    }

    pub(crate) fn bind(&mut self, name: &'a str, span: Span) -> Variable {
        let variable = if self.terms.binders.block == Some(Level::Top) {
            Variable::Global(self.define_as(name, name, span, DefSort::Value, None))
        } else {
            let local = self.terms.locals.alloc(Local { name: name.into(), span });
            self.note_binder(local, span);
            self.note_shadow(local, name);
            if let Some(first) = self.terms.scope.bind(name, local).filter(|&other| {
                raw(other) >= self.terms.binders.first && self.terms.locals[other].name == name
            }) {
                let first = self.terms.locals[first].span;
                let problem = Duplicate::Binder(name.to_string());
                self.duplicate(span.max(first), Some(span.min(first)), problem);
            }
            Variable::Local(local)
        };
        if self.terms.binders.block.is_some() {
            self.terms.binders.variables.push(variable);
        }
        variable
    }

    /// What `name` means, if it is one of the variables being bound together.
    pub(crate) fn bound_here(&self, name: &'a str) -> Option<Variable> {
        if self.terms.binders.block == Some(Level::Top) {
            let mut own =
                self.globals.top.own(tyfam_interface::Namespace::Value, name).iter().copied();
            let sorts = [DefSort::Value, DefSort::PatternSynonym];
            return own
                .find(|&def| sorts.contains(&self.globals.definitions[def].sort))
                .map(Variable::Global);
        }
        self.terms
            .scope
            .get(name)
            .filter(|&local| raw(local) >= self.terms.binders.first)
            .map(Variable::Local)
    }

    pub(crate) fn pattern(&mut self, node: Node<'a>) -> PatternId {
        let node = self.enter(node, SpliceSort::Pattern);
        let kind = match node.kind() {
            Kind::Chain => {
                let first = self.n_plus_k(node);
                let parts = node.parts().skip(if first.is_some() { 2 } else { 0 });
                return deep(|| self.chain_from(first, parts).0);
            }
            Kind::VarId => Some(PatternKind::Var(self.bind(node.text(), self.span(node)))),
            _ => deep(|| self.pattern_kind(node)),
        };
        self.alloc_pattern(kind.unwrap_or(PatternKind::Missing(Vec::new())), self.span(node))
    }

    fn patterns(&mut self, nodes: impl Iterator<Item = Node<'a>>) -> Vec<PatternId> {
        nodes.map(|node| self.pattern(node)).collect()
    }

    fn pattern_kind(&mut self, node: Node<'a>) -> Option<PatternKind> {
        let mut parts = node.parts();
        let is_bare = node.parts().next().is_none();
        Some(match node.kind() {
            Kind::Underscore => PatternKind::Wildcard,
            Kind::Integer | Kind::Float | Kind::Char | Kind::String => {
                let literal = self.literal(node)?;
                self.literal_pattern(literal, self.span(node))
            }
            Kind::PrimString | Kind::PrimFloat | Kind::PrimDouble => {
                self.report(node, Syntax::PrimitivePattern);
                return None;
            }
            Kind::PrimInt | Kind::PrimWord | Kind::PrimChar => {
                PatternKind::Literal(self.literal(node)?)
            }
            Kind::UnboxedTuple | Kind::UnboxedSum => self.unboxed_pattern(node),
            Kind::Splice | Kind::QuasiQuote if !self.terms.stages.is_quoted() => {
                self.top_level_splice(node, SpliceSort::Pattern);
                return None;
            }
            Kind::Splice | Kind::QuasiQuote => {
                self.splice(Quoted::Pattern, node);
                PatternKind::Wildcard
            }
            Kind::QVarId | Kind::ParenName if !node.name()?.is_constructor => {
                let name = self.binder_name(node, DefSort::Value)?;
                PatternKind::Var(self.bind(name, self.span(node)))
            }
            Kind::ConId | Kind::QConId | Kind::ParenName => {
                self.constructor_pattern(node, std::iter::empty())
            }
            Kind::Tuple if is_bare => self.constructor_pattern(node, std::iter::empty()),
            Kind::Apply => self.constructor_pattern(parts.next()?, parts),
            Kind::As => {
                let name = parts.next()?;
                let variable = self.binder_name(name, DefSort::Value)?;
                PatternKind::As(self.bind(variable, self.span(name)), self.pattern(parts.next()?))
            }
            Kind::Lazy => PatternKind::Lazy(self.pattern(parts.next()?)),
            Kind::Bang => PatternKind::Bang(self.pattern(parts.next()?)),
            Kind::List => {
                let list = match is_bare {
                    true => self.constructor_pattern(node, std::iter::empty()),
                    false => PatternKind::List(self.patterns(parts)),
                };
                self.overloaded_pattern(list, self.span(node))
            }
            Kind::Tuple => {
                let components = self.patterns(parts);
                if components.len() != self.tuple_arity(node) as usize {
                    self.report(node, Syntax::TupleSectionPattern);
                    return Some(PatternKind::Missing(components));
                }
                PatternKind::Tuple(components)
            }
            Kind::Record => self.record_pattern(node)?,
            Kind::EmbeddedType => PatternKind::Type(self.type_binders(node.first()).into()),
            Kind::View => {
                PatternKind::View(self.view_function(parts.next()?), self.pattern(parts.next()?))
            }
            Kind::Annotated => {
                let inner = parts.next()?;
                let ty = parts.next()?;
                self.require(Extension::ScopedTypeVariables, ty, "a signature in a pattern");
                let signature = self.pattern_signature(ty, Wildcards::Named);
                self.refuse_type_binders_in_block(&signature);
                PatternKind::Annotated(self.pattern(inner), signature.into())
            }
            _ => {
                self.report(node, Syntax::ExpressionAsPattern);
                self.explained.extend(node.tokens().filter_map(Node::name).map(|name| name.base));
                return None;
            }
        })
    }

    /// In a `let` or a `where`, it sees none of the block's variables but those on its left.
    fn view_function(&mut self, node: Node<'a>) -> ExprId {
        if self.terms.binders.block != Some(Level::Local) {
            return self.expr(node);
        }
        self.scoped(|this| {
            let Terms { scope, binders, .. } = &mut this.terms;
            let own: Vec<_> = scope.since(scope.depth() - binders.variables.len()).collect();
            scope.suspend(binders.depth);
            for (name, local) in
                own.into_iter().zip(binders.variables.iter().filter_map(|it| it.local()))
            {
                scope.bind(name, local);
            }
            this.expr(node)
        })
    }

    /// The `t` of the pattern `@t` or `type t`.
    pub(crate) fn type_binders(&mut self, ty: Node<'a>) -> Signature {
        let signature = self.type_pattern(ty, self.terms.binders.first_type_var);
        self.refuse_type_binders_in_block(&signature);
        signature
    }

    fn refuse_type_binders_in_block(&mut self, signature: &Signature) {
        if let (Some(&var), Some(_)) = (signature.implicit.first(), self.terms.binders.block) {
            let crate::TypeVar { name, span } = &self.types.vars[var];
            let problem = Naming::UnboundInPatternBinding(name.to_string());
            self.report_at(*span, problem);
        }
    }

    pub(crate) fn pattern_head(&mut self, node: Node<'a>) -> Option<Constructor> {
        let is_built_in = matches!(node.kind(), Kind::List | Kind::Tuple | Kind::UnboxedTuple)
            && node.parts().next().is_none();
        if is_built_in || node.name().is_some_and(|name| name.is_constructor) {
            return self.type_as_constructor(node).or_else(|| self.constructor_use(node));
        }
        self.report(node, Syntax::AppliedPattern);
        None
    }

    fn constructor_pattern(
        &mut self,
        head: Node<'a>,
        arguments: impl Iterator<Item = Node<'a>>,
    ) -> PatternKind {
        let constructor = self.pattern_head(head);
        let mut types = Vec::new();
        let mut patterns = Vec::new();
        for argument in arguments {
            if argument.kind() != Kind::TypeArg {
                patterns.push(self.pattern(argument));
            } else if patterns.is_empty() {
                if !self.has(Extension::TypeAbstractions) {
                    self.require(
                        Extension::ScopedTypeVariables,
                        argument,
                        "a type argument in a pattern",
                    );
                }
                types.push(self.type_binders(argument.first()));
            } else {
                self.report(argument, Syntax::LateTypeArgument);
            }
        }
        match constructor {
            Some(constructor) => PatternKind::Con(constructor, types, patterns),
            None => PatternKind::Missing(patterns),
        }
    }
}
