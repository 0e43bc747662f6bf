//! The entities whose meaning the store or the solver supplies, by the names that GHC gives them.

use tyfam_interface::{Name, Names, Namespace};
use tyfam_types::{
    BuiltinClass, BuiltinFamily, DataCon, Notation, Store, Ty, TyCon, TyConSort, Type,
};

/// A module of GHC's own packages, and a spelling.
pub(crate) type Place<'a> = (&'a str, &'a str);

pub(crate) const ANY: Place<'static> = ("GHC.Types", "Any");
pub(crate) const CALL_STACK: Place<'static> = ("GHC.Stack.Types", "CallStack");
const IMPLICIT_PARAMETER: Place<'static> = ("GHC.Classes", "IP");

const TYPES: [(Place<'static>, Ty); 19] = [
    (("GHC.Types", "Type"), Store::TYPE),
    (("GHC.Types", "Constraint"), Store::CONSTRAINT),
    (("GHC.Types", "Symbol"), Store::SYMBOL),
    (("GHC.Num.Natural", "Natural"), Store::NATURAL),
    (("GHC.Types", "Char"), Store::CHAR),
    (("GHC.Num.Integer", "Integer"), Store::INTEGER),
    (("GHC.Real", "Ratio"), Store::RATIO),
    (("GHC.Types", "List"), Store::LIST),
    (("GHC.Types", "~"), Store::EQUAL),
    (("GHC.Types", "~~"), Store::HETEROGENEOUS),
    (("GHC.Types", "Coercible"), Store::COERCIBLE),
    (("GHC.Prim", "TYPE"), Store::TYPE_OF),
    (("GHC.Prim", "CONSTRAINT"), Store::CONSTRAINT_OF),
    (("GHC.Prim", "FUN"), Store::FUN),
    (("GHC.Types", "RuntimeRep"), Store::RUNTIME_REP),
    (("GHC.Types", "Levity"), Store::LEVITY),
    (("GHC.Types", "Multiplicity"), Store::MULTIPLICITY),
    (("GHC.Types", "VecCount"), Store::VEC_COUNT),
    (("GHC.Types", "VecElem"), Store::VEC_ELEM),
];

pub(crate) const CLASSES: [(Place<'static>, BuiltinClass); 4] = [
    (("Data.Typeable.Internal", "Typeable"), BuiltinClass::Typeable),
    (("GHC.TypeNats", "KnownNat"), BuiltinClass::KnownNat),
    (("GHC.TypeLits", "KnownSymbol"), BuiltinClass::KnownSymbol),
    (("GHC.TypeLits", "KnownChar"), BuiltinClass::KnownChar),
];

pub(crate) const FAMILIES: [(Place<'static>, BuiltinFamily); 16] = [
    (("GHC.TypeNats", "+"), BuiltinFamily::Add),
    (("GHC.TypeNats", "-"), BuiltinFamily::Subtract),
    (("GHC.TypeNats", "*"), BuiltinFamily::Multiply),
    (("GHC.TypeNats", "^"), BuiltinFamily::Power),
    (("GHC.TypeNats", "Div"), BuiltinFamily::Div),
    (("GHC.TypeNats", "Mod"), BuiltinFamily::Mod),
    (("GHC.TypeNats", "Log2"), BuiltinFamily::Log2),
    (("GHC.TypeNats.Internal", "CmpNat"), BuiltinFamily::CmpNat),
    (("GHC.TypeLits.Internal", "CmpSymbol"), BuiltinFamily::CmpSymbol),
    (("GHC.TypeLits.Internal", "CmpChar"), BuiltinFamily::CmpChar),
    (("GHC.TypeLits", "AppendSymbol"), BuiltinFamily::AppendSymbol),
    (("GHC.TypeLits", "ConsSymbol"), BuiltinFamily::ConsSymbol),
    (("GHC.TypeLits", "UnconsSymbol"), BuiltinFamily::UnconsSymbol),
    (("GHC.TypeLits", "CharToNat"), BuiltinFamily::CharToNat),
    (("GHC.TypeLits", "NatToChar"), BuiltinFamily::NatToChar),
    (("GHC.TypeError", "TypeError"), BuiltinFamily::TypeError),
];

/// What a table says of a place.
pub(crate) fn look_up<T: Copy>(table: &[(Place<'_>, T)], place: Option<Place<'_>>) -> Option<T> {
    table.iter().find(|entry| Some(entry.0) == place).map(|entry| entry.1)
}

/// The arity that `(,,)` and its kin spell, with these brackets and this separator.
fn arity(spelling: &str, [open, close]: [&str; 2], separator: u8) -> Option<u32> {
    let inside = spelling.strip_prefix(open)?.strip_suffix(close)?;
    inside
        .bytes()
        .all(|it| it == separator)
        .then_some(inside.len() as u32 + u32::from(!inside.is_empty()))
}

fn separators(separator: &str, arity: u32) -> String {
    separator.repeat(arity.saturating_sub(1) as usize)
}

/// The primitive type constructor at a place.
pub(crate) fn tycon(store: &mut Store, place: Place<'_>) -> Option<TyCon> {
    if let Some(ty) = look_up(&TYPES, Some(place)) {
        return store.as_con_app(ty).map(|it| it.0);
    }
    match place {
        IMPLICIT_PARAMETER => {
            let class = store.implicit_parameter_class();
            Some(store[class].tycon)
        }
        ("GHC.Classes", spelling) => {
            Some(store.predicate_tuple(arity(spelling, ["(%", "%)"], b',')?))
        }
        ("GHC.Prim", spelling) if spelling.contains('|') => {
            Some(store.unboxed_sum_tycon(arity(spelling, ["(#", "#)"], b'|')?))
        }
        _ => tuple(store, place).map(|con| store[con].parent),
    }
}

/// The constructor of the boxed or unboxed tuples at a place.
pub(crate) fn tuple(store: &mut Store, place: Place<'_>) -> Option<DataCon> {
    match place {
        ("GHC.Tuple.Prim", spelling) => {
            Some(store.tuple_constructor(arity(spelling, ["(", ")"], b',')?))
        }
        ("GHC.Prim", "Solo#") => Some(store.unboxed_tuple_constructor(1)),
        ("GHC.Prim", spelling) => {
            Some(store.unboxed_tuple_constructor(arity(spelling, ["(#", "#)"], b',')?))
        }
        _ => None,
    }
}

/// The constructor of tuples, or of one alternative of unboxed sums, at a place.
pub(crate) fn constructor(store: &mut Store, place: Place<'_>) -> Option<DataCon> {
    let ("GHC.Prim", Some((before, after))) = (place.0, place.1.split_once('_')) else {
        return tuple(store, place);
    };
    let sum = store.unboxed_sum_tycon(arity(&[before, after].concat(), ["(#", "#)"], b'|')?);
    store[sum].constructors.get(before.matches('|').count()).copied()
}

/// Whether a constructor builds an unlifted value, or is part of an unlifted representation.
pub(crate) fn is_unlifted(store: &mut Store, con: DataCon) -> bool {
    let (parent, promoted) = (store[con].parent, store[con].promoted);
    match store.con(parent) {
        Store::RUNTIME_REP | Store::LEVITY => {
            ![Store::BOXED_REP, Store::LIFTED].contains(&store.con(promoted))
        }
        _ => matches!(store[parent].notation, Notation::UnboxedTuple(_) | Notation::UnboxedSum(_)),
    }
}

/// The name of a primitive type constructor, or of a promoted constructor that every store has.
pub(crate) fn name(store: &Store, names: &Names, tycon: TyCon) -> Option<Name> {
    let named =
        |(module, spelling): Place<'_>| Some(names.library(module, Namespace::Type, spelling));
    let class =
        if let TyConSort::Class(class) = store[tycon].sort { store[class].builtin } else { None };
    match (store[tycon].sort, store[tycon].notation) {
        (TyConSort::Promoted(con), _) => {
            let parent = name(store, names, store[con].parent)?;
            Some(names.name(names.module_of(parent), Namespace::Value, &store[store[con].name]))
        }
        _ if class == Some(BuiltinClass::ImplicitParameter) => named(IMPLICIT_PARAMETER),
        (TyConSort::Class(_), Notation::Tuple(arity)) => {
            named(("GHC.Classes", &format!("(%{}%)", separators(",", arity))))
        }
        (_, Notation::Tuple(arity)) => {
            named(("GHC.Tuple.Prim", &format!("({})", separators(",", arity))))
        }
        (_, Notation::UnboxedTuple(1)) => named(("GHC.Prim", "Solo#")),
        (_, Notation::UnboxedTuple(arity)) => {
            named(("GHC.Prim", &format!("(#{}#)", separators(",", arity))))
        }
        (_, Notation::UnboxedSum(arity)) => {
            named(("GHC.Prim", &format!("(#{}#)", separators("|", arity))))
        }
        _ => named(TYPES.iter().find(|it| store.get(it.1) == Type::Con(tycon))?.0),
    }
}
