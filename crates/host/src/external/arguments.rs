//! The options that a build would give to GHC and to the C preprocessor.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use tyfam_engine::HomeId;
use tyfam_project::{Dependency, Library};
use tyfam_source::Packages;

use super::process::absolute;
use crate::options::Input;
use crate::plan::{Home, Homes, Macros, Plan, Site};
use crate::toolchain::Toolchain;

/// The starts of options that only write files, cost time, or make errors of warnings.
const LEFT_OUT: [&str; 12] = [
    "-O",
    "-W",
    "-j",
    "-ddump",
    "-dth-dec-file",
    "-keep-",
    "-fwrite-",
    "-fhpc",
    "-fobject-code",
    "-fllvm",
    "-haddock",
    "-prof",
];

pub(super) fn with_path(option: &str, path: &Path) -> String {
    format!("{option}{}", absolute(path).display())
}

/// A header with the macros for the versions of a component's package, and of the dependencies for which
/// `is_wanted` holds.
pub(super) fn version_macros(
    home: &Home,
    homes: &Homes,
    is_wanted: fn(&Library) -> bool,
) -> String {
    let mut header = String::new();
    let macros = Macros { homes, home, questions: None };
    let Some(component) = home.component() else { return header };
    let dependencies = component.dependencies.iter().filter(|it| is_wanted(&it.library));
    for package in dependencies.map(|it| &it.package).chain([&component.package]) {
        let Some(version) = macros.version(package) else { continue };
        let name = package.replace('-', "_");
        let numbers = ["a", "b", "c"].into_iter().zip(version.split('.').chain(["0"; 2]));
        let test = Vec::from_iter(numbers)
            .iter()
            .rfold("1".to_owned(), |rest, (p, v)| format!("(({p})<{v}||({p})=={v}&&{rest})"));
        let _ = writeln!(
            header,
            "#ifndef VERSION_{name}\n#define VERSION_{name} \"{version}\"\n#define MIN_VERSION_{name}(a,b,c) {test}\n#endif"
        );
    }
    header
}

/// The options that give GHC the databases of `toolchain`, and no others.
pub(crate) fn database_options(toolchain: &Toolchain) -> Vec<String> {
    let own = toolchain.databases.iter().map(|it| with_path("-package-db=", it));
    ["-clear-package-db".to_owned()].into_iter().chain(own).collect()
}

/// What follows `-package-id` for a dependency. `unit` gives the id of a local library, if it has one.
pub(crate) fn package_option(
    site: &Site,
    dependency: &Dependency,
    unit: &dyn Fn(HomeId) -> Option<String>,
) -> Option<String> {
    let id = match dependency.library {
        Library::Installed(id) => site.toolchain.catalog[id].id.clone(),
        Library::Local(id) => unit(site.home(id))?,
        _ => return None,
    };
    let exposed = || match dependency.library {
        Library::Installed(id) => site.toolchain.catalog[id].modules().collect(),
        _ => Vec::new(),
    };
    Some(dependency.renaming(exposed).map_or(id.clone(), |renaming| format!("{id} {renaming}")))
}

/// The options for the modules of `home`, which do not say where output goes. `unit` gives the id of a
/// local library that is compiled with it.
pub(crate) fn unit_options(
    home: &Home,
    homes: &Homes,
    unit: &dyn Fn(HomeId) -> Option<String>,
) -> Result<Vec<String>, String> {
    let settings = &home.settings;
    let mut options = vec!["-i".to_owned()];
    let folders = home.component().into_iter().flat_map(|it| &it.source_folders);
    options.extend(folders.chain(&settings.import_folders).map(|it| with_path("-i", it)));
    options.extend(settings.include_folders.iter().map(|it| with_path("-I", it)));
    if let Some((site, component)) = home.site().zip(home.component()) {
        options.push("-hide-all-packages".to_owned());
        for dependency in &component.dependencies {
            let id = package_option(site, dependency, unit);
            options.extend(id.into_iter().flat_map(|id| ["-package-id".to_owned(), id]));
        }
        // GHC defines those of installed units itself.
        let macros = version_macros(home, homes, |it| matches!(it, Library::Local(_)));
        let header = homes.toolchains.scratch.file("cabal_macros.h", macros.as_bytes())?;
        options.extend(["-optP-include".to_owned(), with_path("-optP", &header)]);
        options.push(with_path("-I", &header.with_file_name("")));
        options.extend(settings.cpp_options.iter().map(|it| format!("-optP{it}")));
        options.extend(component.extensions.iter().map(|it| format!("-X{}", it.text)));
        let written = component.ghc_options.iter().map(|it| it.text.clone());
        options.extend(written.filter(|option| !LEFT_OUT.iter().any(|it| option.starts_with(it))));
    } else {
        options.extend(settings.extensions.lenient().map(|it| format!("-X{}", it.name())));
        // Two of those imply it, which tyfam's language does not.
        options.push("-XNoMonoLocalBinds".to_owned());
    }
    options.extend(homes.options.extensions.iter().map(|it| format!("-X{it}")));
    Ok(options)
}

/// The options and the files of a plan whose modules are all in one component.
pub(crate) fn package_arguments(
    Plan { homes, targets, .. }: &Plan,
) -> Result<(Vec<String>, Vec<PathBuf>), String> {
    let home = &homes[targets.first().ok_or("it has no modules")?.home];
    let site = home
        .site()
        .filter(|_| targets.iter().all(|it| it.home == home.id))
        .ok_or("it is not one component")?;
    let mut options = vec!["-this-unit-id".to_owned(), home.unit.clone()];
    options.extend(database_options(&site.toolchain).into_iter().chain(unit_options(
        home,
        homes,
        &|_| None,
    )?));
    let files = targets.iter().map(|it| match &it.input {
        Input::Path(path) => Ok(absolute(path)),
        Input::Bytes { bytes, .. } => homes.toolchains.scratch.file("Input.hs", bytes),
    });
    Ok((options, files.collect::<Result<_, _>>()?))
}
