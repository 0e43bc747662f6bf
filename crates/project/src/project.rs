//! A project's components, with their dependencies resolved.

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use tyfam_diagnostics::{FileId, Severity};
use tyfam_packages::{Catalog, Chooser, LastBuild, Problem};
use tyfam_source::{Files, Source, Word};
use typed_arena::Arena;

use crate::component::{Component, Kind};
use crate::conditions::Platform;
use crate::dependency::ComponentId;
use crate::fields::Entry;
use crate::flags::FlagOrigin;
use crate::layout::{ALL, Layout};
use crate::link::Linker;
use crate::owner::{Claim, Located};
use crate::package::Package;
use crate::root::{HPACK, cabal_files, folder_of, is_newer, is_project, is_stack, real_path};
use crate::text::{Fault, Text};
use crate::{cabal_project, fields, hpack, script, stack, yaml};

/// What a project is resolved against.
#[derive(Clone, Copy, Debug)]
pub struct Surroundings<'a> {
    /// The compiler and the machine.
    pub platform: &'a Platform,
    /// The units that can be used.
    pub catalog: &'a Catalog,
    /// Whether those are all that is installed, and not only the bundled ones.
    pub is_complete: bool,
    /// The project's last build.
    pub build: Option<&'a LastBuild>,
}

/// The buildable components of a project's local packages.
#[derive(Debug, Default)]
pub struct Project {
    components: Vec<Component>,
}

/// What the outlines of a project's packages borrow from.
#[derive(Default)]
struct Texts {
    sources: Arena<Arc<Source>>,
    paths: Arena<PathBuf>,
    hpack: hpack::Arenas,
}

/// The descriptions of the dependencies that cabal builds with the project, since they depend on its packages.
fn fetched_packages(build: Option<&LastBuild>) -> Vec<PathBuf> {
    let folders = build.iter().flat_map(|it| &it.packages).filter_map(|it| it.unpacked.as_ref());
    let mut files = Vec::from_iter(folders.flat_map(|folder| cabal_files(folder)));
    files.sort();
    files.dedup();
    files
}

/// The units that the last build gave the project's own packages. Its others may be for tools and setups.
fn planned_units(build: &LastBuild) -> Vec<&str> {
    let direct =
        Vec::from_iter(build.packages.iter().flat_map(|it| &it.depends).map(String::as_str));
    if direct.is_empty() { build.units.iter().map(String::as_str).collect() } else { direct }
}

/// Keeps the libraries of a fetched package, with no warnings, as for any dependency.
fn as_fetched(mut component: Component) -> Option<Component> {
    component.is_fetched = true;
    component.is_default = false;
    let silence = ["-w", "-Wwarn"].map(|it| Word { text: it.to_owned(), span: component.span });
    component.ghc_options.extend(silence);
    (component.kind == Kind::Library).then_some(component)
}

impl Layout {
    /// Reads a project file, or takes a package's file as a project of its own. If that fails, `files`
    /// says why.
    pub fn read(manifest: &Path, platform: &Platform, files: &mut Files) -> Option<Layout> {
        let mut layout = Layout {
            folder: folder_of(manifest).to_owned(),
            is_stack: is_stack(manifest),
            ..Layout::default()
        };
        let before = files.diagnostics.len() + files.failures.len();
        let result = if layout.is_stack {
            stack::read(manifest, &mut layout, files)
        } else if is_project(manifest) || !layout.folder.join("cabal.project").exists() {
            cabal_project::read(&mut layout, platform, files)
        } else {
            Ok(())
        };
        files.diagnostics.extend(result.err().map(|it| *it));
        if !is_project(manifest) {
            layout.packages.push(manifest.to_owned());
        } else if layout.packages.is_empty() {
            layout.packages.extend(crate::root::package_files(&layout.folder));
        }
        layout.packages.sort_by_cached_key(|it| real_path(it));
        layout.packages.dedup_by_key(|it| real_path(it));
        (files.diagnostics.len() + files.failures.len() == before).then_some(layout)
    }

    /// What cabal or stack left behind, whichever built the project last.
    pub fn last_build(&self) -> Result<Option<LastBuild>, Problem> {
        if self.is_script {
            return LastBuild::of_script(&real_path(&self.packages[0]));
        }
        let cabal = LastBuild::of_cabal(&self.folder, self.store.clone())?;
        Ok(match (cabal, LastBuild::of_stack_with(&self.folder, &self.stack)) {
            (Some(cabal), Some(stack))
                if is_newer(&stack.record, &cabal.record, Duration::ZERO) =>
            {
                Some(stack)
            }
            (cabal, stack) => cabal.or(stack),
        })
    }

    /// The flags that are not left to the package, the later counting. The last build's count until a file
    /// is edited.
    fn fixed_flags<'a>(
        &'a self,
        package: &str,
        file: &PathBuf,
        build: Option<&'a LastBuild>,
    ) -> Vec<(&'a str, bool, FlagOrigin)> {
        let is_current = |build: &&LastBuild| {
            self.files.iter().chain([file]).all(|it| !is_newer(it, &build.record, Duration::ZERO))
        };
        let planned = build
            .filter(is_current)
            .and_then(|it| it.packages.iter().find(|it| it.name == package));
        let planned = planned.into_iter().flat_map(|it| &it.flags);
        let planned = planned.map(|(flag, value)| (&**flag, *value, FlagOrigin::LastBuild));
        let written = self.flags.iter().filter(|(target, ..)| [ALL, package].contains(&&**target));
        written
            .map(|(_, flag, value)| (&**flag, *value, FlagOrigin::Project))
            .chain(planned)
            .collect()
    }

    /// The outline of the package that the file at `path` describes, unless `files` says why there is none.
    fn outline<'a>(
        &self,
        path: &'a Path,
        texts: &'a Texts,
        files: &mut Files,
    ) -> Result<Option<(FileId, Vec<Entry<'a>>)>, Fault> {
        let folder = folder_of(path);
        if path.ends_with(HPACK) {
            let Some(document) = yaml::read(path, files)? else { return Ok(None) };
            let document = texts.hpack.documents.alloc(document);
            return match hpack::entries(document, folder, &texts.hpack, files) {
                Ok(entries) => Ok(Some((document.text().span.file, entries))),
                // What hpack made of it earlier is all that can be had without fetching.
                Err(fault) if fault.severity == Severity::Unsupported => {
                    match cabal_files(folder).pop() {
                        Some(made) if !is_newer(path, &made, Duration::from_secs(2)) => {
                            self.outline(texts.paths.alloc(made), texts, files)
                        }
                        _ => Err(fault),
                    }
                }
                Err(fault) => Err(fault),
            };
        }
        let Some((file, source)) = files.read(path) else { return Ok(None) };
        let text = Text::new(&texts.sources.alloc(source).text, file, 0);
        let is_script = self.is_script && self.packages[0] == path;
        let entries =
            if is_script { script::entries(text, path)? } else { fields::parse_part(text)? };
        Ok(Some((file, entries)))
    }

    /// Gives a component what the project says of its package.
    fn configure(&self, component: &mut Component, build: Option<&LastBuild>) {
        let applies = |package: &String| package == ALL || *package == component.package;
        component.ghc_options.extend(
            self.options
                .iter()
                .filter(|(target, _)| applies(target))
                .flat_map(|(_, words)| words.clone()),
        );
        component.include_folders.extend(
            self.include_folders
                .iter()
                .filter(|(target, _)| applies(target))
                .map(|(_, folder)| folder.clone()),
        );
        let target = if component.name.is_none() { "lib".to_owned() } else { component.target() };
        let planned = build.iter().flat_map(|it| &it.packages).find(|it| {
            it.name == component.package && it.component.as_ref().is_none_or(|it| *it == target)
        });
        let base =
            planned.map(|it| it.folder.clone()).or_else(|| build?.stack_folder(&component.folder));
        component.build_folder = base.map(|base| match (&component.name, component.kind) {
            (None, _) => base.join("build"),
            (Some(name), Kind::Library) => base.join("build").join(name),
            (Some(name), _) => base.join("build").join(name).join(format!("{name}-tmp")),
        });
    }
}

impl Project {
    /// Reads the packages of `layout`. If one cannot be read, `files` says why.
    pub fn resolve(layout: &Layout, surroundings: Surroundings<'_>, files: &mut Files) -> Project {
        let Surroundings { platform, catalog, is_complete, build } = surroundings;
        let texts = Texts::default();
        let fetched = fetched_packages(build);
        let mut packages: Vec<(&PathBuf, Package<'_>)> = Vec::new();
        for path in layout.packages.iter().chain(&fetched) {
            let package = layout.outline(path, &texts, files).and_then(|outline| {
                outline
                    .map(|(file, entries)| Package::new(entries, file, folder_of(path)))
                    .transpose()
            });
            let package = package.map_err(|fault| files.diagnostics.push(*fault));
            let Ok(Some(package)) = package else { continue };
            match packages.iter().find(|(_, other)| other.name.text == package.name.text) {
                None => packages.push((path, package)),
                // The project has taken it in since the last build.
                Some(_) if fetched.contains(path) => {}
                Some((other, _)) => {
                    let problem =
                        crate::problem::Problem::RepeatedPackage(other.display().to_string());
                    files.diagnostics.push(*package.name.fault(problem));
                }
            }
        }
        let locals = packages
            .iter()
            .map(|(_, package)| (package.name.text.to_owned(), package.version.clone()))
            .collect();
        let mut linker = Linker {
            layout,
            catalog,
            chooser: Chooser::new(catalog, build.into_iter().flat_map(planned_units)),
            locals,
            is_complete,
            build,
        };
        let mut components = Vec::new();
        for (path, package) in &packages {
            let fixed = layout.fixed_flags(package.name.text, path, build);
            match package.solve(platform, &fixed, |all| linker.cost(all)) {
                Ok(mut solved) => {
                    solved.iter_mut().for_each(|it| layout.configure(it, build));
                    if fetched.contains(path) {
                        components.extend(solved.into_iter().filter_map(as_fetched));
                        continue;
                    }
                    components.extend(solved);
                }
                Err(fault) => {
                    files.diagnostics.push(*fault);
                    linker.locals.retain(|(local, _)| *local != package.name.text);
                }
            }
            files.diagnostics.extend(package.custom_setup());
        }
        linker.link(&mut components);
        Project { components }
    }

    /// Every component, by package and in the order written.
    pub fn components(&self) -> impl Iterator<Item = (ComponentId, &Component)> {
        (0..).map(ComponentId).zip(&self.components)
    }

    /// The component that lists a file, or else one that has it in a source folder. Libraries go first.
    pub fn owner(&self, file: &Path) -> Option<ComponentId> {
        let (_, claimants) = self.claimants(file)?;
        claimants.first().copied()
    }

    /// The strongest claim to a file, and the components that have it. Libraries go first.
    #[doc(hidden)]
    pub fn claimants(&self, file: &Path) -> Option<(Claim, Vec<ComponentId>)> {
        let file = Located::new(file);
        let claims = self.components().filter_map(|(id, it)| Some((it.claim(&file)?, it.kind, id)));
        let mut claims = Vec::from_iter(claims);
        claims.sort();
        let &(best, ..) = claims.first()?;
        claims.retain(|&(claim, ..)| claim == best);
        Some((best, claims.into_iter().map(|(.., id)| id).collect()))
    }
}

impl Index<ComponentId> for Project {
    type Output = Component;

    fn index(&self, component: ComponentId) -> &Component {
        &self.components[component.0]
    }
}
