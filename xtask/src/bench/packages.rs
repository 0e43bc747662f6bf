//! Real packages, whose dependencies are installed.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow};

use super::measure::{self, Cost, median};
use crate::ghc::Ghc;

const HEADINGS: &str = "\
| package | lines | ms | cold ms | GHC ms | ratio | lines a second | MB | GHC MB |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |";

pub(crate) struct Package {
    pub(super) name: String,
    pub(super) folder: PathBuf,
    /// The files of its library, the smallest first.
    pub(crate) files: Vec<PathBuf>,
    /// With which GHC checks it as cabal would build it.
    pub(super) arguments: Vec<String>,
    /// With which tyfam follows the same GHC.
    flags: [OsString; 2],
    /// Holds the files that those name.
    _workspace: tyfam_driver::Workspace,
}

impl Package {
    pub(crate) fn read(folder: &Path, ghc: &Ghc) -> Result<Package> {
        let folder = folder.canonicalize().context(folder.display().to_string())?;
        let name = folder.file_name().unwrap_or_default().display().to_string();
        let workspace = tyfam_driver::Workspace::new(ghc.options());
        let (arguments, mut files) =
            workspace.ghc_arguments(&folder).map_err(|it| anyhow!("{name}: {it}"))?;
        files.sort_by_cached_key(|it| it.metadata().map_or(0, |it| it.len()));
        let flags = ghc.flags().map(OsString::from);
        Ok(Package { name, folder, files, arguments, flags, _workspace: workspace })
    }

    pub(super) fn command(&self, tyfam: &Path, task: &str) -> Command {
        let mut command = Command::new(tyfam);
        command.args([task, "--recheck", "-w"]).args(&self.flags).current_dir(&self.folder);
        command
    }

    /// GHC, set to type-check its library.
    pub(crate) fn ghc_command(&self, ghc: &Ghc) -> Command {
        let mut command = ghc.command();
        command.args(["--make", "-package-env=-", "-fno-code", "-O0", "-v0", "-w"]);
        command.arg(format!("-j{}", std::thread::available_parallelism().map_or(1, usize::from)));
        command.args(&self.arguments).args(&self.files).current_dir(&self.folder);
        command
    }

    /// Prints its row, and gives GHC's time over tyfam's.
    fn row(&self, tyfam: &Path, ghc: Option<&Ghc>, runs: u32) -> Result<Option<f64>> {
        let mut cold = self.command(tyfam, "check");
        // Nothing can be read or written under a file.
        cold.env("XDG_CACHE_HOME", tyfam);
        let theirs = ghc.map(|ghc| self.ghc_command(ghc));
        let mut commands =
            Vec::from_iter([self.command(tyfam, "check"), cold].into_iter().chain(theirs));
        let costs = measure::costs(&mut commands, runs)?;
        let texts = self.files.iter().filter_map(|it| std::fs::read(it).ok());
        let lines = texts.map(|it| it.iter().filter(|&&it| it == b'\n').count()).sum::<usize>();
        let Cost { milliseconds, megabytes } = costs[0];
        let theirs = costs.get(2);
        let ratio = theirs.map(|it| it.milliseconds / milliseconds);
        let [time, shown, memory] =
            [theirs.map(|it| it.milliseconds), ratio, theirs.map(|it| it.megabytes)]
                .map(|it| it.map_or("–".to_owned(), |it| format!("{it:.0}")));
        let name = &self.name;
        let cold = costs[1].milliseconds;
        let rate = (lines as f64 / milliseconds).round() * 1e3;
        println!(
            "| {name} | {lines} | {milliseconds:.1} | {cold:.0} | {time} | {shown} | {rate} | {megabytes:.0} | {memory} |"
        );
        Ok(ratio)
    }
}

pub(super) fn table(
    packages: &[Package],
    tyfam: &Path,
    ghc: Option<&Ghc>,
    runs: u32,
) -> Result<()> {
    println!("{HEADINGS}");
    let mut ratios = Vec::new();
    for package in packages {
        ratios.extend(package.row(tyfam, ghc, runs).context(package.name.clone())?);
    }
    if let Some(least) = ratios.iter().copied().reduce(f64::min) {
        println!(
            "\nOn these packages, the median ratio is {:.0} and the least {least:.0}.",
            median(ratios)
        );
    }
    Ok(())
}
