//! The codes of what the host reports. `docs/errors.md` explains each.

use tyfam_diagnostics::Code;

pub(crate) const AMBIGUOUS_MODULE: Code = Code("ambiguous-module");
pub(crate) const CABAL: Code = Code("cabal");
pub(crate) const GHC: Code = Code("ghc");
pub(crate) const HIDDEN_MODULE: Code = Code("hidden-module");
pub(crate) const PREPROCESSOR: Code = Code("preprocessor");
pub(crate) const UNKNOWN_MODULE: Code = Code("unknown-module");
pub(crate) const UNKNOWN_PACKAGE: Code = Code("unknown-package");
pub(crate) const UNSUPPORTED_FEATURE: Code = Code("unsupported-feature");
