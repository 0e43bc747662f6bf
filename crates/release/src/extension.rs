//! GHC's language extensions, and how they imply each other.

macro_rules! extensions {
    ($($name:ident)*) => {
        /// A language extension of some release of GHC, under GHC's name for it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Extension {
            $(#[doc = concat!("`-X", stringify!($name), "`")] $name,)*
        }

        impl Extension {
            pub(crate) const ALL: &[Extension] = &[$(Extension::$name),*];

            /// The name that a `LANGUAGE` pragma gives it.
            pub fn name(self) -> &'static str {
                const NAMES: &[&str] = &[$(stringify!($name)),*];
                NAMES[self as usize]
            }
        }
    };
}

// A variant's number is public, so a new one goes at the end.
extensions! {
    AllowAmbiguousTypes AlternativeLayoutRule AlternativeLayoutRuleTransitional ApplicativeDo Arrows
    AutoDeriveTypeable BangPatterns BinaryLiterals BlockArguments CApiFFI CPP CUSKs
    ConstrainedClassMethods ConstraintKinds DataKinds DatatypeContexts DeepSubsumption
    DefaultSignatures DeriveAnyClass DeriveDataTypeable DeriveFoldable DeriveFunctor DeriveGeneric
    DeriveLift DeriveTraversable DerivingStrategies DerivingVia DisambiguateRecordFields
    DoAndIfThenElse DuplicateRecordFields EmptyCase EmptyDataDecls EmptyDataDeriving
    ExistentialQuantification ExplicitForAll ExplicitNamespaces ExtendedDefaultRules FieldSelectors
    FlexibleContexts FlexibleInstances ForeignFunctionInterface FunctionalDependencies GADTSyntax
    GADTs GHCForeignImportPrim GeneralizedNewtypeDeriving HexFloatLiterals ImplicitParams
    ImplicitPrelude ImportQualifiedPost ImpredicativeTypes IncoherentInstances InstanceSigs
    InterruptibleFFI JavaScriptFFI KindSignatures LambdaCase LexicalNegation LiberalTypeSynonyms
    LinearTypes MagicHash MonadComprehensions MonadFailDesugaring MonoLocalBinds MonoPatBinds
    MonomorphismRestriction MultiParamTypeClasses MultiWayIf NPlusKPatterns NamedFieldPuns
    NamedWildCards NegativeLiterals NondecreasingIndentation NullaryTypeClasses NumDecimals
    NumericUnderscores OverlappingInstances OverloadedLabels OverloadedLists OverloadedRecordDot
    OverloadedRecordUpdate OverloadedStrings PackageImports ParallelArrays ParallelListComp
    PartialTypeSignatures PatternGuards PatternSynonyms PolyKinds PostfixOperators QualifiedDo
    QuantifiedConstraints QuasiQuotes RankNTypes RebindableSyntax RecordWildCards RecursiveDo
    RelaxedLayout RelaxedPolyRec RoleAnnotations Safe ScopedTypeVariables StandaloneDeriving
    StandaloneKindSignatures StarIsType StaticPointers Strict StrictData TemplateHaskell
    TemplateHaskellQuotes TraditionalRecordSyntax TransformListComp Trustworthy TupleSections
    TypeAbstractions TypeApplications TypeData TypeFamilies TypeFamilyDependencies TypeInType
    TypeOperators TypeSynonymInstances UnboxedSums UnboxedTuples UndecidableInstances
    UndecidableSuperClasses UnicodeSyntax UnliftedDatatypes UnliftedFFITypes UnliftedNewtypes Unsafe
    ViewPatterns ExtendedLiterals ListTuplePuns RequiredTypeArguments
}

use Extension::*;

/// The old spellings of extensions, after `-f` or `-fno-`.
const OLD_FLAGS: [(&str, Extension); 13] = [
    ("allow-incoherent-instances", IncoherentInstances),
    ("allow-overlapping-instances", OverlappingInstances),
    ("allow-undecidable-instances", UndecidableInstances),
    ("arrows", Arrows),
    ("bang-patterns", BangPatterns),
    ("extended-default-rules", ExtendedDefaultRules),
    ("ffi", ForeignFunctionInterface),
    ("fi", ForeignFunctionInterface),
    ("implicit-params", ImplicitParams),
    ("implicit-prelude", ImplicitPrelude),
    ("monomorphism-restriction", MonomorphismRestriction),
    ("scoped-type-variables", ScopedTypeVariables),
    ("th", TemplateHaskell),
];

impl Extension {
    /// Safe Haskell switches these off, and takes a module that has one to be unsafe.
    #[doc(hidden)]
    pub const UNSAFE: [Extension; 3] = [GeneralizedNewtypeDeriving, DerivingVia, TemplateHaskell];

    /// GHC asks for these only when it checks a declaration's types, so a quoted declaration needs none of them.
    pub(crate) const WAIVED_IN_QUOTES: [Extension; 8] = [
        EmptyDataDecls,
        FunctionalDependencies,
        GADTSyntax,
        InstanceSigs,
        RoleAnnotations,
        StrictData,
        TypeFamilies,
        TypeFamilyDependencies,
    ];

    /// The extension that an option such as `-fno-implicit-prelude` switches, and whether on.
    #[doc(hidden)]
    pub fn of_old_flag(option: &str) -> Option<(Extension, bool)> {
        let name = option.strip_prefix("-f")?;
        let (name, on) = name.strip_prefix("no-").map_or((name, true), |name| (name, false));
        let &(_, extension) = OLD_FLAGS.iter().find(|&&(spelling, _)| spelling == name)?;
        Some((extension, on))
    }

    pub(crate) fn named(name: &str) -> Option<Extension> {
        match name {
            "GeneralisedNewtypeDeriving" => Some(GeneralizedNewtypeDeriving),
            "Rank2Types" | "PolymorphicComponents" => Some(RankNTypes),
            "PatternSignatures" => Some(ScopedTypeVariables),
            "RecordPuns" => Some(NamedFieldPuns),
            "DoRec" => Some(RecursiveDo),
            _ => Extension::ALL.iter().copied().find(|extension| extension.name() == name),
        }
    }

    /// What switching this on also switches, in every release.
    pub(crate) fn implications(self) -> &'static [(Extension, bool)] {
        match self {
            TypeFamilies => {
                &[(MonoLocalBinds, true), (KindSignatures, true), (ExplicitNamespaces, true)]
            }
            GADTs => &[(MonoLocalBinds, true), (GADTSyntax, true)],
            RankNTypes
            | QuantifiedConstraints
            | ScopedTypeVariables
            | LiberalTypeSynonyms
            | ExistentialQuantification => &[(ExplicitForAll, true)],
            ImpredicativeTypes => &[(RankNTypes, true)],
            FlexibleInstances => &[(TypeSynonymInstances, true)],
            FunctionalDependencies => &[(MultiParamTypeClasses, true)],
            MultiParamTypeClasses => &[(ConstrainedClassMethods, true)],
            DerivingVia => &[(DerivingStrategies, true)],
            DeriveTraversable => &[(DeriveFunctor, true), (DeriveFoldable, true)],
            AutoDeriveTypeable => &[(DeriveDataTypeable, true)],
            PolyKinds => &[(KindSignatures, true)],
            TypeOperators => &[(ExplicitNamespaces, true)],
            JavaScriptFFI => &[(InterruptibleFFI, true)],
            TypeFamilyDependencies => &[(TypeFamilies, true)],
            TypeInType => &[(DataKinds, true), (PolyKinds, true)],
            StandaloneKindSignatures => &[(CUSKs, false)],
            UnliftedDatatypes => &[(DataKinds, true), (StandaloneKindSignatures, true)],
            RebindableSyntax => &[(ImplicitPrelude, false)],
            RecordWildCards | DuplicateRecordFields => &[(DisambiguateRecordFields, true)],
            ParallelArrays => &[(ParallelListComp, true)],
            TemplateHaskell => &[(TemplateHaskellQuotes, true)],
            UnboxedTuples => &[(UnboxedSums, true)],
            Strict => &[(StrictData, true)],
            _ => &[],
        }
    }
}
