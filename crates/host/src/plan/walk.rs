//! Finding the modules of files, folders, packages and projects.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Severity;
use tyfam_engine::HomeId;
use tyfam_project::{
    Layout, Platform, Project, SUFFIXES, ancestors, is_manifest, is_project, is_script,
    named_stack_project, package_files, project_file, real_path, several,
};
use tyfam_source::{Files, failure, suffix, tidy};

use super::home::{LOOSE, Site, Target};
use super::homes::{Homes, LooseProblem};
use super::owner::{self, Membership};
use crate::options::{Input, Options};
use crate::toolchain::Toolchains;

/// The modules that the user asked for.
pub(crate) struct Plan {
    pub(crate) homes: Homes,
    pub(crate) targets: Vec<Target>,
    /// The components that only `--all-targets` checks.
    pub(crate) left_out: Vec<String>,
    /// The places among the targets of the files that were met one by one, and why each is in its home.
    pub(crate) memberships: Vec<(usize, Membership)>,
}

/// What is checked with a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reach {
    /// What it imports.
    #[default]
    Imports,
    /// Also the rest of its component, and all that a check of its project would take.
    Projects,
}

/// What the user asked for.
#[derive(Debug, Default)]
pub(crate) struct Request {
    pub(crate) inputs: Vec<Input>,
    pub(crate) reach: Reach,
    /// Whether each input is one module, even if it is a folder or a package.
    pub(crate) takes_only_files: bool,
}

/// What a folder is inside of.
#[derive(Clone)]
enum Enclosure {
    Nothing,
    Project(Arc<Site>),
    /// A project but none of its packages, whose source folders may still lead here. This is its file and its outline.
    Beside(PathBuf, Arc<Project>),
    /// A package that cannot be used, which has been reported.
    Broken,
}

struct Walk<'f> {
    plan: Plan,
    files: &'f mut Files,
    reach: Reach,
    /// The components whose modules have been added.
    added: FxHashSet<HomeId>,
    /// How often one of those has been asked for again.
    repeats: usize,
    /// The project of [`Options::package`], and the home of the files that it does not claim.
    chosen: Option<(Arc<Site>, HomeId)>,
    enclosures: FxHashMap<PathBuf, Enclosure>,
    /// The folders visited, by their real paths, so that links cannot lead in circles.
    seen: FxHashSet<PathBuf>,
}

/// Finds the modules of a request. If an option is wrong there are none, and `files` has a failure.
pub(crate) fn plan(
    request: &Request,
    options: &Options,
    toolchains: &Arc<Toolchains>,
    files: &mut Files,
) -> Plan {
    let homes = Homes::empty(options.clone(), toolchains.clone());
    let mut plan =
        Plan { homes, targets: Vec::new(), left_out: Vec::new(), memberships: Vec::new() };
    if let Err(why) = plan.homes.add_loose() {
        files.failures.push(why);
        return plan;
    }
    let mut walk = Walk {
        plan,
        files,
        reach: request.reach,
        added: FxHashSet::default(),
        repeats: 0,
        chosen: None,
        enclosures: FxHashMap::default(),
        seen: FxHashSet::default(),
    };
    if let Some(path) = &options.package {
        walk.chosen = walk.choose(path);
        if walk.chosen.is_none() {
            return walk.plan;
        }
    }
    for input in &request.inputs {
        if request.takes_only_files { walk.file(input.clone()) } else { walk.any(input) }
    }
    walk.plan
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

impl Walk<'_> {
    /// The file that describes `folder`, preferring a project to a package.
    fn manifest(&mut self, folder: &Path) -> Option<PathBuf> {
        project_file(folder).or_else(|| self.package_file(folder))
    }

    fn package_file(&mut self, folder: &Path) -> Option<PathBuf> {
        let found = package_files(folder);
        if let [one, other, ..] = &found[..]
            && !self.files.failures.contains(&several(one, other))
        {
            self.files.failures.push(several(one, other));
        }
        found.into_iter().next()
    }

    /// The project that a manifest is, or else the one that `STACK_YAML` names or the nearest above, if that
    /// lists it.
    fn site(&mut self, manifest: &Path) -> Option<Arc<Site>> {
        if is_project(manifest) {
            return self.plan.homes.site(manifest, self.files);
        }
        let folder = folder_of(manifest);
        let lists = |project: &Path| {
            let layout = Layout::read(project, &Platform::default(), &mut Files::default())?;
            // A package may have both a `package.yaml` and a `.cabal` file.
            let real = real_path(folder);
            Some(layout.packages.iter().any(|it| real_path(folder_of(it)) == real))
        };
        let named = named_stack_project().filter(|it| lists(it) == Some(true));
        let nearest = || ancestors(folder).find_map(|it| project_file(&it));
        let above = named.or_else(|| nearest().filter(|it| lists(it) != Some(false)));
        self.plan.homes.site(above.as_deref().unwrap_or(manifest), self.files)
    }

    fn choose(&mut self, path: &Path) -> Option<(Arc<Site>, HomeId)> {
        let manifest =
            if is_manifest(path) { Some(tidy(path)) } else { self.manifest(&tidy(path)) };
        let Some(manifest) = manifest else {
            self.files.failures.push(format!("there is no package at {}", path.display()));
            return None;
        };
        let site = self.site(&manifest)?;
        let folder = real_path(folder_of(&manifest));
        let components = site.project.components();
        let best = components.min_by_key(|(_, it)| (real_path(&it.folder) != folder, it.kind));
        let home = best.map_or(LOOSE, |(id, _)| site.home(id));
        Some((site, home))
    }

    /// Whether a project has left out the package of `manifest`, for an error in that file.
    fn has_lost(&self, site: &Site, manifest: &Path) -> bool {
        let errors = self.files.diagnostics.iter().filter(|it| it.severity == Severity::Error);
        let mut faulty = errors.filter_map(|error| self.files.sources.get(error.span.file));
        let mut folders = site.project.components().map(|(_, it)| real_path(&it.folder));
        faulty.any(|source| real_path(&source.path) == real_path(manifest))
            && folders.all(|folder| folder != real_path(folder_of(manifest)))
    }

    fn enclosure(&mut self, folder: &Path) -> Enclosure {
        if let Some((site, _)) = &self.chosen {
            return Enclosure::Project(site.clone());
        }
        let mut passed = Vec::new();
        let mut found = Enclosure::Nothing;
        // The nearest project file with no package, and how many folders are at or below it.
        let mut beside = None;
        for folder in ancestors(folder) {
            if let Some(known) = self.enclosures.get(&folder) {
                found = known.clone();
                break;
            }
            let manifest = self.package_file(&folder);
            let project = if manifest.is_none() { project_file(&folder) } else { None };
            passed.push(folder);
            if let Some(manifest) = manifest {
                let site = self.site(&manifest).filter(|site| !self.has_lost(site, &manifest));
                found = site.map_or(Enclosure::Broken, Enclosure::Project);
                break;
            }
            beside = beside.or(project.map(|project| (project, passed.len())));
        }
        if let (Enclosure::Nothing | Enclosure::Beside(..), Some((project, below))) =
            (&found, beside)
        {
            let outline = owner::outline(&project).into();
            found = Enclosure::Beside(project, outline);
            passed.truncate(below);
        }
        self.enclosures.extend(passed.into_iter().map(|it| (it, found.clone())));
        found
    }

    /// The home of a file, unless its package cannot be used.
    fn home(&mut self, path: &Path) -> Option<(HomeId, Membership)> {
        let mut owner = None;
        if SUFFIXES.contains(&suffix(path).trim_end_matches("-boot")) {
            let site = match self.enclosure(folder_of(path)) {
                Enclosure::Nothing => None,
                Enclosure::Project(site) => Some(site),
                Enclosure::Beside(_, outline) if outline.owner(path).is_none() => None,
                Enclosure::Beside(manifest, _) => {
                    Some(self.plan.homes.site(&manifest, self.files)?)
                }
                Enclosure::Broken => return None,
            };
            owner = site.and_then(|site| self.plan.homes.owner(&site, path));
        }
        if !matches!(owner, Some((_, Membership::Listed))) && is_script(path) {
            let site = self.plan.homes.script(path, self.files)?;
            let (component, _) = site.project.components().next()?;
            return Some((site.home(component), Membership::Script));
        }
        let lent = self.chosen.as_ref().map(|&(_, home)| (home, Membership::Lent));
        Some(owner.or(lent).unwrap_or((LOOSE, Membership::Loose)))
    }

    /// Adds one module.
    fn file(&mut self, input: Input) {
        let Some((home, membership)) = self.home(input.path()) else { return };
        if let (LOOSE, Some(problem)) = (home, self.plan.homes.loose_problem.clone()) {
            return match problem {
                LooseProblem::Toolchain(problem) => self.plan.homes.problems.push(problem),
                LooseProblem::Option(why) if self.files.failures.contains(&why) => {}
                LooseProblem::Option(why) => self.files.failures.push(why),
            };
        }
        if let (Some((site, _)), Reach::Projects) =
            (self.plan.homes[home].place.clone(), self.reach)
        {
            let all_targets = self.plan.homes.options.all_targets;
            let wanted = site.project.components().filter(|(_, component)| {
                component.is_default || all_targets && !component.is_fetched
            });
            wanted.map(|(id, _)| site.home(id)).chain([home]).for_each(|it| self.component(it));
        }
        self.plan.memberships.push((self.plan.targets.len(), membership));
        self.plan.targets.push(Target { input, home, role: None });
    }

    fn component(&mut self, home: HomeId) {
        if self.added.insert(home) {
            let home = &self.plan.homes[home];
            self.files.diagnostics.extend_from_slice(&home.problems);
            self.files.diagnostics.extend(self.plan.homes.check_reexports(home));
            self.plan.targets.extend(home.modules(self.files));
        } else {
            self.repeats += 1;
        }
    }

    /// Adds a module, or all those of a folder, a package or a project.
    fn any(&mut self, input: &Input) {
        let path = match input {
            Input::Path(path) if path.is_dir() || is_manifest(path) => path,
            _ => return self.file(input.clone()),
        };
        let found = self.plan.targets.len();
        let visited = self.seen.len();
        let repeats = self.repeats;
        self.files.consulted.push(path.clone());
        if path.is_dir() {
            self.folder(path)
        } else {
            self.package(&tidy(path))
        }
        let is_repeated = path.is_dir() && visited == self.seen.len() || self.repeats > repeats;
        let is_explained = !self.files.failures.is_empty()
            || !self.plan.homes.problems.is_empty()
            || self.files.diagnostics.iter().any(|it| it.severity != Severity::Warning);
        if self.plan.targets.len() == found && !is_repeated && !is_explained {
            self.files.failures.push(format!("there are no Haskell modules in {}", path.display()));
        }
    }

    fn package(&mut self, manifest: &Path) {
        let Some(site) = self.site(manifest) else { return };
        let folder = (!is_project(manifest)).then(|| real_path(folder_of(manifest)));
        for (id, component) in site.project.components() {
            if component.is_fetched
                || folder.as_ref().is_some_and(|it| *it != real_path(&component.folder))
            {
                continue;
            }
            if component.is_default || self.plan.homes.options.all_targets {
                self.component(site.home(id));
            } else if site.layout.packages.len() > 1 {
                self.plan.left_out.push(format!("{}:{}", component.package, component.target()));
            } else {
                self.plan.left_out.push(component.target());
            }
        }
    }

    fn folder(&mut self, folder: &Path) {
        if !folder.canonicalize().is_ok_and(|real| self.seen.insert(real)) {
            return;
        }
        self.files.consulted.push(folder.to_owned());
        if let Some(manifest) = self.manifest(&tidy(folder)) {
            return self.package(&manifest);
        }
        let listing = fs::read_dir(folder).and_then(|all| all.map(|it| Ok(it?.path())).collect());
        let mut paths: Vec<PathBuf> = match listing {
            Ok(paths) => paths,
            Err(error) => return self.files.failures.push(failure(folder, &error)),
        };
        paths.sort();
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with('.') || name == "dist-newstyle" {
                continue;
            }
            let metadata = path.metadata().ok();
            if metadata.as_ref().is_some_and(fs::Metadata::is_dir) {
                self.folder(&path);
            // A pipe or a device would never end; a broken link is reported when it is read.
            } else if metadata.is_none_or(|it| it.is_file()) && self.is_module(&tidy(&path)) {
                self.file(Input::Path(tidy(&path)));
            }
        }
    }

    /// Outside a package, a `.x` or `.y` file need not be Haskell at all.
    fn is_module(&mut self, path: &Path) -> bool {
        match &*suffix(path) {
            "hs" | "lhs" => true,
            other => {
                SUFFIXES.contains(&other) && self.home(path).is_some_and(|(home, _)| home != LOOSE)
            }
        }
    }
}
