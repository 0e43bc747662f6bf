//! The codes of what the driver reports. `docs/errors.md` explains each.

use tyfam_diagnostics::Code;

pub(crate) const AMBIGUOUS_MODULE: Code = Code("ambiguous-module");
pub(crate) const CABAL: Code = Code("cabal");
pub(crate) const CORE_SYNTAX: Code = Code("core-syntax");
pub(crate) const CORE_LINT: Code = Code("core-lint");
pub(crate) const CORE_ASSUMPTION: Code = Code("core-assumption");
pub(crate) const GHC: Code = Code("ghc");
pub(crate) const HIDDEN_MODULE: Code = Code("hidden-module");
pub(crate) const IMPORT_CYCLE: Code = Code("import-cycle");
pub(crate) const MODULE_NAME: Code = Code("module-name");
pub(crate) const PREPROCESSOR: Code = Code("preprocessor");
pub(crate) const UNKNOWN_MODULE: Code = Code("unknown-module");
pub(crate) const UNKNOWN_PACKAGE: Code = Code("unknown-package");
pub(crate) const UNSUPPORTED_FEATURE: Code = Code("unsupported-feature");
