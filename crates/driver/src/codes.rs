//! The codes of what the driver reports. `docs/errors.md` explains each.

use tyfam_diagnostics::Code;

pub(crate) const CORE_SYNTAX: Code = Code("core-syntax");
pub(crate) const CORE_LINT: Code = Code("core-lint");
pub(crate) const CORE_ASSUMPTION: Code = Code("core-assumption");
