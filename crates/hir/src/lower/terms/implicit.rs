//! Bindings of implicit parameters.

use tyfam_syntax::{Kind, Node};

use super::TermStage;
use crate::Bindings;
use crate::problem::Malformed;

impl<'a> TermStage<'a> {
    /// A block in which some declaration is `?x = e`.
    pub(crate) fn implicit_bindings(&mut self, nodes: &[Node<'a>]) -> Bindings {
        let mut bindings = Bindings::default();
        for &node in nodes {
            let binding = if node.kind() == Kind::ImplicitBinding { node.pair() } else { None };
            let Some((name, value)) = binding else {
                self.report(node, Malformed::MixedImplicitBlock);
                self.explained
                    .extend(node.first().tokens().filter_map(Node::name).map(|it| it.base));
                continue;
            };
            let value = self.expr(value);
            // As in GHC, a name may be bound twice.
            bindings.implicit.push((name.text()[1..].into(), value));
        }
        bindings
    }

    /// Reports a `let` of implicit parameters among the statements of `place`.
    pub(crate) fn refuse_implicit_bindings(&mut self, statement: Node<'a>, place: &'static str) {
        if statement.kind() == Kind::LetStatement && statement.first().has(Kind::ImplicitBinding) {
            let problem = Malformed::MisplacedImplicitBinding(place);
            self.report(statement, problem);
        }
    }
}
