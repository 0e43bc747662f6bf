//! Bindings of implicit parameters.

use rustc_hash::FxHashMap;
use tyfam_syntax::{Kind, Node};

use super::TermStage;
use crate::{Bindings, codes};

impl<'a> TermStage<'a> {
    /// A block in which some declaration is `?x = e`.
    pub(crate) fn implicit_bindings(&mut self, nodes: &[Node<'a>]) -> Bindings {
        let (mut bindings, mut seen) = (Bindings::default(), FxHashMap::default());
        for &node in nodes {
            let (Kind::ImplicitBinding, Some((name, value))) = (node.kind(), node.pair()) else {
                let message = "a block that binds implicit parameters can hold nothing else";
                self.error(codes::MALFORMED_DECLARATION, node, message);
                self.explained
                    .extend(node.first().tokens().filter_map(Node::name).map(|it| it.base));
                continue;
            };
            let value = self.expr(value);
            match seen.insert(name.text(), self.span(name)) {
                None => bindings.implicit.push((name.text()[1..].into(), value)),
                first => {
                    let message = format!("`{}` is bound more than once", name.text());
                    self.duplicate(self.span(name), first, message);
                }
            }
        }
        bindings
    }

    /// Reports a `let` of implicit parameters among the statements of `place`.
    pub(crate) fn refuse_implicit_bindings(&mut self, statement: Node<'a>, place: &str) {
        if statement.kind() == Kind::LetStatement && statement.first().has(Kind::ImplicitBinding) {
            let message = format!("implicit parameters cannot be bound in {place}");
            self.error(codes::MALFORMED_DECLARATION, statement, message);
        }
    }
}
