//! The runs that a tuned build learns from. All their input is written or generated here, so no package
//! that the benchmark measures is among it.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use super::workspace;
use crate::bench::monorepo::{self, Variety};
use crate::bench::write_workloads;
use crate::files::files_under;

/// The small programs of the tests have the widest range of constructs, so they count several times.
const ROUNDS_OF_TESTS: usize = 3;

/// With the usual fuel, the few tests that run away would outweigh all other input.
const FUEL_OF_TESTS: &str = "5000";

struct Trainer<'a> {
    binary: &'a Path,
    profiles: &'a Path,
    cache: &'a Path,
}

impl Trainer<'_> {
    /// Checks a file or a folder, and says whether it was accepted.
    fn check(&self, path: &Path, flags: &[&str]) -> Result<bool> {
        let mut command = Command::new(self.binary);
        command.arg("check").args(flags).arg(path).stdout(Stdio::null()).stderr(Stdio::null());
        // With `%m`, all runs add to one file. Two threads would lose each other's counts.
        command.env("LLVM_PROFILE_FILE", self.profiles.join("%m.profraw"));
        command.env("RAYON_NUM_THREADS", "1").env("XDG_CACHE_HOME", self.cache);
        Ok(command.status()?.success())
    }

    fn accept(&self, path: &Path, flags: &[&str]) -> Result<()> {
        ensure!(self.check(path, flags)?, "{} is not accepted", path.display());
        Ok(())
    }
}

pub(super) fn run(binary: &Path, profiles: &Path) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let trainer = Trainer { binary, profiles, cache: &scratch.path().join("cache") };
    let tests = files_under(&workspace().join("test-data"), &["hs", "cabal"])?;
    for file in tests.iter().cycle().take(ROUNDS_OF_TESTS * tests.len()) {
        trainer.check(file, &["--recheck", "--fuel", FUEL_OF_TESTS])?;
    }
    for root in write_workloads(scratch.path())? {
        trainer.accept(&root, &["--recheck"])?;
    }
    for variety in Variety::ALL {
        let folder = monorepo::write(variety, 2, scratch.path())?;
        // Most published packages go through CPP.
        trainer.accept(&folder, &["--recheck", "-w", "-XCPP"])?;
        // The last run finds the results that the one before it has kept.
        for flags in [&["--recheck", "-w"][..], &["--recheck"], &["-Wall"], &["-Wall"]] {
            trainer.accept(&folder, flags)?;
        }
    }
    Ok(())
}
