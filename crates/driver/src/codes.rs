//! The codes of what reading files reports. `docs/errors.md` explains each.

use tyfam_diagnostics::Code;

pub(crate) const CABAL: Code = Code("cabal");
pub(crate) const CORE_SYNTAX: Code = Code("core-syntax");
pub(crate) const CORE_LINT: Code = Code("core-lint");
pub(crate) const CORE_ASSUMPTION: Code = Code("core-assumption");
pub(crate) const PREPROCESSOR: Code = Code("preprocessor");
pub(crate) const PREPROCESSOR_LIMIT: Code = Code("preprocessor-limit");
pub(crate) const UNKNOWN_PACKAGE: Code = Code("unknown-package");
pub(crate) const ENCODING: Code = Code("encoding");
pub(crate) const FILE_SIZE_LIMIT: Code = Code("file-size-limit");
pub(crate) const IMPORT_CYCLE: Code = Code("import-cycle");
pub(crate) const LITERATE: Code = Code("literate");
pub(crate) const MODULE_NAME: Code = Code("module-name");
pub(crate) const UNSUPPORTED_FEATURE: Code = Code("unsupported-feature");
