//! The bundled declarations whose meaning the store or the solver supplies.

use tyfam_hir::{DefId, Known};
use tyfam_types::{BuiltinClass, BuiltinFamily, Store, Ty, TyCon, TyConDecl, TyConSort};

use crate::context::Cx;
use crate::env::{Saturated, TypeEntity};

const PRIMITIVES: [(Known, Ty); 11] = [
    (Known::Type, Store::TYPE),
    (Known::Constraint, Store::CONSTRAINT),
    (Known::Symbol, Store::SYMBOL),
    (Known::Natural, Store::NATURAL),
    (Known::Char, Store::CHAR),
    (Known::Integer, Store::INTEGER),
    (Known::Ratio, Store::RATIO),
    (Known::List, Store::LIST),
    (Known::Equal, Store::EQUAL),
    (Known::Heterogeneous, Store::HETEROGENEOUS),
    (Known::Coercible, Store::COERCIBLE),
];

const CLASSES: [(Known, BuiltinClass); 5] = [
    (Known::Typeable, BuiltinClass::Typeable),
    (Known::KnownNat, BuiltinClass::KnownNat),
    (Known::KnownSymbol, BuiltinClass::KnownSymbol),
    (Known::KnownChar, BuiltinClass::KnownChar),
    (Known::HasCallStack, BuiltinClass::CallStack),
];

const FAMILIES: [(Known, BuiltinFamily); 16] = [
    (Known::Add, BuiltinFamily::Add),
    (Known::Subtract, BuiltinFamily::Subtract),
    (Known::Multiply, BuiltinFamily::Multiply),
    (Known::Power, BuiltinFamily::Power),
    (Known::Div, BuiltinFamily::Div),
    (Known::Mod, BuiltinFamily::Mod),
    (Known::Log2, BuiltinFamily::Log2),
    (Known::CmpNat, BuiltinFamily::CmpNat),
    (Known::CmpSymbol, BuiltinFamily::CmpSymbol),
    (Known::CmpChar, BuiltinFamily::CmpChar),
    (Known::AppendSymbol, BuiltinFamily::AppendSymbol),
    (Known::ConsSymbol, BuiltinFamily::ConsSymbol),
    (Known::UnconsSymbol, BuiltinFamily::UnconsSymbol),
    (Known::CharToNat, BuiltinFamily::CharToNat),
    (Known::NatToChar, BuiltinFamily::NatToChar),
    (Known::TypeError, BuiltinFamily::TypeError),
];

fn lookup<T: Copy>(cx: &Cx<'_>, table: &[(Known, T)], def: DefId) -> Option<T> {
    let mut entries = table.iter().filter(|_| cx.module.trusted);
    entries.find(|&&(known, _)| cx.is(def, known)).map(|&(_, meaning)| meaning)
}

/// Gives the primitives' names their meaning.
pub(crate) fn wire_primitives(cx: &mut Cx<'_>) {
    for (known, ty) in PRIMITIVES {
        if let (Some(def), Some((tycon, _))) = (cx.defs.known(known), cx.store.as_con_app(ty)) {
            cx.env.types.insert(def, TypeEntity::Con(tycon));
        }
    }
    if let Some(def) = cx.defs.known(Known::Any) {
        let any = &cx.store[Store::ANY];
        let stand_in = cx.store.declare_tycon(TyConDecl::new(any.name, any.kind, TyConSort::Data));
        cx.env.stand_ins.insert(stand_in, Saturated::Family(Store::ANY));
        cx.env.types.insert(def, TypeEntity::Family(Store::ANY, stand_in));
    }
}

/// Whether a declaration only names a primitive. `Ratio`'s also gives it a constructor.
pub(super) fn is_wired(cx: &Cx<'_>, def: DefId) -> bool {
    cx.module.trusted && cx.env.types.contains_key(&def) && !cx.is(def, Known::Ratio)
}

pub(super) fn primitive(cx: &Cx<'_>, def: DefId) -> Option<TyCon> {
    Some(cx.store.as_con_app(lookup(cx, &PRIMITIVES, def)?)?.0)
}

pub(super) fn class(cx: &Cx<'_>, def: DefId) -> Option<BuiltinClass> {
    lookup(cx, &CLASSES, def)
}

pub(super) fn family(cx: &Cx<'_>, def: DefId) -> Option<BuiltinFamily> {
    lookup(cx, &FAMILIES, def)
}
