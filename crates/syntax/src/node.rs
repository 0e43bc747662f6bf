//! The tree as one array, and a cursor over it that allocates nothing.

use std::ops::Range;

use crate::Kind;

/// A node or a token. A node's children are adjacent in [`Tree::elements`], without trivia.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Element {
    pub(crate) kind: Kind,
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// For a generated name, which has no children, the length of its qualifier instead.
    pub(crate) first_child: u32,
    /// How many it has.
    pub(crate) children: u32,
}

#[derive(Debug)]
pub(crate) struct Tree {
    pub(crate) text: Box<str>,
    /// The root is the last.
    pub(crate) elements: Vec<Element>,
    /// The root of what was parsed. Expansions come after its text.
    pub(crate) written: Element,
}

/// A node or token, with its position.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree,
    element: &'a Element,
}

/// A name as written, without parentheses or backticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    /// The `M.N` of `M.N.x`, or the empty string.
    pub qualifier: &'a str,
    /// The `x` of `M.N.x`.
    pub base: &'a str,
    /// Whether it starts with a capital or a colon.
    pub is_constructor: bool,
}

impl<'a> Node<'a> {
    pub(crate) fn root(tree: &'a Tree) -> Node<'a> {
        Node { tree, element: &tree.elements[tree.elements.len() - 1] }
    }

    pub(crate) fn written_root(tree: &'a Tree) -> Node<'a> {
        Node { tree, element: &tree.written }
    }

    pub(crate) fn element(self) -> Element {
        *self.element
    }

    /// Whether a splice made it.
    #[doc(hidden)]
    pub fn is_generated(self) -> bool {
        self.element.start > self.tree.written.end
    }

    /// Its kind.
    #[inline]
    pub fn kind(self) -> Kind {
        self.element.kind
    }

    /// Whether it is a leaf.
    #[inline]
    pub fn is_token(self) -> bool {
        self.element.children == 0 && self.kind() != Kind::Root
    }

    /// Its source text.
    #[inline]
    pub fn text(self) -> &'a str {
        &self.tree.text[self.element.start as usize..self.element.end as usize]
    }

    /// Its bytes. Only the root starts or ends with trivia.
    #[inline]
    pub fn range(self) -> Range<u32> {
        self.element.start..self.element.end
    }

    #[inline]
    fn elements(self) -> &'a [Element] {
        let first = self.element.first_child as usize;
        self.tree.elements.get(first..first + self.element.children as usize).unwrap_or_default()
    }

    /// Its children, without trivia.
    #[inline]
    pub fn children(self) -> Children<'a> {
        Children { tree: Some(self.tree), rest: self.elements().iter() }
    }

    /// Its children, without trivia, punctuation and keywords.
    pub fn parts(self) -> Parts<'a> {
        Parts(self.children())
    }

    /// Its first part, or the node itself if it has none.
    pub fn first(self) -> Node<'a> {
        self.parts().next().unwrap_or(self)
    }

    /// Its first two parts.
    pub fn pair(self) -> Option<(Node<'a>, Node<'a>)> {
        let mut parts = self.parts();
        Some((parts.next()?, parts.next()?))
    }

    /// The first child of this kind.
    pub fn child(self, kind: Kind) -> Option<Node<'a>> {
        self.children().find(|child| child.kind() == kind)
    }

    /// Whether it has a child of this kind.
    pub fn has(self, kind: Kind) -> bool {
        self.child(kind).is_some()
    }

    /// The parts before the first child of this kind, or all of them if there is none.
    pub fn before(self, kind: Kind) -> Parts<'a> {
        let all = self.elements();
        let count = all.iter().position(|it| it.kind == kind).unwrap_or(all.len());
        Parts(Children { tree: Some(self.tree), rest: all[..count].iter() })
    }

    /// The parts after the first child of this kind.
    pub fn after(self, kind: Kind) -> Parts<'a> {
        let mut children = self.children();
        children.find(|child| child.kind() == kind);
        Parts(children)
    }

    /// The name that this is, looking through parentheses and backticks.
    pub fn name(self) -> Option<Name<'a>> {
        use Kind::*;
        let is_constructor = matches!(self.kind(), ConId | ConSym | QConId | QConSym);
        match self.kind() {
            VarId | ConId | VarSym | ConSym | Minus => {
                let base = if self.text() == "★" { "*" } else { self.text() };
                // A literal `""` has no address, which makes some `memcmp`s a hundred times slower.
                Some(Name { qualifier: &base[..0], base, is_constructor })
            }
            QVarId | QConId | QVarSym | QConSym if self.element.first_child > 0 => {
                let (qualifier, rest) = self.text().split_at(self.element.first_child as usize);
                Some(Name { qualifier, base: &rest[1..], is_constructor })
            }
            QVarId | QConId | QVarSym | QConSym => {
                let mut base = self.text();
                while base.starts_with(char::is_alphabetic)
                    && let Some((_, rest)) = base.split_once('.')
                {
                    base = rest;
                }
                let qualifier = &self.text()[..self.text().len() - base.len() - 1];
                Some(Name { qualifier, base, is_constructor })
            }
            ParenName | Backticked => self.parts().next()?.name(),
            Paren if self.has(Star) => {
                Some(Name { qualifier: &"*"[..0], base: "*", is_constructor })
            }
            _ => None,
        }
    }

    /// Whether this stands as an operator in a [`Kind::Chain`].
    pub fn is_operator(self) -> bool {
        self.kind().is_symbol() || self.kind() == Kind::Backticked
    }

    /// The node inside any number of parentheses. A splice that has been expanded counts as such.
    pub fn without_parens(mut self) -> Node<'a> {
        while matches!(self.kind(), Kind::Paren | Kind::Expanded)
            && let Some(inner) = self.parts().next()
        {
            self = inner;
        }
        self
    }

    /// Every token under this node but trivia, in order.
    pub fn tokens(self) -> impl Iterator<Item = Node<'a>> {
        let mut own = self.is_token().then_some(self);
        let mut path = Vec::new();
        let mut current = self.children();
        std::iter::from_fn(move || {
            own.take().or_else(|| {
                loop {
                    match current.next() {
                        Some(child) if child.is_token() => return Some(child),
                        Some(child) => path.push(std::mem::replace(&mut current, child.children())),
                        None => current = path.pop()?,
                    }
                }
            })
        })
    }
}

impl std::fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.range())
    }
}

/// The iterator of [`Node::children`].
#[derive(Clone, Debug, Default)]
pub struct Children<'a> {
    tree: Option<&'a Tree>,
    rest: std::slice::Iter<'a, Element>,
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        Some(Node { element: self.rest.next()?, tree: self.tree? })
    }
}

/// The iterator of [`Node::parts`].
#[derive(Clone, Debug, Default)]
pub struct Parts<'a>(Children<'a>);

impl<'a> Parts<'a> {
    /// Those of one kind.
    pub fn of_kind(self, kind: Kind) -> impl Iterator<Item = Node<'a>> + Clone {
        self.filter(move |part| part.kind() == kind)
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        self.0.find(|child| child.kind().is_part())
    }
}
