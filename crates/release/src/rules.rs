//! The rules of the language that differ between releases, each under a name of its own.

/// How one release decides what the releases decide differently.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rules {}

pub(crate) const GHC_9_6: Rules = Rules {};

pub(crate) const GHC_9_10: Rules = Rules {};
