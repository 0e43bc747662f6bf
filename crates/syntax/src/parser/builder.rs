//! Builds the green tree bottom-up, so that a node's kind can be chosen after its children.

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxHashMap;

use crate::Kind;

/// Where a node will start.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

#[derive(Default)]
pub(super) struct Builder<'a> {
    /// The finished children of the nodes that are still open.
    stack: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// Equal tokens share an allocation. Nodes do not: rowan's own cache hashes whole subtrees.
    tokens: FxHashMap<(Kind, &'a str), GreenToken>,
}

impl<'a> Builder<'a> {
    pub(super) fn mark(&self) -> Mark {
        Mark(self.stack.len())
    }

    pub(super) fn token(&mut self, kind: Kind, text: &'a str) {
        let token = self.tokens.entry((kind, text));
        let token = token.or_insert_with(|| GreenToken::new(kind.raw(), text));
        self.stack.push(token.clone().into());
    }

    /// Makes a node of everything since `mark` but trailing trivia, unless that is nothing.
    pub(super) fn node(&mut self, mark: Mark, kind: Kind) {
        let children = &self.stack[mark.0..];
        let Some(last) = children.iter().rposition(|c| !Kind::from_raw(c.kind()).is_trivia())
        else {
            return;
        };
        let node = GreenNode::new(kind.raw(), self.stack.drain(mark.0..=mark.0 + last));
        self.stack.insert(mark.0, node.into());
    }

    pub(super) fn finish(self) -> GreenNode {
        GreenNode::new(Kind::Root.raw(), self.stack)
    }
}
