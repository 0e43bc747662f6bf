//! How GHC is started for the splices of one home.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;

use tyfam_engine::HomeId;
use tyfam_project::Library;

use crate::external::{absolute, database_options, package_option, tool_path};
use crate::plan::LOOSE;
use crate::planned::Planned;

/// Each module gets its language from its own pragmas, and none is a program.
const OPTIONS: [&str; 11] = [
    "--interactive",
    "-ignore-dot-ghci",
    "-fno-ghci-history",
    "-fkeep-going",
    "-XHaskell2010",
    "-XNoImplicitPrelude",
    "-main-is",
    "Tyfam.Nowhere",
    "-i",
    "-v0",
    "-w",
];

/// A command line. Runners that were started with the same one can stand in for each other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Launch {
    pub(super) program: PathBuf,
    pub(super) arguments: Vec<String>,
    pub(super) folder: PathBuf,
    /// `PATH`, if that is not this process's.
    pub(super) path: Option<OsString>,
    /// What changes when a package is installed.
    databases: Vec<Option<tyfam_packages::Stamp>>,
}

/// The installed packages of a home and of the local libraries below it, whose code a splice may call.
fn packages(planned: &Planned, home: HomeId) -> BTreeSet<String> {
    let mut packages = BTreeSet::new();
    let mut seen = BTreeSet::from([home]);
    let mut pending = vec![home];
    while let Some(id) = pending.pop() {
        let home = &planned.homes[id];
        let Some((site, component)) = home.site().zip(home.component()) else { continue };
        for dependency in &component.dependencies {
            match dependency.library {
                Library::Local(local) if seen.insert(site.home(local)) => {
                    pending.push(site.home(local))
                }
                _ => packages.extend(package_option(site, dependency, &|_| None)),
            }
        }
    }
    packages
}

impl Launch {
    /// For the modules of `home`, which are in `unit`.
    pub(super) fn new(planned: &Planned, home: HomeId, unit: &str) -> Result<Launch, String> {
        let toolchain = planned.toolchain(home);
        let mut arguments = Vec::from(OPTIONS.map(str::to_owned));
        arguments.extend(database_options(&toolchain));
        arguments.extend(["-this-unit-id".to_owned(), unit.to_owned()]);
        if home != LOOSE {
            arguments.extend(["-package-env=-", "-hide-all-packages"].map(str::to_owned));
            arguments.extend(
                packages(planned, home).into_iter().flat_map(|id| ["-package-id".to_owned(), id]),
            );
        }
        arguments.extend(["-package", "base", "-package", "template-haskell"].map(str::to_owned));
        let home = &planned.homes[home];
        Ok(Launch {
            program: absolute(&toolchain.compiler()?.program),
            arguments,
            folder: absolute(&home.settings.folder),
            path: tool_path(home),
            databases: toolchain
                .database_caches()
                .map(|path| tyfam_packages::Stamp::of(&path))
                .collect(),
        })
    }
}
