//! What `tyfam plan` decides for a project, against what cabal passes to GHC.
//!
//! Both work on a copy with no earlier build, so tyfam cannot read cabal's answer. Cabal writes each
//! component's arguments to `build-info.json` before it compiles.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, bail};
use serde_json::Value;

use super::{Arguments, package};

/// One component's modules, extensions and so on, each under the name of its aspect.
type Aspects = BTreeMap<&'static str, Vec<String>>;
/// Components by their names, as `package:lib:name`.
type Components = BTreeMap<String, Aspects>;

/// A GHC that only pretends to compile and link the components that are built under `SCRATCH`. Cabal has its
/// macros included in each of those, and in no `Setup.hs`. The zeros answer `--abi-hash`.
const IDLE_GHC: &str = r#"case "$*" in *"$SCRATCH"*cabal_macros.h* | *-shared*"$SCRATCH"*)
  echo 00000000000000000000000000000000 && exit
esac
exec "$REAL_GHC" "$@""#;
/// A `ghc-pkg` that registers a library with no files.
const LENIENT_GHC_PKG: &str = r#"exec "$REAL_GHC_PKG" --force-files "$@""#;

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn texts(value: &Value) -> impl Iterator<Item = String> {
    items(value).iter().map(|it| text(it).to_owned())
}

fn sorted(all: impl IntoIterator<Item = String>) -> Vec<String> {
    BTreeSet::from_iter(all).into_iter().collect()
}

/// Cabal passes only the last of equal extensions, which means the same.
fn without_repeats(all: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut kept = Vec::new();
    for item in all {
        kept.retain(|it| *it != item);
        kept.push(item);
    }
    kept
}

/// The real paths of the source folders that are there, in the order in which they are searched.
fn folders(base: &Path, names: &Value) -> Vec<String> {
    let mut real = Vec::from_iter(texts(names).filter_map(|it| base.join(it).canonicalize().ok()));
    let mut seen = BTreeSet::new();
    real.retain(|it| seen.insert(it.clone()));
    real.iter().map(|it| it.display().to_string()).collect()
}

fn tyfam_plan(folder: &Path, arguments: &Arguments, all_targets: bool) -> Result<Value> {
    let mut command = Command::new(arguments.tyfam()?);
    command.current_dir(folder).args(["plan", "--format", "json"]).args(arguments.ghc.flags());
    let output = command.args(all_targets.then_some("--all-targets")).output()?;
    serde_json::from_slice(&output.stdout).context("`tyfam plan` gave no plan")
}

fn planned_components(plan: &Value) -> impl Iterator<Item = &Value> {
    items(&plan["projects"]).iter().flat_map(|it| items(&it["components"]))
}

/// Lets cabal configure the components of a project that is never compiled, though some of their
/// dependencies are not installed: each of those becomes an empty unit, and no tool is asked for.
fn stand_in(folder: &Path, plan: &Value, arguments: &Arguments) -> Result<()> {
    for file in items(&plan["projects"]).iter().flat_map(|it| texts(&it["package_files"])) {
        let mut description = fs::read_to_string(folder.join(&file))?;
        for field in ["build-tool-depends", "build-tools"] {
            let places = Vec::from_iter(
                description.to_ascii_lowercase().match_indices(field).map(|(at, _)| at),
            );
            places.into_iter().rev().for_each(|at| description.insert_str(at, "x-"));
        }
        fs::write(folder.join(file), description)?;
    }
    let dependencies = planned_components(plan).flat_map(|it| items(&it["dependencies"]));
    let absent = dependencies.filter(|it| it["origin"] == "absent");
    let absent =
        sorted(absent.map(|it| text(&it["name"]).to_owned()).filter(|it| !it.contains(':')));
    if absent.is_empty() {
        return Ok(());
    }
    let database = folder.with_file_name("stand-ins");
    fs::create_dir(&database)?;
    for name in &absent {
        let unit = format!("name: {name}\nversion: 1\nid: {name}-1\nkey: {name}-1\n");
        fs::write(database.join(format!("{name}-1.conf")), unit)?;
    }
    arguments.ghc.package_tool().arg("recache").arg("--package-db").arg(&database).output()?;
    let local = folder.join("cabal.project.local");
    let earlier = fs::read_to_string(&local).unwrap_or_default();
    let names = absent.join(", ");
    let database = database.display();
    let fields = format!("package-dbs: {database}\nallow-newer: {names}\nallow-older: {names}\n");
    Ok(fs::write(local, format!("{earlier}\n{fields}"))?)
}

fn ours(folder: &Path, plan: &Value) -> Components {
    let aspects = |component: &Value| {
        let modules =
            texts(&component["exposed_modules"]).chain(texts(&component["other_modules"]));
        let after = |prefix| {
            let options = texts(&component["ghc_options"]);
            options.filter_map(move |it| Some(it.strip_prefix(prefix)?.to_owned()))
        };
        let units = items(&component["dependencies"]).iter().map(|it| text(&it["unit"]).to_owned());
        let versions = component["macros"].as_object().into_iter().flatten();
        let versions = versions.map(|(name, version)| format!("{name}={}", text(version)));
        Aspects::from([
            ("modules", sorted(modules)),
            ("main", Vec::from_iter(component["main"].as_str().map(str::to_owned))),
            ("extensions", without_repeats(texts(&component["extensions"]).chain(after("-X")))),
            ("CPP options", sorted(texts(&component["cpp_options"]).chain(after("-optP")))),
            ("macros", sorted(versions)),
            ("units", sorted(units)),
            ("source folders", folders(folder, &component["source_folders"])),
        ])
    };
    let name = |it: &Value| format!("{}:{}", text(&it["package"]), text(&it["target"]));
    planned_components(plan).map(|it| (name(it), aspects(it))).collect()
}

/// What one component of `build-info.json` says. `entry` is its package in cabal's `plan`.
fn passed(component: &Value, entry: &Value, plan: &Value) -> Aspects {
    let options = Vec::from_iter(texts(&component["compiler-args"]));
    let after =
        |prefix| options.iter().filter_map(move |it| Some(it.strip_prefix(prefix)?.to_owned()));
    let ids = options.windows(2).filter(|pair| pair[0] == "-package-id");
    let units = sorted(ids.filter_map(|pair| Some(pair[1].split(' ').next()?.to_owned())));
    let used = items(&plan["install-plan"]).iter().filter(|it| {
        let id = text(&it["id"]);
        units.iter().any(|unit| unit == id)
    });
    let versions = used.chain([entry]).map(|it| {
        format!("VERSION_{}={}", text(&it["pkg-name"]).replace('-', "_"), text(&it["pkg-version"]))
    });
    let is_own = |option: &String| option != "-include" && !option.ends_with("cabal_macros.h");
    let base = Path::new(text(&component["src-dir"]));
    let mut aspects = Aspects::from([
        ("modules", sorted(texts(&component["modules"]))),
        ("main", texts(&component["src-files"]).collect()),
        ("extensions", without_repeats(after("-X"))),
        ("CPP options", sorted(after("-optP").filter(is_own))),
        ("macros", sorted(versions)),
        ("units", units),
        ("source folders", folders(base, &component["hs-src-dirs"])),
    ]);
    // Cabal leaves a test suite's `other-modules` out of this record.
    if component["type"] == "test" {
        aspects.remove("modules");
    }
    aspects
}

/// Writes a shell script beside the project in `folder`.
fn install(folder: &Path, name: &str, body: &str) -> Result<PathBuf> {
    let path = folder.with_file_name(name);
    fs::write(&path, format!("#!/bin/sh\n{body}\n"))?;
    #[cfg(unix)]
    fs::set_permissions(&path, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    Ok(path)
}

/// What cabal passes for each component, or else its complaint.
fn theirs(
    folder: &Path,
    arguments: &Arguments,
    all_targets: bool,
) -> Result<Result<Components, String>> {
    let output = folder.with_file_name(if all_targets { "build-all" } else { "build" });
    let mut command = Command::new("cabal");
    command.current_dir(folder).env("REAL_GHC", arguments.ghc.command().get_program());
    command.args(["build", ":all", "--offline", "--keep-going", "-O0", "--enable-build-info"]);
    command.args(["--disable-library-vanilla", "--disable-shared"]);
    command.env("SCRATCH", &output).arg("--builddir").arg(&output);
    command.arg("--with-compiler").arg(install(folder, "ghc", IDLE_GHC)?);
    command.env("REAL_GHC_PKG", arguments.ghc.package_tool().get_program());
    command.arg("--with-hc-pkg").arg(install(folder, "ghc-pkg", LENIENT_GHC_PKG)?);
    if all_targets {
        command.args(["--enable-tests", "--enable-benchmarks"]);
    }
    let said = command.stdin(Stdio::null()).output().context("cannot run cabal")?.stderr;
    let complaint =
        || String::from_utf8_lossy(&said).lines().take(6).collect::<Vec<_>>().join("\n    ");
    let read = |path: &Path| serde_json::from_slice::<Value>(&fs::read(path).ok()?).ok();
    let Some(plan) = read(&output.join("cache/plan.json")) else { return Ok(Err(complaint())) };
    let mut components = Components::new();
    for entry in items(&plan["install-plan"]).iter().filter(|it| it["style"] == "local") {
        let Some(info) = read(text(&entry["build-info"]).as_ref()) else {
            return Ok(Err(complaint()));
        };
        let package = text(&entry["pkg-name"]);
        for component in items(&info["components"]) {
            let name = match text(&component["name"]) {
                "lib" => format!("{package}:lib:{package}"),
                other => format!("{package}:{other}"),
            };
            components.insert(name, passed(component, entry, &plan));
        }
    }
    Ok(Ok(components))
}

/// A line for each difference. Cabal has tests and benchmarks only with `all_targets`.
fn differences(ours: &Components, theirs: &Components, all_targets: bool) -> Vec<String> {
    let mut lines = Vec::new();
    for name in ours.keys().filter(|&name| !theirs.contains_key(name)) {
        if all_targets || !name.contains(":test:") && !name.contains(":bench:") {
            lines.push(format!("{name}: only tyfam has it"));
        }
    }
    for (name, passed) in theirs {
        let Some(decided) = ours.get(name) else {
            lines.push(format!("{name}: only cabal has it"));
            continue;
        };
        for (aspect, expected) in passed.iter().filter(|&(aspect, it)| decided[aspect] != *it) {
            lines.push(format!(
                "{name}: {aspect}\n    tyfam: {}\n    cabal: {}",
                decided[aspect].join(" "),
                expected.join(" ")
            ));
        }
    }
    lines
}

/// Prints how one project compares, and returns the number of differences.
fn compare(original: &Path, arguments: &Arguments) -> Result<usize> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path().canonicalize()?.join("project");
    package::copy(original, &folder)?;
    let plan = tyfam_plan(&folder, arguments, true)?;
    stand_in(&folder, &plan, arguments)?;
    let mut refusal = String::new();
    for all_targets in [true, false] {
        let ours = ours(&folder, &tyfam_plan(&folder, arguments, all_targets)?);
        match theirs(&folder, arguments, all_targets)? {
            Err(complaint) => refusal = complaint,
            Ok(theirs) => {
                let lines = differences(&ours, &theirs, all_targets);
                lines.iter().for_each(|line| println!("{line}"));
                let scope = if all_targets {
                    ""
                } else {
                    "; cabal cannot plan its tests and benchmarks:\n    "
                };
                println!(
                    "{}: {} components, {} differences{scope}{refusal}",
                    original.display(),
                    theirs.len(),
                    lines.len()
                );
                return Ok(lines.len());
            }
        }
    }
    bail!("cabal cannot configure it:\n    {refusal}")
}

/// A project that cannot be compared fails the run too.
pub(super) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let mut agreeing = 0;
    for path in &arguments.paths {
        match compare(path, arguments) {
            Ok(count) => agreeing += usize::from(count == 0),
            Err(error) => println!("{}: {error:#}", path.display()),
        }
    }
    println!("{agreeing} of {} projects agree", arguments.paths.len());
    Ok(ExitCode::from(u8::from(agreeing < arguments.paths.len())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_aspect_or_a_component_that_differs_is_listed() {
        let component = |name: &str, unit: &str| {
            (name.to_owned(), Aspects::from([("units", vec![unit.to_owned()])]))
        };
        let ours = Components::from([component("p:lib:p", "a-1"), component("p:test:t", "a-1")]);
        let theirs = Components::from([component("p:lib:p", "a-2")]);
        assert_eq!(
            differences(&ours, &theirs, false),
            ["p:lib:p: units\n    tyfam: a-1\n    cabal: a-2"]
        );
        assert_eq!(differences(&ours, &theirs, true).len(), 2);
        assert!(differences(&ours, &ours, true).is_empty());
    }
}
