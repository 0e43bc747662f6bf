//! The real world under tyfam's engine: files, projects, installed packages, other programs, the user's
//! cache, and watching for changes.
//!
//! - No program of a project's is started unless [`Options::run_code`] is set.
//! - A damaged, full or read-only cache costs time, and nothing else.
//!
//! ```
//! use tyfam_engine::Goal;
//! use tyfam_host::{Input, Options, Reach, Workspace};
//!
//! let input = Input::Bytes { name: "Demo.hs".into(), bytes: b"module Demo where\nx = y\n".to_vec() };
//! let mut workspace = Workspace::lasting(Options::default());
//! workspace.set_inputs(vec![input], Reach::Imports);
//! workspace.check(Goal::Project, None);
//! assert_eq!(workspace.engine().findings(Goal::Project).diagnostics[0].code.0, "not-in-scope");
//! ```

// Each module uses only those above it.
mod codes;
mod computer;
mod installed;
mod interests;
mod interrupt;
mod scratch;

mod options;
mod toolchain;
mod watch;

mod plan;

mod decisions;
mod external;
mod files;

mod read;

mod planned;

mod delegate;
mod locate;
mod runner;

mod environment;

mod disk;

mod splices;

mod workspace;

pub use interrupt::Interrupt;
pub use options::{Input, Options, Progress, Task};
#[doc(hidden)]
pub use {
    disk::DiskHost,
    plan::Reach,
    tyfam_packages::{Cache, Usage},
    watch::{Change, Watcher},
    workspace::Workspace,
};
