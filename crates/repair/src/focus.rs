//! The declaration that an error is in, which a repair must leave without errors.

use tyfam_diagnostics::Diagnostic;
use tyfam_syntax::{Kind, Node};

use crate::candidate::{Bytes, Change};
use crate::codes;
use crate::outline::{Outline, members, subject};

/// A value's signature and clauses, a method's clauses, or another whole declaration.
pub(crate) struct Focus<'a> {
    /// The positions in the outline of the items that it is, or is in.
    pub(crate) items: Vec<usize>,
    /// Those items, or else some members of the one. They are in order.
    pub(crate) nodes: Vec<Node<'a>>,
    /// Whether its type is written down, so that an edit to its clauses affects nothing else.
    has_fixed_type: bool,
}

/// The position of the node that holds `at`, or else of the last one before it.
fn position(nodes: &[Node<'_>], at: u32) -> Option<usize> {
    nodes.partition_point(|node| node.range().start <= at).checked_sub(1)
}

/// The adjacent nodes around `index` that are about the same name.
fn run(nodes: &[Node<'_>], index: usize) -> std::ops::Range<usize> {
    let name = subject(nodes[index]);
    let is_same = |node: &&Node<'_>| name.is_some() && subject(**node) == name;
    let before = nodes[..index].iter().rev().take_while(is_same).count();
    let after = nodes[index + 1..].iter().take_while(is_same).count();
    index - before..index + after + 1
}

/// Whether a broken item looks like the rest of the one above, indented too little.
fn is_stray(item: Node<'_>) -> bool {
    use Kind::*;
    let first = item.tokens().next().map_or(Error, Node::kind);
    let is_keyword = matches!(first, DataKw | NewtypeKw | TypeKw | ClassKw | InstanceKw | ImportKw)
        || matches!(first, PragmaOpen | InfixKw | InfixlKw | InfixrKw | ForeignKw | DefaultKw)
        || first == DerivingKw && item.tokens().any(|token| token.kind() == InstanceKw);
    let defines = item.tokens().any(|token| matches!(token.kind(), Equals | DoubleColon));
    item.kind() == Error && !is_keyword && (!defines || !first.is_part() && first != LParen)
}

/// Where an error belongs. A declaration that ends too soon is reported at the start of the next.
pub(crate) fn anchor(outline: &Outline<'_>, error: &Diagnostic, all: &[Diagnostic]) -> u32 {
    let at = error.span.start;
    let unfinished = || {
        let item = outline.items[position(&outline.items, at.checked_sub(1)?)?];
        let last =
            members(item).take_while(|member| member.range().start < at).last().unwrap_or(item);
        let Bytes { start, end } = last.range();
        let has_own = |other: &Diagnostic| {
            let is_whole = other.span.start == start && other.span.end == end;
            other.code == codes::SYNTAX
                && (is_whole || (start + 1..end).contains(&other.span.start))
        };
        (last.kind() == Kind::Error && end <= at && !all.iter().any(has_own)).then_some(end)
    };
    if error.code == codes::SYNTAX { unfinished().unwrap_or(at) } else { at }
}

impl<'a> Focus<'a> {
    pub(crate) fn at(outline: &Outline<'a>, at: u32) -> Option<Focus<'a>> {
        let index = position(&outline.items, at)?;
        let item = outline.items[index];
        if at > item.range().end {
            return None;
        }
        let members = Vec::from_iter(members(item));
        if let Some(member) = position(&members, at)
            && members[member].kind() == Kind::Binding
        {
            let nodes = members[run(&members, member)].to_vec();
            return Some(Focus { items: vec![index], nodes, has_fixed_type: true });
        }
        let mut items = Vec::from_iter(run(&outline.items, index));
        let is_loose = |item: Node<'_>| {
            is_stray(item) && subject(item).is_none_or(|name| outline.signature(name).is_none())
        };
        if is_loose(item) && index > 0 {
            items.extend(run(&outline.items, index - 1));
        }
        if item.kind() == Kind::Error {
            let after = run(&outline.items, index).end;
            items.extend(
                outline.items.get(after).is_some_and(|&next| is_loose(next)).then_some(after),
            );
        }
        items.sort_unstable();
        let signature = subject(outline.items[items[0]]).and_then(|name| outline.signature(name));
        items.extend(signature);
        items.sort_unstable();
        items.dedup();
        let nodes = items.iter().map(|&index| outline.items[index]).collect();
        Some(Focus { items, nodes, has_fixed_type: signature.is_some() })
    }

    pub(crate) fn contains(&self, at: u32) -> bool {
        self.nodes.iter().any(|node| (node.range().start..=node.range().end).contains(&at))
    }

    /// Whether some of it does not parse.
    pub(crate) fn is_broken(&self) -> bool {
        let is_error = |node: Node<'_>| node.kind() == Kind::Error;
        self.nodes.iter().any(|&node| is_error(node) || members(node).any(is_error))
    }

    /// Whether it is a whole class or instance.
    pub(crate) fn has_members(&self) -> bool {
        members(self.nodes[0]).next().is_some()
    }

    /// Whether a place is in a clause or a member that is no part of the one above.
    pub(crate) fn stands_alone(&self, at: u32) -> bool {
        position(&self.nodes, at).is_some_and(|index| !is_stray(self.nodes[index]))
    }

    /// Whether the rest of the module checks as before, whatever these changes are.
    pub(crate) fn confines(&self, changes: &[Change]) -> bool {
        let is_in_clause = |change: &Change| {
            let mut clauses = self.nodes.iter().filter(|node| node.kind() != Kind::Signature);
            clauses.any(|node| {
                node.range().start < change.bytes.start && change.bytes.end <= node.range().end
            })
        };
        self.has_fixed_type && changes.iter().all(is_in_clause)
    }

    pub(crate) fn tokens(&self) -> impl Iterator<Item = Node<'a>> {
        self.nodes.iter().flat_map(|node| node.tokens())
    }
}
