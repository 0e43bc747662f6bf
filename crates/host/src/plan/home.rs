//! The modules that are read alike: those of one component, or the files outside any.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tyfam_diagnostics::Diagnostic;
use tyfam_engine::{HomeId, Role};
use tyfam_packages::LastBuild;
use tyfam_project::{
    Component, ComponentId, Dependency, Kind, Layout, Project, SEE_PLAN, module_file,
};
use tyfam_release::Release;
use tyfam_source::{Files, Settings, tidy};

use super::generated;
use crate::codes;
use crate::options::{Input, Options};
use crate::toolchain::Toolchain;

/// The home of the files outside any package.
pub(crate) const LOOSE: HomeId = HomeId(0);

/// A project, resolved against its toolchain.
#[derive(Debug)]
pub(crate) struct Site {
    /// The file that it was found by.
    pub(crate) manifest: PathBuf,
    pub(crate) layout: Layout,
    pub(crate) project: Project,
    pub(crate) build: Option<LastBuild>,
    pub(crate) toolchain: Arc<Toolchain>,
    /// The home of its first component. The others follow in order.
    pub(super) first_home: usize,
}

impl Site {
    pub(crate) fn home(&self, component: ComponentId) -> HomeId {
        HomeId(self.first_home + component.index())
    }
}

/// A module to read.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub(crate) input: Input,
    pub(crate) home: HomeId,
    pub(crate) role: Option<Role>,
}

/// How some modules are read, and what they can import.
#[derive(Debug)]
pub(crate) struct Home {
    pub(crate) id: HomeId,
    pub(crate) place: Option<(Arc<Site>, ComponentId)>,
    /// The unit that its modules are in.
    pub(crate) unit: String,
    /// Its package decides, and then the command line.
    pub(crate) settings: Settings,
    /// Why none of its modules can be checked.
    pub(crate) problems: Vec<Diagnostic>,
}

fn follow(settings: &mut Settings, options: &Options) -> Result<(), String> {
    settings.import_folders.extend_from_slice(&options.search_path);
    for flag in &options.warnings {
        settings.warnings.follow(flag);
    }
    options.extensions.iter().try_for_each(|flag| settings.switch(flag))
}

impl Home {
    /// That of the files outside any package, unless `release` refuses an option.
    pub(super) fn loose(release: Release, options: &Options) -> Result<Home, String> {
        let mut settings = Settings::of(release);
        if options.strict {
            settings.extensions = settings.extensions.strict();
        }
        follow(&mut settings, options)?;
        Ok(Home { id: LOOSE, place: None, unit: "main".to_owned(), settings, problems: Vec::new() })
    }

    pub(super) fn of(site: &Arc<Site>, id: ComponentId, options: &Options) -> Home {
        let component = &site.project[id];
        let mut settings = Settings::of(site.toolchain.release());
        let mut problems = component.problems.clone();
        settings.extensions = settings.extensions.strict();
        settings.folder.clone_from(&component.folder);
        for word in &component.extensions {
            let fault = settings.switch(&word.text).err();
            problems.extend(fault.map(|it| Diagnostic::error(codes::CABAL, word.span, it)));
        }
        let unit = component.unit();
        let version = &component.version;
        settings.cpp_options = vec![
            format!("-DCURRENT_COMPONENT_ID=\"{unit}\""),
            format!("-DCURRENT_PACKAGE_VERSION=\"{version}\""),
        ];
        if component.kind == Kind::Library {
            settings.cpp_options.push(format!("-DCURRENT_PACKAGE_KEY=\"{unit}\""));
        }
        settings.cpp_options.extend_from_slice(&component.cpp_options);
        settings.include_folders.clone_from(&component.include_folders);
        // A `configure` script leaves its headers under the build's folder.
        if let Some(built) = &component.build_folder {
            let inner = component.include_folders.iter();
            let inner = inner.filter_map(|it| it.strip_prefix(&component.folder).ok());
            settings.include_folders.extend(inner.map(|it| built.join(it)));
        }
        settings.include_folders.extend_from_slice(&component.source_folders);
        settings.include_folders.push(component.folder.clone());
        // Cabal passes this flag before the package's own.
        settings.warnings.follow("-Wmissing-home-modules");
        problems.extend(settings.follow(&component.ghc_options));
        let unknown_flag = follow(&mut settings, options).err();
        problems.extend(unknown_flag.map(|it| Diagnostic::error(codes::CABAL, component.span, it)));
        Home { id: site.home(id), place: Some((site.clone(), id)), unit, settings, problems }
    }

    pub(crate) fn site(&self) -> Option<&Site> {
        self.place.as_ref().map(|(site, _)| &**site)
    }

    pub(crate) fn component(&self) -> Option<&Component> {
        self.place.as_ref().map(|(site, id)| &site.project[*id])
    }

    /// What to say of a dependency that is not installed.
    pub(crate) fn absence(site: &Site, dependency: &Dependency) -> Diagnostic {
        let toolchain = &site.toolchain;
        let state =
            if toolchain.ghc.is_some() { "not installed" } else { "neither bundled nor local" };
        let message = format!("the package `{}` is {state}", dependency.package);
        let mut fault = Diagnostic::unsupported(codes::UNKNOWN_PACKAGE, dependency.span, message);
        fault.hints.extend(toolchain.without_ghc.as_ref().map(ToString::to_string));
        fault
            .with_hint(site.layout.install_hint())
            .with_hint("if you have its source, list it in a `cabal.project`")
            .with_hint(SEE_PLAN)
    }

    pub(crate) fn target(&self, input: Input) -> Target {
        Target { input, home: self.id, role: None }
    }

    /// Whether `input` stands in for a module that Cabal writes.
    pub(crate) fn is_made_up(&self, input: &Input) -> bool {
        let (Input::Bytes { name, .. }, Some(component)) = (input, self.component()) else {
            return false;
        };
        generated::module(&name.file_stem().unwrap_or_default().to_string_lossy(), component)
            .is_some()
    }

    /// Where a module that is missing may appear.
    pub(crate) fn candidates(&self, module: &str) -> impl Iterator<Item = PathBuf> {
        let own = self.component().into_iter().flat_map(|it| &it.source_folders);
        own.chain(&self.settings.import_folders).map(move |it| it.join(module.replace('.', "/")))
    }

    /// The file that holds one of its own modules.
    pub(crate) fn file(&self, module: &str) -> Option<Target> {
        let plain = |folder: &Path| module_file(folder, module, &["hs", "lhs"]);
        let component = self.component();
        let path = component.and_then(|it| it.module_file(module));
        let path = path.or_else(|| self.settings.import_folders.iter().find_map(|it| plain(it)));
        let made = || {
            let component = component?;
            let built = || {
                let folder = component.build_folder.as_ref()?;
                component.listed(module)?;
                let folders = [folder.join("autogen"), folder.with_file_name("autogen")];
                folders.iter().find_map(|it| plain(it)).map(Input::Path)
            };
            generated::module(module, component).or_else(built)
        };
        Some(self.target(path.map(|it| Input::Path(tidy(&it))).or_else(made)?))
    }

    /// Every module that its component lists. `files` is told of those that have no file.
    pub(super) fn modules(&self, files: &mut Files) -> Vec<Target> {
        let Some(component) = self.component() else { return Vec::new() };
        let absent = |name: &str| format!("no source folder has a file for `{name}`");
        let mut targets = Vec::new();
        let faults = &mut files.diagnostics;
        files.consulted.extend_from_slice(&component.source_folders);
        for listed in &component.modules {
            let name = &listed.name.text;
            let span = listed.name.span;
            let found = self.file(name);
            if found.is_none() {
                files.consulted.extend(self.candidates(name));
            }
            match found {
                Some(it) => {
                    targets.push(Target { role: Some(Role::Listed(span, name.clone())), ..it })
                }
                None if listed.is_generated => {
                    let message =
                        format!("the package's own setup writes `{name}`, and has not run");
                    let fault = Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message);
                    faults.push(fault.with_hint("build the package once"));
                }
                None => faults.push(Diagnostic::error(codes::CABAL, span, absent(name))),
            }
        }
        let is_empty = component.modules.is_empty() && component.main_file.is_none();
        if is_empty
            && let Some(folder) =
                component.source_folders.iter().find(|it| !Path::new(".").join(it).is_dir())
        {
            let message = format!("there is no source folder {}", folder.display());
            faults.push(Diagnostic::error(codes::CABAL, component.span, message));
        }
        if let Some(main) = &component.main_file {
            match component.main_path() {
                Some(path) if is_foreign(&path) => {}
                Some(path) => {
                    let role = Some(Role::Main(main.span));
                    targets.push(Target { role, ..self.target(Input::Path(path)) });
                }
                None => faults.push(Diagnostic::error(codes::CABAL, main.span, absent(&main.text))),
            }
        }
        targets
    }
}

/// Whether a program's main file is in C or one of its kin.
fn is_foreign(path: &Path) -> bool {
    matches!(&*tyfam_source::suffix(path), "c" | "cc" | "cpp" | "cxx" | "c++" | "m" | "mm")
}
