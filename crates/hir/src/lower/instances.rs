//! Class instances, written or derived.

use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node, ast};

use super::{Lower, classes::MethodScopes, declare::members, types::Wildcards};
use crate::{
    ClassInstance, Completeness, DefId, Deriving, Instance, Overlap, Signature, Strategy, TypeId,
    TypeKind,
};

fn overlap(node: Node<'_>) -> Option<Overlap> {
    let opener = node.child(Kind::Overlap)?.children().next()?.text();
    match opener["{-#".len()..].trim_start().to_ascii_uppercase().as_str() {
        "OVERLAPPABLE" => Some(Overlap::Overlappable),
        "OVERLAPPING" => Some(Overlap::Overlapping),
        "OVERLAPS" => Some(Overlap::Overlaps),
        "INCOHERENT" => Some(Overlap::Incoherent),
        _ => None,
    }
}

/// The type of an instance or a `deriving`.
fn instance_type(node: Node<'_>) -> Option<Node<'_>> {
    node.parts().find(|part| !matches!(part.kind(), Kind::Overlap | Kind::Strategy))
}

impl<'a> Lower<'a, '_> {
    pub(super) fn instance(&mut self, node: Node<'a>) -> Option<Instance> {
        self.scoped(|this| match node.kind() {
            Kind::Instance => this.class_instance(node).map(Instance::Class),
            Kind::Equation => this.equation(node, None).map(Instance::Type),
            Kind::DataInstance => this.data_instance(node, None).map(Instance::Data),
            _ => this.deriving(node, instance_type(node)?).map(Instance::Derived),
        })
    }

    /// Lowers `forall variables. context => head`, whose variables stay in scope, and finds what
    /// its head applies. If it `is_derived`, its context may be `_`.
    fn instance_signature(&mut self, ty: Node<'a>, is_derived: bool) -> Option<(Signature, DefId)> {
        let ast::Quantified { binders, context, body, .. } = ast::Quantified::of(ty);
        let is_blank = |node: Node<'_>| node.without_parens().kind() == Kind::Underscore;
        let infers = is_derived && context.is_some_and(is_blank) && !body.tokens().any(is_blank);
        let wildcards = if infers { Wildcards::Anonymous } else { Wildcards::Refused };
        self.refuse_inferred(binders, "an instance");
        let signature = self.open_signature(ty, ty, wildcards);
        if matches!(body.without_parens().kind(), Kind::Forall | Kind::Qualified) {
            let message = "an instance can have one `forall … .` and then one context, \
                           outside any parentheses";
            self.malformed(body, message);
            return None;
        }
        match self.module.types[self.head_of_type(signature.body)].kind {
            TypeKind::Con(class) => return Some((signature, class)),
            TypeKind::Missing => self.completeness = Completeness::Incomplete,
            _ => self.malformed(body, "an instance's head must be a class applied to types"),
        }
        None
    }

    fn head_of_type(&self, mut ty: TypeId) -> TypeId {
        while let TypeKind::Qualified(_, inner)
        | TypeKind::App(inner, _)
        | TypeKind::Annotated(inner, _) = self.module.types[ty].kind
        {
            ty = inner;
        }
        ty
    }

    fn class_instance(&mut self, node: Node<'a>) -> Option<ClassInstance> {
        let (signature, class) = self.instance_signature(instance_type(node)?, false)?;
        let (mut signatures, mut types, mut data) = (Vec::new(), Vec::new(), Vec::new());
        let mut scopes = MethodScopes::default();
        for member in members(node) {
            match member.kind() {
                Kind::Equation => types.extend(self.equation(member, Some(class))),
                Kind::DataInstance => data.extend(self.data_instance(member, Some(class))),
                Kind::Signature => signatures.extend(self.at_term_level(|this| {
                    this.method_signatures(member, &mut scopes, |this, name| {
                        this.member(class, Namespace::Value, name)
                    })
                })),
                Kind::Family => {
                    self.malformed(member, "a family cannot be declared in an instance")
                }
                _ => {}
            }
        }
        let methods = self.methods(node, class, &scopes);
        self.check_signatures_have_methods(&signatures, &methods);
        let (overlap, span) = (overlap(node), self.span(node));
        let specialisations = self.instance_specialisations(members(node));
        Some(ClassInstance {
            signature,
            overlap,
            specialisations,
            methods,
            signatures,
            types,
            data,
            span,
        })
    }

    pub(super) fn deriving_clause(&mut self, clause: Node<'a>) -> Vec<Deriving> {
        let classes = match instance_type(clause) {
            Some(list) if matches!(list.kind(), Kind::Tuple | Kind::Paren) => {
                list.parts().collect()
            }
            single => Vec::from_iter(single),
        };
        classes
            .into_iter()
            .filter_map(|class| self.scoped(|this| this.deriving(clause, class)))
            .collect()
    }

    /// One class of a clause, or a standalone declaration.
    fn deriving(&mut self, node: Node<'a>, ty: Node<'a>) -> Option<Deriving> {
        let mut strategies = node.parts().of_kind(Kind::Strategy);
        let strategy = strategies.next().map(|it| match it.children().next().map(Node::kind) {
            Some(Kind::StockKw) => Strategy::Stock,
            Some(Kind::NewtypeKw) => Strategy::Newtype,
            Some(Kind::AnyclassKw) => Strategy::Anyclass,
            _ => Strategy::Via(self.open_signature(it.first(), it.first(), Wildcards::Refused)),
        });
        if let Some(second) = strategies.next() {
            self.malformed(second, "`via` is a strategy, and this clause already has one");
        }
        let (signature, _) = self.instance_signature(ty, true)?;
        Some(Deriving { strategy, signature, overlap: overlap(node) })
    }
}
