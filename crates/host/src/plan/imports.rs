//! Which module an import means.

use tyfam_diagnostics::Diagnostic;
use tyfam_project::{Component, Dependency, Kind, Library, Reexport};

use super::home::{Home, Site, Target};
use super::homes::Homes;
use crate::codes;
use crate::toolchain::Toolchain;

/// How many re-exports one import may go through. More are a cycle.
const MAX_REEXPORTS: usize = 8;

/// The module that an import means.
#[derive(Clone, Debug)]
pub(crate) enum Found {
    File(Target),
    /// A unit as interface files call it, and a module of it.
    Installed(String, String),
}

impl Found {
    fn is(&self, other: &Found) -> bool {
        match (self, other) {
            (Found::File(a), Found::File(b)) => {
                (a.home, a.input.path()) == (b.home, b.input.path())
            }
            (Found::Installed(a, x), Found::Installed(b, y)) => (a, x) == (b, y),
            _ => false,
        }
    }

    fn installed(toolchain: &Toolchain, (id, module): (&str, &str)) -> Found {
        Found::Installed(toolchain.key(id).to_owned(), module.to_owned())
    }
}

/// Why an import means no module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// No package has it.
    Unknown,
    /// The component or a local dependency lists it, and it has no file.
    Fileless,
    /// A dependency is not installed, and may have it.
    Absent,
    /// This dependency has it for its own use.
    Hidden(String),
    /// This package has it, and is not a dependency, or not exposed.
    Unlisted(String),
    /// These two packages both have it.
    Ambiguous(String, String),
}

/// The one module among `candidates`, each of which comes with its package.
fn unique<'a>(candidates: impl IntoIterator<Item = (&'a str, Found)>) -> Result<Found, Refusal> {
    let mut candidates = candidates.into_iter();
    let (package, first) = candidates.next().ok_or(Refusal::Unknown)?;
    match candidates.find(|(_, found)| !found.is(&first)) {
        Some((other, _)) => Err(Refusal::Ambiguous(package.to_owned(), other.to_owned())),
        None => Ok(first),
    }
}

/// Whether `import "package"` can mean a module of this dependency. GHC knows a sublibrary by its package's name.
fn is_named(dependency: &Dependency, package: Option<&str>) -> bool {
    package.is_none_or(|it| it == dependency.package)
}

impl Homes {
    /// The module that an import in a component means.
    pub(crate) fn locate(
        &self,
        home: &Home,
        module: &str,
        package: Option<&str>,
    ) -> Result<Found, Refusal> {
        self.search(home, (module, package), 0).map_err(|refusal| match (refusal, &home.place) {
            (Refusal::Unknown, Some((site, id))) => {
                explain(site, &site.project[*id], module, package)
            }
            (refusal, _) => refusal,
        })
    }

    fn search(
        &self,
        home: &Home,
        (module, package): (&str, Option<&str>),
        depth: usize,
    ) -> Result<Found, Refusal> {
        if matches!(package, None | Some("this"))
            && let Some(own) = home.file(module)
        {
            return Ok(Found::File(own));
        }
        let (site, component) = home.site().zip(home.component()).ok_or(Refusal::Unknown)?;
        let dependencies = component.dependencies.iter().filter(|it| is_named(it, package));
        unique(dependencies.flat_map(|dependency| {
            let originals = dependency.originals(module).into_iter();
            let found =
                originals.filter_map(move |it| self.exposed(site, &dependency.library, it, depth));
            found.map(|it| (dependency.package.as_str(), it))
        }))
    }

    /// Whether an import of `home` finds its module in this dependency.
    pub(crate) fn supplies(
        &self,
        home: &Home,
        dependency: &Dependency,
        module: &str,
        package: Option<&str>,
    ) -> bool {
        let is_own = package.is_none() && home.file(module).is_some();
        let exposes = |site| {
            let mut originals = dependency.originals(module).into_iter();
            originals.any(|original| self.exposed(site, &dependency.library, original, 0).is_some())
        };
        !is_own && is_named(dependency, package) && home.site().is_some_and(exposes)
    }

    /// What a library exposes as `module`.
    fn exposed(&self, site: &Site, library: &Library, module: &str, depth: usize) -> Option<Found> {
        match *library {
            Library::Installed(unit) => Some(Found::installed(
                &site.toolchain,
                site.toolchain.catalog[unit].provider(module)?,
            )),
            Library::Local(id) => {
                let component = &site.project[id];
                let home = &self[site.home(id)];
                if component.listed(module).is_some_and(|it| it.is_exposed) {
                    return home.file(module).map(Found::File);
                }
                let reexport = component.reexports.iter().find(|it| it.name == module)?;
                if depth < MAX_REEXPORTS {
                    self.original(home, reexport, depth + 1).ok()
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    fn original(&self, home: &Home, reexport: &Reexport, depth: usize) -> Result<Found, Refusal> {
        let package = reexport.package.as_deref();
        let is_own = package == home.component().map(|it| &*it.package)
            && home.file(&reexport.original).is_some();
        self.search(home, (&reexport.original, if is_own { None } else { package }), depth)
    }

    /// What is wrong with the modules that a component re-exports.
    pub(super) fn check_reexports(&self, home: &Home) -> Vec<Diagnostic> {
        let Some((site, component)) = home.site().zip(home.component()) else { return Vec::new() };
        let faults = component.reexports.iter().filter_map(|reexport| {
            let module = &reexport.original;
            let package = reexport.package.as_deref();
            let message = match self.original(home, reexport, 0).err()? {
                Refusal::Ambiguous(one, other) => {
                    format!("both `{one}` and `{other}` have a module `{module}`")
                }
                _ if explain(site, component, module, package) == Refusal::Absent => return None,
                _ => format!("neither this library nor a dependency has a module `{module}`"),
            };
            Some(Diagnostic::error(codes::CABAL, reexport.span, message))
        });
        faults.collect()
    }

    /// The installed module that an import outside any package means. A module of one of GHC's own
    /// packages is that package's, whatever else is installed.
    pub(crate) fn locate_installed(
        toolchain: &Toolchain,
        module: &str,
        package: Option<&str>,
    ) -> Result<Found, Refusal> {
        let bundled = toolchain.library().locate(module, package);
        let mut having: Vec<_> = toolchain.catalog.units().map(|(_, unit)| unit).collect();
        having.retain(|it| package.is_none_or(|name| name == it.package) && it.library.is_none());
        if let Some((unit, original)) = bundled {
            let owner = toolchain.library().packages().find(|it| it.unit == unit).map(|it| it.name);
            let owners = having.iter().filter(|it| Some(&*it.package) == owner);
            let newest = owners.max_by_key(|it| (it.is_exposed, &it.version));
            let origin = newest.and_then(|it| it.provider(original));
            return Ok(Found::installed(toolchain, origin.unwrap_or((unit, original))));
        }
        let hider = having.iter().find(|it| it.hides(module)).map(|it| it.package.clone());
        having.retain(|it| it.provider(module).is_some());
        let unexposed = having.first().map(|it| it.package.clone());
        having.retain(|it| it.is_exposed);
        // Of one package, the newest version counts, and of those the one in the highest database.
        having.sort_by_key(|it| (&it.package, &it.version));
        having.reverse();
        having.dedup_by_key(|it| &it.package);
        let found = having.iter().rev().filter_map(|it| {
            Some((it.package.as_str(), Found::installed(toolchain, it.provider(module)?)))
        });
        unique(found).map_err(|refusal| match (refusal, unexposed, hider) {
            (Refusal::Unknown, Some(package), _) => Refusal::Unlisted(package),
            (Refusal::Unknown, None, Some(package)) => Refusal::Hidden(package),
            (refusal, ..) => refusal,
        })
    }
}

/// Why no dependency of `component` exposes `module`.
fn explain(site: &Site, component: &Component, module: &str, package: Option<&str>) -> Refusal {
    let catalog = &site.toolchain.catalog;
    let mut dependencies = component.dependencies.iter().filter(|it| is_named(it, package));
    let has_absent =
        |it: &Component| it.dependencies.iter().any(|it| it.library == Library::Absent);
    let may_have = |dependency: &Dependency| match dependency.library {
        Library::Local(id) => {
            let library = &site.project[id];
            has_absent(library) && library.reexports.iter().any(|it| it.name == module)
                || library.listed(module).is_some_and(|it| it.is_generated && it.is_exposed)
        }
        Library::Installed(_) => false,
        _ => true,
    };
    if dependencies.clone().any(may_have) {
        return Refusal::Absent;
    }
    let exposes = |dependency: &Dependency| {
        let Library::Local(id) = dependency.library else { return false };
        let mut listed =
            dependency.originals(module).into_iter().filter_map(|it| site.project[id].listed(it));
        listed.any(|it| it.is_exposed)
    };
    let own = if matches!(package, None | Some("this")) { component.listed(module) } else { None };
    match own {
        Some(listed) if listed.is_generated => return Refusal::Absent,
        Some(_) => return Refusal::Fileless,
        None if dependencies.clone().any(exposes) => return Refusal::Fileless,
        None => {}
    }
    let hider = dependencies.find(|dependency| match dependency.library {
        Library::Local(id) => site.project[id].listed(module).is_some_and(|it| !it.is_exposed),
        Library::Installed(unit) => catalog[unit].hides(module),
        _ => false,
    });
    if let Some(dependency) = hider {
        return Refusal::Hidden(dependency.name.as_ref().unwrap_or(&dependency.package).clone());
    }
    let local = site.project.components().map(|(_, component)| component);
    let local = local.filter(|it| it.listed(module).is_some_and(|it| it.is_exposed));
    let installed = catalog.units().filter(|(_, unit)| unit.provider(module).is_some());
    let mut owners = (local.map(|it| (&it.package, &it.name)))
        .chain(installed.map(|(_, unit)| (&unit.package, &unit.library)))
        .filter(|&(owner, _)| package.is_none_or(|wanted| wanted == owner))
        .filter(|&(owner, library)| {
            component.kind != Kind::Library
                || (owner, library) != (&component.package, &component.name)
        })
        .filter(|owner| component.dependencies.iter().all(|it| (&it.package, &it.name) != *owner));
    owners.next().map_or(Refusal::Unknown, |(package, library)| {
        Refusal::Unlisted(library.as_ref().map_or(package.clone(), |it| format!("{package}:{it}")))
    })
}
