//! Building the binary, with a profile of its own runs to guide the compiler.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{output_of, workspace};

/// Runs an instrumented binary on typical input. Each run must write its profile in the given folder.
pub(super) type Training = fn(binary: &Path, profiles: &Path) -> Result<()>;

/// Builds for the platform that the compiler runs on.
pub(super) struct Builder {
    /// The platform's triple.
    pub(super) target: String,
    /// The major version of the compiler's LLVM.
    llvm: String,
    folder: PathBuf,
}

fn rustc() -> Command {
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.current_dir(workspace());
    rustc
}

impl Builder {
    pub(super) fn for_this_platform() -> Result<Builder> {
        let version = output_of(rustc().arg("-vV"))?;
        let field = |name: &str| {
            let value = version.lines().find_map(|line| line.strip_prefix(name));
            value.with_context(|| format!("rustc does not say `{name}`"))
        };
        let llvm = field("LLVM version: ")?.split('.').next().unwrap_or_default().to_owned();
        Ok(Builder {
            target: field("host: ")?.to_owned(),
            llvm,
            folder: workspace().join("target/tuned"),
        })
    }

    /// Whether the C library goes into the binary, which then starts sooner and runs on any distribution.
    pub(super) fn is_static(&self) -> bool {
        self.target.contains("-linux-")
    }

    pub(super) fn plain(&self) -> Result<PathBuf> {
        self.build("plain", None)
    }

    /// Builds twice: once to count what `train` makes it do, and once with those counts.
    pub(super) fn tuned(&self, train: Training) -> Result<PathBuf> {
        let merger = self.profile_merger()?;
        let profiles = tempfile::tempdir()?;
        eprintln!("building an instrumented binary");
        let instrumented = self.build("instrumented", Some("-Cprofile-generate".to_owned()))?;
        eprintln!("training it");
        train(&instrumented, profiles.path())?;

        let merged = self.folder.join("tyfam.profdata");
        output_of(Command::new(merger).arg("merge").arg("-o").arg(&merged).arg(profiles.path()))?;
        eprintln!("building the tuned binary");
        self.build("tuned", Some(format!("-Cprofile-use={}", merged.display())))
    }

    /// `stage` names a folder, so that no build outdates another.
    fn build(&self, stage: &str, profile_flag: Option<String>) -> Result<PathBuf> {
        let mut flags = Vec::from_iter(profile_flag);
        if self.is_static() {
            flags.extend(
                ["-Ctarget-feature=+crt-static", "-Crelocation-model=static"].map(String::from),
            );
        }
        let folder = self.folder.join(stage);
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--locked", "--release", "--package", "tyfam"]);
        cargo.args(["--target", &self.target]).arg("--target-dir").arg(&folder);
        // Unlike `RUSTFLAGS`, this allows a path with spaces.
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        ensure!(cargo.current_dir(workspace()).status()?.success(), "cannot build tyfam");
        Ok(folder.join(format!("{}/release/tyfam{EXE_SUFFIX}", self.target)))
    }

    /// An `llvm-profdata` of the compiler's LLVM, since no other reads its profiles.
    fn profile_merger(&self) -> Result<PathBuf> {
        let libraries =
            PathBuf::from(output_of(rustc().args(["--print", "target-libdir"]))?.trim());
        let of_rustup = libraries.with_file_name(format!("bin/llvm-profdata{EXE_SUFFIX}"));
        let named = std::env::var_os("LLVM_PROFDATA").map(PathBuf::from);
        let on_path = [format!("llvm-profdata-{}", self.llvm), "llvm-profdata".to_owned()];
        let mut candidates = named.into_iter().chain([of_rustup]).chain(on_path.map(PathBuf::from));
        let is_suitable = |program: &PathBuf| {
            let version = output_of(Command::new(program).arg("--version"));
            version.is_ok_and(|text| text.contains(&format!("version {}.", self.llvm)))
        };
        fs::create_dir_all(&self.folder)?;
        candidates.find(is_suitable).with_context(|| {
            format!(
                "a tuned build needs llvm-profdata of LLVM {llvm}. Run `rustup component add \
                 llvm-tools`, or install conda-forge's `llvm-tools={llvm}` and put it on PATH or in \
                 LLVM_PROFDATA; or pass --no-profile",
                llvm = self.llvm
            )
        })
    }
}
