//! The first pass over a declaration's body, which only learns about kinds.

use tyfam_hir::{Body, ConstructorDecl, Equation, TypeBinder, TypeVarId};
use tyfam_types::{Flags, MetaSort, Store};

use super::headers::Provisional;
use crate::context::Cx;
use crate::kinds::{self, binders};

/// Constrains the kinds of a declaration's head by the uses that its body makes of it.
pub(super) fn constrain(cx: &mut Cx<'_>, provisional: &Provisional<'_>, is_alone: bool) {
    if is_alone && !cx.store.flags(provisional.kind).intersects(Flags::META) {
        return;
    }
    match &provisional.declaration.body {
        Body::Data(body) => {
            kinds::check_all(cx, &body.context, Store::CONSTRAINT);
            body.constructors.iter().for_each(|written| constructor(cx, written));
        }
        Body::Synonym(rhs) => {
            kinds::check(cx, *rhs, provisional.result);
        }
        Body::Class(class) => {
            kinds::check_all(cx, &class.context, Store::CONSTRAINT);
            for (_, signature) in class.methods.iter().chain(&class.default_signatures) {
                bind(cx, &signature.implicit, &signature.explicit);
                kinds::check(cx, signature.body, Store::TYPE);
            }
        }
        Body::TypeFamily(family) => {
            family.equations.iter().flatten().for_each(|written| equation(cx, written));
        }
        Body::DataFamily => {}
    }
}

/// Inner variables may turn out to be the head's own under other names.
fn bind(cx: &mut Cx<'_>, implicit: &[TypeVarId], explicit: &[TypeBinder]) {
    binders::flexible(cx, &binders::plain(implicit), MetaSort::Variable);
    binders::flexible(cx, explicit, MetaSort::Variable);
}

fn constructor(cx: &mut Cx<'_>, written: &ConstructorDecl) {
    bind(cx, &written.implicit, &written.explicit);
    kinds::check_all(cx, &written.context, Store::CONSTRAINT);
    for ty in written.result.into_iter().chain(written.fields.iter().map(|field| field.ty)) {
        kinds::check(cx, ty, Store::TYPE);
    }
}

fn equation(cx: &mut Cx<'_>, written: &Equation) {
    bind(cx, &written.lhs.implicit, &written.lhs.explicit);
    let mut lhs = kinds::apply_entity(cx, written.lhs.family, &written.lhs.arguments, written.span);
    lhs.instantiate(cx, |_| true);
    kinds::check(cx, written.rhs, lhs.kind);
}
