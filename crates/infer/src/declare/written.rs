//! Questions about declarations as they are written.

use tyfam_hir::{Body, DataBody, Declaration, DefId, Module, TypeArg, TypeId, TypeKind};

/// Calls `visit` on every node of a type.
pub(crate) fn walk(module: &Module, root: TypeId, mut visit: impl FnMut(&TypeKind)) {
    let mut stack = vec![root];
    while let Some(id) = stack.pop() {
        let kind = &module.types[id].kind;
        visit(kind);
        match kind {
            TypeKind::App(head, args) => {
                stack.push(*head);
                stack.extend(args.iter().map(|&(TypeArg::Visible(arg) | TypeArg::Kind(arg))| arg));
            }
            TypeKind::Function(a, b) | TypeKind::Annotated(a, b) => stack.extend([a, b]),
            TypeKind::Forall(binders, body) | TypeKind::VisibleForall(binders, body) => {
                stack.extend(binders.iter().filter_map(|binder| binder.kind).chain([*body]));
            }
            TypeKind::Qualified(context, body) => stack.extend(context.iter().chain([body])),
            TypeKind::List(element) => stack.push(*element),
            TypeKind::Tuple(all) | TypeKind::PromotedList(all) | TypeKind::PromotedTuple(all) => {
                stack.extend(all);
            }
            _ => {}
        }
    }
}

/// The annotation on a declaration's result: for a synonym, the one around its right-hand side.
pub(super) fn result_annotation(module: &Module, declaration: &Declaration) -> Option<TypeId> {
    match declaration.body {
        Body::Synonym(rhs) => match module.types[rhs].kind {
            TypeKind::Annotated(_, kind) => Some(kind),
            _ => None,
        },
        _ => declaration.head.result,
    }
}

/// Whether a declaration is a family to which instances can be added.
pub(super) fn is_open(declaration: &Declaration) -> bool {
    match &declaration.body {
        Body::DataFamily => true,
        Body::TypeFamily(family) => family.equations.is_none(),
        _ => false,
    }
}

/// Whether a declaration's head gives its whole kind, under `CUSKs`.
pub(super) fn has_complete_kind(module: &Module, declaration: &Declaration) -> bool {
    let head = &declaration.head;
    let annotations = || head.parameters.iter().filter_map(|parameter| parameter.kind);
    let is_annotated = annotations().count() == head.parameters.len();
    let is_complete = match &declaration.body {
        _ if is_open(declaration) => true,
        Body::Data(_) => {
            let mut only_in_result = head.implicit.clone();
            for annotation in annotations() {
                walk(module, annotation, |node| {
                    only_in_result.retain(|id| !matches!(node, TypeKind::Var(var) if var == id));
                });
            }
            is_annotated && only_in_result.is_empty()
        }
        Body::Class(_) => is_annotated,
        _ => is_annotated && result_annotation(module, declaration).is_some(),
    };
    is_complete && module.language.cusks && module.language.poly_kinds
}

/// A class's associated families.
pub(super) fn associated(declaration: &Declaration) -> &[Declaration] {
    match &declaration.body {
        Body::Class(class) => &class.families,
        _ => &[],
    }
}

/// The constructors and fields of a data declaration.
pub(super) fn members(body: &DataBody) -> impl Iterator<Item = DefId> {
    body.constructors.iter().flat_map(|constructor| {
        constructor.fields.iter().filter_map(|field| field.label).chain([constructor.def])
    })
}

/// Everything that a declaration declares.
pub(super) fn declared(declaration: &Declaration) -> Vec<DefId> {
    let mut all = vec![declaration.head.def];
    match &declaration.body {
        Body::Data(body) => all.extend(members(body)),
        Body::Class(class) => {
            all.extend(class.methods.iter().map(|(def, _)| def));
            all.extend(class.families.iter().map(|family| family.head.def));
        }
        _ => {}
    }
    all
}
