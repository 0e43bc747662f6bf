//! GHC's warnings by name, and sets of them.

use std::ops::{BitAnd, BitOr, Sub};

/// The smallest of GHC's nested groups that has a warning, unless a release says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// On without any flag.
    Standard,
    /// `-W`.
    Extra,
    /// `-Wall`.
    All,
    /// `-Weverything`.
    Everything,
}

macro_rules! warnings {
    ($($tier:ident { $($variant:ident = $name:literal,)* })*) => {
        /// A warning of some release of GHC.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Warning {
            $($(#[doc = concat!("`-W", $name, "`.")] $variant,)*)*
        }

        impl Warning {
            /// Those of every release.
            pub const ALL: &[Warning] = &[$($(Warning::$variant,)*)*];

            /// Its flag, without `-W`.
            pub fn name(self) -> &'static str {
                match self {
                    $($(Warning::$variant => $name,)*)*
                }
            }

            /// The warning whose flag has this name.
            pub fn named(name: &str) -> Option<Warning> {
                match name {
                    $($($name => Some(Warning::$variant),)*)*
                    _ => None,
                }
            }

            pub(crate) fn tier(self) -> Tier {
                match self {
                    $($(Warning::$variant => Tier::$tier,)*)*
                }
            }
        }
    };
}

warnings! {
    Standard {
        AlternativeLayoutRuleTransitional = "alternative-layout-rule-transitional",
        AmbiguousFields = "ambiguous-fields",
        BadlyStagedTypes = "badly-staged-types",
        DataKindsTc = "data-kinds-tc",
        DeferredOutOfScopeVariables = "deferred-out-of-scope-variables",
        DeferredTypeErrors = "deferred-type-errors",
        DeprecatedFlags = "deprecated-flags",
        Deprecations = "deprecations",
        DerivingDefaults = "deriving-defaults",
        DodgyForeignImports = "dodgy-foreign-imports",
        DuplicateExports = "duplicate-exports",
        EmptyEnumerations = "empty-enumerations",
        ForallIdentifier = "forall-identifier",
        GadtMonoLocalBinds = "gadt-mono-local-binds",
        InaccessibleCode = "inaccessible-code",
        InconsistentFlags = "inconsistent-flags",
        InlineRuleShadowing = "inline-rule-shadowing",
        LoopySuperclassSolve = "loopy-superclass-solve",
        MisplacedPragmas = "misplaced-pragmas",
        MissingFields = "missing-fields",
        MissingMethods = "missing-methods",
        NoncanonicalMonadInstances = "noncanonical-monad-instances",
        NoncanonicalMonoidInstances = "noncanonical-monoid-instances",
        OperatorWhitespaceExtConflict = "operator-whitespace-ext-conflict",
        OverflowedLiterals = "overflowed-literals",
        OverlappingPatterns = "overlapping-patterns",
        PartialTypeSignatures = "partial-type-signatures",
        SimplifiableClassConstraints = "simplifiable-class-constraints",
        StarBinder = "star-binder",
        StarIsType = "star-is-type",
        Tabs = "tabs",
        TypeEqualityRequiresOperators = "type-equality-requires-operators",
        TypedHoles = "typed-holes",
        UnicodeBidirectionalFormatCharacters = "unicode-bidirectional-format-characters",
        UnrecognisedPragmas = "unrecognised-pragmas",
        UnrecognisedWarningFlags = "unrecognised-warning-flags",
        UnsupportedCallingConventions = "unsupported-calling-conventions",
        WrongDoBind = "wrong-do-bind",
    }
    Extra {
        DodgyExports = "dodgy-exports",
        DodgyImports = "dodgy-imports",
        IncompletePatterns = "incomplete-patterns",
        UnbangedStrictPatterns = "unbanged-strict-patterns",
        UnusedForalls = "unused-foralls",
        UnusedImports = "unused-imports",
        UnusedLocalBinds = "unused-local-binds",
        UnusedMatches = "unused-matches",
        UnusedPatternBinds = "unused-pattern-binds",
        UnusedTopBinds = "unused-top-binds",
    }
    All {
        IncompleteExportWarnings = "incomplete-export-warnings",
        IncompleteRecordUpdates = "incomplete-record-updates",
        IncompleteUniPatterns = "incomplete-uni-patterns",
        MissingPatternSynonymSignatures = "missing-pattern-synonym-signatures",
        MissingSignatures = "missing-signatures",
        NameShadowing = "name-shadowing",
        Orphans = "orphans",
        RedundantRecordWildcards = "redundant-record-wildcards",
        TrustworthySafe = "trustworthy-safe",
        TypeDefaults = "type-defaults",
        UnusedDoBind = "unused-do-bind",
        UnusedRecordWildcards = "unused-record-wildcards",
    }
    Everything {
        CompatUnqualifiedImports = "compat-unqualified-imports",
        CppUndef = "cpp-undef",
        DefaultedExceptionContext = "defaulted-exception-context",
        DeprecatedTypeAbstractions = "deprecated-type-abstractions",
        DerivingTypeable = "deriving-typeable",
        Identities = "identities",
        ImplicitLift = "implicit-lift",
        ImplicitPrelude = "implicit-prelude",
        ImplicitRhsQuantification = "implicit-rhs-quantification",
        IncompleteRecordSelectors = "incomplete-record-selectors",
        InferredSafeImports = "inferred-safe-imports",
        InvalidHaddock = "invalid-haddock",
        MissingDerivingStrategies = "missing-deriving-strategies",
        MissingExportLists = "missing-export-lists",
        MissingExportedPatternSynonymSignatures = "missing-exported-pattern-synonym-signatures",
        MissingExportedSignatures = "missing-exported-signatures",
        MissingHomeModules = "missing-home-modules",
        MissingImportLists = "missing-import-lists",
        MissingKindSignatures = "missing-kind-signatures",
        MissingLocalSignatures = "missing-local-signatures",
        MissingPolyKindSignatures = "missing-poly-kind-signatures",
        MissingRoleAnnotations = "missing-role-annotations",
        MissingSafeHaskellMode = "missing-safe-haskell-mode",
        MonomorphismRestriction = "monomorphism-restriction",
        OperatorWhitespace = "operator-whitespace",
        PartialFields = "partial-fields",
        PrepositiveQualifiedModule = "prepositive-qualified-module",
        RedundantBangPatterns = "redundant-bang-patterns",
        RedundantConstraints = "redundant-constraints",
        RedundantStrictnessFlags = "redundant-strictness-flags",
        Safe = "safe",
        Semigroup = "semigroup",
        TermVariableCapture = "term-variable-capture",
        TypeEqualityOutOfScope = "type-equality-out-of-scope",
        Unsafe = "unsafe",
        UntickedPromotedConstructors = "unticked-promoted-constructors",
        UnusedPackages = "unused-packages",
        UnusedTypePatterns = "unused-type-patterns",
    }
}

const _: () = assert!(Warning::ALL.len() <= u128::BITS as usize);

/// Some warnings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct WarningSet(u128);

impl WarningSet {
    /// These.
    pub const fn of(warnings: &[Warning]) -> WarningSet {
        let mut bits = 0;
        let mut at = 0;
        while at < warnings.len() {
            bits |= 1 << warnings[at] as u32;
            at += 1;
        }
        WarningSet(bits)
    }

    /// Whether it has this one.
    pub fn has(self, warning: Warning) -> bool {
        self.0 & (1 << warning as u32) != 0
    }

    /// Whether it has one of these.
    pub fn has_any(self, warnings: &[Warning]) -> bool {
        !(self & WarningSet::of(warnings)).is_empty()
    }

    /// Whether it has none.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Its members, in the order of [`Warning::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Warning> {
        Warning::ALL.iter().copied().filter(move |&warning| self.has(warning))
    }
}

impl FromIterator<Warning> for WarningSet {
    fn from_iter<I: IntoIterator<Item = Warning>>(warnings: I) -> WarningSet {
        WarningSet(warnings.into_iter().fold(0, |bits, warning| bits | 1 << warning as u32))
    }
}

impl BitOr for WarningSet {
    type Output = WarningSet;

    fn bitor(self, other: WarningSet) -> WarningSet {
        WarningSet(self.0 | other.0)
    }
}

impl BitAnd for WarningSet {
    type Output = WarningSet;

    fn bitand(self, other: WarningSet) -> WarningSet {
        WarningSet(self.0 & other.0)
    }
}

impl Sub for WarningSet {
    type Output = WarningSet;

    fn sub(self, other: WarningSet) -> WarningSet {
        WarningSet(self.0 & !other.0)
    }
}

/// Where a release departs from the tiers.
pub(crate) struct Groups {
    /// The warnings that only other releases have.
    pub(crate) lacks: WarningSet,
    /// Those whose flags it accepts, and which it never gives.
    pub(crate) retired: WarningSet,
    /// Those that are on without any flag, whatever their tier.
    pub(crate) standard: WarningSet,
    /// Those of `-Wcompat`.
    pub(crate) compat: WarningSet,
}
