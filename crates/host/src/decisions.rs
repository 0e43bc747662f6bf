//! What a plan has decided, and where each decision came from, in the form that `tyfam plan` prints as JSON.

use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::{Map, Value, json};
use tyfam_engine::HomeId;
use tyfam_project::{Component, Dependency, Flag, FlagOrigin, Library};
use tyfam_source::{Packages, Word};

use crate::options::Options;
use crate::plan::{Home, Homes, LOOSE, Macros, Membership, Plan, Site};
use crate::toolchain::Toolchain;

fn path(path: &Path) -> Value {
    if path.as_os_str().is_empty() { ".".into() } else { path.to_string_lossy().into() }
}

fn paths(all: &[impl AsRef<Path>]) -> Value {
    all.iter().map(|it| path(it.as_ref())).collect()
}

fn words(all: &[Word]) -> Value {
    all.iter().map(|it| it.text.as_str()).collect()
}

fn ghc(toolchain: &Toolchain, site: Option<&Site>, options: &Options) -> Value {
    let program = toolchain.ghc.as_ref().map(|ghc| &ghc.program);
    let build = site.and_then(|site| site.build.as_ref());
    let origin = match program {
        None => "bundled",
        Some(_) if options.with_ghc.is_some() => "command-line",
        Some(_) if options.run_code && site.is_some_and(|it| it.layout.compiler.is_some()) => {
            "project"
        }
        Some(_) if build.is_some_and(|build| build.program.as_ref() == program) => "last-build",
        Some(_) => "path",
    };
    json!({
        "version": toolchain.platform.compiler.to_string(),
        "program": program.map(|it| path(it)),
        "origin": origin,
        "problem": toolchain.without_ghc.as_ref().map(ToString::to_string),
    })
}

fn databases(toolchain: &Toolchain, site: Option<&Site>, options: &Options) -> Value {
    let build = site.and_then(|site| site.build.as_ref());
    let origin = |database| {
        if options.package_databases.contains(database) {
            "command-line"
        } else if site.is_some_and(|site| site.layout.databases.contains(database)) {
            "project"
        } else if build.is_some_and(|build| build.databases.contains(database)) {
            "last-build"
        } else if toolchain.ghc.as_ref().is_some_and(|ghc| ghc.database == *database) {
            "ghc"
        } else {
            "environment"
        }
    };
    toolchain.databases.iter().map(|it| json!({"path": path(it), "origin": origin(it)})).collect()
}

fn flag(flag: &Flag) -> Value {
    let origin = match flag.origin {
        FlagOrigin::Project => "project",
        FlagOrigin::LastBuild => "last-build",
        FlagOrigin::Dependencies => "dependencies",
        _ => "default",
    };
    json!({"name": flag.name, "value": flag.value, "origin": origin})
}

fn dependency(site: &Site, dependency: &Dependency) -> Value {
    let is_planned = |id| site.build.as_ref().is_some_and(|build| build.units.contains(id));
    let (unit, origin) = match dependency.library {
        Library::Local(id) => (Some(site.project[id].unit()), "local"),
        Library::Installed(unit) => {
            let id = &site.toolchain.catalog[unit].id;
            let origin = match (is_planned(id), &site.toolchain.ghc) {
                (true, _) => "last-build",
                (false, None) if site.toolchain.catalog[unit].import_folders.is_empty() => {
                    "bundled"
                }
                (false, _) => "newest",
            };
            (Some(id.clone()), origin)
        }
        Library::Absent => (None, "absent"),
        _ => (None, "unusable"),
    };
    let version = dependency.version.as_ref().map(ToString::to_string);
    json!({"name": dependency.written(), "version": version, "unit": unit, "origin": origin})
}

/// The `VERSION_` macro of the package and of each dependency.
fn version_macros(homes: &Homes, home: &Home, component: &Component) -> Map<String, Value> {
    let macros = Macros { homes, home, questions: None };
    let packages = component.dependencies.iter().map(|it| &it.package).chain([&component.package]);
    let defined = |package: &String| {
        Some((format!("VERSION_{}", package.replace('-', "_")), macros.version(package)?.into()))
    };
    packages.filter_map(defined).collect()
}

fn component(
    homes: &Homes,
    site: &Site,
    home: &Home,
    component: &Component,
    is_checked: bool,
) -> Value {
    let modules = |is_exposed| {
        let listed = component.modules.iter().filter(|it| it.is_exposed == is_exposed);
        Value::from_iter(listed.map(|it| it.name.text.as_str()))
    };
    json!({
        "package": component.package,
        "version": component.version.to_string(),
        "target": component.target(),
        "unit": home.unit,
        "folder": path(&component.folder),
        "checked": is_checked,
        "flags": Value::from_iter(component.flags.iter().map(flag)),
        "source_folders": paths(&component.source_folders),
        "exposed_modules": modules(true),
        "other_modules": modules(false),
        "main": component.main_file.as_ref().map(|it| it.text.as_str()),
        "extensions": words(&component.extensions),
        "ghc_options": words(&component.ghc_options),
        "cpp_options": component.cpp_options,
        "include_folders": paths(&component.include_folders),
        "macros": version_macros(homes, home, component),
        "dependencies": Value::from_iter(component.dependencies.iter().map(|it| dependency(site, it))),
    })
}

fn project(homes: &Homes, site: &Site, checked: &FxHashSet<HomeId>) -> Value {
    let components = site.project.components().map(|(id, it)| {
        let home = site.home(id);
        component(homes, site, &homes[home], it, checked.contains(&home))
    });
    json!({
        "file": path(&site.manifest),
        "tool": site.layout.tool(),
        "project_files": paths(&site.layout.files),
        "package_files": paths(&site.layout.packages),
        "last_build": site.build.as_ref().map(|build| path(&build.record)),
        "ghc": ghc(&site.toolchain, Some(site), &homes.options),
        "databases": databases(&site.toolchain, Some(site), &homes.options),
        "components": Value::from_iter(components),
    })
}

fn file(plan: &Plan, place: usize, membership: Membership) -> Value {
    let target = &plan.targets[place];
    let home = &plan.homes[target.home];
    let origin = match membership {
        Membership::Listed => "listed",
        Membership::Imported => "imported",
        Membership::InSourceFolder => "source-folder",
        Membership::Script => "script",
        Membership::Lent => "command-line",
        Membership::Loose => "loose",
    };
    json!({
        "path": path(target.input.path()),
        "project": home.site().map(|site| path(&site.manifest)),
        "package": home.component().map(|it| &it.package),
        "target": home.component().map(Component::target),
        "origin": origin,
    })
}

/// What the files outside any package can import.
fn loose(homes: &Homes) -> Value {
    let bundled = || homes.toolchains.bundled(homes[LOOSE].settings.release());
    let toolchain = homes.installed().unwrap_or_else(|_| bundled());
    json!({
        "ghc": ghc(&toolchain, None, &homes.options),
        "databases": databases(&toolchain, None, &homes.options),
    })
}

pub(crate) fn decisions(plan: &Plan) -> Value {
    let homes = &plan.homes;
    let checked = FxHashSet::from_iter(plan.targets.iter().map(|target| target.home));
    let files = plan.memberships.iter().map(|&(place, membership)| file(plan, place, membership));
    json!({
        "projects": Value::from_iter(homes.sites().map(|site| project(homes, site, &checked))),
        "loose": checked.contains(&LOOSE).then(|| loose(homes)),
        "files": Value::from_iter(files),
    })
}
