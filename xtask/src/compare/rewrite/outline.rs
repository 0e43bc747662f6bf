//! The top-level parts of a module that can be rewritten without knowing what CPP will do.

use std::ops::Range;

use tyfam_syntax::{Kind, Node};

/// An import or a declaration.
#[derive(Clone)]
pub(super) struct Part<'a> {
    pub(super) node: Node<'a>,
    /// Its whole lines, with the comments up to the next part.
    pub(super) lines: Range<usize>,
}

pub(super) struct Outline<'a> {
    pub(super) text: &'a str,
    pub(super) header: Node<'a>,
    /// Sequences of neighbours that parse, and that have no directive of CPP among or beside them.
    pub(super) runs: Vec<Vec<Part<'a>>>,
    /// Whether the runs have every part.
    pub(super) is_whole: bool,
}

impl<'a> Outline<'a> {
    /// There is none without a header, or if the declarations are indented.
    pub(super) fn of(text: &'a str, root: Node<'a>) -> Option<Outline<'a>> {
        let header = root.child(Kind::Header)?;
        let nodes = Vec::from_iter(root.parts().filter(|node| node.kind() != Kind::Header));
        let start = |node: &Node<'_>| node.range().start as usize;
        let is_indented = |node: &Node<'_>| !text[..start(node)].ends_with('\n');
        if !text.ends_with('\n') || nodes.iter().any(is_indented) {
            return None;
        }
        let mut runs = vec![Vec::new()];
        for (position, &node) in nodes.iter().enumerate() {
            let next = nodes.get(position + 1);
            let lines = start(&node)..next.map_or(text.len(), start);
            let has_directive = text[lines.start..].starts_with('#')
                || text[lines.start..(lines.end + 1).min(text.len())].contains("\n#");
            let is_broken = node.kind() == Kind::Error || node.kind() == Kind::SpliceDeclaration;
            match runs.last_mut() {
                Some(run) if !has_directive && !is_broken => run.push(Part { node, lines }),
                _ => runs.push(Vec::new()),
            }
        }
        let is_whole = runs.len() == 1 && !header.text().contains("\n#");
        Some(Outline { text, header, runs, is_whole })
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = &Part<'a>> {
        self.runs.iter().flatten()
    }

    pub(super) fn nodes(&self, kind: Kind) -> impl Iterator<Item = Node<'a>> {
        self.parts().map(|part| part.node).filter(move |node| node.kind() == kind)
    }
}

/// `root` and all the parts within it, outermost first.
pub(super) fn descendants(root: Node<'_>) -> Vec<Node<'_>> {
    let mut all = vec![root];
    let mut next = 0;
    while let Some(&node) = all.get(next) {
        all.extend(node.parts());
        next += 1;
    }
    all
}

pub(super) fn has_token(node: Node<'_>, kinds: &[Kind]) -> bool {
    node.tokens().any(|token| kinds.contains(&token.kind()))
}
