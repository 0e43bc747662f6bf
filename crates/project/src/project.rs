//! A project's components, with their dependencies resolved.

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tyfam_packages::{Catalog, Chooser, LastBuild, Problem};
use tyfam_source::Files;
use typed_arena::Arena;

use crate::component::{Component, Kind};
use crate::conditions::{Flags, Platform};
use crate::dependency::ComponentId;
use crate::layout::{ALL, Layout};
use crate::link::Linker;
use crate::package::Package;
use crate::root::{HPACK, folder_of, is_newer, is_project, is_stack, real_path};
use crate::text::Fault;
use crate::{cabal_project, fields, hpack, stack, yaml};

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
        let cabal = LastBuild::of_cabal(&self.folder, self.store.clone())?;
        Ok(match (cabal, LastBuild::of_stack(&self.folder)) {
            (Some(cabal), Some(stack))
                if is_newer(&stack.record, &cabal.record, Duration::ZERO) =>
            {
                Some(stack)
            }
            (cabal, stack) => cabal.or(stack),
        })
    }

    /// The flags that are not left to the package. The last build's count until a file is edited.
    fn fixed_flags(&self, package: &str, file: &PathBuf, build: Option<&LastBuild>) -> Flags {
        let is_current = |build: &&LastBuild| {
            self.files.iter().chain([file]).all(|it| !is_newer(it, &build.record, Duration::ZERO))
        };
        let planned = build
            .filter(is_current)
            .and_then(|it| it.packages.iter().find(|it| it.name == package));
        let written = self.flags.iter().filter(|(target, ..)| [ALL, package].contains(&&**target));
        let planned = planned.into_iter().flat_map(|it| it.flags.iter().cloned());
        written.map(|(_, flag, value)| (flag.clone(), *value)).chain(planned).collect()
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
        let sources: Vec<_> =
            layout.packages.iter().filter_map(|path| Some((path, files.read(path)?))).collect();
        let documents = Arena::new();
        let made = Arena::new();
        let mut packages: Vec<(&PathBuf, Package<'_>)> = Vec::new();
        for (path, (file, source)) in &sources {
            let read = || -> Result<Package<'_>, Fault> {
                let entries = match path.ends_with(HPACK) {
                    true => hpack::entries(
                        documents.alloc(yaml::parse(&source.text, *file)?),
                        folder_of(path),
                        &made,
                    )?,
                    false => fields::parse(&source.text, *file)?,
                };
                let package = Package::new(entries, *file, folder_of(path))?;
                match packages.iter().find(|(_, other)| other.name.text == package.name.text) {
                    Some((other, _)) => Err(package.name.fault(
                        crate::problem::Problem::RepeatedPackage(other.display().to_string()),
                    )),
                    None => Ok(package),
                }
            };
            match read() {
                Ok(package) => packages.push((path, package)),
                Err(fault) => files.diagnostics.push(*fault),
            }
        }
        let planned = build.iter().flat_map(|it| &it.units).map(String::as_str);
        let locals = packages
            .iter()
            .map(|(_, package)| (package.name.text.to_owned(), package.version.clone()))
            .collect();
        let mut linker = Linker {
            layout,
            catalog,
            chooser: Chooser::new(catalog, planned),
            locals,
            is_complete,
        };
        let mut components = Vec::new();
        for (path, package) in &packages {
            let fixed = layout.fixed_flags(package.name.text, path, build);
            match package.solve(platform, &fixed, |it| linker.unmet(it)) {
                Ok(solved) => components.extend(solved),
                Err(fault) => {
                    files.diagnostics.push(*fault);
                    linker.locals.retain(|(local, _)| *local != package.name.text);
                }
            }
            files.diagnostics.extend(package.custom_setup());
        }
        components.iter_mut().for_each(|it| layout.configure(it, build));
        linker.link(&mut components);
        Project { components }
    }

    /// Every component, by package and in the order written.
    pub fn components(&self) -> impl Iterator<Item = (ComponentId, &Component)> {
        (0..).map(ComponentId).zip(&self.components)
    }

    /// The component that lists a file, or else one that has it in a source folder. Libraries go first.
    pub fn owner(&self, file: &Path) -> Option<ComponentId> {
        let real = real_path(file);
        let claims = self.components().filter_map(|(id, it)| Some((it.claim(&real)?, it.kind, id)));
        claims.min().map(|(.., id)| id)
    }
}

impl Index<ComponentId> for Project {
    type Output = Component;

    fn index(&self, component: ComponentId) -> &Component {
        &self.components[component.0]
    }
}
