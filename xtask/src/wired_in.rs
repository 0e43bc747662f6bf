//! Generates the tables of `tyfam-ghc-interface`, by running `haskell/WiredIn.hs` in GHC's interpreter.

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;

use crate::ghc::Ghc;

const GENERATOR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/haskell");
const TABLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/ghc-interface/tables");

/// Generate the names and declarations that GHC knows without an interface file
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Change nothing, and list the files that differ from what GHC gives
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    ghc: Ghc,
}

pub(crate) fn run(Arguments { check, ghc }: &Arguments) -> Result<ExitCode> {
    let version = ghc.output(&["--numeric-version"])?;
    let series = Vec::from_iter(version.split('.').take(2)).join(".");
    let tables = Path::new(TABLES).join(series);
    let scratch = tempfile::tempdir()?;
    let call = format!("generate {:?} {:?}", ghc.output(&["--print-libdir"])?, scratch.path());
    ghc.output(&["-package", "ghc", &format!("-i{GENERATOR}"), "-e", &call, "WiredIn"])?;
    let mut differs = false;
    for name in ["known-keys.txt", "derived-keys.txt", "wired-in.hi"] {
        let path = tables.join(name);
        let theirs = fs::read(scratch.path().join(name))?;
        if !check {
            fs::create_dir_all(&tables)?;
            fs::write(path, theirs)?;
        } else if fs::read(path)? != theirs {
            println!("{name} differs from that of GHC {version}");
            differs = true;
        }
    }
    Ok(ExitCode::from(u8::from(differs)))
}
