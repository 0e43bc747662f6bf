//! Questions about declarations as they are written.

use tyfam_hir::{Body, DataBody, Declaration, DefId, Module, TypeId, TypeKind};

/// The annotation on a declaration's result: for a synonym, the one around its right-hand side.
pub(crate) fn result_annotation(module: &Module, declaration: &Declaration) -> Option<TypeId> {
    match declaration.body {
        Body::Synonym(rhs) => match module.types[rhs].kind {
            TypeKind::Annotated(_, kind) => Some(kind),
            _ => None,
        },
        _ => declaration.head.result,
    }
}

/// Whether a declaration is a family to which instances can be added.
pub(crate) fn is_open(declaration: &Declaration) -> bool {
    match &declaration.body {
        Body::DataFamily => true,
        Body::TypeFamily(family) => family.equations.is_none(),
        _ => false,
    }
}

/// Whether a declaration's head gives its whole kind, under `CUSKs`.
pub(crate) fn has_complete_kind(module: &Module, declaration: &Declaration) -> bool {
    let head = &declaration.head;
    let annotations = || head.parameters.iter().filter_map(|parameter| parameter.kind);
    let is_annotated = annotations().count() == head.parameters.len();
    let is_complete = match &declaration.body {
        _ if is_open(declaration) => true,
        Body::Data(_) => {
            let mut only_in_result = head.implicit.clone();
            for annotation in annotations() {
                module.walk_type(annotation, |node| {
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

/// The first `@` binder of a declaration or of its associated families.
pub(crate) fn invisible_binder(declaration: &Declaration) -> Option<tyfam_hir::TypeVarId> {
    let all = std::iter::once(declaration).chain(associated(declaration));
    all.flat_map(|it| &it.head.parameters).find(|it| it.is_invisible).map(|it| it.var)
}

/// A class's associated families.
pub(crate) fn associated(declaration: &Declaration) -> &[Declaration] {
    match &declaration.body {
        Body::Class(class) => &class.families,
        _ => &[],
    }
}

/// The constructors and fields of a data declaration.
pub(crate) fn members(body: &DataBody) -> impl Iterator<Item = DefId> {
    body.constructors.iter().flat_map(|constructor| {
        constructor.fields.iter().filter_map(|field| field.label).chain([constructor.def])
    })
}

/// Everything that a declaration declares.
pub(crate) fn declared(declaration: &Declaration) -> Vec<DefId> {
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
