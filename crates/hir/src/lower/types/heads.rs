//! Declarations of type-level names: their heads, synonyms and families.

use tyfam_syntax::{Extension, Kind, Node, ast};

use super::{Splicing, TypeStage};
use crate::lower::views::{head_of, split_binder};
use crate::problem::{Duplicate, Malformed, Naming};
use crate::{Body, DefId, Head, Referent, TypeFamily, TypeKind, TypeVar, TypeVarId, Usage};

impl<'a, E: Splicing<'a>> TypeStage<'a, E> {
    /// Lowers a head and the kind `result`. Their variables stay in scope.
    pub(crate) fn head(&mut self, node: Node<'a>, result: Option<Node<'a>>) -> Option<Head> {
        let quantified = ast::Quantified::of(ast::split_annotation(node.first()).0);
        if let Some(binders) = quantified.binders {
            self.malformed(binders, Malformed::ForallInHead);
        }
        if node.kind() != Kind::Class
            && let Some(context) = quantified.context
        {
            self.datatype_context(node, context);
        }
        let application = head_of(node);
        if let Some(&excess) = application.further_operations.first() {
            self.malformed(excess, Malformed::OperatorsInHead);
        }
        let def = self.binder(application.head)?;
        let (implicit, (parameters, result)) = self.implicitly(|this| {
            (this.bind_type_vars(application.arguments.into_iter()), result.map(|it| this.kind(it)))
        });
        for &var in &implicit {
            let vars = &self.types.vars;
            let TypeVar { name, span } = &vars[var];
            if parameters.iter().any(|parameter| vars[parameter.var].name == *name) {
                let problem = Naming::UsedBeforeBound(name.to_string());
                self.report_at(*span, problem);
                self.completeness = crate::Completeness::Incomplete;
            }
        }
        Some(Head { def, implicit, parameters, result, signature: None, roles: None })
    }

    pub(crate) fn datatype_context(&mut self, declaration: Node<'a>, context: Node<'a>) {
        if !matches!(declaration.kind(), Kind::Data | Kind::DataInstance) {
            self.malformed(context, Malformed::ContextInHead);
        } else {
            self.require(Extension::DatatypeContexts, context, "a context on a data type");
        }
    }

    pub(crate) fn synonym(&mut self, node: Node<'a>) -> Option<(Head, Body)> {
        let whole = node.pair()?.1;
        let (rhs, kind) = ast::split_annotation(whole.without_parens());
        if let Some(kind) = kind {
            self.refuse_kind_variables(rhs, kind);
        }
        let mut head = self.head(node, kind)?;
        let mut rhs = self.ty(rhs);
        if let Some(kind) = head.result.take() {
            rhs = self.alloc_type(TypeKind::Annotated(rhs, kind), self.span(whole));
        }
        Some((head, Body::Synonym(rhs)))
    }

    pub(crate) fn family(&mut self, node: Node<'a>) -> Option<(Head, Body)> {
        let annotation = ast::split_annotation(node.first()).1;
        let result = node.child(Kind::FamilyResult);
        let binder = result.and_then(|result| {
            let written = result.first();
            let inner = if written.kind() == Kind::Paren { written.first() } else { written };
            split_binder(written).filter(|(name, kind)| {
                if kind.is_some() {
                    inner.kind() == Kind::Annotated
                } else {
                    name.range() == written.range()
                }
            })
        });
        if let Some(result) = result
            && (binder.is_none() || annotation.is_some())
        {
            self.malformed(result, Malformed::FamilyResult);
        }
        let head = self.head(node, annotation.or(binder.and_then(|(_, kind)| kind)))?;
        self.types.context.shared.clear();
        if node.has(Kind::DataKw) {
            return Some((head, Body::DataFamily));
        }
        let injective = binder
            .map_or(Vec::new(), |(name, _)| self.injectivity(name, node.child(Kind::Dependency)));
        let equations =
            node.child(Kind::Equations).map(|block| self.closed_equations(head.def, block));
        let is_abstract = node.child(Kind::Equations).is_some_and(|it| it.has(Kind::DotDot));
        Some((head, Body::TypeFamily(TypeFamily { injective, equations, is_abstract })))
    }

    fn injectivity(&mut self, result: Node<'a>, annotation: Option<Node<'a>>) -> Vec<TypeVarId> {
        if let Some(first) = self.types.scope.get(result.text()) {
            let problem = Duplicate::ResultVariable(result.text().to_string());
            self.duplicate(self.span(result), Some(self.types.vars[first].span), problem);
        }
        // No type can mention the result, so only the index has a use for its variable.
        let var = self.new_type_var(result.text(), result);
        let Some(annotation) = annotation else { return Vec::new() };
        self.note_name(self.span(annotation.first()), Referent::TypeVar(var), Usage::Use);
        if !annotation.before(Kind::Arrow).map(Node::text).eq([result.text()])
            || annotation.after(Kind::Arrow).count() == 0
        {
            let problem = Malformed::Injectivity(result.text().to_string());
            self.report(annotation, problem);
        }
        self.named_type_vars(annotation.after(Kind::Arrow))
    }

    pub(crate) fn named_type_vars(
        &mut self,
        names: impl Iterator<Item = Node<'a>>,
    ) -> Vec<TypeVarId> {
        let vars = names.filter_map(|name| {
            let var = self.types.scope.get(name.text());
            match var {
                Some(var) => self.note_name(self.span(name), Referent::TypeVar(var), Usage::Use),
                None => self.type_variable_not_in_scope(name.text(), name),
            }
            var
        });
        vars.collect()
    }

    fn closed_equations(&mut self, family: DefId, block: Node<'a>) -> Vec<crate::Equation> {
        let equations = block.parts().filter_map(|node| {
            let equation = self.without_type_vars(|this| this.equation(node, None))?;
            if equation.lhs.family != family {
                let problem = Malformed::EquationOfOtherFamily(
                    self.globals.definitions[family].name.to_string(),
                );
                self.malformed(node.first(), problem);
                return None;
            }
            Some(equation)
        });
        equations.collect()
    }
}
