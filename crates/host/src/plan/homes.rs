//! The projects of a run, and the homes of their components.

use std::cell::RefCell;
use std::io;
use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tyfam_diagnostics::Diagnostic;
use tyfam_engine::HomeId;
use tyfam_packages::{LastBuild, UnitId};
use tyfam_project::{Layout, Library, Platform, Project, Surroundings, real_path};
use tyfam_release::Release;
use tyfam_source::{Files, Packages, read_bytes};

use super::home::{Home, Site};
use crate::codes;
use crate::options::Options;
use crate::toolchain::{Choice, Toolchain, Toolchains, Unavailable, shipped_version};

/// The projects of a run, and the homes of their components.
pub(crate) struct Homes {
    pub(crate) options: Options,
    pub(crate) toolchains: Arc<Toolchains>,
    all: Vec<Home>,
    /// Each project by the real path of its file, or `None` if it cannot be used.
    sites: Vec<(PathBuf, Option<Arc<Site>>)>,
    /// Why the installed packages of some project cannot be used.
    pub(crate) problems: Vec<Unavailable>,
    /// Why no file outside a package can be read. It is reported only if there is such a file.
    pub(super) loose_problem: Option<LooseProblem>,
}

#[derive(Clone)]
pub(super) enum LooseProblem {
    Toolchain(Unavailable),
    /// An extension that their release lacks, though a project's may have it.
    Option(String),
}

fn choice(options: &Options) -> Choice {
    Choice {
        program: options.with_ghc.clone(),
        assumed: options.ghc_version,
        databases: options.package_databases.clone(),
        ..Choice::default()
    }
}

impl Homes {
    /// No home yet, not even that of the loose files.
    pub(crate) fn empty(options: Options, toolchains: Arc<Toolchains>) -> Homes {
        let all = Vec::new();
        Homes {
            options,
            toolchains,
            all,
            sites: Vec::new(),
            problems: Vec::new(),
            loose_problem: None,
        }
    }

    /// Adds the home of the loose files, which must be the first, unless an option is wrong.
    pub(super) fn add_loose(&mut self) -> Result<(), String> {
        let options = &self.options;
        if let Some(absent) = options.package_databases.iter().find(|folder| !folder.is_dir()) {
            return Err(format!("there is no package database at {}", absent.display()));
        }
        let release = self.toolchains.loose_release(&choice(options));
        self.loose_problem = release.clone().err().map(LooseProblem::Toolchain);
        let loose = Home::loose(release.unwrap_or_default(), options).or_else(|why| {
            self.loose_problem.get_or_insert(LooseProblem::Option(why.clone()));
            Release::ALL.iter().find_map(|&other| Home::loose(other, options).ok()).ok_or(why)
        })?;
        self.all.push(loose);
        Ok(())
    }

    /// What files outside any package can import besides the bundled library.
    pub(crate) fn installed(&self) -> Result<Arc<Toolchain>, Unavailable> {
        self.toolchains.get(&choice(&self.options))
    }

    /// The project that `manifest` describes. If it cannot be used, `files` or `problems` says why.
    pub(super) fn site(&mut self, manifest: &Path, files: &mut Files) -> Option<Arc<Site>> {
        let real = real_path(manifest);
        if let Some((_, known)) = self.sites.iter().find(|(path, _)| *path == real) {
            return known.clone();
        }
        let site = self.read(manifest, files).map(Arc::new);
        if let Some(site) = &site {
            self.all
                .extend(site.project.components().map(|(id, _)| Home::of(site, id, &self.options)));
        }
        self.sites.push((real, site.clone()));
        site
    }

    fn read(&mut self, manifest: &Path, files: &mut Files) -> Option<Site> {
        let before = files.diagnostics.len();
        let mut layout = Layout::read(manifest, &Platform::default(), files)?;
        let (build, toolchain) =
            self.toolchain(&layout).map_err(|it| self.problems.push(it)).ok()?;
        // The project names its compiler, and has conditions on what that turns out to be.
        if toolchain.platform != Platform::default() {
            files.diagnostics.truncate(before);
            layout = Layout::read(manifest, &toolchain.platform, files)?;
        }
        files.consulted.push(layout.folder.join("dist-newstyle/cache/plan.json"));
        files.consulted.extend(toolchain.database_caches());
        let surroundings = Surroundings {
            platform: &toolchain.platform,
            catalog: &toolchain.catalog,
            is_complete: toolchain.ghc.is_some(),
            build: build.as_ref(),
        };
        let project = Project::resolve(&layout, surroundings, files);
        if let Some(build) = &build {
            files.diagnostics.extend(other_build(&project, build, &toolchain));
        }
        Some(Site { layout, project, build, toolchain, first_home: self.all.len() })
    }

    fn toolchain(
        &self,
        layout: &Layout,
    ) -> Result<(Option<LastBuild>, Arc<Toolchain>), Unavailable> {
        let build = layout.last_build().map_err(Unavailable::Packages)?;
        let mut choice = Choice { is_project: true, build, ..choice(&self.options) };
        choice.databases.splice(..0, layout.databases.iter().cloned());
        if let (None, Some(named), true) =
            (&choice.program, &layout.compiler, self.options.run_code)
        {
            let path = Path::new(&named.text);
            let is_path = path.components().count() > 1;
            choice.program = Some(if is_path {
                Path::new(".").join(&layout.folder).join(path)
            } else {
                path.into()
            });
        }
        let toolchain = self.toolchains.get(&choice)?;
        Ok((choice.build, toolchain))
    }
}

/// A warning if the last build had another GHC. If a dependency is missing for that, its error says so.
fn other_build(project: &Project, build: &LastBuild, toolchain: &Toolchain) -> Option<Diagnostic> {
    let ghc = toolchain.ghc.as_ref().filter(|ghc| ghc.version != build.compiler)?;
    let mut dependencies = project.components().flat_map(|(_, component)| &component.dependencies);
    if dependencies.any(|dependency| dependency.library == Library::Absent) {
        return None;
    }
    let (_, first) = project.components().next()?;
    let message = format!(
        "the last build was with GHC {}, and this check is with GHC {}",
        build.compiler, ghc.version
    );
    let warning = Diagnostic::warning(codes::CABAL, first.span, message);
    Some(warning.with_hint("name the GHC of that build with `--with-ghc`"))
}

impl Index<HomeId> for Homes {
    type Output = Home;

    fn index(&self, home: HomeId) -> &Home {
        &self.all[home.0]
    }
}

/// What CPP can learn in one home.
pub(crate) struct Macros<'a> {
    pub(crate) homes: &'a Homes,
    pub(crate) home: &'a Home,
    /// Where to note each path at which a header is looked for.
    pub(crate) headers: Option<&'a RefCell<Vec<PathBuf>>>,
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
        dependency.version.as_ref().map(ToString::to_string).or_else(shipped)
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
        if let Some(headers) = self.headers {
            headers.borrow_mut().push(path.to_owned());
        }
        path.is_file().then(|| read_bytes(path))
    }

    fn tool_version(&self, tool: &str) -> Option<String> {
        (self.home.place.is_some() && matches!(tool, "ghc" | "ghc-pkg" | "runghc"))
            .then(|| self.compiler())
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
