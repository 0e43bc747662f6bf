//! Bindings of implicit parameters.

use rustc_hash::FxHashMap;
use tyfam_syntax::{Kind, Node};

use super::TermStage;
use crate::Bindings;
use crate::problem::{Duplicate, Malformed};

impl<'a> TermStage<'a> {
    /// A block in which some declaration is `?x = e`.
    pub(crate) fn implicit_bindings(&mut self, nodes: &[Node<'a>]) -> Bindings {
        let mut bindings = Bindings::default();
        let mut seen = FxHashMap::default();
        for &node in nodes {
            let binding = if node.kind() == Kind::ImplicitBinding { node.pair() } else { None };
            let Some((name, value)) = binding else {
                self.report(node, Malformed::MixedImplicitBlock);
                self.explained
                    .extend(node.first().tokens().filter_map(Node::name).map(|it| it.base));
                continue;
            };
            let value = self.expr(value);
            match seen.insert(name.text(), self.span(name)) {
                None => bindings.implicit.push((name.text()[1..].into(), value)),
                first => {
                    let problem = Duplicate::Binder(name.text().to_string());
                    self.duplicate(self.span(name), first, problem);
                }
            }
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
