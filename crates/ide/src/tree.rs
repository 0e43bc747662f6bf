//! Finding one's way in a syntax tree.

use tyfam_syntax::{Kind, Node};

/// The nodes around the byte at `offset`, from the root to its token if it is in one.
pub(crate) fn path(root: Node<'_>, offset: u32) -> Vec<Node<'_>> {
    let mut path = vec![root];
    while let Some(child) = path[path.len() - 1].children().find(|it| it.range().contains(&offset))
    {
        path.push(child);
    }
    path
}

/// The path to the last written token that ends at or before `offset`. It is empty if there is none.
pub(crate) fn path_before(root: Node<'_>, offset: u32) -> Vec<Node<'_>> {
    let started = Vec::from_iter(root.children().take_while(|part| part.range().start < offset));
    let last = started.iter().rev().find_map(|part| {
        let before = part.tokens().take_while(|token| token.range().end <= offset);
        before.filter(|token| !token.range().is_empty()).last()
    });
    last.map_or_else(Vec::new, |token| path(root, token.range().start))
}

/// A node and all under it, each before its children, with how deep each is.
pub(crate) fn descendants(root: Node<'_>) -> impl Iterator<Item = (usize, Node<'_>)> {
    let mut open = vec![root.children()];
    let below = std::iter::from_fn(move || {
        loop {
            match open.last_mut()?.next() {
                Some(node) => {
                    let depth = open.len();
                    open.push(node.children());
                    return Some((depth, node));
                }
                None => _ = open.pop(),
            }
        }
    });
    std::iter::once((0, root)).chain(below)
}

/// The `f` of a clause `f x = …` or `x `f` y = …`.
pub(crate) fn function_name(binding: Node<'_>) -> Option<Node<'_>> {
    if binding.kind() != Kind::Binding {
        return None;
    }
    Some(tyfam_syntax::ast::FunctionHead::of(binding.first())?.name)
}

/// Whether a node is this name, perhaps in parentheses or backticks.
pub(crate) fn spells(node: Node<'_>, name: &str) -> bool {
    node.name().is_some_and(|own| own.base == name)
}
