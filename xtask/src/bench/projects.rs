//! Generated packages, whose number of modules grows with the size.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::text::lines;
use super::{measure, write_modules};

/// The size at scale 1: this many layers of ten modules, or a hundred times as many leaves.
const BENCHMARK_SIZE: usize = 10;

/// Makes a package at any size.
pub(super) struct Project {
    pub(super) name: &'static str,
    modules: fn(usize) -> Vec<Module>,
}

struct Module {
    name: String,
    imports: Vec<String>,
    body: String,
}

pub(super) const ALL: [Project; 5] = [
    Project { name: "layers", modules: |size| layers(size, "", |i| signed(i, 100)) },
    Project { name: "unsigned", modules: |size| layers(size, "", |i| unsigned(i, 100)) },
    Project { name: "warned", modules: |size| layers(size, WARNED, sparse) },
    Project { name: "hub", modules: hub },
    Project { name: "orphans", modules: orphans },
];

const BASE: &str = "\
type family Item container
type instance Item [item] = item
final :: [item] -> Item [item]
final = last
";

/// A definition that has no signature, and a branch that cannot be taken.
const WARNED: &str = "\
data Sort a where { Letter :: Sort Char; Flag :: Sort Bool }
rank sort = (case sort :: Sort Char of { Letter -> 1; Flag -> 2 }) :: Int
";

fn base(more: &str) -> Module {
    Module { name: "Base".to_owned(), imports: Vec::new(), body: [BASE, more].concat() }
}

fn equation(module: usize, i: usize) -> String {
    format!("g{module}_{i} ns = final ns * product (map (+ {i}) ns)")
}

fn unsigned(module: usize, count: usize) -> String {
    lines(count, |i| equation(module, i))
}

fn signed(module: usize, count: usize) -> String {
    lines(count, |i| format!("g{module}_{i} :: [Int] -> Int\n{}", equation(module, i)))
}

/// Nine modules in ten are empty.
fn sparse(module: usize) -> String {
    signed(module, if module.is_multiple_of(10) { 100 } else { 0 })
}

/// Layers of ten modules, each of which imports two of the layer below.
fn layers(count: usize, in_base: &str, body: fn(usize) -> String) -> Vec<Module> {
    let module = |i: usize| {
        let below = (i / 10).checked_sub(1).into_iter();
        let below =
            below.flat_map(|layer| [i, i + 1].map(|it| format!("M{}", layer * 10 + it % 10)));
        let imports = below.chain(["Base".to_owned()]).collect();
        Module { name: format!("M{i}"), imports, body: body(i) }
    };
    (0..10 * count).map(module).chain([base(in_base)]).collect()
}

/// Small modules, and one that imports them all.
fn hub(size: usize) -> Vec<Module> {
    let leaf =
        |i| Module { name: format!("M{i}"), imports: vec!["Base".to_owned()], body: signed(i, 1) };
    let mut modules = Vec::from_iter((0..100 * size).map(leaf));
    let imports = modules.iter().map(|it| it.name.clone()).collect();
    modules.extend([base(""), Module { name: "Hub".to_owned(), imports, body: String::new() }]);
    modules
}

/// A chain of modules, each with an orphan instance of a class and one of a family.
fn orphans(size: usize) -> Vec<Module> {
    let link = |i: usize| {
        let below = i.checked_sub(1).map(|previous| format!("M{previous}"));
        let body = format!("instance Served {i}\ntype instance Reply {i} = Int\n{}", signed(i, 1));
        Module {
            name: format!("M{i}"),
            imports: below.into_iter().chain(["Base".to_owned()]).collect(),
            body,
        }
    };
    (0..50 * size)
        .map(link)
        .chain([base("class Served port\ntype family Reply (port :: k)\n")])
        .collect()
}

impl Project {
    /// Writes the package in a new folder under `parent`, and gives that.
    pub(super) fn write(&self, size: usize, parent: &Path) -> Result<PathBuf> {
        let folder = parent.join(format!("{}-{size}", self.name));
        let modules = (self.modules)(size);
        let listed = lines(modules.len(), |i| format!("    {}", modules[i].name));
        let manifest = format!(
            "cabal-version: 2.4\nname: project\nversion: 0\nlibrary\n  build-depends: base\n  \
             default-language: GHC2021\n  default-extensions: DataKinds, GADTs, TypeFamilies\n  \
             exposed-modules:\n{listed}"
        );
        let texts = modules.into_iter().map(|Module { name, imports, body }| {
            let imports = lines(imports.len(), |i| format!("import {}", imports[i]));
            let text = format!("module {name} where\n{imports}{body}");
            (name, text)
        });
        write_modules(&folder, texts)?;
        fs::write(folder.join("project.cabal"), manifest)?;
        Ok(folder)
    }
}

/// Prints what each package costs at scales 1 and 10.
pub(super) fn table(tyfam: &Path, flags: &[&OsStr], parent: &Path, runs: u32) -> Result<()> {
    println!("| project | ms | MB | ms at 10 | MB at 10 | time × | memory × |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    for project in &ALL {
        let mut commands = Vec::new();
        for scale in [1, 10] {
            let mut command = Command::new(tyfam);
            command
                .args(["check", "--recheck"])
                .args(flags)
                .arg(project.write(scale * BENCHMARK_SIZE, parent)?);
            commands.push(command);
        }
        let costs = measure::costs(&mut commands, runs).context(project.name)?;
        let [(time, memory), (more_time, more_memory)] =
            [0, 1].map(|i| (costs[i].milliseconds, costs[i].megabytes));
        println!(
            "| {} | {time:.1} | {memory:.0} | {more_time:.1} | {more_memory:.0} | {:.1} | {:.1} |",
            project.name,
            more_time / time,
            more_memory / memory
        );
    }
    Ok(())
}
