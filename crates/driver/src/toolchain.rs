//! The packages that a module can be checked against: a GHC's, or else the bundled ones.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use tyfam_interface::{Interface, ModuleName, Names};
use tyfam_packages::{Cache, Catalog, Ghc, Installation, LastBuild, Problem, Request, Stamp, Unit};
use tyfam_project::Platform;

use crate::installed::Opener;
use crate::scratch::Scratch;

/// The packages of GHC 9.6.6 that may lack bundled interfaces. CPP can still ask for their versions.
const UNBUNDLED: [(&str, &str); 14] = [
    ("Cabal", "3.10.3.0"),
    ("Cabal-syntax", "3.10.3.0"),
    ("binary", "0.8.9.1"),
    ("directory", "1.3.8.5"),
    ("exceptions", "0.10.7"),
    ("filepath", "1.4.300.1"),
    ("ghc", "9.6.6"),
    ("ghc-boot", "9.6.6"),
    ("haskeline", "0.8.2.1"),
    ("integer-gmp", "1.1"),
    ("process", "1.6.19.0"),
    ("template-haskell", "2.20.0.0"),
    ("time", "1.12.2"),
    ("unix", "2.8.4.0"),
];

/// The version of a package that comes with GHC 9.6.6.
pub(crate) fn shipped_version(package: &str) -> Option<&'static str> {
    let mut all = tyfam_bundled::packages().map(|it| (it.name, it.version)).chain(UNBUNDLED);
    all.find(|it| it.0 == package).map(|it| it.1)
}

/// The bundled packages as a database would list them, with the run-time system that all need.
fn bundled_units() -> Vec<Unit> {
    let unit = |name: &str, version: &str, id: &str| {
        let id = if id == name { format!("{name}-{version}") } else { id.to_owned() };
        Unit::new(&id, name, version.parse().unwrap_or_default(), [])
    };
    let mut units: Vec<Unit> =
        tyfam_bundled::packages().map(|it| unit(it.name, it.version, it.unit)).collect();
    for (module, package) in tyfam_bundled::modules() {
        let owner = units.iter_mut().find(|it| it.package == package);
        if let Some((owner, origin)) = owner.zip(tyfam_bundled::locate(module, Some(package))) {
            owner.reexport(module, origin.0, origin.1);
        }
    }
    units.push(unit("rts", "1.0.2", "rts"));
    units
}

/// Which packages to find.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Choice {
    /// As [`Options::with_ghc`](crate::Options::with_ghc).
    pub(crate) program: Option<PathBuf>,
    pub(crate) databases: Vec<PathBuf>,
    pub(crate) is_project: bool,
    pub(crate) build: Option<LastBuild>,
}

/// A GHC and its units, or the bundled ones.
#[derive(Debug, Default)]
pub(crate) struct Toolchain {
    pub(crate) ghc: Option<Ghc>,
    pub(crate) platform: Platform,
    pub(crate) catalog: Catalog,
    /// The databases that were read, the lowest first.
    pub(crate) databases: Vec<PathBuf>,
    /// Why there is no GHC, though one was looked for.
    pub(crate) without_ghc: Option<Problem>,
    /// Whether the bundled interfaces are those of its own packages. They are faster to read.
    has_bundled: bool,
    opener: Opener,
    opened: Mutex<FxHashMap<ModuleName, Option<Arc<Interface>>>>,
    /// What has been read, as it was then. Only a run that will be repeated records this.
    stamps: Option<Mutex<FxHashMap<PathBuf, Option<Stamp>>>>,
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Toolchain {
    /// A GHC that nobody named may be absent or of another version. The bundled packages then stand in.
    fn find(choice: &Choice, cache: &Cache) -> Result<Toolchain, Problem> {
        let mut request = Request::default();
        (request.program, request.databases) = (choice.program.as_deref(), &choice.databases);
        (request.is_project, request.build) = (choice.is_project, choice.build.as_ref());
        let found = (request.program != Some(Path::new("none")))
            .then(|| Installation::find(&request, cache));
        let without_ghc = match found {
            Some(Ok(Installation { ghc, databases, catalog, .. })) => {
                let platform = Platform::host(ghc.version.clone());
                let has_bundled = platform == Platform::default();
                let ghc = Some(ghc);
                let rest = Toolchain::default();
                return Ok(Toolchain { ghc, platform, catalog, databases, has_bundled, ..rest });
            }
            Some(Err(problem)) if choice.program.is_some() => return Err(problem),
            Some(Err(problem @ Problem::Damaged(..))) => return Err(problem),
            Some(Err(problem)) => Some(problem),
            None => None,
        };
        let mut units = bundled_units();
        units.extend(Installation::read(&choice.databases, cache)?);
        let (catalog, databases) = (Catalog::new(units), choice.databases.clone());
        Ok(Toolchain { catalog, databases, without_ghc, has_bundled: true, ..Toolchain::default() })
    }

    fn note_read(&self, path: &Path) {
        if let Some(stamps) = &self.stamps {
            lock(stamps).entry(path.to_owned()).or_insert_with(|| Stamp::of(path));
        }
    }

    fn is_current(&self) -> bool {
        self.stamps.iter().all(|all| lock(all).iter().all(|it| Stamp::of(it.0) == *it.1))
    }

    /// Its GHC, or why there is none.
    pub(crate) fn compiler(&self) -> Result<&Ghc, String> {
        let absent = || {
            self.without_ghc
                .as_ref()
                .map_or("`--with-ghc none` is given".into(), Problem::to_string)
        };
        self.ghc.as_ref().ok_or_else(absent)
    }

    /// What interface files call the unit with this id.
    pub(crate) fn key<'a>(&'a self, id: &'a str) -> &'a str {
        self.catalog.find(id).map_or(id, |unit| self.catalog[unit].key())
    }

    /// The file that GHC wrote for an installed module.
    pub(crate) fn interface_file(&self, unit: &str, module: &str) -> Option<PathBuf> {
        self.catalog[self.catalog.find(unit)?].interface_file(module)
    }

    /// The interface of an installed module. Nothing of it is read until it is used.
    pub(crate) fn interface(
        &self,
        names: &Arc<Names>,
        module: ModuleName,
    ) -> Option<Arc<Interface>> {
        let bundled = || tyfam_bundled::interface(names, module);
        let installed = || {
            let path = self.interface_file(names.unit(module), names.module_spelling(module))?;
            self.note_read(&path);
            Some(self.opener.open(names, module, path))
        };
        let open = || match self.has_bundled {
            true => bundled().or_else(installed).map(Arc::new),
            false => installed().or_else(bundled).map(Arc::new),
        };
        lock(&self.opened).entry(module).or_insert_with(open).clone()
    }
}

/// What came of looking for a toolchain.
pub(crate) type Search = Result<Arc<Toolchain>, Problem>;

/// The toolchains that have been found so far.
#[derive(Debug)]
pub(crate) struct Toolchains {
    pub(crate) cache: Cache,
    pub(crate) scratch: Scratch,
    /// For files that import only the bundled library, so that they start no search for GHC.
    pub(crate) bundled: Arc<Toolchain>,
    is_lasting: bool,
    found: Mutex<Vec<(Choice, Search)>>,
}

impl Toolchains {
    /// `is_lasting` says that they will serve more than one run.
    pub(crate) fn new(is_lasting: bool) -> Toolchains {
        let bundled = Arc::new(Toolchain { has_bundled: true, ..Toolchain::default() });
        let cache = Cache::of_user();
        Toolchains {
            scratch: Scratch::new(cache.clone()),
            cache,
            bundled,
            is_lasting,
            found: Mutex::default(),
        }
    }

    pub(crate) fn get(&self, choice: &Choice) -> Search {
        let mut found = lock(&self.found);
        if let Some((_, known)) = found.iter().find(|it| it.0 == *choice) {
            return known.clone();
        }
        let new = Toolchain::find(choice, &self.cache).map(|mut toolchain| {
            toolchain.opener = Opener::new(&self.cache);
            toolchain.stamps = self.is_lasting.then(Mutex::default);
            for folder in &toolchain.databases {
                toolchain.note_read(folder);
                toolchain.note_read(&folder.join("package.cache"));
            }
            Arc::new(toolchain)
        });
        // A project has one last build, so the toolchain of its previous one is of no more use.
        let record = |choice: &Choice| choice.build.as_ref().map(|it| it.record.clone());
        found.retain(|it| choice.build.is_none() || record(&it.0) != record(choice));
        found.push((choice.clone(), new.clone()));
        new
    }

    /// Forgets those whose files have changed, and those that could not be found.
    pub(crate) fn forget_outdated(&self) {
        lock(&self.found).retain(|it| it.1.as_ref().is_ok_and(|it| it.is_current()));
    }
}
