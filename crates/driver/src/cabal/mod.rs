//! Cabal packages and projects, as the modules to check and the settings to read them with.

mod conditions;
mod description;
mod fields;
mod generated;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use description::{Component, Package, Word};
use fields::Entry;
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_syntax::Extensions;

use crate::discover::{Settings, Target, tidy};
use crate::load::SUFFIXES;
use crate::{Input, Options, Report, codes, installed, read};

const PROJECT_FILE: &str = "cabal.project";

struct Located {
    package: Package,
    file: FileId,
    folder: PathBuf,
}

impl Located {
    fn span(&self, range: &Range<usize>) -> Span {
        Span::new(self.file, range.start as u32, range.end as u32)
    }

    fn source_folders(&self, component: &Component) -> Vec<PathBuf> {
        let folders =
            component.source_folders.iter().map(|(name, _)| tidy(&self.folder.join(name)));
        let folders: Vec<PathBuf> = folders.collect();
        if folders.is_empty() { vec![self.folder.clone()] } else { folders }
    }
}

/// Whether this is the name of a `.cabal` or `cabal.project` file.
pub(crate) fn is_manifest(path: &Path) -> bool {
    read::suffix(path) == "cabal" || path.ends_with(PROJECT_FILE)
}

/// The file that describes `folder`, preferring a project to a package.
pub(crate) fn manifest(folder: &Path) -> Option<PathBuf> {
    Some(folder.join(PROJECT_FILE)).filter(|it| it.is_file()).or_else(|| package_file(folder))
}

fn package_file(folder: &Path) -> Option<PathBuf> {
    let names =
        Path::new(".").join(folder).read_dir().ok()?.flatten().map(|entry| entry.file_name());
    let paths = names.filter(|name| read::suffix(Path::new(name)) == "cabal");
    paths.map(|name| folder.join(name)).filter(|path| path.is_file()).min()
}

/// The modules of the package or the project that `manifest` describes.
pub(crate) fn targets(manifest: &Path, options: &Options, report: &mut Report) -> Vec<Target> {
    let files = if manifest.ends_with(PROJECT_FILE) {
        project(manifest, report)
    } else {
        vec![manifest.to_owned()]
    };
    let packages: Vec<Located> = files.iter().filter_map(|path| package(path, report)).collect();
    let mut targets = Vec::new();
    for located in &packages {
        for component in &located.package.components {
            let settings = Arc::new(settings(located, component, &packages, options, report));
            let paths = module_files(located, component, report).into_iter();
            targets.extend(
                paths.map(|path| Target { input: Input::Path(path), settings: settings.clone() }),
            );
            let listed = component.modules.iter().map(|(module, _)| module);
            targets.extend(listed.filter_map(|it| generated::module(it, located)));
        }
    }
    targets
}

fn invalid(file: FileId, (range, message): fields::Fault) -> Diagnostic {
    Diagnostic::error(codes::CABAL, Span::new(file, range.start as u32, range.end as u32), message)
}

fn package(path: &Path, report: &mut Report) -> Option<Located> {
    let file = read::plain(&Input::Path(path.to_owned()), report)?;
    let package = description::describe(&report.sources[file].text);
    let package = package.map_err(|fault| report.diagnostics.push(invalid(file, fault))).ok()?;
    Some(Located { package, file, folder: path.parent()?.to_owned() })
}

/// The `.cabal` files of a project's local packages.
fn project(path: &Path, report: &mut Report) -> Vec<PathBuf> {
    let Some(file) = read::plain(&Input::Path(path.to_owned()), report) else { return Vec::new() };
    let folder = path.parent().unwrap_or(Path::new(""));
    let entries = fields::parse(&report.sources[file].text);
    let entries =
        entries.map_err(|fault| report.diagnostics.push(invalid(file, fault))).unwrap_or_default();
    let mut files = Vec::new();
    for entry in &entries {
        let Entry::Field(name, lines) = entry else { continue };
        let words = lines
            .iter()
            .flat_map(|line| line.words())
            .filter(|_| name.ends_with("packages") && name != "extra-packages");
        for word in words {
            let base = glob::Pattern::escape(&folder.to_string_lossy());
            let pattern = Path::new(&base).join(word.text.replace("**", "*"));
            let matches = glob::glob(&pattern.to_string_lossy()).into_iter().flatten().flatten();
            let found = matches.filter_map(|it| {
                if it.is_dir() { package_file(&it) } else { Some(it).filter(|it| is_manifest(it)) }
            });
            let before = files.len();
            files.extend(found.map(|it| tidy(&it)));
            if files.len() == before && name == "packages" {
                report.diagnostics.push(invalid(
                    file,
                    word.fault(format!("there is no local package at `{}`", word.text)),
                ));
            }
        }
    }
    files.sort();
    files.dedup();
    if files.is_empty() { Vec::from_iter(package_file(folder)) } else { files }
}

fn settings(
    located: &Located,
    component: &Component,
    all: &[Located],
    options: &Options,
    report: &mut Report,
) -> Settings {
    let mut settings =
        Settings { search_path: located.source_folders(component), ..Settings::default() };
    let language = component.language.clone().unwrap_or(("Haskell98".to_owned(), 0..0));
    let from_options = component.options.iter().filter_map(|(option, range): &Word| {
        let is_switch =
            option.starts_with('-') && Extensions::default().with_flag(option).is_some();
        let flag = if is_switch { option } else { option.strip_prefix("-X")? };
        Some((flag.to_owned(), range.clone()))
    });
    for (flag, range) in
        [language].into_iter().chain(component.extensions.clone()).chain(from_options)
    {
        if let Err(message) = settings.switch(&flag) {
            report.diagnostics.push(invalid(located.file, (range, message)));
        }
    }
    settings.preprocessor_options =
        component.options.iter().map(|(option, _)| option.clone()).collect();
    settings.include_path =
        component.include_folders.iter().map(|(name, _)| located.folder.join(name)).collect();
    settings.include_path.extend(settings.search_path.iter().chain([&located.folder]).cloned());
    let mut packages = vec![(located.package.name.clone(), located.package.version.clone())];
    for (name, range) in &component.dependencies {
        let is_named = |it: &&Located| it.package.name == *name;
        let provider = all
            .iter()
            .find(is_named)
            .or(Some(located).filter(|it| it.package.components.iter().any(|it| it.name == *name)));
        if let Some(provider) = provider {
            let libraries = provider.package.components.iter();
            settings
                .search_path
                .extend(libraries.flat_map(|library| provider.source_folders(library)));
            packages.push((name.clone(), provider.package.version.clone()));
            continue;
        }
        packages.extend(installed::version(name).map(|it| (name.clone(), it.to_owned())));
        if tyfam_bundled::packages().all(|it| it.name != name) {
            settings.missing_packages.push((name.clone(), located.span(range)));
        }
    }
    settings.packages = Some(packages);
    // The flags were checked before any file was read.
    let _ = settings.follow(options);
    settings
}

fn module_files(located: &Located, component: &Component, report: &mut Report) -> Vec<PathBuf> {
    let folders = located.source_folders(component);
    let is_written = |(name, _): &&Word| {
        generated::module(name, located).is_none()
            && component.generated_modules.iter().all(|it| it.0 != *name)
    };
    let modules = component.modules.iter().filter(is_written).map(|word| {
        (word, SUFFIXES.map(|suffix| format!("{}.{suffix}", word.0.replace('.', "/"))).to_vec())
    });
    let files = modules.chain(component.main_file.iter().map(|word| (word, vec![word.0.clone()])));
    let found = files.filter_map(|((name, range), candidates)| {
        let mut paths =
            folders.iter().flat_map(|folder| candidates.iter().map(|file| folder.join(file)));
        let path = paths.find(|path| path.is_file());
        if path.is_none() {
            let message = format!("no source folder has a file for `{name}`");
            report.diagnostics.push(Diagnostic::error(codes::CABAL, located.span(range), message));
        }
        path
    });
    found.collect()
}
