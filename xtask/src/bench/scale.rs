//! The monorepo at its full size and at a tenth of that.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::client::{Server, milliseconds};
use super::measure;
use super::monorepo::{self, Variety};

/// The numbers of packages. The larger has 10,000 modules and a million lines.
pub(super) const SIZES: [usize; 2] = [10, 100];

const HEADINGS: &str = "\
| project | ms | MB | ms at 10 | MB at 10 | time × | memory × | first diagnostics ms at 10 |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |";

pub(super) fn table(tyfam: &Path, flags: &[&OsStr], parent: &Path, runs: u32) -> Result<()> {
    println!("{HEADINGS}");
    for variety in Variety::ALL {
        let cache = tempfile::tempdir()?;
        let command = |arguments: &[&str], folder: &Path| {
            let mut command = Command::new(tyfam);
            command.args(arguments).arg("-w").args(flags).current_dir(folder);
            command.env("XDG_CACHE_HOME", cache.path());
            command
        };
        let [tenth, whole] = SIZES.map(|size| monorepo::write(variety, size, parent));
        let whole = whole?.canonicalize()?;
        let mut checks = [&tenth?, &whole].map(|folder| command(&["check", "--recheck"], folder));
        let costs = measure::costs(&mut checks, runs).context(variety.name())?;
        let small = costs[0];
        let large = costs[1];

        ensure!(command(&["check"], &whole).output()?.status.success(), "cannot fill the cache");
        let leaf = whole.join(monorepo::leaf(SIZES[1]));
        let text = std::fs::read_to_string(&leaf)?;
        let start = Instant::now();
        let server = Server::open(command(&["lsp"], &whole), &leaf, &text)?;
        let first = milliseconds(start);
        server.close()?;

        println!(
            "| {} | {:.0} | {:.0} | {:.0} | {:.0} | {:.1} | {:.1} | {first:.0} |",
            variety.name(),
            small.milliseconds,
            small.megabytes,
            large.milliseconds,
            large.megabytes,
            large.milliseconds / small.milliseconds,
            large.megabytes / small.megabytes
        );
    }
    Ok(())
}
