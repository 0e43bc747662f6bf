//! Builds the green tree bottom-up, so that a node's kind can be chosen after its children.

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxHashMap;

use crate::Kind;

/// Where a node will start.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

pub(super) struct Builder<'a> {
    /// The finished children of the nodes that are still open.
    stack: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// Equal tokens share an allocation. Nodes do not: rowan's own cache hashes whole subtrees.
    tokens: FxHashMap<(Kind, &'a str), GreenToken>,
    /// The usual token of each kind, which saves hashing for punctuation and single spaces.
    usual: Vec<Option<GreenToken>>,
}

impl<'a> Builder<'a> {
    pub(super) fn new() -> Builder<'a> {
        Builder {
            stack: Vec::new(),
            tokens: FxHashMap::default(),
            usual: vec![None; Kind::ALL.len()],
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.stack.len())
    }

    pub(super) fn token(&mut self, kind: Kind, text: &'a str) {
        let usual = &mut self.usual[kind as usize];
        let token = match usual {
            Some(token)
                if token.text().len() == text.len() && token.text().bytes().eq(text.bytes()) =>
            {
                token.clone()
            }
            _ => {
                let entry = self.tokens.entry((kind, text));
                let token = entry.or_insert_with(|| GreenToken::new(kind.raw(), text));
                if usual.is_none() || text == " " {
                    *usual = Some(token.clone());
                }
                token.clone()
            }
        };
        self.stack.push(token.into());
    }

    /// Makes a node of everything since `mark` but trailing trivia, unless that is nothing.
    pub(super) fn node(&mut self, mark: Mark, kind: Kind) {
        let children = &self.stack[mark.0..];
        let Some(last) = children.iter().rposition(|c| !Kind::from_raw(c.kind()).is_trivia())
        else {
            return;
        };
        let node = GreenNode::new(kind.raw(), self.stack.drain(mark.0..=mark.0 + last));
        self.stack.push(node.into());
        // At most a little trivia follows, which swapping moves faster than `insert` does.
        (mark.0 + 1..self.stack.len()).rev().for_each(|at| self.stack.swap(at - 1, at));
    }

    pub(super) fn finish(self) -> GreenNode {
        GreenNode::new(Kind::Root.raw(), self.stack)
    }
}
