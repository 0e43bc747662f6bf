//! Family equations and data instances.

use rustc_hash::FxHashSet;
use tyfam_interface::Namespace;
use tyfam_syntax::{Node, ast};

use super::{Splicing, TypeStage, Wildcards};
use crate::lower::raw;
use crate::problem::{Malformed, Naming};
use crate::{Completeness, DataInstance, DefId, Equation, Lhs, TypeArg, TypeId, TypeKind};

impl<'a, E: Splicing<'a>> TypeStage<'a, E> {
    /// Lowers `lhs = rhs`. Within a class or its instance, it must be for a family of `class`.
    pub(crate) fn equation(&mut self, node: Node<'a>, class: Option<DefId>) -> Option<Equation> {
        let (lhs, whole) = node.pair()?;
        let (rhs, kind) = ast::split_annotation(whole.without_parens());
        let (lhs, kind, mut rhs) = self.with_lhs(node, lhs, kind, class, |this| this.ty(rhs))?;
        if let Some(kind) = kind {
            rhs = self.alloc_type(TypeKind::Annotated(rhs, kind), self.span(whole));
        }
        Some(Equation { lhs, rhs, span: self.span(node) })
    }

    pub(crate) fn data_instance(
        &mut self,
        node: Node<'a>,
        class: Option<DefId>,
    ) -> Option<DataInstance> {
        let (lhs, kind) = ast::split_annotation(node.first());
        let (lhs, kind, body) =
            self.with_lhs(node, lhs, kind, class, |this| this.data_body(node))?;
        Some(DataInstance { lhs, kind, body, span: self.span(node) })
    }

    /// Lowers a left-hand side, and then `kind` and `rhs` in the scope of its variables.
    fn with_lhs<T>(
        &mut self,
        declaration: Node<'a>,
        lhs: Node<'a>,
        kind: Option<Node<'a>>,
        class: Option<DefId>,
        rhs: impl FnOnce(&mut Self) -> T,
    ) -> Option<(Lhs, Option<TypeId>, T)> {
        let ast::Quantified { binders, context, body, .. } = ast::Quantified::of(lhs);
        context.inspect(|&context| self.datatype_context(declaration, context));
        self.refuse_inferred(binders, "a family instance");
        let application = ast::Application::of(body);
        let Some(family) = self.family_name(application.head, class) else {
            self.lose_instance(application.head);
            return None;
        };
        self.mention(family);
        self.type_scoped(|this| {
            let outer_vars = this.types.vars.len();
            let left_start = this.types.nodes.len();
            let kind_binds = this.rules().right_kind_quantifies;
            let (implicit, explicit, (arguments, binding_kind)) = this.quantify(binders, |this| {
                let (arguments, _) =
                    this.allowing(Wildcards::Anonymous, |this| this.lhs_arguments(&application));
                let kind = if kind_binds { kind.map(|kind| this.kind(kind)) } else { None };
                (arguments, kind)
            });
            let right_start = this.types.nodes.len();
            let kind = binding_kind.or_else(|| Some(this.kind(kind?)));
            let rhs = rhs(this);
            if class.is_some() {
                this.check_instance_vars(outer_vars, left_start, right_start, declaration);
            }
            Some((Lhs { family, implicit, explicit, arguments }, kind, rhs))
        })
    }

    fn family_name(&mut self, head: Node<'a>, class: Option<DefId>) -> Option<DefId> {
        let is_variable = |name: tyfam_syntax::Name| name.base.starts_with(char::is_lowercase);
        if head.name().is_none_or(is_variable) {
            self.malformed(head, Malformed::NotFamilyName);
            return None;
        }
        match class {
            Some(class) => self.member(class, Namespace::Type, head),
            None => self.resolve(Namespace::Type, head),
        }
    }

    fn lhs_arguments(&mut self, application: &ast::Application<'a>) -> Vec<TypeArg> {
        let further = &application.further_operations;
        let arguments = application.arguments.iter().enumerate().map(|(index, &argument)| {
            if index == 1 && !further.is_empty() {
                TypeArg::Visible(
                    self.chain(std::iter::once(argument).chain(further.iter().copied())).0,
                )
            } else {
                self.type_argument(argument)
            }
        });
        arguments.collect()
    }

    /// A variable of the enclosing instance, numbered below `outer_vars`, may be used on the right
    /// only if it is on the left. The two sides are the types from `left` and from `right`.
    fn check_instance_vars(
        &mut self,
        outer_vars: usize,
        left: usize,
        right: usize,
        declaration: Node<'a>,
    ) {
        let all = self.type_var_uses(left);
        let on_right = self.type_var_uses(right);
        let on_left: FxHashSet<_> =
            all[..all.len() - on_right.len()].iter().map(|&(var, _)| var).collect();
        let deriving =
            declaration.child(tyfam_syntax::Kind::Deriving).map_or(u32::MAX, |it| it.range().start);
        for (var, span) in on_right {
            if raw(var) < outer_vars && !on_left.contains(&var) && span.start < deriving {
                let name = &self.types.vars[var].name;
                let problem = Naming::InstanceVariableOnlyOnRight(name.to_string());
                self.report_at(span, problem);
                self.completeness = Completeness::Incomplete;
            }
        }
    }
}
