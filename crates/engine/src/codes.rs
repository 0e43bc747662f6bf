//! The codes of what the engine reports. `docs/errors.md` explains each.

use tyfam_diagnostics::Code;

pub(crate) const IMPORT_CYCLE: Code = Code("import-cycle");
pub(crate) const MODULE_NAME: Code = Code("module-name");
pub(crate) const SPLICE: Code = Code("splice");
pub(crate) const UNKNOWN_MODULE: Code = Code("unknown-module");
pub(crate) const UNSUPPORTED_FEATURE: Code = Code("unsupported-feature");
