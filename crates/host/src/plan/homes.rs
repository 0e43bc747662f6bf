//! The projects of a run, and the homes of their components.

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tyfam_diagnostics::Diagnostic;
use tyfam_engine::HomeId;
use tyfam_packages::LastBuild;
use tyfam_project::{Layout, Library, Platform, Project, Surroundings, real_path};
use tyfam_release::Release;
use tyfam_source::Files;

use super::home::{Home, Site};
use crate::codes;
use crate::options::Options;
use crate::toolchain::{Choice, Toolchain, Toolchains, Unavailable};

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

/// Reads what a project's own files say.
type ReadLayout = fn(&Path, &Platform, &mut Files) -> Option<Layout>;

pub(crate) fn choice(options: &Options) -> Choice {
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
        self.site_from(manifest, Layout::read, files)
    }

    /// The same for a cabal script.
    pub(super) fn script(&mut self, path: &Path, files: &mut Files) -> Option<Arc<Site>> {
        self.site_from(path, Layout::of_script, files)
    }

    /// The projects that could be read.
    pub(crate) fn sites(&self) -> impl Iterator<Item = &Site> {
        self.sites.iter().filter_map(|(_, site)| site.as_deref())
    }

    fn site_from(
        &mut self,
        manifest: &Path,
        read: ReadLayout,
        files: &mut Files,
    ) -> Option<Arc<Site>> {
        let real = real_path(manifest);
        if let Some((_, known)) = self.sites.iter().find(|(path, _)| *path == real) {
            return known.clone();
        }
        let site = self.read(manifest, read, files).map(Arc::new);
        if let Some(site) = &site {
            self.all
                .extend(site.project.components().map(|(id, _)| Home::of(site, id, &self.options)));
        }
        self.sites.push((real, site.clone()));
        site
    }

    fn read(&mut self, manifest: &Path, read: ReadLayout, files: &mut Files) -> Option<Site> {
        let before = files.diagnostics.len();
        let mut layout = read(manifest, &Platform::default(), files)?;
        let (build, toolchain) =
            self.toolchain(&layout).map_err(|it| self.problems.push(it)).ok()?;
        // The project names its compiler, and has conditions on what that turns out to be.
        if toolchain.platform != Platform::default() {
            files.diagnostics.truncate(before);
            layout = read(manifest, &toolchain.platform, files)?;
        }
        if self.options.all_targets {
            layout.enable_all_targets();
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
        Some(Site {
            manifest: manifest.to_owned(),
            layout,
            project,
            build,
            toolchain,
            first_home: self.all.len(),
        })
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
        let mut search = self.toolchains.get(&choice);
        // The build tool would start GHC in the project's folder.
        let is_elsewhere = !layout.folder.as_os_str().is_empty();
        if is_elsewhere && !search.as_ref().is_ok_and(|found| !found.may_vary_by_folder()) {
            choice.folder = Some(layout.folder.clone());
            search = self.toolchains.get(&choice);
        }
        Ok((choice.build, search?))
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
