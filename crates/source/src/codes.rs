//! The codes of what reading a file reports. `docs/errors.md` explains each.

use tyfam_diagnostics::Code;

pub(crate) const ENCODING: Code = Code("encoding");
pub(crate) const FILE_SIZE_LIMIT: Code = Code("file-size-limit");
pub(crate) const LITERATE: Code = Code("literate");
pub(crate) const PREPROCESSOR: Code = Code("preprocessor");
pub(crate) const PREPROCESSOR_LIMIT: Code = Code("preprocessor-limit");
pub(crate) const UNKNOWN_EXTENSION: Code = Code("unknown-extension");
pub(crate) const UNKNOWN_OPTION: Code = Code("unknown-option");
/// The code of what tyfam does not implement, or may not run.
pub const UNSUPPORTED_FEATURE: Code = Code("unsupported-feature");
