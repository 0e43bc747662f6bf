//! The result of parsing.

use std::fmt::Write;

use rowan::{GreenNode, NodeOrToken};

use crate::{Extensions, Kind, Mode, Node, Problem};

/// The language tag of [`SyntaxNode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Haskell {}

impl rowan::Language for Haskell {
    type Kind = Kind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> Kind {
        Kind::from_raw(raw)
    }

    fn kind_to_raw(kind: Kind) -> rowan::SyntaxKind {
        kind.raw()
    }
}

/// A node with parent pointers, for editors. [`Node`] is cheaper for a walk from the root.
pub type SyntaxNode = rowan::SyntaxNode<Haskell>;

/// A tree, its text, and what is wrong with it.
#[derive(Debug)]
pub struct Parse {
    pub(crate) green: GreenNode,
    pub(crate) text: Box<str>,
    pub(crate) problems: Vec<Problem>,
    pub(crate) mode: Mode,
    pub(crate) extensions: Extensions,
}

impl Parse {
    /// The whole input.
    pub fn root(&self) -> Node<'_> {
        Node::root(&self.green, &self.text)
    }

    /// The whole input as a rowan node.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// What is wrong, in order of position.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// What the text was read as.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The extensions in force after the file's own pragmas.
    pub fn extensions(&self) -> Extensions {
        self.extensions
    }

    /// The tree as indented text without trivia: one node a line, with its leading tokens.
    pub fn outline(&self) -> String {
        let mut out = String::new();
        let mut pending = vec![(self.root(), 0)];
        while let Some((node, depth)) = pending.pop() {
            let mut children = node.children().peekable();
            let _ = write!(out, "{:depth$}{:?}", "", node.kind());
            if node.is_token() {
                let _ = write!(out, " {}", node.text());
            }
            while let Some(token) = children.next_if(|child| child.is_token()) {
                let _ = write!(out, " {}", token.text());
            }
            out.push('\n');
            let first = pending.len();
            pending.extend(children.map(|child| (child, depth + 2)));
            pending[first..].reverse();
        }
        out
    }
}

/// Rowan drops a tree recursively. Holding each node's children while it goes keeps that flat.
impl Drop for Parse {
    fn drop(&mut self) {
        let empty = GreenNode::new(Kind::Root.raw(), []);
        let mut pending = vec![std::mem::replace(&mut self.green, empty)];
        while let Some(node) = pending.pop() {
            // Every level of nesting takes at least a byte, so a short node is shallow.
            let long = node.children().filter(|child| u32::from(child.text_len()) > 256);
            pending.extend(long.filter_map(NodeOrToken::into_node).map(ToOwned::to_owned));
        }
    }
}
