//! The nodes of a declaration, each with its role and its distance from the errors.

use tyfam_syntax::{Kind, Node};

use crate::candidate::{Bytes, Penalty};
use crate::focus::Focus;

/// What a node is. The parser gives the three the same kinds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Term,
    Pattern,
    Type,
}

#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub(crate) node: Node<'a>,
    /// The node around it, or else itself.
    pub(crate) parent: Node<'a>,
    pub(crate) role: Role,
    /// How many steps through the tree lead from it to an error. Parentheses take none.
    pub(crate) distance: Penalty,
}

impl Site<'_> {
    /// Whether it is the first part of its parent, such as the function of an application.
    pub(crate) fn is_first(&self) -> bool {
        self.parent.first().range() == self.node.range()
    }

    pub(crate) fn is_argument(&self) -> bool {
        self.parent.kind() == Kind::Apply && !self.is_first()
    }
}

/// The distance of a node that no path joins to an error.
const FAR: Penalty = 100;

fn role(parent: Node<'_>, inherited: Role, position: usize, is_last: bool) -> Role {
    use Kind::*;
    match parent.kind() {
        Binding | Alternative | Lambda | Generator if !is_last => Role::Pattern,
        Binding | Alternative | Rhs => Role::Term,
        View if position == 0 => Role::Term,
        Annotated if position > 0 => Role::Type,
        Signature | TypeArg => Role::Type,
        _ => inherited,
    }
}

/// Every part of the focus, parents first.
pub(crate) fn sites<'a>(focus: &Focus<'a>, errors: &[Bytes]) -> Vec<Site<'a>> {
    let top = |&node: &Node<'a>| Site { node, parent: node, role: Role::Type, distance: FAR };
    let mut sites = Vec::from_iter(focus.nodes.iter().map(top));
    let mut parents = vec![None; sites.len()];
    let mut next = 0;
    while let Some(&Site { node: parent, role: inherited, .. }) = sites.get(next) {
        let count = parent.parts().count();
        for (position, node) in parent.parts().enumerate() {
            let role = role(parent, inherited, position, position + 1 == count);
            sites.push(Site { node, parent, role, distance: FAR });
            parents.push(Some(next));
        }
        next += 1;
    }
    for error in errors {
        let covers = |site: &Site<'_>| {
            site.node.range().start <= error.start && error.end <= site.node.range().end
        };
        if let Some(innermost) = sites.iter().rposition(covers) {
            sites[innermost].distance = 0;
        }
    }
    let step = |site: &Site<'_>| Penalty::from(site.parent.kind() != Kind::Paren);
    let edges =
        || parents.iter().enumerate().filter_map(|(child, parent)| Some((child, (*parent)?)));
    for (child, parent) in edges().rev() {
        sites[parent].distance =
            sites[parent].distance.min(sites[child].distance + step(&sites[child]));
    }
    for (child, parent) in edges() {
        sites[child].distance =
            sites[child].distance.min(sites[parent].distance + step(&sites[child]));
    }
    sites
}
