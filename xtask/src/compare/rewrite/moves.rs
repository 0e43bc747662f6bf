//! Moving a declaration to a module of its own.

use std::collections::BTreeSet;

use fastrand::Rng;
use tyfam_syntax::{Kind, Node, ast};

use super::outline::{Outline, has_token};
use super::{Edits, bytes};

const SUFFIX: &str = "_Moved";

/// The type, class or family that a declaration declares.
fn declared(node: Node<'_>) -> Option<&str> {
    let declares = matches!(node.kind(), Kind::Data | Kind::Synonym | Kind::Class | Kind::Family);
    let (head, _) = ast::split_annotation(ast::Quantified::of(node.first()).body);
    declares.then(|| ast::Application::of(head).head.name()).flatten().map(|name| name.base)
}

fn names(node: Node<'_>) -> BTreeSet<&str> {
    node.tokens().filter_map(Node::name).map(|name| name.base).collect()
}

/// Whether a declaration needs nothing of its module, and nothing there must stay beside it.
fn stands_alone(outline: &Outline<'_>, node: Node<'_>) -> bool {
    let mentioned = names(node);
    let is_movable = matches!(node.kind(), Kind::Data | Kind::Synonym | Kind::Family);
    let mut others =
        outline.parts().map(|part| part.node).filter(|other| other.range() != node.range());
    is_movable
        && others.all(|other| match other.kind() {
            Kind::KindSignature | Kind::Roles | Kind::Fixity | Kind::Warning | Kind::Complete => {
                names(other).is_disjoint(&mentioned)
            }
            // A class declares its families too, and a data type its promoted constructors.
            Kind::Class if has_token(other, &[Kind::TypeKw, Kind::DataKw]) => {
                names(other).is_disjoint(&mentioned)
            }
            Kind::Data if has_token(node, &[Kind::Tick]) => false,
            _ => declared(other).is_none_or(|name| !mentioned.contains(name)),
        })
}

pub(super) fn declaration(outline: &Outline<'_>, rng: &mut Rng) -> Option<Edits> {
    let exports = outline.header.child(Kind::Items)?;
    if !outline.is_whole || has_token(exports, &[Kind::ModuleKw]) {
        return None;
    }
    let movable = outline.parts().filter(|part| stands_alone(outline, part.node));
    let part = rng.choice(Vec::from_iter(movable))?;
    let name = format!("{}{SUFFIX}", outline.header.first().text());
    let pragmas = &outline.text[..bytes(outline.header).start];
    let imports: String =
        outline.nodes(Kind::Import).map(|it| format!("{}\n", it.text())).collect();
    let companion = format!("{pragmas}module {name} where\n{imports}{}\n", part.node.text());
    let top = outline.parts().next()?.lines.start;
    Some(Edits {
        replacements: vec![
            (top..top, format!("import {name}\n")),
            (bytes(part.node), String::new()),
        ],
        companion: Some((SUFFIX.to_owned(), companion)),
    })
}
