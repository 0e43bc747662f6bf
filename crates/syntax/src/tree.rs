//! The result of parsing.

use std::fmt::Write;
use std::ops::Range;
use std::sync::OnceLock;

use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::lexer::lex;
use crate::node::Tree;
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
    pub(crate) tree: Tree,
    /// The same with its trivia, once that has been asked for.
    pub(crate) green: OnceLock<GreenNode>,
    pub(crate) problems: Vec<Problem>,
    /// If some splice runs code, what else is wrong. `problems` then has only the splices.
    pub(crate) beside_splices: Option<Vec<Problem>>,
    /// Whether its splices have been expanded, as far as they could be.
    pub(crate) is_grafted: bool,
    pub(crate) mode: Mode,
    pub(crate) extensions: Extensions,
}

impl Parse {
    /// The whole input.
    pub fn root(&self) -> Node<'_> {
        Node::root(&self.tree)
    }

    /// The input as it was parsed, without what its splices gave.
    #[doc(hidden)]
    pub fn written_root(&self) -> Node<'_> {
        Node::written_root(&self.tree)
    }

    /// The whole input as a rowan node, with its white space and comments. The first call builds it.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.get_or_init(|| self.green()).clone())
    }

    /// Where its comments are. This costs far less than [`Parse::syntax`].
    #[doc(hidden)]
    pub fn comments(&self) -> impl Iterator<Item = Range<u32>> + use<> {
        let text = Node::written_root(&self.tree).text();
        let (tokens, ..) = lex::<true>(text, self.mode, self.extensions);
        let comments = tokens.into_iter().filter(|token| token.kind == Kind::Comment);
        comments.map(|comment| comment.start..comment.end)
    }

    fn green(&self) -> GreenNode {
        let root = Node::written_root(&self.tree);
        let text = root.text();
        let tokens = lex::<true>(text, self.mode, self.extensions).0;
        let mut trivia = tokens.iter().filter(|it| it.kind.is_trivia()).peekable();
        let token = |kind: Kind, range: Range<u32>| {
            NodeOrToken::Token(GreenToken::new(
                kind.raw(),
                &text[range.start as usize..range.end as usize],
            ))
        };
        let mut open = (root, root.children(), Vec::new());
        let mut outer = Vec::new();
        loop {
            let (node, children, built) = &mut open;
            let next = children.next();
            let until = next.map_or(node.range().end, |it| it.range().start);
            while let Some(it) = trivia.next_if(|it| it.start < until) {
                built.push(token(it.kind, it.start..it.end));
            }
            match next {
                Some(child) if child.is_token() => built.push(token(child.kind(), child.range())),
                Some(child) => {
                    outer.push(std::mem::replace(&mut open, (child, child.children(), Vec::new())))
                }
                None => {
                    let whole = GreenNode::new(node.kind().raw(), std::mem::take(built));
                    let Some(parent) = outer.pop() else { return whole };
                    open = parent;
                    open.2.push(NodeOrToken::Node(whole));
                }
            }
        }
    }

    /// What is wrong, in order of position.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Whether it comes from a [`Grafter`](crate::Grafter).
    #[doc(hidden)]
    pub fn is_grafted(&self) -> bool {
        self.is_grafted
    }

    /// The length of the text that was parsed. A position past it is in an expansion.
    #[doc(hidden)]
    pub fn written_length(&self) -> u32 {
        self.tree.written.end
    }

    /// What the text was read as.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// How many nodes and tokens the tree has.
    #[doc(hidden)]
    pub fn size(&self) -> usize {
        self.tree.elements.len()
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
        let mut pending = Vec::from_iter(self.green.take());
        while let Some(node) = pending.pop() {
            // Every level of nesting takes at least a byte, so a short node is shallow.
            let long = node.children().filter(|child| u32::from(child.text_len()) > 256);
            pending.extend(long.filter_map(NodeOrToken::into_node).map(ToOwned::to_owned));
        }
    }
}
