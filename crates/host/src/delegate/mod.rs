//! Modules with plugins, or with splices that have no expansion. Their verdicts and interfaces are
//! GHC's: from the last build, from the cache, or from a run of GHC that the user has allowed.

// Each module uses only those above it.
mod members;

mod current;
mod relay;

mod compile;
mod last_build;

mod decide;

pub(crate) use decide::delegate;
