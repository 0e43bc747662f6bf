//! Which warnings tyfam gives, and what they need.

use tyfam_release::Warning::*;
use tyfam_release::{WarningFlags, WarningSet};

/// The warnings that tyfam gives. It accepts the flags of the others, and never gives those.
pub const IMPLEMENTED: WarningSet = WarningSet::of(&[
    CompatUnqualifiedImports,
    DeferredOutOfScopeVariables,
    DeferredTypeErrors,
    DodgyExports,
    DodgyImports,
    DuplicateExports,
    ForallIdentifier,
    ImplicitPrelude,
    InaccessibleCode,
    MissingDerivingStrategies,
    MissingExportLists,
    MissingExportedPatternSynonymSignatures,
    MissingExportedSignatures,
    MissingFields,
    MissingImportLists,
    MissingKindSignatures,
    MissingPatternSynonymSignatures,
    MissingSignatures,
    NameShadowing,
    NoncanonicalMonadInstances,
    NoncanonicalMonoidInstances,
    Orphans,
    PartialFields,
    PartialTypeSignatures,
    PrepositiveQualifiedModule,
    RedundantRecordWildcards,
    StarIsType,
    Tabs,
    TypeDefaults,
    TypedHoles,
    UnrecognisedWarningFlags,
    UnusedDoBind,
    UnusedForalls,
    UnusedImports,
    UnusedLocalBinds,
    UnusedMatches,
    UnusedPatternBinds,
    UnusedRecordWildcards,
    UnusedTopBinds,
    WrongDoBind,
]);

/// Whether a warning is on that reads the module's index. None of those is on by default.
pub fn needs_index(flags: &WarningFlags) -> bool {
    flags.on().has_any(&[
        DodgyExports,
        DodgyImports,
        NameShadowing,
        RedundantRecordWildcards,
        UnusedImports,
        UnusedLocalBinds,
        UnusedMatches,
        UnusedRecordWildcards,
        UnusedTopBinds,
    ])
}
