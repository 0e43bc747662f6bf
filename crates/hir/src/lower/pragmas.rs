//! The pragmas that hold expressions or types.

use tyfam_syntax::{Extension, Kind, Node};

use super::{Lower, types::Wildcards};
use crate::{Rule, Signature, Variable};

impl<'a> Lower<'a, '_> {
    /// Each function that a `SPECIALISE` pragma among `nodes` names, with each of its types.
    pub(super) fn specialisations(&mut self, nodes: &[Node<'a>]) -> Vec<(Variable, Signature)> {
        let mut found = Vec::new();
        for &node in nodes.iter().filter(|node| !node.has(Kind::InstanceKw)) {
            let name = node.first();
            let Some(variable) = name.name().and_then(|it| self.variable(it, name)) else {
                continue;
            };
            for ty in node.after(Kind::DoubleColon) {
                found.push((variable, self.signature(ty, ty, Wildcards::Refused)));
            }
        }
        found
    }

    /// The type of each `SPECIALISE instance` among an instance's members.
    pub(super) fn instance_specialisations(
        &mut self,
        members: impl Iterator<Item = Node<'a>>,
    ) -> Vec<Signature> {
        let pragmas =
            members.filter(|it| it.kind() == Kind::Specialise && it.has(Kind::InstanceKw));
        let lower = |this: &mut Self, ty| this.signature(ty, ty, Wildcards::Refused);
        pragmas.map(|it| self.at_term_level(|this| lower(this, it.first()))).collect()
    }

    pub(super) fn rule(&mut self, rule: Node<'a>) {
        let outer = self.extensions;
        self.extensions.set(Extension::ScopedTypeVariables, true);
        self.scoped(|this| {
            let mut quantifiers: Vec<Node<'a>> = rule.parts().of_kind(Kind::Binders).collect();
            let variables = quantifiers.pop().into_iter().flat_map(Node::parts);
            let type_binders = this.bind_type_vars(quantifiers.into_iter().flat_map(Node::parts));
            let binders =
                this.binding_together(|this| variables.map(|it| this.pattern(it)).collect());
            let mut sides =
                rule.parts().filter(|it| it.kind() != Kind::Binders).map(|it| this.expr(it));
            if let (Some(lhs), Some(rhs)) = (sides.next(), sides.next()) {
                this.module.rules.push(Rule {
                    type_binders,
                    binders,
                    lhs,
                    rhs,
                    span: this.span(rule),
                });
            }
        });
        self.extensions = outer;
    }
}
