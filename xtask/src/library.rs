//! Generates the bundled library, by running `haskell/Library.hs` in GHC's interpreter.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, ensure};

use crate::ghc::Ghc;

const GENERATOR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/haskell");
const BUNDLED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/library/haskell");

/// Generate the bundled library from GHC's interface files
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Change nothing, and list where the bundled library differs from GHC's
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    ghc: Ghc,
}

pub(crate) fn run(Arguments { check, ghc }: &Arguments) -> Result<ExitCode> {
    let version = ghc.output(&["--numeric-version"])?;
    ensure!(version.starts_with("9.6."), "the generator needs GHC 9.6, and this is {version}");
    let scratch = tempfile::tempdir()?;
    let call = format!("generate {:?} {:?}", ghc.output(&["--print-libdir"])?, scratch.path());
    ghc.output(&["-package", "ghc", &format!("-i{GENERATOR}"), "-e", &call, "Library"])?;
    let mut differences = 0;
    for name in ["declarations.hs", "exports.txt"] {
        let path = Path::new(BUNDLED).join(name);
        let theirs = fs::read_to_string(scratch.path().join(name))?;
        if !check {
            fs::write(path, theirs)?;
            continue;
        }
        let ours = fs::read_to_string(path)?;
        let [ours, theirs] =
            [&ours, &theirs].map(|text| text.split("\n\n").collect::<BTreeSet<_>>());
        for entry in ours.symmetric_difference(&theirs) {
            println!("only in {}:\n{entry}\n", if ours.contains(entry) { "tyfam" } else { "GHC" });
            differences += 1;
        }
    }
    match check {
        true => println!("{differences} differences from GHC {version}"),
        false => println!("generated the library from GHC {version}"),
    }
    Ok(ExitCode::from(u8::from(differences > 0)))
}
