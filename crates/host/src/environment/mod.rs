//! The packages around a home's modules, as an editor asks about them.

// Each module uses only those above it.
mod exporters;
mod sources;

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use tyfam_engine::{Access, Documentation, Environment, HomeId, Importable, Sought, lock};
use tyfam_interface::{ModuleName, Namespace};
use tyfam_packages::Unit;
use tyfam_project::{Component, ComponentId, Kind, Library};

use crate::locate::importable;
use crate::plan::Site;
use crate::toolchain::{Choice, Toolchain, Toolchains};

/// All is found when it is first asked for, and is kept for as long as the plan.
pub(crate) struct DiskEnvironment {
    place: Option<(Arc<Site>, ComponentId)>,
    pub(crate) toolchain: Arc<Toolchain>,
    toolchains: Arc<Toolchains>,
    /// How to find a GHC for files that are checked without one.
    choice: Choice,
    importable: OnceLock<Vec<Importable>>,
    documentation: Mutex<FxHashMap<ModuleName, Option<Arc<Documentation>>>>,
    sources: Mutex<FxHashMap<ModuleName, Option<Arc<str>>>>,
    /// By the id of each unit.
    exporters: Mutex<FxHashMap<String, exporters::Exporters>>,
}

impl DiskEnvironment {
    pub(crate) fn new(
        place: Option<(Arc<Site>, ComponentId)>,
        toolchain: Arc<Toolchain>,
        toolchains: Arc<Toolchains>,
        choice: Choice,
    ) -> DiskEnvironment {
        DiskEnvironment {
            place,
            toolchain,
            toolchains,
            choice,
            importable: OnceLock::new(),
            documentation: Mutex::default(),
            sources: Mutex::default(),
            exporters: Mutex::default(),
        }
    }

    fn own(&self) -> Option<&Component> {
        self.place.as_ref().map(|(site, id)| &site.project[*id])
    }

    /// Lets `read` see the installed unit of a module. Loose files are checked against the bundled library,
    /// which has no comments, so for them it is the unit of the GHC on `PATH`.
    fn with_unit<T>(
        &self,
        module: ModuleName,
        read: impl FnOnce(&Toolchain, &Unit) -> Option<T>,
    ) -> Option<T> {
        let toolchain = match self.place {
            None if self.toolchain.ghc.is_none() => self.toolchains.get(&self.choice).ok()?,
            _ => self.toolchain.clone(),
        };
        let unit = toolchain.catalog.find(self.toolchain.names.unit(module))?;
        read(&toolchain, &toolchain.catalog[unit])
    }

    fn read_documentation(&self, module: ModuleName) -> Option<Documentation> {
        let names = &self.toolchain.names;
        let path =
            self.with_unit(module, |_, unit| unit.interface_file(names.module_spelling(module)))?;
        let interface = tyfam_ghc_interface::Interface::open(std::fs::read(path).ok()?).ok()?;
        let found = interface.documentation().ok()??;
        let name = |id| {
            let name = interface.name(id);
            let is_type = name.namespace == tyfam_ghc_interface::Namespace::Type;
            names.name(
                module,
                if is_type { Namespace::Type } else { Namespace::Value },
                &name.spelling,
            )
        };
        let mut documentation = Documentation { header: found.header, ..Documentation::default() };
        for (id, text) in found.declarations {
            let all: &mut String = documentation.entities.entry(name(id)).or_default();
            *all += if all.is_empty() { "" } else { "\n\n" };
            *all += &text;
        }
        for (id, position, text) in found.arguments {
            documentation.arguments.entry(name(id)).or_default().push((position, text));
        }
        Some(documentation)
    }

    /// The newest main library of each installed package that is no dependency.
    fn other_units(&self, component: &Component) -> Vec<&Unit> {
        let is_new = |unit: &&Unit| {
            unit.library.is_none()
                && unit.package != component.package
                && component.dependencies.iter().all(|known| known.package != unit.package)
        };
        let units = self.toolchain.catalog.units().map(|(_, unit)| unit);
        let mut units = Vec::from_iter(units.filter(is_new));
        units.sort_by(|a, b| (&a.package, &b.version).cmp(&(&b.package, &a.version)));
        units.dedup_by_key(|unit| &unit.package);
        units
    }
}

impl Environment for DiskEnvironment {
    fn importable(&self) -> &[Importable] {
        self.importable.get_or_init(|| {
            let mut all = importable(self.own(), &self.toolchain);
            if self.place.is_none() {
                let units = self.toolchain.catalog.units().filter(|(_, unit)| unit.is_exposed);
                let exposed = units.flat_map(|(_, unit)| {
                    unit.modules()
                        .filter_map(|name| exporters::importable(&self.toolchain, unit, name))
                });
                all.extend(exposed);
                all.sort_by(|a, b| a.name.cmp(&b.name));
                all.dedup_by(|a, b| a.name == b.name);
            }
            all
        })
    }

    fn access(&self, home: HomeId, module: &str) -> Access {
        let Some(((site, _), own)) = self.place.as_ref().zip(self.own()) else {
            return Access::Denied;
        };
        let Some((id, other)) = site.project.components().find(|&(id, _)| site.home(id) == home)
        else {
            return Access::Denied;
        };
        if !other.listed(module).is_some_and(|listed| listed.is_exposed) {
            return Access::Denied;
        }
        if own.dependencies.iter().any(|known| known.library == Library::Local(id)) {
            return Access::Granted;
        }
        match &other.name {
            None => Access::Needs(other.package.clone()),
            Some(_) => Access::Denied,
        }
    }

    fn elsewhere(&self, sought: Sought<'_>) -> Vec<(Importable, String)> {
        let mut found = Vec::new();
        for unit in self.own().map(|own| self.other_units(own)).unwrap_or_default() {
            let modules = match sought {
                Sought::Module(name) => vec![name.to_owned()],
                Sought::Export(label) => {
                    let mut known = lock(&self.exporters);
                    let read =
                        || exporters::Exporters::of(&self.toolchain, &self.toolchains.cache, unit);
                    known.entry(unit.id.clone()).or_insert_with(read).named(label)
                }
            };
            let modules = modules
                .iter()
                .filter_map(|name| exporters::importable(&self.toolchain, unit, name));
            found.extend(modules.map(|module| (module, unit.package.clone())));
        }
        found
    }

    fn component(&self) -> Option<tyfam_engine::Component> {
        let own = self.own()?;
        Some(tyfam_engine::Component { heading: own.span, is_library: own.kind == Kind::Library })
    }

    fn lists(&self, module: &str) -> bool {
        self.own().is_some_and(|own| own.listed(module).is_some())
    }

    fn package(&self, module: ModuleName) -> Option<String> {
        self.with_unit(module, |_, unit| Some(format!("{}-{}", unit.package, unit.version)))
    }

    fn documentation(&self, module: ModuleName) -> Option<Arc<Documentation>> {
        let read = || self.read_documentation(module).map(Arc::new);
        lock(&self.documentation).entry(module).or_insert_with(read).clone()
    }

    fn source(&self, module: ModuleName) -> Option<Arc<str>> {
        let name = self.toolchain.names.module_spelling(module);
        let project = self.place.as_ref().map(|(site, _)| &*site.layout.folder);
        let read = || {
            let find = |toolchain: &Toolchain, unit: &Unit| {
                sources::find(unit, name, &toolchain.databases, project)
            };
            self.with_unit(module, find).map(Arc::from)
        };
        lock(&self.sources).entry(module).or_insert_with(read).clone()
    }
}
