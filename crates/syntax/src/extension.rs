//! GHC's language extensions, and how they imply each other.

macro_rules! extensions {
    ($($name:ident)*) => {
        /// A language extension of GHC 9.6, under GHC's name for it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Extension {
            $(#[doc = concat!("`-X", stringify!($name), "`")] $name,)*
        }

        impl Extension {
            const ALL: &[Extension] = &[$(Extension::$name),*];

            /// The name that a `LANGUAGE` pragma gives it.
            pub fn name(self) -> &'static str {
                const NAMES: &[&str] = &[$(stringify!($name)),*];
                NAMES[self as usize]
            }
        }
    };
}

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
    ViewPatterns
}

use Extension::*;

/// On in every edition.
const STANDARD: &[Extension] = &[
    FieldSelectors,
    ImplicitPrelude,
    MonomorphismRestriction,
    StarIsType,
    TraditionalRecordSyntax,
];

/// The extensions that only permit more. They are on unless the language is strict.
#[rustfmt::skip]
const LENIENT: &[Extension] = &[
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
const HASKELL98: &[Extension] =
    &[CUSKs, DatatypeContexts, DeepSubsumption, NPlusKPatterns, NondecreasingIndentation];

#[rustfmt::skip]
const HASKELL2010: &[Extension] = &[
    CUSKs, DatatypeContexts, DeepSubsumption, DoAndIfThenElse, EmptyDataDecls,
    ForeignFunctionInterface, PatternGuards, RelaxedPolyRec,
];

#[rustfmt::skip]
const GHC2021: &[Extension] = &[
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

/// What `-fglasgow-exts` switches on.
#[rustfmt::skip]
const GLASGOW: &[Extension] = &[
    ConstrainedClassMethods, DeriveDataTypeable, DeriveFoldable, DeriveFunctor, DeriveGeneric,
    DeriveTraversable, EmptyDataDecls, ExistentialQuantification, ExplicitNamespaces,
    FlexibleContexts, FlexibleInstances, ForeignFunctionInterface, FunctionalDependencies,
    GeneralizedNewtypeDeriving, ImplicitParams, InterruptibleFFI, KindSignatures,
    LiberalTypeSynonyms, MagicHash, MultiParamTypeClasses, ParallelListComp, PatternGuards,
    PostfixOperators, RankNTypes, RecursiveDo, ScopedTypeVariables, StandaloneDeriving,
    TypeOperators, TypeSynonymInstances, UnboxedTuples, UnicodeSyntax, UnliftedFFITypes,
];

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

/// The extension that an option such as `-fno-implicit-prelude` switches, and whether on.
pub(crate) fn old_flag(option: &str) -> Option<(Extension, bool)> {
    let name = option.strip_prefix("-f")?;
    let (name, on) = name.strip_prefix("no-").map_or((name, true), |name| (name, false));
    OLD_FLAGS.iter().find(|it| it.0 == name).map(|it| (it.1, on))
}

impl Extension {
    /// Safe Haskell switches these off, and takes a module that has one to be unsafe.
    #[doc(hidden)]
    pub const UNSAFE: [Extension; 3] = [GeneralizedNewtypeDeriving, DerivingVia, TemplateHaskell];

    fn named(name: &str) -> Option<Extension> {
        match name {
            "GeneralisedNewtypeDeriving" => Some(GeneralizedNewtypeDeriving),
            "Rank2Types" | "PolymorphicComponents" => Some(RankNTypes),
            "PatternSignatures" => Some(ScopedTypeVariables),
            "RecordPuns" => Some(NamedFieldPuns),
            "DoRec" => Some(RecursiveDo),
            _ => Extension::ALL.iter().copied().find(|extension| extension.name() == name),
        }
    }

    /// The extension whose name is a slip of the fingers from `name`.
    pub(crate) fn resembling(name: &str) -> Option<Extension> {
        let name = name.get(..name.len().min(64))?.to_ascii_lowercase();
        let distance =
            |it: &Extension| strsim::osa_distance(&name, &it.name().to_ascii_lowercase());
        Extension::ALL
            .iter()
            .copied()
            .min_by_key(distance)
            .filter(|it| distance(it) <= name.len() / 3)
    }

    /// What switching this on also switches.
    fn implications(self) -> &'static [(Extension, bool)] {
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Bits([u64; 3]);

impl Bits {
    fn of(groups: &[&[Extension]]) -> Bits {
        let mut bits = Bits::default();
        groups.iter().copied().flatten().for_each(|&extension| bits.set(extension, true));
        bits
    }

    fn get(self, extension: Extension) -> bool {
        self.0[extension as usize / 64] >> (extension as usize % 64) & 1 == 1
    }

    fn set(&mut self, extension: Extension, on: bool) {
        let (word, bit) = (&mut self.0[extension as usize / 64], extension as usize % 64);
        *word = *word & !(1 << bit) | u64::from(on) << bit;
    }
}

/// The extensions in force. The default is GHC2021 with the extensions that only permit more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extensions {
    on: Bits,
    /// Those switched by name, which a later change of edition leaves alone.
    chosen: Bits,
    edition: &'static [Extension],
    is_strict: bool,
}

impl Default for Extensions {
    fn default() -> Extensions {
        let (on, chosen) = (Bits::of(&[STANDARD, LENIENT, GHC2021]), Bits::default());
        Extensions { on, chosen, edition: GHC2021, is_strict: false }
    }
}

impl Extensions {
    /// Whether `extension` is on.
    pub fn has(&self, extension: Extension) -> bool {
        self.on.get(extension)
    }

    /// These extensions, without those that are on only because they permit more. Each feature then
    /// needs its extension, as in GHC.
    #[must_use]
    pub fn strict(mut self) -> Extensions {
        self.is_strict = true;
        self.set_edition(self.edition);
        self
    }

    /// The extensions that are on although GHC would need to be asked for them.
    #[doc(hidden)]
    pub fn lenient(&self) -> impl Iterator<Item = Extension> {
        LENIENT.iter().copied().filter(|&it| !self.is_strict && self.has(it))
    }

    /// Whether they are [strict](Extensions::strict).
    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    /// Switches `extension`, and with it those that it implies.
    pub fn set(&mut self, extension: Extension, on: bool) {
        self.on.set(extension, on);
        self.chosen.set(extension, true);
        if on {
            for &(implied, on) in extension.implications() {
                self.set(implied, on);
            }
        }
    }

    /// These extensions after a flag such as `PolyKinds`, `NoStarIsType`, `Haskell2010` or `-cpp`,
    /// or `None` if GHC has no such flag.
    #[must_use]
    pub fn with_flag(mut self, flag: &str) -> Option<Extensions> {
        match flag {
            "-cpp" => self.set(CPP, true),
            "-fglasgow-exts" => GLASGOW.iter().for_each(|&extension| self.set(extension, true)),
            "Haskell98" => self.set_edition(HASKELL98),
            "Haskell2010" => self.set_edition(HASKELL2010),
            "GHC2021" => self.set_edition(GHC2021),
            _ if flag.starts_with("-f") => old_flag(flag).map(|(it, on)| self.set(it, on))?,
            "NoSafe" | "NoTrustworthy" | "NoUnsafe" => return None,
            "TypeAbstractions" | "NoTypeAbstractions" if self.is_strict => return None,
            _ => match Extension::named(flag) {
                Some(extension) => self.set(extension, true),
                None => self.set(Extension::named(flag.strip_prefix("No")?)?, false),
            },
        }
        Some(self)
    }

    fn set_edition(&mut self, edition: &'static [Extension]) {
        self.edition = edition;
        let defaults = Bits::of(&[STANDARD, if self.is_strict { &[] } else { LENIENT }, edition]);
        for &extension in Extension::ALL {
            if !self.chosen.get(extension) {
                self.on.set(extension, defaults.get(extension));
            }
        }
    }
}
