//! Generates the data of `tyfam-bundled` from the interface files of an installed GHC.

use std::fs;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Error, Result, ensure};
use tyfam_bundled::Source;

use crate::installed::{GhcPkg, Package};

const LIBRARY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/bundled/src/library.bin");
const PACKAGES: &str = "array base binary bytestring containers deepseq ghc-bignum ghc-boot-th \
    ghc-prim mtl parsec pretty stm template-haskell text transformers";

/// Generate the bundled interfaces of GHC's own packages
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Change nothing, and fail if they differ from the installed ones
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    ghc_pkg: GhcPkg,
}

pub(crate) fn run(Arguments { check, ghc_pkg }: &Arguments) -> Result<ExitCode> {
    let (names, wanted) = (Arc::default(), Vec::from_iter(PACKAGES.split_whitespace()));
    let mut packages = ghc_pkg.packages(&names)?;
    packages.retain(|it| wanted.contains(&it.name.as_str()));
    let found = packages.iter().map(|it| it.name.as_str());
    ensure!(found.eq(wanted), "the global database needs one version of each of {PACKAGES}");
    let source = |Package { name, version, unit, exposed, interfaces }| Source {
        identity: [name, version, unit],
        exposed,
        interfaces,
    };
    let sources: Vec<_> = packages.into_iter().map(source).collect();
    let library = tyfam_bundled::pack(&names, &sources).map_err(Error::msg)?;
    if !check {
        fs::write(LIBRARY, library)?;
    } else if fs::read(LIBRARY)? != library {
        println!("the bundled interfaces differ from the installed ones");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}
