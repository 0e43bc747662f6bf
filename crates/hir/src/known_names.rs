//! Where each [`Known`] entity is defined, and which of them bring others into the slice.

use tyfam_library::{Entity, Namespace, Slice};

use crate::Known::{self, *};

#[rustfmt::skip]
const TYPES: &[(&str, &[(Known, &str)])] = &[
    ("GHC.Types", &[
        (Type, "Type"), (Constraint, "Constraint"), (Symbol, "Symbol"), (Char, "Char"),
        (List, "List"), (Any, "Any"), (Equal, "~"), (Heterogeneous, "~~"), (Coercible, "Coercible"),
        (Bool, "Bool"), (Io, "IO"), (Double, "Double"),
    ]),
    ("GHC.Num.Natural", &[(Natural, "Natural")]),
    ("GHC.Num.Integer", &[(Integer, "Integer")]),
    ("GHC.Real", &[(Ratio, "Ratio")]),
    ("Data.Typeable.Internal", &[(Typeable, "Typeable")]),
    ("GHC.TypeNats", &[
        (KnownNat, "KnownNat"), (Add, "+"), (Subtract, "-"), (Multiply, "*"), (Power, "^"),
        (Div, "Div"), (Mod, "Mod"), (Log2, "Log2"),
    ]),
    ("GHC.TypeNats.Internal", &[(CmpNat, "CmpNat")]),
    ("GHC.TypeLits", &[
        (KnownSymbol, "KnownSymbol"), (KnownChar, "KnownChar"), (AppendSymbol, "AppendSymbol"),
        (ConsSymbol, "ConsSymbol"), (UnconsSymbol, "UnconsSymbol"), (CharToNat, "CharToNat"),
        (NatToChar, "NatToChar"),
    ]),
    ("GHC.TypeLits.Internal", &[(CmpSymbol, "CmpSymbol"), (CmpChar, "CmpChar")]),
    ("GHC.TypeError", &[(TypeError, "TypeError")]),
    ("GHC.Stack.Types", &[(HasCallStack, "HasCallStack")]),
    ("GHC.Records", &[(HasField, "HasField")]),
    ("GHC.Classes", &[(Eq, "Eq"), (Ord, "Ord")]),
    ("GHC.Show", &[(Show, "Show")]),
    ("GHC.Read", &[(Read, "Read")]),
    ("GHC.Enum", &[(Enum, "Enum"), (Bounded, "Bounded")]),
    ("GHC.Ix", &[(Ix, "Ix")]),
    ("GHC.Base", &[(Functor, "Functor")]),
    ("Data.Foldable", &[(Foldable, "Foldable")]),
    ("Data.Traversable", &[(Traversable, "Traversable")]),
    ("Data.Data", &[(Data, "Data")]),
    ("GHC.Num", &[(Num, "Num")]),
    ("Data.String", &[(IsString, "IsString")]),
    ("GHC.Generics", &[
        (Generic, "Generic"), (Generic1, "Generic1"), (Rep, "Rep"), (Rep1, "Rep1"), (V1, "V1"),
        (U1, "U1"), (Par1, "Par1"), (Rec1, "Rec1"), (K1, "K1"), (M1, "M1"), (R, "R"), (D, "D"),
        (C, "C"), (S, "S"), (Meta, "Meta"), (GenericSum, ":+:"), (GenericProduct, ":*:"),
        (GenericCompose, ":.:"),
    ]),
];

#[rustfmt::skip]
const VALUES: &[(&str, &[(Known, &str)])] = &[
    ("GHC.Base", &[(Dollar, "$"), (Bind, ">>="), (Then, ">>")]),
    ("GHC.Num", &[(FromInteger, "fromInteger"), (Negate, "negate")]),
    ("GHC.Real", &[(FromRational, "fromRational")]),
    ("Data.String", &[(FromString, "fromString")]),
    ("GHC.OverloadedLabels", &[(FromLabel, "fromLabel")]),
    ("GHC.Classes", &[(Equals, "==")]),
    ("GHC.Enum", &[
        (EnumFrom, "enumFrom"), (EnumFromThen, "enumFromThen"), (EnumFromTo, "enumFromTo"),
        (EnumFromThenTo, "enumFromThenTo"),
    ]),
    ("Control.Monad.Fail", &[(Fail, "fail")]),
];

#[rustfmt::skip]
const ALWAYS: &[Known] = &[
    Type, Constraint, Symbol, Natural, Char, Integer, Ratio, List, Any, Equal, Heterogeneous,
    Coercible,
];

#[rustfmt::skip]
const REPRESENTATION: &[Known] = &[
    Rep, Rep1, V1, U1, Par1, Rec1, K1, M1, R, D, C, S, Meta, GenericSum, GenericProduct,
    GenericCompose,
];

/// What the type checker needs when it meets the first, in an order that needs one pass.
const IMPLICATIONS: &[(Known, &[Known])] = &[
    (Generic, REPRESENTATION),
    (Generic1, REPRESENTATION),
    (Typeable, &[KnownNat, KnownSymbol, KnownChar]),
    (Num, &[Double]),
];

fn all() -> impl Iterator<Item = (Known, Entity)> {
    let tables = [(Namespace::Type, TYPES), (Namespace::Value, VALUES)];
    tables.into_iter().flat_map(|(namespace, modules)| {
        modules.iter().flat_map(move |&(module, names)| {
            names.iter().map(move |&(known, name)| {
                (known, Entity::defined_in(module, namespace, name).expect("it is bundled"))
            })
        })
    })
}

/// A set of the known entities that syntax has implied.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Implied(u128);

impl Implied {
    pub(crate) fn add(&mut self, known: Known) {
        self.0 |= 1 << known as u32;
    }

    /// Adds them to `slice`, and returns all the known entities that it then holds.
    pub(crate) fn complete(self, slice: &mut Slice) -> Vec<(Known, Entity)> {
        let mut all: Vec<_> = all().collect();
        for &(known, entity) in &all {
            if self.0 >> known as u32 & 1 == 1 || ALWAYS.contains(&known) {
                slice.add(entity);
            }
        }
        for &(cause, effects) in IMPLICATIONS {
            if all.iter().any(|&(known, entity)| known == cause && slice.contains(entity)) {
                let effects = all.iter().filter(|(known, _)| effects.contains(known));
                effects.for_each(|&(_, entity)| slice.add(entity));
            }
        }
        all.retain(|&(_, entity)| slice.contains(entity));
        all
    }
}
