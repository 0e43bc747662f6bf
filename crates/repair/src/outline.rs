//! A module's top-level declarations, and the names that each defines.
//!
//! Names are compared by spelling alone. That may take too much for an excerpt, which does no harm.

use rustc_hash::FxHashMap;
use tyfam_syntax::{Kind, Node};

pub(crate) struct Outline<'a> {
    pub(crate) root: Node<'a>,
    /// The header, the imports and the declarations.
    pub(crate) items: Vec<Node<'a>>,
    /// The positions in `items` of those that define a name, or give its signature or its fixity.
    definers: FxHashMap<&'a str, Vec<usize>>,
}

impl<'a> Outline<'a> {
    pub(crate) fn of(root: Node<'a>) -> Outline<'a> {
        let items = Vec::from_iter(root.parts());
        let mut definers = FxHashMap::<_, Vec<usize>>::default();
        for (index, &item) in items.iter().enumerate() {
            for name in defined(item) {
                definers.entry(name).or_default().push(index);
            }
        }
        Outline { root, items, definers }
    }

    pub(crate) fn definers(&self, name: &str) -> &[usize] {
        self.definers.get(name).map_or(&[], Vec::as_slice)
    }

    /// The position of a value's signature.
    pub(crate) fn signature(&self, name: &str) -> Option<usize> {
        self.definers(name)
            .iter()
            .copied()
            .find(|&index| self.items[index].kind() == Kind::Signature)
    }
}

pub(crate) fn base(node: Node<'_>) -> Option<&str> {
    Some(node.name()?.base)
}

/// The names that are written in a node.
pub(crate) fn mentioned(node: Node<'_>) -> impl Iterator<Item = &str> {
    node.tokens().filter_map(base)
}

/// The declarations in the body of a class or an instance.
pub(crate) fn members(item: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let has_members = matches!(item.kind(), Kind::Class | Kind::Instance);
    let body = if has_members { item.child(Kind::Decls) } else { None };
    body.into_iter().flat_map(Node::parts)
}

/// The name that a signature, a clause or a broken declaration is about.
pub(crate) fn subject(item: Node<'_>) -> Option<&str> {
    match item.kind() {
        Kind::Signature => base(item.first()),
        Kind::Binding => function(item.first()),
        Kind::Error => {
            let mut tokens = item.tokens();
            let first = tokens.next()?;
            base(if first.kind() == Kind::LParen { tokens.next()? } else { first })
        }
        _ => None,
    }
}

/// The function that the left-hand side of a clause defines.
fn function(mut side: Node<'_>) -> Option<&str> {
    loop {
        let is_infix = |part: &Node<'_>| {
            part.is_operator() && part.name().is_some_and(|name| !name.is_constructor)
        };
        side = match side.kind() {
            Kind::Chain => side.parts().find(is_infix).unwrap_or(side.first()),
            Kind::Apply | Kind::Paren => side.first(),
            _ => return base(side),
        };
    }
}

/// A type without its `forall` and its context.
pub(crate) fn body(mut ty: Node<'_>) -> Node<'_> {
    while matches!(ty.kind(), Kind::Forall | Kind::Qualified) {
        let Some((_, rest)) = ty.pair() else { break };
        ty = rest;
    }
    ty
}

/// The name that the head of a type's, a class's or a constructor's declaration introduces.
fn head(mut ty: Node<'_>) -> Option<&str> {
    loop {
        ty = body(ty);
        ty = match ty.kind() {
            Kind::Chain => ty.parts().find(|part| part.is_operator())?,
            Kind::Apply | Kind::Paren | Kind::Annotated | Kind::Record => ty.first(),
            _ => return base(ty),
        };
    }
}

fn defined(item: Node<'_>) -> Vec<&str> {
    use Kind::*;
    match item.kind() {
        Binding => {
            let is_function = |name: &&str| !name.starts_with(char::is_uppercase);
            return match subject(item).filter(is_function) {
                Some(name) => vec![name],
                None => {
                    item.first().tokens().filter(|it| it.kind() == VarId).map(Node::text).collect()
                }
            };
        }
        Error => return subject(item).map_or_else(|| mentioned(item).collect(), |name| vec![name]),
        Fixity => return mentioned(item).collect(),
        Header | Import | Rules | SpliceDeclaration => return Vec::new(),
        _ => {}
    }
    let mut names = Vec::new();
    let mut pending = vec![item];
    while let Some(node) = pending.pop() {
        match node.kind() {
            Signature | GadtConstructor | PatternSignature | Foreign => {
                names.extend(node.before(DoubleColon).filter_map(base));
            }
            Data | TypeData | Constructor | Class | Family | Synonym | KindSignature | Roles
            | PatternSynonym => names.extend(head(node.first())),
            Binding => continue,
            Instance => {
                pending.extend(members(node).filter(|member| member.kind() == DataInstance));
                continue;
            }
            _ => {}
        }
        pending.extend(node.parts().filter(|part| !part.is_token()));
    }
    names
}
