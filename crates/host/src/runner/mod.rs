//! The runner of splices, alive in the user's GHC. Only `--run-code` leads here.

// Each module uses only those above it.
mod launch;
mod process;

mod lease;

pub(crate) use lease::{Lease, Pool};
