//! The `given` and `wanted` lines of an entailment problem.

use tyfam_syntax::{Kind, Node};

use super::Lower;
use crate::{TypeArg, TypeId, TypeKind, codes};

impl<'a> Lower<'a, '_> {
    pub(super) fn goals(&mut self, nodes: &[Node<'a>]) {
        let goals = nodes.iter().filter(|node| node.kind() == Kind::Goal);
        self.scoped(|this| {
            let (vars, ()) = this.implicitly(|this| goals.for_each(|&goal| this.goal(goal)));
            // The table has a unification variable under its name with the `?`.
            let is_rigid = |&var: &crate::TypeVarId| {
                this.type_vars.get(&this.module.type_vars[var].name) == Some(var)
            };
            let (rigid, flexible) = vars.into_iter().partition(is_rigid);
            (this.module.goals.rigid, this.module.goals.flexible) = (rigid, flexible);
        });
    }

    fn goal(&mut self, node: Node<'a>) {
        let is_given = node.has(Kind::GivenKw);
        if let Some(variable) =
            node.tokens().find(|token| is_given && token.kind() == Kind::MetaVar)
        {
            self.error(codes::SYNTAX, variable, "a unification variable can only be in a wanted");
        }
        let ty = self.ty(node.first());
        let Some((left, right)) = self.equality(ty) else {
            let message =
                "expected `s ~ t`, with parentheses around a side that has `->` or `forall`";
            return self.error(codes::SYNTAX, node.first(), message);
        };
        let span = self.span(node);
        let goals = &mut self.module.goals;
        if is_given { &mut goals.givens } else { &mut goals.wanteds }.push((left, right, span));
    }

    fn equality(&self, ty: TypeId) -> Option<(TypeId, TypeId)> {
        let TypeKind::App(head, arguments) = &self.module.types[ty].kind else { return None };
        match (&self.module.types[*head].kind, &arguments[..]) {
            (&TypeKind::Con(def), &[TypeArg::Visible(left), TypeArg::Visible(right)]) => {
                (def == self.definitions.of(crate::Known::Equal)).then_some((left, right))
            }
            _ => None,
        }
    }
}
