//! The `given` and `wanted` lines of an entailment problem.

use tyfam_syntax::{Kind, Node};

use super::{Splicing, TypeStage};
use crate::problem::Syntax;
use crate::{Goals, TypeArg, TypeId, TypeKind};

impl<'a, E: Splicing<'a>> TypeStage<'a, E> {
    pub(crate) fn goals(&mut self, nodes: &[Node<'a>]) -> Goals {
        let mut goals = Goals::default();
        let lines = nodes.iter().filter(|it| it.kind() == Kind::Goal);
        self.type_scoped(|this| {
            let (vars, ()) =
                this.implicitly(|this| lines.for_each(|&it| this.goal(it, &mut goals)));
            // The table has a unification variable under its name with the `?`.
            let is_rigid = |&var: &crate::TypeVarId| {
                this.types.scope.get(&this.types.vars[var].name) == Some(var)
            };
            (goals.rigid, goals.flexible) = vars.into_iter().partition(is_rigid);
        });
        goals
    }

    fn goal(&mut self, node: Node<'a>, goals: &mut Goals) {
        let is_given = node.has(Kind::GivenKw);
        if let Some(variable) =
            node.tokens().find(|token| is_given && token.kind() == Kind::MetaVar)
        {
            self.report(variable, Syntax::UnknownInGiven);
        }
        let ty = self.ty(node.first());
        let Some((left, right)) = self.equality(ty) else {
            return self.report(node.first(), Syntax::NotEquality);
        };
        let span = self.span(node);
        if is_given { &mut goals.givens } else { &mut goals.wanteds }.push((left, right, span));
    }

    fn equality(&self, ty: TypeId) -> Option<(TypeId, TypeId)> {
        let TypeKind::App(head, arguments) = &self.types.nodes[ty].kind else { return None };
        match (&self.types.nodes[*head].kind, &arguments[..]) {
            (&TypeKind::Con(def), &[TypeArg::Visible(left), TypeArg::Visible(right)]) => {
                (def == self.globals.definitions.of(crate::Known::Equal)).then_some((left, right))
            }
            _ => None,
        }
    }
}
