//! Declarations taken apart, as more than one stage reads them.

use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Name, Node, ast};

/// The type of a declaration's head, without its context and its result kind.
pub(super) fn head_of(declaration: Node<'_>) -> ast::Application<'_> {
    let (head, _) = ast::split_annotation(declaration.first());
    ast::Application::of(ast::Quantified::of(head).body)
}

/// The word after `{-#`, in capitals, of a pragma or of the token that opens one.
pub(super) fn pragma_keyword(pragma: Node<'_>) -> String {
    let opener = pragma.children().next().unwrap_or(pragma).text();
    opener.trim_start_matches("{-#").trim_start().to_ascii_uppercase()
}

/// The declarations after a class's or an instance's `where`.
pub(super) fn members(declaration: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    declaration.child(Kind::Decls).into_iter().flat_map(Node::parts)
}

/// The name and the parameters of `P a b`, `a :+ b` or `P {a, b}`.
pub(super) fn synonym_head(synonym: Node<'_>) -> (Node<'_>, Vec<Node<'_>>) {
    let lhs = synonym.first();
    if lhs.kind() == Kind::Record {
        let punned = |field| if Node::pair(field).is_some() { field } else { Node::first(field) };
        return (lhs.first(), lhs.parts().skip(1).map(punned).collect());
    }
    let ast::Application { head, mut arguments, further_operations, .. } =
        ast::Application::of(lhs);
    arguments.extend(further_operations);
    (head, arguments)
}

/// A constructor's declaration, which the parser reads as a type, taken apart.
pub(super) struct Shape<'a> {
    pub(super) node: Node<'a>,
    pub(super) names: Vec<Node<'a>>,
    pub(super) quantified: ast::Quantified<'a>,
    /// The types of its fields, or one [`Kind::Fields`].
    pub(super) arguments: Vec<Node<'a>>,
    /// In GADT syntax, the function type that each of `arguments` is on the left of.
    pub(super) arrows: Vec<Node<'a>>,
    /// In GADT syntax, its result.
    pub(super) result: Option<Node<'a>>,
    /// What is left over of `a :+ b :+ c`.
    pub(super) excess: Option<Node<'a>>,
}

impl<'a> Shape<'a> {
    pub(super) fn of(node: Node<'a>) -> Option<Shape<'a>> {
        match node.kind() {
            Kind::Constructor => {
                let quantified = ast::Quantified::of(node.first());
                let application = ast::Application::of(quantified.body);
                let excess = application.further_operations.first().copied();
                let names = vec![application.head];
                let arguments = application.arguments;
                Some(Shape {
                    node,
                    names,
                    quantified,
                    arguments,
                    arrows: Vec::new(),
                    result: None,
                    excess,
                })
            }
            Kind::GadtConstructor => {
                let typed = ast::Typed::of(node)?;
                let quantified = ast::Quantified::of(typed.ty);
                let mut arguments = Vec::new();
                let mut result = quantified.body.without_parens();
                let mut arrows = Vec::new();
                while let Some(function) = ast::Function::of(result) {
                    arguments.push(function.argument);
                    arrows.push(result);
                    result = function.result.without_parens();
                }
                let names = typed.names.collect();
                Some(Shape {
                    node,
                    names,
                    quantified,
                    arguments,
                    arrows,
                    result: Some(result),
                    excess: None,
                })
            }
            _ => None,
        }
    }

    /// Its groups of labelled fields, if it is a record.
    pub(super) fn record(&self) -> Option<impl Iterator<Item = ast::Typed<'a>> + use<'a>> {
        match self.arguments[..] {
            [only] if only.kind() == Kind::Fields => Some(only.parts().filter_map(ast::Typed::of)),
            _ => None,
        }
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.record().into_iter().flatten().flat_map(|group| group.names)
    }
}

/// The name and the annotation of `a`, `(a :: k)` or `{a :: k}`.
pub(super) fn split_binder(node: Node<'_>) -> Option<(Node<'_>, Option<Node<'_>>)> {
    let inner = if node.kind() == Kind::Inferred { node.first() } else { node.without_parens() };
    let (name, kind) = ast::split_annotation(inner);
    (name.kind() == Kind::VarId).then_some((name, kind))
}

/// The names that a type's outermost `forall` binds.
pub(super) fn binder_names(ty: Node<'_>) -> impl Iterator<Item = &str> {
    let binders = ast::split_forall(ty).0.into_iter().flat_map(Node::parts);
    binders.filter_map(split_binder).map(|(name, _)| name.text())
}

/// The names of a fixity declaration or a warning, each with the namespaces that it is for.
pub(super) fn specified_names(
    node: Node<'_>,
) -> impl Iterator<Item = (Node<'_>, Name<'_>, &'static [Namespace])> {
    const BOTH: &[Namespace] = &[Namespace::Value, Namespace::Type];
    let mut namespaces = BOTH;
    node.children().filter_map(move |child| {
        match child.kind() {
            Kind::TypeKw => namespaces = &[Namespace::Type],
            Kind::DataKw => namespaces = &[Namespace::Value],
            // A warning's text ends its list of names.
            Kind::PragmaWord | Kind::RBracket => namespaces = BOTH,
            _ => {}
        }
        Some((child, child.name()?, namespaces))
    })
}
