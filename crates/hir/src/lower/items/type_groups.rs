//! Lowers the type-level declarations and instances, and puts them in order of dependency.

use rustc_hash::FxHashMap;
use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node};

use crate::components::components;
use crate::lower::terms::TermStage;
use crate::lower::types::Wildcards;
use crate::problem::{Duplicate, Malformed, Syntax};
use crate::{Body, DataBody, Declaration, DefId, Instance, Role, TypeGroup, Usage};

enum Item {
    Declaration(Declaration),
    Instance(Instance),
}

impl Item {
    /// The entities that a type can mention it by.
    fn entities(&self) -> Vec<DefId> {
        fn constructors(body: &DataBody) -> impl Iterator<Item = DefId> {
            body.constructors.iter().map(|constructor| constructor.def)
        }
        match self {
            Item::Declaration(Declaration { head, body, .. }) => match body {
                Body::Data(body) => constructors(body).chain([head.def]).collect(),
                Body::Class(class) => {
                    class.families.iter().map(|it| it.head.def).chain([head.def]).collect()
                }
                _ => vec![head.def],
            },
            Item::Instance(Instance::Data(data)) => constructors(&data.body).collect(),
            Item::Instance(Instance::Class(it)) => {
                it.data.iter().flat_map(|it| constructors(&it.body)).collect()
            }
            Item::Instance(_) => Vec::new(),
        }
    }
}

/// The standalone kind signatures or the role annotations, by what they are about.
type Remarks<'a> = FxHashMap<DefId, Node<'a>>;

impl<'a> TermStage<'a> {
    pub(crate) fn type_groups(&mut self, nodes: &[Node<'a>]) {
        let mut signatures = self.remarks(nodes, Kind::KindSignature, "kind signature");
        let mut roles = self.remarks(nodes, Kind::Roles, "role annotation");
        let mut items = Vec::with_capacity(nodes.len());
        let mut mentions = Vec::new();
        for &node in nodes {
            self.types.mentions.clear();
            let item = match node.kind() {
                Kind::Data | Kind::TypeData | Kind::Synonym | Kind::Family | Kind::Class => {
                    let declaration = self.declaration(node);
                    declaration
                        .map(|it| Item::Declaration(self.annotate(it, &mut signatures, &mut roles)))
                }
                Kind::Instance | Kind::Equation | Kind::DataInstance | Kind::StandaloneDeriving => {
                    self.instance(node).map(Item::Instance)
                }
                _ => None,
            };
            if let Some(item) = item {
                items.push(item);
                mentions.push(std::mem::take(&mut self.types.mentions));
            }
        }
        for node in signatures.into_values().chain(roles.into_values()) {
            self.report(node, Malformed::RemarkOnAssociatedFamily);
        }
        crate::lower::append(&mut self.terms.items.type_groups, arrange(items, &mentions));
    }

    fn remarks(&mut self, nodes: &[Node<'a>], kind: Kind, what: &'static str) -> Remarks<'a> {
        let mut remarks = Remarks::default();
        for &node in nodes.iter().filter(|node| node.kind() == kind) {
            let Some(name) = node.first().name().filter(|it| {
                it.qualifier.is_empty()
                    || kind == Kind::Roles && it.qualifier == self.globals.top.module
            }) else {
                self.malformed(node.first(), Malformed::RemarkSubject(what));
                continue;
            };
            let usage = if kind == Kind::Roles { Usage::Remark } else { Usage::Signature };
            self.note_own(Namespace::Type, node.first(), usage);
            let def = self.globals.top.own(Namespace::Type, name.base).first().copied();
            match def.map(|def| remarks.insert(def, node)) {
                None => self.lacks_definition(what, name.base, node.first()),
                Some(Some(first)) => {
                    self.repeated(
                        first,
                        node,
                        Duplicate::Remark { name: name.base.to_string(), what },
                    );
                }
                Some(None) => {}
            }
        }
        remarks
    }

    fn annotate(
        &mut self,
        mut declaration: Declaration,
        signatures: &mut Remarks<'a>,
        roles: &mut Remarks<'a>,
    ) -> Declaration {
        let head = &mut declaration.head;
        if let Some((node, Some((_, kind)))) =
            signatures.remove(&head.def).map(|it| (it, it.pair()))
        {
            self.types.context.is_kind = true;
            head.signature = Some(self.signature(kind, node, Wildcards::Refused));
            self.types.context.is_kind = false;
        }
        if let Some(node) = roles.remove(&head.def) {
            head.roles =
                Some((node.parts().skip(1).map(|it| self.role(it)).collect(), self.span(node)));
        }
        declaration
    }

    fn role(&mut self, node: Node<'a>) -> Option<Role> {
        match node.text() {
            "nominal" => return Some(Role::Nominal),
            "representational" => return Some(Role::Representational),
            "phantom" => return Some(Role::Phantom),
            "_" => {}
            _ => self.report(node, Syntax::Role),
        }
        None
    }
}

fn arrange(items: Vec<Item>, mentions: &[Vec<DefId>]) -> Vec<TypeGroup> {
    let mut owners = FxHashMap::default();
    for (index, item) in items.iter().enumerate() {
        owners.extend(item.entities().into_iter().map(|def| (def, index)));
    }
    let owner = |def| owners.get(def).copied();
    let edges: Vec<Vec<usize>> =
        mentions.iter().map(|defs| defs.iter().filter_map(owner).collect()).collect();

    let mut groups = vec![TypeGroup::default()];
    let mut positions = vec![0; items.len()];
    for members in components(&edges) {
        let position =
            if members.iter().any(|&member| matches!(items[member], Item::Declaration(_))) {
                groups.push(TypeGroup::default());
                groups.len() - 1
            } else {
                members
                    .iter()
                    .flat_map(|&member| &edges[member])
                    .map(|&used| positions[used])
                    .max()
                    .unwrap_or(0)
            };
        members.iter().for_each(|&member| positions[member] = position);
    }
    for (item, position) in items.into_iter().zip(positions) {
        match item {
            Item::Declaration(declaration) => push(&mut groups[position].declarations, declaration),
            Item::Instance(instance) => push(&mut groups[position].instances, instance),
        }
    }
    groups
}

/// Most groups have one large item, for which a vector would make room for four.
fn push<T>(items: &mut Vec<T>, item: T) {
    items.reserve_exact(usize::from(items.is_empty()));
    items.push(item);
}
