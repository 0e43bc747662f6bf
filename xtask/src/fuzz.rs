//! Builds a target of `xtask/fuzz` with coverage counters, seeds it, and runs it under libFuzzer.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::files::files_under;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// With these, stable Rust emits the counters that libFuzzer steers by.
const COVERAGE: &str = "-Cpasses=sancov-module \
    -Cllvm-args=-sanitizer-coverage-level=3 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters \
    -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares";

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// Parsing and lowering
    Haskell,
    /// A module, from parsing to lint
    Check,
    /// The C preprocessor
    Cpp,
    /// Package descriptions and project files
    Cabal,
    /// Entailment problems
    Entail,
    /// The reader of printed core, and lint
    Core,
    /// The reader of GHC's interface files
    Interface,
}

/// Fuzz one of the parsers; needs a C++ compiler
#[derive(clap::Args)]
pub(crate) struct Arguments {
    target: Target,
    /// How long to run, unless something is found first
    #[arg(long, default_value = "10")]
    minutes: u32,
}

/// Copies the fitting files of the tests into `corpus`.
fn seed(target: Target, corpus: &Path) -> Result<()> {
    let suffixes: &[&str] = match target {
        Target::Haskell | Target::Check | Target::Core => &["hs"],
        Target::Cpp => &["hs", "h"],
        Target::Cabal => &["cabal", "project"],
        Target::Entail => &["ent"],
        Target::Interface => &["hi", "hi-boot"],
    };
    let folder = match target {
        Target::Interface => "crates/ghc-interface/tests",
        _ => "test-data",
    };
    let files = files_under(&Path::new(ROOT).join(folder), suffixes)?;
    for (index, file) in files.iter().enumerate() {
        let bytes = match target {
            Target::Core => {
                Command::new(std::env::current_exe()?).arg("core").arg(file).output()?.stdout
            }
            _ => fs::read(file)?,
        };
        if !matches!(target, Target::Cpp) || bytes.windows(2).any(|pair| pair == b"\n#") {
            fs::write(corpus.join(format!("seed-{index}")), bytes)?;
        }
    }
    Ok(())
}

pub(crate) fn run(&Arguments { target, minutes }: &Arguments) -> Result<ExitCode> {
    let value = target.to_possible_value().context("the target has no name")?;
    let name = value.get_name();
    let work: PathBuf = [ROOT, "target", "fuzz"].iter().collect();
    let corpus = work.join("corpus").join(name);
    fs::create_dir_all(&corpus)?;
    seed(target, &corpus)?;
    let status = Command::new(env!("CARGO"))
        .args(["run", "--release", "--bin", name, "--manifest-path"])
        .arg(Path::new(ROOT).join("xtask/fuzz/Cargo.toml"))
        // Naming the platform keeps the counters out of build scripts.
        .args(["--target", "host-tuple", "--target-dir"])
        .arg(&work)
        .env("RUSTFLAGS", COVERAGE)
        .args(["--", "-max_len=8192", "-timeout=20", "-rss_limit_mb=2048"])
        .arg(format!("-max_total_time={}", minutes.max(1).saturating_mul(60)))
        .arg(format!("-artifact_prefix={}/{name}-", work.display()))
        .arg(corpus)
        .status()?;
    Ok(ExitCode::from(u8::from(!status.success())))
}
