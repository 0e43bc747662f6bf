//! The codes of what reading a project reports. `docs/errors.md` explains each.

use tyfam_diagnostics::Code;

/// The code of a mistake in a project's files.
pub const CABAL: Code = Code("cabal");
/// The code of a dependency that cannot be met.
pub const UNKNOWN_PACKAGE: Code = Code("unknown-package");
