//! The groups of extensions that are switched on together.

use crate::extension::Extension::{self, *};

/// A language that `default-language` or a pragma can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edition {
    pub(crate) name: &'static str,
    /// What it has besides [`STANDARD`].
    pub(crate) groups: &'static [&'static [Extension]],
}

pub(crate) const HASKELL_98: Edition = Edition { name: "Haskell98", groups: &[IN_HASKELL_98] };
pub(crate) const HASKELL_2010: Edition =
    Edition { name: "Haskell2010", groups: &[IN_HASKELL_2010] };
pub(crate) const GHC_2021: Edition = Edition { name: "GHC2021", groups: &[IN_GHC_2021] };
pub(crate) const GHC_2024: Edition =
    Edition { name: "GHC2024", groups: &[IN_GHC_2021, NEW_IN_GHC_2024] };

/// On in every edition. A release that lacks one of these always behaves as if it were on.
pub(crate) const STANDARD: &[Extension] = &[
    FieldSelectors,
    ImplicitPrelude,
    ListTuplePuns,
    MonomorphismRestriction,
    StarIsType,
    TraditionalRecordSyntax,
];

/// The extensions that only permit more. They are on unless the language is strict.
#[rustfmt::skip]
pub(crate) const LENIENT: &[Extension] = &[
    BangPatterns, BinaryLiterals, ConstrainedClassMethods, ConstraintKinds, DataKinds,
    DefaultSignatures, DeriveDataTypeable, DeriveFoldable, DeriveFunctor, DeriveGeneric,
    DeriveTraversable, DerivingStrategies, EmptyCase, EmptyDataDeriving, ExistentialQuantification,
    ExplicitForAll, ExplicitNamespaces, FlexibleContexts, FlexibleInstances, FunctionalDependencies,
    GADTSyntax, GADTs, GeneralizedNewtypeDeriving, ImportQualifiedPost, InstanceSigs,
    KindSignatures, LambdaCase, MultiParamTypeClasses, MultiWayIf, NamedFieldPuns,
    NumericUnderscores, PostfixOperators, RankNTypes, StandaloneDeriving, TupleSections,
    TypeApplications, TypeFamilies, TypeFamilyDependencies, TypeOperators, TypeSynonymInstances,
    UnicodeSyntax,
];

#[rustfmt::skip]
const IN_HASKELL_98: &[Extension] =
    &[CUSKs, DatatypeContexts, DeepSubsumption, NPlusKPatterns, NondecreasingIndentation];

#[rustfmt::skip]
const IN_HASKELL_2010: &[Extension] = &[
    CUSKs, DatatypeContexts, DeepSubsumption, DoAndIfThenElse, EmptyDataDecls,
    ForeignFunctionInterface, PatternGuards, RelaxedPolyRec,
];

#[rustfmt::skip]
const IN_GHC_2021: &[Extension] = &[
    BangPatterns, BinaryLiterals, ConstrainedClassMethods, ConstraintKinds, DeriveDataTypeable,
    DeriveFoldable, DeriveFunctor, DeriveGeneric, DeriveLift, DeriveTraversable, DoAndIfThenElse,
    EmptyCase, EmptyDataDecls, EmptyDataDeriving, ExistentialQuantification, ExplicitForAll,
    FlexibleContexts, FlexibleInstances, ForeignFunctionInterface, GADTSyntax,
    GeneralizedNewtypeDeriving, HexFloatLiterals, ImportQualifiedPost, InstanceSigs, KindSignatures,
    MultiParamTypeClasses, NamedFieldPuns, NamedWildCards, NumericUnderscores, PatternGuards,
    PolyKinds, PostfixOperators, RankNTypes, RelaxedPolyRec, ScopedTypeVariables,
    StandaloneDeriving, StandaloneKindSignatures, TupleSections, TypeApplications, TypeOperators,
    TypeSynonymInstances,
];

#[rustfmt::skip]
const NEW_IN_GHC_2024: &[Extension] = &[
    DataKinds, DerivingStrategies, DisambiguateRecordFields, ExplicitNamespaces, GADTs, LambdaCase,
    MonoLocalBinds, RoleAnnotations,
];

/// What `-fglasgow-exts` switches on.
#[rustfmt::skip]
pub(crate) const GLASGOW: &[Extension] = &[
    ConstrainedClassMethods, DeriveDataTypeable, DeriveFoldable, DeriveFunctor, DeriveGeneric,
    DeriveTraversable, EmptyDataDecls, ExistentialQuantification, ExplicitNamespaces,
    FlexibleContexts, FlexibleInstances, ForeignFunctionInterface, FunctionalDependencies,
    GeneralizedNewtypeDeriving, ImplicitParams, InterruptibleFFI, KindSignatures,
    LiberalTypeSynonyms, MagicHash, MultiParamTypeClasses, ParallelListComp, PatternGuards,
    PostfixOperators, RankNTypes, RecursiveDo, ScopedTypeVariables, StandaloneDeriving,
    TypeOperators, TypeSynonymInstances, UnboxedTuples, UnicodeSyntax, UnliftedFFITypes,
];
