//! Times tyfam, and GHC if it is installed, on real packages and on generated programs.

mod chart;
pub(crate) mod client;
#[cfg(test)]
mod growth;
mod measure;
pub(crate) mod monorepo;
pub(crate) mod packages;
mod playground;
mod projects;
mod requests;
mod scale;
mod server;
mod shapes;
mod splices;
mod text;
mod wide;
mod workloads;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use tyfam_release::Release;

use crate::ghc::Ghc;
use measure::{Cost, median};
use packages::Package;
use workloads::Workload;

/// Time tyfam and GHC on packages and generated programs, and print Markdown tables
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The workloads to run, if not all
    #[arg(value_name = "WORKLOAD")]
    only: Vec<String>,
    /// Packages whose dependencies are installed; the language server is timed on the largest
    #[arg(long, value_name = "DIR", num_args = 1..)]
    packages: Vec<PathBuf>,
    /// Time edits to a project with splices, which needs lens, aeson, persistent and shakespeare
    #[arg(long, conflicts_with = "no_ghc")]
    splices: bool,
    /// Time a monorepo of 10,000 modules and its tenth, in each variety
    #[arg(long)]
    monorepo: bool,
    /// Time the playground's examples as WebAssembly and natively
    #[arg(long)]
    playground: bool,
    /// Leave the generated programs out
    #[arg(long)]
    no_workloads: bool,
    /// The least number of runs that a median is taken over
    #[arg(long, default_value = "5", value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Leave GHC out
    #[arg(long)]
    no_ghc: bool,
    /// Draw the times in this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Where to write the programs
    #[arg(long, value_name = "DIR", default_value = "target/bench")]
    keep: PathBuf,
    /// A tyfam to run, in place of a release build of this checkout
    #[arg(long, value_name = "PROGRAM")]
    tyfam: Option<PathBuf>,
    #[command(flatten)]
    ghc: Ghc,
}

/// What tyfam does at one scale.
struct Sample {
    cost: Cost,
    /// The bytes of the root module's printed core.
    core: u64,
}

struct Row {
    name: &'static str,
    is_shape: bool,
    small: Sample,
    large: Sample,
    /// At scale 1 only: at scale 10 it can need minutes, and more memory than there is.
    ghc: Option<Cost>,
}

const HEADINGS: &str = "\
| workload | ms | GHC ms | ratio | MB | GHC MB | core kB | ms at 10 | MB at 10 | time × | memory × | core × |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |";

impl Row {
    fn ratio(&self) -> Option<f64> {
        self.ghc.map(|ghc| ghc.milliseconds / self.small.cost.milliseconds)
    }

    fn print(&self) {
        let small = self.small.cost;
        let large = self.large.cost;
        let cells = [
            (Some(small.milliseconds), 1),
            (self.ghc.map(|ghc| ghc.milliseconds), 0),
            (self.ratio(), 0),
            (Some(small.megabytes), 0),
            (self.ghc.map(|ghc| ghc.megabytes), 0),
            (Some(self.small.core as f64 / 1e3), 0),
            (Some(large.milliseconds), 1),
            (Some(large.megabytes), 0),
            (Some(large.milliseconds / small.milliseconds), 1),
            (Some(large.megabytes / small.megabytes), 1),
            (Some(self.large.core as f64 / self.small.core as f64), 1),
        ];
        let cells =
            cells.map(|(cell, places)| cell.map_or("–".into(), |it| format!("{it:.places$}")));
        println!("| {} | {} |", self.name, cells.join(" | "));
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let mut workloads = workloads::all();
    let names: Vec<&str> = workloads.iter().map(|workload| workload.name).collect();
    for name in &arguments.only {
        ensure!(names.contains(&&**name), "`{name}` is not one of {}", names.join(", "));
    }
    workloads.retain(|it| arguments.only.is_empty() || arguments.only.contains(&it.name.into()));
    let tyfam = std::path::absolute(arguments.tyfam.clone().map_or_else(build, Ok)?)?;
    let has_ghc = !arguments.no_ghc
        && arguments.ghc.output(&["--version"]).inspect_err(|it| eprintln!("{it}")).is_ok();

    let packages = Result::<Vec<_>>::from_iter(
        arguments.packages.iter().map(|it| Package::read(it, &arguments.ghc)),
    )?;
    if let Some(largest) = packages.iter().max_by_key(|it| it.files.len()) {
        packages::table(&packages, &tyfam, has_ghc.then_some(&arguments.ghc), arguments.runs)?;
        println!();
        server::table(largest, &tyfam, arguments.runs)?;
        println!();
        requests::table(largest, &tyfam, &arguments.keep, arguments.runs)?;
        println!();
    }
    if arguments.splices {
        splices::table(&tyfam, &arguments.ghc, &arguments.keep, arguments.runs)?;
        println!();
    }
    let flags = if has_ghc { &arguments.ghc.flags()[..] } else { &[] };
    if arguments.monorepo {
        scale::table(&tyfam, flags, &arguments.keep, arguments.runs)?;
        println!();
    }
    if arguments.playground {
        playground::table()?;
        println!();
    }
    if arguments.no_workloads {
        return Ok(ExitCode::SUCCESS);
    }

    println!("{HEADINGS}");
    let mut rows = Vec::new();
    for workload in &workloads {
        let row = arguments.row(workload, &tyfam, has_ghc).context(workload.name)?;
        row.print();
        rows.push(row);
    }
    for (group, is_shape) in [("the basic workloads", false), ("the reported shapes", true)] {
        let own = rows.iter().filter(|row| row.is_shape == is_shape);
        let ratios: Vec<f64> = own.filter_map(Row::ratio).collect();
        if let Some(least) = ratios.iter().copied().reduce(f64::min) {
            println!(
                "\nOn {group}, the median ratio is {:.0} and the least {least:.0}.",
                median(ratios)
            );
        }
    }
    if arguments.only.is_empty() {
        println!();
        projects::table(&tyfam, flags, &arguments.keep, arguments.runs)?;
    }
    if let Some(path) = &arguments.chart {
        fs::write(path, chart::draw(&rows)).context(format!("cannot write {}", path.display()))?;
    }
    Ok(ExitCode::SUCCESS)
}

impl Arguments {
    fn row(&self, workload: &Workload, tyfam: &Path, has_ghc: bool) -> Result<Row> {
        let roots = [write(workload, 1, &self.keep)?, write(workload, 10, &self.keep)?];
        let release = if has_ghc { self.ghc.release()? } else { Release::default() };
        let ours = |task: &str, root: &Path| {
            let mut command = Command::new(tyfam);
            command.args([task, "--recheck", "--ghc-version", &release.to_string()]).arg(root);
            command
        };
        let mut ghc = self.ghc.command();
        ghc.args(["+RTS", "-M4g", "-RTS", "-fno-code", "-v0", "-XFunctionalDependencies"]);
        ghc.arg("Workload.hs").current_dir(roots[0].with_file_name(""));
        let commands = roots.iter().map(|root| ours("check", root)).chain(has_ghc.then_some(ghc));
        let costs = measure::costs(&mut Vec::from_iter(commands), self.runs)?;
        let sample = |i: usize| {
            measure::output_size(&mut ours("core", &roots[i]))
                .map(|core| Sample { cost: costs[i], core })
        };
        let small = sample(0)?;
        let large = sample(1)?;
        let ghc = costs.get(2).copied();
        Ok(Row { name: workload.name, is_shape: workload.is_shape, small, large, ghc })
    }
}

/// Writes a program in a new folder under `parent`, and gives the path of its root module.
fn write(workload: &Workload, scale: usize, parent: &Path) -> Result<PathBuf> {
    let folder = parent.join(format!("{}-{scale}", workload.name));
    write_modules(&folder, workload.modules(scale))?;
    Ok(folder.join("Workload.hs"))
}

/// Writes every generated program under `parent`, and gives the paths of their root modules.
pub(crate) fn write_workloads(parent: &Path) -> Result<Vec<PathBuf>> {
    workloads::all().iter().map(|workload| write(workload, 1, parent)).collect()
}

/// Writes each module, given by its name and its text, in a new folder.
fn write_modules(folder: &Path, modules: impl IntoIterator<Item = (String, String)>) -> Result<()> {
    fs::create_dir_all(folder).context(format!("cannot create {}", folder.display()))?;
    for (name, text) in modules {
        fs::write(folder.join(format!("{name}.hs")), text)?;
    }
    Ok(())
}

/// Builds the binary that users install, which lands beside this one.
fn build() -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release", "--package", "tyfam"]);
    ensure!(
        cargo.current_dir(env!("CARGO_MANIFEST_DIR")).status()?.success(),
        "cannot build tyfam"
    );
    let name = format!("../release/tyfam{}", std::env::consts::EXE_SUFFIX);
    Ok(std::env::current_exe()?.with_file_name(name))
}
