//! Generates the data of `tyfam-bundled` from the interface files of an installed GHC.

use std::fs;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Error, Result, ensure};
use tyfam_bundled::Source;
use tyfam_interface::Names;

use crate::ghc::Ghc;
use crate::installed::Package;

const LIBRARIES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/bundled/libraries");
const PACKAGES: &str = "array base binary bytestring containers deepseq ghc-bignum ghc-boot-th \
    ghc-prim mtl parsec pretty stm template-haskell text transformers";
/// Bundled too, for a release that wires them in.
const PARTS_OF_BASE: [&str; 2] = ["ghc-experimental", "ghc-internal"];

/// Generate the bundled interfaces of GHC's own packages
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Change nothing, and fail if they differ from the installed ones
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    ghc: Ghc,
}

pub(crate) fn run(Arguments { check, ghc }: &Arguments) -> Result<ExitCode> {
    let release = ghc.release()?;
    let version = ghc.output(&["--numeric-version"])?;
    let bundled = release.bundled_version();
    ensure!(version == bundled, "the library is that of GHC {bundled}, and this is {version}");
    let names = Arc::new(Names::new(release));
    let mut wanted = Vec::from_iter(PACKAGES.split_whitespace());
    wanted.extend(PARTS_OF_BASE.into_iter().filter(|it| release.wires_in(it)));
    wanted.sort_unstable();
    let mut packages = ghc.packages(&names)?;
    packages.retain(|it| wanted.contains(&it.name.as_str()));
    let found = packages.iter().map(|it| it.name.as_str());
    let list = wanted.join(" ");
    ensure!(found.eq(wanted), "the global database needs one version of each of {list}");
    let source = |Package { name, version, unit, exposed, interfaces }| Source {
        identity: [name, version, unit],
        exposed,
        interfaces,
    };
    let sources: Vec<_> = packages.into_iter().map(source).collect();
    let library = tyfam_bundled::pack(&names, &sources).map_err(Error::msg)?;
    let path = format!("{LIBRARIES}/{release}.bin");
    if !check {
        fs::write(path, library)?;
    } else if fs::read(path)? != library {
        println!("the bundled interfaces differ from the installed ones");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}
