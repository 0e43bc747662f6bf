//! Where each [`Known`] entity is defined.

use tyfam_interface::{Name, Names, Namespace};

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
    ("Language.Haskell.TH.Syntax", &[(Lift, "Lift")]),
    ("GHC.Magic.Dict", &[(WithDict, "WithDict")]),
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

/// More than the number of any [`Known`].
pub(crate) const COUNT: usize = 128;

fn all() -> impl Iterator<Item = (Known, &'static str, Namespace, &'static str)> {
    [(Namespace::Type, TYPES), (Namespace::Value, VALUES)].into_iter().flat_map(
        |(namespace, modules)| {
            modules.iter().flat_map(move |&(module, names)| {
                names.iter().map(move |&(known, spelling)| (known, module, namespace, spelling))
            })
        },
    )
}

pub(crate) fn name(names: &Names, known: Known) -> Name {
    let (_, module, namespace, spelling) = all().find(|it| it.0 == known).expect("each is listed");
    names.library(module, namespace, spelling)
}

#[cfg(test)]
mod tests {
    use crate::Definitions;

    #[test]
    fn every_known_entity_is_bundled() {
        let definitions = Definitions::default();
        for (known, ..) in super::all() {
            assert!(
                definitions.modules().declaration(definitions.of(known).0).is_some(),
                "{known:?}"
            );
        }
    }
}
