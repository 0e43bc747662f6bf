//! The first pass over a declaration's body, which only learns about kinds.

use tyfam_context::Cx;
use tyfam_hir::{Body, ConstructorDecl, Equation, TypeBinder, TypeVarId};
use tyfam_kinds as kinds;
use tyfam_kinds::binders;
use tyfam_types::{Flags, MetaSort, Store, Ty};

use crate::headers::Provisional;

/// Constrains the kinds of a declaration's head by the uses that its body makes of it.
pub(crate) fn constrain(cx: &mut Cx<'_>, provisional: &Provisional<'_>, is_alone: bool) {
    if is_alone && !cx.store.flags(provisional.kind).intersects(Flags::META) {
        return;
    }
    match &provisional.declaration.body {
        Body::Data(body) => {
            kinds::check_all(cx, &body.context, Store::CONSTRAINT);
            body.constructors.iter().for_each(|written| {
                constructor(cx, written, body.is_newtype.then_some(provisional.result))
            });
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

/// A newtype's field has the kind of its result.
fn constructor(cx: &mut Cx<'_>, written: &ConstructorDecl, newtype_kind: Option<Ty>) {
    bind(cx, &written.implicit, &written.explicit);
    kinds::check_all(cx, &written.context, Store::CONSTRAINT);
    let result_kind = written.result.map(|result| {
        let kind = cx.open_kind();
        kinds::check(cx, result, kind);
        kind
    });
    for field in &written.fields {
        let kind = newtype_kind.map(|it| result_kind.unwrap_or(it));
        let kind =
            kind.filter(|&it| cx.store.as_function(it).is_none()).unwrap_or_else(|| cx.open_kind());
        kinds::check(cx, field.ty, kind);
        field.multiplicity.into_iter().for_each(|it| _ = kinds::check(cx, it, Store::MULTIPLICITY));
    }
}

fn equation(cx: &mut Cx<'_>, written: &Equation) {
    bind(cx, &written.lhs.implicit, &written.lhs.explicit);
    let mut lhs = kinds::apply_entity(cx, written.lhs.family, &written.lhs.arguments, written.span);
    lhs.instantiate(cx, |_| true);
    kinds::check(cx, written.rhs, lhs.kind);
}
