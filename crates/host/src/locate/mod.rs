//! What the imports of a graph mean: files on disk, or installed modules.

mod missing;
mod suggestions;
mod unlisted;
mod unused;

use std::path::{Path, PathBuf};
use std::sync::{Arc, MutexGuard};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tyfam_bundled::Library;
use tyfam_diagnostics::FileId;
use tyfam_engine::{Demand, Findings, HomeId, Import, Installed, Locator, Supply, Text, lock};
use tyfam_interface::{ModuleName, Names};
use tyfam_project::module_file;

use self::missing::Missing;
pub(crate) use self::suggestions::importable;
use crate::external::interface_under;
use crate::options::Input;
use crate::plan::{Found, Home, Homes, LOOSE, Refusal};
use crate::planned::Planned;
use crate::toolchain::Toolchain;

/// A module's name in an import, with its package.
type Request = (SmolStr, Option<SmolStr>);

#[derive(Clone, Copy)]
enum Location {
    File(FileId),
    Installed(ModuleName),
}

/// What the disk has said under one plan, so that an edit to an import asks only about that import.
#[derive(Default)]
pub(crate) struct Lookups {
    in_components: FxHashMap<(HomeId, Request), Result<Location, Refusal>>,
    /// Each folder in which a module has been looked for, and what was there.
    probed: FxHashMap<(HomeId, PathBuf, SmolStr), Option<FileId>>,
}

pub(crate) struct DiskLocator<'a> {
    planned: &'a Planned,
    lookups: MutexGuard<'a, Lookups>,
    /// The loose roots by module name, or `None` where two share one.
    named: FxHashMap<SmolStr, Option<FileId>>,
    /// What the loose files import from installed packages.
    outside_components: FxHashMap<Request, Result<Location, Refusal>>,
    /// Whether the loose files need a GHC that cannot be used.
    is_ghc_unusable: bool,
    missing: Missing,
    findings: Findings,
}

/// The folder that `A/B/C.hs` is under, if it holds `A.B.C`, or else the file's own folder.
fn implied_root(text: &Text) -> PathBuf {
    let folder = text.reading.source.path.parent().unwrap_or(Path::new(""));
    let qualifier = text.name().rsplit_once('.').map_or("", |(qualifier, _)| qualifier);
    let nesting: PathBuf = qualifier.split('.').collect();
    let strip = |folder: &Path| {
        let root = folder.ancestors().nth(nesting.components().count());
        if folder.ends_with(&nesting) { root.map(Path::to_owned) } else { None }
    };
    let real = || Path::new(".").join(folder).canonicalize().ok();
    strip(folder).or_else(|| strip(&real()?)).unwrap_or_else(|| folder.to_owned())
}

fn request(import: &Import) -> Request {
    (import.module.clone(), import.package.clone())
}

fn is_bundled(home: &Home, import: &Import) -> bool {
    let library = Library::of(home.settings.release());
    library.locate(&import.module, import.package.as_deref()).is_some()
}

fn location(planned: &Planned, found: Found, names: &Names) -> Location {
    match found {
        Found::File(target) => Location::File(planned.add(target.input, target.home)),
        Found::Installed(unit, module) => Location::Installed(names.module(&unit, &module)),
    }
}

/// The unit that the last build put a home's modules in. Each tool has its own way to name one.
fn built_unit(home: &Home, modules: &[&Text]) -> Option<String> {
    let folder = home.component()?.build_folder.as_ref()?;
    modules.iter().find_map(|text| {
        let bytes = std::fs::read(interface_under(folder, text)?).ok()?;
        Some(tyfam_ghc_interface::Interface::open(bytes).ok()?.module().unit.to_owned())
    })
}

impl<'a> DiskLocator<'a> {
    pub(crate) fn new(
        planned: &'a Planned,
        lookups: MutexGuard<'a, Lookups>,
        roots: &[(FileId, &Text)],
    ) -> DiskLocator<'a> {
        let mut named = FxHashMap::default();
        for &(file, text) in roots {
            if let Some(header) = &text.header
                && !text.is_boot()
                && planned.file(file).home == LOOSE
            {
                named
                    .entry(header.name.clone())
                    .and_modify(|shared| *shared = None)
                    .or_insert(Some(file));
            }
        }
        DiskLocator {
            planned,
            lookups,
            named,
            outside_components: FxHashMap::default(),
            is_ghc_unusable: false,
            missing: Missing::default(),
            findings: Findings::default(),
        }
    }

    fn in_component(&mut self, home: &Home, import: &Import) -> &Result<Location, Refusal> {
        let planned = self.planned;
        self.lookups.in_components.entry((home.id, request(import))).or_insert_with(|| {
            let found = planned.homes.locate(home, &import.module, import.package.as_deref())?;
            let bundled = planned.homes.toolchains.bundled(home.settings.release());
            Ok(location(planned, found, &bundled.names))
        })
    }

    fn outside_components(&mut self, import: &Import) -> &Result<Location, Refusal> {
        let planned = self.planned;
        self.outside_components.entry(request(import)).or_insert_with(|| {
            let toolchain = planned.toolchain(LOOSE);
            let found =
                Homes::locate_installed(&toolchain, &import.module, import.package.as_deref())?;
            Ok(location(planned, found, &toolchain.names))
        })
    }

    /// The file of a module under `folder`.
    fn probe(&mut self, home: HomeId, folder: &Path, module: &SmolStr) -> Option<FileId> {
        *self.lookups.probed.entry((home, folder.to_owned(), module.clone())).or_insert_with(|| {
            let path = module_file(folder, module, &["hs", "lhs", "hsc", "x", "y"])?;
            Some(self.planned.add(Input::Path(path), home))
        })
    }

    /// The source that an import outside any package means.
    fn among_loose_files(&mut self, text: &Text, import: &Import) -> Option<FileId> {
        let is_bundled = is_bundled(&self.planned.homes[LOOSE], import);
        if import.package.is_some() && is_bundled {
            return None;
        }
        let root = implied_root(text);
        let mut folders = text.reading.settings.import_folders.iter().chain([&root]);
        let on_path = folders.find_map(|folder| self.probe(LOOSE, folder, &import.module));
        if is_bundled { on_path } else { on_path.or_else(|| *self.named.get(&import.module)?) }
    }

    /// GHC is looked for only if the user names packages, the bundled library lacks a module, or a module runs
    /// code, whose kept expansions are that GHC's.
    fn loose_toolchain(&mut self, demand: &Demand<'_>) -> Arc<Toolchain> {
        let homes = &self.planned.homes;
        let is_ghc_needed = homes.options.with_ghc.is_some()
            || !homes.options.package_databases.is_empty()
            || demand.runs_code && (homes.options.run_code || homes.installed().is_ok())
            || !demand.imports.iter().all(|import| is_bundled(&homes[LOOSE], import));
        if is_ghc_needed {
            match homes.installed() {
                Ok(toolchain) => {
                    self.planned.consult(toolchain.database_caches());
                    return toolchain;
                }
                Err(problem) => {
                    problem.report(&mut self.findings);
                    self.is_ghc_unusable = true;
                }
            }
        }
        homes.toolchains.bundled(homes[LOOSE].settings.release())
    }
}

impl Locator for DiskLocator<'_> {
    fn source(&mut self, importer: FileId, text: &Text, import: &Import) -> Option<FileId> {
        let home = self.planned.home_of(importer);
        if home.id == LOOSE {
            return self.among_loose_files(text, import);
        }
        // A file that `--package` lends its settings to may have neighbours.
        let may_be_neighbour =
            import.package.is_none() && self.planned.homes.options.package.is_some();
        match self.in_component(home, import) {
            Ok(Location::File(file)) => Some(*file),
            Err(_) if may_be_neighbour => self.probe(home.id, &implied_root(text), &import.module),
            Ok(Location::Installed(_)) | Err(_) => None,
        }
    }

    fn boot_file(&mut self, file: FileId) -> Option<FileId> {
        let real = self.planned.file(file);
        let paths = ["hs-boot", "lhs-boot"].map(|suffix| real.input.path().with_extension(suffix));
        let path = paths.into_iter().find(|path| path.is_file())?;
        Some(self.planned.add(Input::Path(path), real.home))
    }

    fn supply(&mut self, home: HomeId, demand: &Demand<'_>) -> Supply {
        let home = &self.planned.homes[home];
        let toolchain = match home.site() {
            Some(site) => site.toolchain.clone(),
            None => self.loose_toolchain(demand),
        };
        lock(&self.planned.toolchains).insert(home.id, toolchain.clone());
        self.findings.diagnostics.extend_from_slice(&home.problems);
        self.findings.diagnostics.extend(unlisted::misspelt_fields(home));
        if self.planned.homes.options.package.is_none() {
            self.findings.diagnostics.extend(unlisted::warning(home, &demand.modules));
            self.findings.diagnostics.extend(unused::warnings(
                &self.planned.homes,
                home,
                &demand.modules,
            ));
        }
        // The last build's interfaces can be used only under its names.
        let built = if demand.runs_code { built_unit(home, &demand.modules) } else { None };
        let lacks_ghc = home.id == LOOSE && self.is_ghc_unusable;
        let unit = built.unwrap_or_else(|| home.unit.clone());
        lock(&self.planned.units).insert(home.id, unit.clone());
        Supply { library: toolchain, unit, is_usable: home.problems.is_empty() && !lacks_ghc }
    }

    fn installed(&mut self, importer: FileId, text: &Text, import: &Import) -> Installed {
        let home = self.planned.home_of(importer);
        let location = match home.id {
            LOOSE if self.is_ghc_unusable => return Installed::Refused,
            LOOSE => self.outside_components(import),
            _ => self.in_component(home, import),
        };
        let refusal = match location {
            Ok(Location::Installed(module)) => return Installed::Found(*module),
            Ok(Location::File(_)) => Refusal::Unknown,
            // Lowering says what to do without a Prelude.
            Err(Refusal::Unknown | Refusal::Unlisted(_)) if import.is_implicit() => {
                return Installed::Absent;
            }
            Err(refusal) => refusal.clone(),
        };
        let beside = implied_root(text).join(import.module.replace('.', "/"));
        self.planned.consult(home.candidates(&import.module).chain([beside]));
        self.missing.refuse(refusal, import, home, &self.planned.toolchain(home.id));
        Installed::Refused
    }

    fn finish(self: Box<Self>) -> Findings {
        let DiskLocator { missing, mut findings, .. } = *self;
        findings.diagnostics.extend(missing.finish());
        findings
    }
}
