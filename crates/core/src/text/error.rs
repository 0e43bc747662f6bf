//! Why reading failed.

use std::ops::Range;

/// Why a text is not a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// What is wrong.
    pub message: String,
    /// The bytes at fault.
    pub place: Range<usize>,
}
