//! The entities whose meaning the store or the solver supplies, by the names that GHC gives them.

use tyfam_interface::{Name, Names, Namespace};
use tyfam_release::{Known, Tuple, TuplePart};
use tyfam_types::{
    BuiltinClass, BuiltinFamily, DataCon, Notation, Store, Ty, TyCon, TyConSort, Type,
};

const TYPES: [(Known, Ty); 19] = [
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
    (Known::TypeOf, Store::TYPE_OF),
    (Known::ConstraintOf, Store::CONSTRAINT_OF),
    (Known::Fun, Store::FUN),
    (Known::RuntimeRep, Store::RUNTIME_REP),
    (Known::Levity, Store::LEVITY),
    (Known::Multiplicity, Store::MULTIPLICITY),
    (Known::VecCount, Store::VEC_COUNT),
    (Known::VecElem, Store::VEC_ELEM),
];

pub(crate) const CLASSES: [(Known, BuiltinClass); 4] = [
    (Known::Typeable, BuiltinClass::Typeable),
    (Known::KnownNat, BuiltinClass::KnownNat),
    (Known::KnownSymbol, BuiltinClass::KnownSymbol),
    (Known::KnownChar, BuiltinClass::KnownChar),
];

pub(crate) const FAMILIES: [(Known, BuiltinFamily); 16] = [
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

/// What a table says of an entity.
pub(crate) fn look_up<T: Copy>(table: &[(Known, T)], known: Option<Known>) -> Option<T> {
    let known = known?;
    table.iter().find(|&&(listed, _)| listed == known).map(|&(_, meaning)| meaning)
}

/// The primitive type constructor with this name.
pub(crate) fn tycon(store: &mut Store, names: &Names, name: Name) -> Option<TyCon> {
    let known = names.as_known(name);
    if let Some(ty) = look_up(&TYPES, known) {
        return store.as_con_app(ty).map(|(tycon, _)| tycon);
    }
    if known == Some(Known::ImplicitParameter) {
        let class = store.implicit_parameter_class();
        return Some(store[class].tycon);
    }
    match names.as_tuple(name)? {
        // The tuples of one are declared as any other type or class is.
        (Tuple::Boxed(1) | Tuple::Constraint(1), _) => None,
        (Tuple::Constraint(arity), _) => Some(store.predicate_tuple(arity)),
        (Tuple::Sum(arity), _) => Some(store.unboxed_sum_tycon(arity)),
        (Tuple::Boxed(_) | Tuple::Unboxed(_), _) => {
            constructor(store, names, name).map(|con| store[con].parent)
        }
    }
}

/// The constructor of tuples, or of one alternative of unboxed sums, with this name.
pub(crate) fn constructor(store: &mut Store, names: &Names, name: Name) -> Option<DataCon> {
    match names.as_tuple(name)? {
        (Tuple::Boxed(1) | Tuple::Constraint(_), _) | (Tuple::Sum(_), TuplePart::Type) => None,
        (Tuple::Boxed(arity), _) => Some(store.tuple_constructor(arity)),
        (Tuple::Unboxed(arity), _) => Some(store.unboxed_tuple_constructor(arity)),
        (Tuple::Sum(arity), TuplePart::Constructor(index)) => {
            let sum = store.unboxed_sum_tycon(arity);
            store[sum].constructors.get(index as usize).copied()
        }
    }
}

/// Whether a constructor builds an unlifted value, or is part of an unlifted representation.
pub(crate) fn is_unlifted(store: &mut Store, con: DataCon) -> bool {
    let parent = store[con].parent;
    let promoted = store[con].promoted;
    match store.con(parent) {
        Store::RUNTIME_REP | Store::LEVITY => {
            ![Store::BOXED_REP, Store::LIFTED].contains(&store.con(promoted))
        }
        _ => matches!(store[parent].notation, Notation::UnboxedTuple(_) | Notation::UnboxedSum(_)),
    }
}

/// The name of a primitive type constructor, or of a promoted constructor that every store has.
pub(crate) fn name(store: &Store, names: &Names, tycon: TyCon) -> Option<Name> {
    let tuple = match (store[tycon].sort, store[tycon].notation) {
        (TyConSort::Promoted(con), _) => {
            let parent = name(store, names, store[con].parent)?;
            if let Some((tuple, _)) = names.as_tuple(parent) {
                let siblings = &store[store[con].parent].constructors;
                let index = siblings.iter().position(|&sibling| sibling == con)?;
                return Some(names.tuple(tuple, TuplePart::Constructor(index as u32)));
            }
            let spelling = &store[store[con].name];
            return Some(names.name(names.module_of(parent), Namespace::Value, spelling));
        }
        (TyConSort::Class(class), _)
            if store[class].builtin == Some(BuiltinClass::ImplicitParameter) =>
        {
            return Some(names.known(Known::ImplicitParameter));
        }
        (TyConSort::Class(_), Notation::Tuple(arity)) => Tuple::Constraint(arity),
        (_, Notation::Tuple(arity)) => Tuple::Boxed(arity),
        (_, Notation::UnboxedTuple(arity)) => Tuple::Unboxed(arity),
        (_, Notation::UnboxedSum(arity)) => Tuple::Sum(arity),
        _ => {
            let &(known, _) = TYPES.iter().find(|&&(_, ty)| store.get(ty) == Type::Con(tycon))?;
            return Some(names.known(known));
        }
    };
    Some(names.tuple(tuple, TuplePart::Type))
}
