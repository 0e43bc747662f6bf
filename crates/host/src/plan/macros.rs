//! What CPP is told about a module's packages and tools.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

use tyfam_packages::UnitId;
use tyfam_project::{Component, Library};
use tyfam_source::{Packages, read_bytes};

use super::home::Home;
use super::homes::Homes;
use crate::toolchain::shipped_version;

/// What CPP has asked for in one file.
#[derive(Default)]
pub(crate) struct Questions {
    /// Each path at which a header was looked for.
    pub(crate) headers: Vec<PathBuf>,
    /// The dependencies whose versions are not known, since they are not installed.
    pub(crate) absent: Vec<String>,
}

/// The version of a tool in the header of macros that the last build wrote for `component`.
fn recorded_tool_version(component: &Component, tool: &str) -> Option<String> {
    let folder = component.build_folder.as_ref()?;
    let folders = [folder.join("autogen"), folder.with_file_name("autogen")];
    let header = folders.iter().find_map(|it| read_bytes(&it.join("cabal_macros.h")).ok())?;
    let start = format!("#define TOOL_VERSION_{} ", tool.replace('-', "_"));
    let header = String::from_utf8_lossy(&header);
    let version = header.lines().find_map(|line| line.strip_prefix(&start))?;
    Some(version.trim().trim_matches('"').to_owned())
}

/// What CPP can learn in one home.
pub(crate) struct Macros<'a> {
    pub(crate) homes: &'a Homes,
    pub(crate) home: &'a Home,
    /// Where to note what is asked.
    pub(crate) questions: Option<&'a RefCell<Questions>>,
}

impl Macros<'_> {
    /// The installed units that the component depends on, directly or through local libraries.
    fn units(&self) -> (Vec<UnitId>, Vec<PathBuf>) {
        let mut units = Vec::new();
        let mut folders = Vec::new();
        let Some((site, id)) = &self.home.place else { return (units, folders) };
        let mut reached = vec![*id];
        let mut done = 0;
        while let Some(&id) = reached.get(done) {
            folders.extend_from_slice(&site.project[id].include_folders);
            for dependency in &site.project[id].dependencies {
                match dependency.library {
                    Library::Local(id) if !reached.contains(&id) => reached.push(id),
                    Library::Installed(unit) => units.push(unit),
                    _ => {}
                }
            }
            done += 1;
        }
        (units, folders)
    }
}

impl Packages for Macros<'_> {
    fn version(&self, package: &str) -> Option<String> {
        let shipped = || shipped_version(self.home.settings.release(), package).map(str::to_owned);
        let Some(component) = self.home.component() else {
            return shipped().or_else(|| {
                let toolchain = self.homes.installed().ok()?;
                let exposed =
                    toolchain.catalog.units_of(package).filter(|(_, unit)| unit.is_exposed);
                exposed.map(|(_, unit)| &unit.version).max().map(ToString::to_string)
            });
        };
        if package == component.package {
            return Some(component.version.to_string());
        }
        let dependency = component.dependencies.iter().find(|it| it.package == package)?;
        let version = dependency.version.as_ref().map(ToString::to_string).or_else(shipped);
        if let (None, Library::Absent, Some(questions)) =
            (&version, &dependency.library, self.questions)
        {
            questions.borrow_mut().absent.push(package.to_owned());
        }
        version
    }

    fn include_folders(&self) -> Vec<PathBuf> {
        let (units, mut folders) = self.units();
        let toolchain = self.home.site().map(|it| it.toolchain.clone());
        let Some(toolchain) = toolchain.or_else(|| self.homes.installed().ok()) else {
            return folders;
        };
        let catalog = &toolchain.catalog;
        let roots =
            units.into_iter().chain(["base", "rts"].into_iter().flat_map(|it| catalog.find(it)));
        for unit in catalog.closure(roots).unwrap_or_default() {
            folders.extend_from_slice(&catalog[unit].include_folders);
        }
        folders
    }

    fn header(&self, path: &Path) -> Option<io::Result<Vec<u8>>> {
        if let Some(questions) = self.questions {
            questions.borrow_mut().headers.push(path.to_owned());
        }
        path.is_file().then(|| read_bytes(path))
    }

    fn tool_version(&self, tool: &str) -> Option<String> {
        let (site, component) = self.home.site().zip(self.home.component())?;
        if matches!(tool, "ghc" | "ghc-pkg" | "runghc") {
            return Some(self.compiler());
        }
        recorded_tool_version(component, tool)
            .or_else(|| site.toolchain.tool_version(tool, &self.homes.toolchains.cache))
    }

    fn compiler(&self) -> String {
        match self.home.site() {
            Some(site) => site.toolchain.platform.compiler.to_string(),
            None => {
                // Looking for GHC would slow every file with CPP, so only one that is named counts.
                let named =
                    self.homes.options.with_ghc.as_ref().and_then(|_| self.homes.installed().ok());
                let bundled = || self.home.settings.release().bundled_version().to_owned();
                named.map_or_else(bundled, |toolchain| toolchain.platform.compiler.to_string())
            }
        }
    }

    fn platform(&self) -> (&str, &str) {
        let platform = self.home.site().map(|it| &it.toolchain.platform);
        platform.map_or(("linux", "x86_64"), |it| (it.system, it.machine))
    }
}
