//! Builds the tree bottom-up, so that a node's kind can be chosen after its children.

use crate::Kind;
use crate::node::Element;

/// Where a node will start.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

pub(super) struct Builder {
    /// The children of the finished nodes.
    elements: Vec<Element>,
    /// The finished children of the nodes that are still open.
    stack: Vec<Element>,
}

impl Builder {
    pub(super) fn new(tokens: usize) -> Builder {
        Builder { elements: Vec::with_capacity(2 * tokens + 16), stack: Vec::new() }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.stack.len())
    }

    pub(super) fn token(&mut self, kind: Kind, start: u32, end: u32) {
        self.stack.push(Element { kind, start, end, first_child: 0, children: 0 });
    }

    /// Makes a node of everything since `mark`, unless that is nothing.
    pub(super) fn node(&mut self, mark: Mark, kind: Kind) {
        if let (Some(first), Some(last)) = (self.stack.get(mark.0), self.stack.last()) {
            let node = self.close(mark, kind, first.start, last.end);
            self.stack.push(node);
        }
    }

    fn close(&mut self, mark: Mark, kind: Kind, start: u32, end: u32) -> Element {
        let first_child = self.elements.len();
        let children = &self.stack[mark.0..];
        let node = Element {
            kind,
            start,
            end,
            first_child: first_child as u32,
            children: children.len() as u32,
        };
        self.elements.extend_from_slice(children);
        self.stack.truncate(mark.0);
        node
    }

    /// Every element of a text of this length. The root is the last.
    pub(super) fn finish(mut self, length: u32) -> Vec<Element> {
        let root = self.close(Mark(0), Kind::Root, 0, length);
        self.elements.push(root);
        self.elements
    }
}
