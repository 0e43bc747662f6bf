//! The heads of class instances, written or derived.

use tyfam_syntax::{Kind, Node, ast};

use super::{Splicing, TypeStage, Wildcards};
use crate::lower::views::pragma_keyword;
use crate::problem::Malformed;
use crate::{DefId, Deriving, Overlap, Signature, Strategy, TypeId, TypeKind};

pub(crate) fn overlap(node: Node<'_>) -> Option<Overlap> {
    match pragma_keyword(node.child(Kind::Overlap)?).as_str() {
        "OVERLAPPABLE" => Some(Overlap::Overlappable),
        "OVERLAPPING" => Some(Overlap::Overlapping),
        "OVERLAPS" => Some(Overlap::Overlaps),
        "INCOHERENT" => Some(Overlap::Incoherent),
        _ => None,
    }
}

/// The type of an instance or a `deriving`.
pub(crate) fn instance_type(node: Node<'_>) -> Option<Node<'_>> {
    node.parts().find(|part| !matches!(part.kind(), Kind::Overlap | Kind::Strategy))
}

impl<'a, E: Splicing<'a>> TypeStage<'a, E> {
    /// Lowers `forall variables. context => head`, whose variables stay in scope, and finds what
    /// its head applies. If it `is_derived`, its context may be `_`.
    pub(crate) fn instance_signature(
        &mut self,
        ty: Node<'a>,
        is_derived: bool,
    ) -> Option<(Signature, DefId)> {
        let ast::Quantified { binders, context, body, .. } = ast::Quantified::of(ty);
        let is_blank = |node: Node<'_>| node.without_parens().kind() == Kind::Underscore;
        let infers = is_derived && context.is_some_and(is_blank) && !body.tokens().any(is_blank);
        let wildcards = if infers { Wildcards::Anonymous } else { Wildcards::Refused };
        self.refuse_inferred(binders, "an instance");
        let signature = self.open_signature(ty, ty, wildcards);
        if matches!(body.without_parens().kind(), Kind::Forall | Kind::Qualified) {
            self.malformed(body, Malformed::NestedInstanceQuantifier);
            return None;
        }
        match self.types.nodes[self.head_of_type(signature.body)].kind {
            TypeKind::Con(class) => return Some((signature, class)),
            // What a splice derives is not known yet.
            TypeKind::Wildcard if is_derived && self.globals.top.is_in_quote() => {}
            TypeKind::Missing => self.lose_instance(ast::Application::of(body).head),
            _ => self.malformed(body, Malformed::InstanceHead),
        }
        None
    }

    fn head_of_type(&self, mut ty: TypeId) -> TypeId {
        while let TypeKind::Qualified(_, inner)
        | TypeKind::App(inner, _)
        | TypeKind::Annotated(inner, _) = self.types.nodes[ty].kind
        {
            ty = inner;
        }
        ty
    }

    pub(crate) fn deriving_clause(&mut self, clause: Node<'a>) -> Vec<Deriving> {
        let classes = match instance_type(clause) {
            Some(list) if matches!(list.kind(), Kind::Tuple | Kind::Paren) => {
                list.parts().collect()
            }
            single => Vec::from_iter(single),
        };
        classes
            .into_iter()
            .filter_map(|class| self.type_scoped(|this| this.deriving(clause, class)))
            .collect()
    }

    /// One class of a clause, or a standalone declaration.
    pub(crate) fn deriving(&mut self, node: Node<'a>, ty: Node<'a>) -> Option<Deriving> {
        let mut strategies = node.parts().of_kind(Kind::Strategy);
        let strategy = strategies.next().map(|it| match it.children().next().map(Node::kind) {
            Some(Kind::StockKw) => Strategy::Stock,
            Some(Kind::NewtypeKw) => Strategy::Newtype,
            Some(Kind::AnyclassKw) => Strategy::Anyclass,
            _ => {
                self.refuse_inferred(ast::split_forall(it.first()).0, "`via`");
                Strategy::Via(self.open_signature(it.first(), it.first(), Wildcards::Refused))
            }
        });
        if let Some(second) = strategies.next() {
            self.malformed(second, Malformed::SecondStrategy);
        }
        let (signature, _) = self.instance_signature(ty, true)?;
        Some(Deriving { strategy, signature, overlap: overlap(node) })
    }
}
