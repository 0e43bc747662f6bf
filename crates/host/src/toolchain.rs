//! The packages that a module can be checked against: a GHC's, or else the bundled ones.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use tyfam_bundled::Library;
use tyfam_digest::Digest;
use tyfam_engine::{Findings, lock};
use tyfam_interface::{Interface, ModuleName, Names};
use tyfam_packages::{
    Cache, Catalog, Ghc, Installation, LastBuild, Problem, Request, Stamp, Unit, Version,
    tool_version,
};
use tyfam_project::Platform;
use tyfam_release::Release;

use crate::installed::{File, Opener, this_build};
use crate::scratch::Scratch;

/// The version of a package that comes with the GHC of a release's bundled library.
pub(crate) fn shipped_version(release: Release, package: &str) -> Option<&'static str> {
    let bundled = Library::of(release).packages().find(|it| it.name == package);
    bundled.map(|it| it.version).or_else(|| release.unbundled_version(package))
}

/// The bundled packages as a database would list them, with the run-time system that all need.
fn bundled_units(release: Release) -> Vec<Unit> {
    let library = Library::of(release);
    let unit = |name: &str, version: &str, id: &str| {
        let id = if id == name { format!("{name}-{version}") } else { id.to_owned() };
        Unit::new(&id, name, version.parse().unwrap_or_default(), [])
    };
    let mut units: Vec<Unit> =
        library.packages().map(|it| unit(it.name, it.version, it.unit)).collect();
    for (module, package) in library.modules() {
        let owner = units.iter_mut().find(|it| it.package == package);
        if let Some((owner, (id, original))) = owner.zip(library.locate(module, Some(package))) {
            owner.reexport(module, id, original);
        }
    }
    units.push(unit("rts", "1.0.2", "rts"));
    units
}

/// Why there is no toolchain, or no GHC in one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unavailable {
    Packages(Problem),
    /// A GHC of a series that tyfam does not know. `origin` says how it came to be used.
    UnknownGhc {
        origin: String,
        version: Version,
    },
    /// The GHC on `PATH` is not of the release that files outside any package are read under.
    OtherRelease {
        ghc: Ghc,
        assumed: Release,
    },
}

impl Unavailable {
    /// Naming a program that is no GHC is wrong usage. Anything else only leaves no verdict.
    pub(crate) fn report(&self, findings: &mut Findings) {
        if matches!(self, Unavailable::Packages(Problem::NotGhc(..))) {
            findings.add_failure(self.to_string());
        } else {
            findings.obstacles.insert(self.to_string());
        }
    }
}

impl fmt::Display for Unavailable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unavailable::Packages(problem) => problem.fmt(f),
            Unavailable::UnknownGhc { origin, version } => write!(
                f,
                "{origin} GHC {version}, and tyfam works with GHC {}; name one of those with \
                 `--with-ghc`, or assume one and its bundled library with `--ghc-version`",
                Release::list("and")
            ),
            Unavailable::OtherRelease { ghc, assumed } => write!(
                f,
                "{} is GHC {}, and this file is read as GHC {assumed} would; to use that GHC's \
                 language and packages, add `--with-ghc ghc`",
                ghc.program.display(),
                ghc.version
            ),
        }
    }
}

/// Which packages to find.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Choice {
    /// As [`Options::with_ghc`](crate::Options::with_ghc).
    pub(crate) program: Option<PathBuf>,
    /// As [`Options::ghc_version`](crate::Options::ghc_version).
    pub(crate) assumed: Option<Release>,
    pub(crate) databases: Vec<PathBuf>,
    pub(crate) is_project: bool,
    pub(crate) build: Option<LastBuild>,
    /// Where a shim is asked for its GHC, if not in the current folder.
    pub(crate) folder: Option<PathBuf>,
}

impl Choice {
    fn request(&self) -> Request<'_> {
        let mut request = Request::default();
        request.program = self.program.as_deref();
        request.databases = &self.databases;
        request.is_project = self.is_project;
        request.build = self.build.as_ref();
        request.folder = self.folder.as_deref();
        request
    }

    fn refuses_ghc(&self) -> bool {
        self.program.as_deref() == Some(Path::new("none"))
    }

    /// Adds to a problem where the GHC came from.
    fn explain(&self, problem: Problem) -> Unavailable {
        let Problem::OtherVersion(program, version) = problem else {
            return Unavailable::Packages(problem);
        };
        let built_with_it = self.build.as_ref().filter(|it| it.program.as_ref() == Some(&program));
        let origin = match (&self.program, built_with_it) {
            (Some(_), _) => format!("the chosen compiler, {}, is", program.display()),
            (None, Some(build)) => format!("the last build, {}, is of", build.record.display()),
            (None, None) => format!("the `ghc` on PATH, {}, is", program.display()),
        };
        Unavailable::UnknownGhc { origin, version }
    }

    /// The release where there is no GHC: the user's choice, or else that of the last build.
    fn assumed_release(&self) -> Result<Release, Unavailable> {
        let (None, Some(build)) = (self.assumed, &self.build) else {
            return Ok(self.assumed.unwrap_or_default());
        };
        match Release::of_version(build.compiler.numbers()) {
            Some(release) => Ok(release),
            None if self.refuses_ghc() => Ok(Release::default()),
            None => Err(Unavailable::UnknownGhc {
                origin: format!("the last build, {}, is of", build.record.display()),
                version: build.compiler.clone(),
            }),
        }
    }

    /// The installation to use, or else why the bundled library stands in, if there is a reason.
    fn search(
        &self,
        cache: &Cache,
    ) -> Result<Result<Installation, Option<Unavailable>>, Unavailable> {
        if self.refuses_ghc() {
            return Ok(Err(None));
        }
        let assumed = self.assumed.unwrap_or_default();
        let is_ghc_decisive = self.is_project || self.program.is_some();
        match Installation::find(&self.request(), cache) {
            Ok(found) if is_ghc_decisive || found.release == assumed => Ok(Ok(found)),
            Ok(found) => Ok(Err(Some(Unavailable::OtherRelease { ghc: found.ghc, assumed }))),
            Err(problem) => {
                let can_do_without = match problem {
                    Problem::Damaged(..) => false,
                    Problem::OtherVersion(..) => self.assumed.is_some(),
                    _ => self.program.is_none(),
                };
                let reason = self.explain(problem);
                if can_do_without { Ok(Err(Some(reason))) } else { Err(reason) }
            }
        }
    }
}

/// A GHC and its units, or the bundled ones.
#[derive(Debug)]
pub(crate) struct Toolchain {
    /// Those of its release, which it shares with the other toolchains of that release.
    pub(crate) names: Arc<Names>,
    pub(crate) ghc: Option<Ghc>,
    pub(crate) platform: Platform,
    pub(crate) catalog: Arc<Catalog>,
    /// The databases that were read, the lowest first.
    pub(crate) databases: Vec<PathBuf>,
    /// Why there is no GHC, though one was looked for.
    pub(crate) without_ghc: Option<Unavailable>,
    /// Whether the bundled interfaces are those of its own packages. They are faster to read.
    has_bundled: bool,
    tools: Mutex<FxHashMap<String, Option<String>>>,
    opener: Opener,
    opened: Mutex<FxHashMap<ModuleName, Option<Opened>>>,
    /// What has been read, as it was then. `None` if no result will be used again.
    stamps: Option<Mutex<FxHashMap<PathBuf, Option<Stamp>>>>,
}

/// An interface, and what stands for it in a kept result.
#[derive(Debug)]
struct Opened {
    interface: Arc<Interface>,
    /// Its file, unless it is bundled.
    file: Option<File>,
    fingerprint: OnceLock<Digest>,
}

impl Toolchain {
    /// The bundled library alone, with no catalog.
    fn bundled(names: Arc<Names>) -> Toolchain {
        Toolchain {
            platform: Platform::bundled(names.release()),
            names,
            ghc: None,
            catalog: Arc::default(),
            databases: Vec::new(),
            without_ghc: None,
            has_bundled: true,
            tools: Mutex::default(),
            opener: Opener::default(),
            opened: Mutex::default(),
            stamps: None,
        }
    }

    fn find(choice: &Choice, toolchains: &Toolchains) -> Result<Toolchain, Unavailable> {
        let cache = &toolchains.cache;
        let of_release = |release| Toolchain::bundled(toolchains.bundled(release).names.clone());
        let without_ghc = match choice.search(cache)? {
            Ok(Installation { ghc, release, databases, catalog, .. }) => {
                let platform = Platform::host(ghc.version.clone());
                let has_bundled = platform == Platform::bundled(release);
                let ghc = Some(ghc);
                let catalog = Arc::new(catalog);
                let rest = of_release(release);
                return Ok(Toolchain { ghc, platform, catalog, databases, has_bundled, ..rest });
            }
            Err(reason) => reason,
        };
        let release = choice.assumed_release()?;
        let listed = Installation::read(&choice.databases, cache).map_err(Unavailable::Packages)?;
        let units = bundled_units(release).into_iter().chain(listed);
        let catalog = Arc::new(Catalog::new(units.map(|unit| unit.under(release)).collect()));
        let databases = choice.databases.clone();
        Ok(Toolchain { catalog, databases, without_ghc, ..of_release(release) })
    }

    pub(crate) fn release(&self) -> Release {
        self.names.release()
    }

    /// Whether another folder could have another GHC, as with a version manager.
    pub(crate) fn may_vary_by_folder(&self) -> bool {
        let has_failed = matches!(
            self.without_ghc,
            Some(Unavailable::Packages(Problem::NotGhc(..)) | Unavailable::UnknownGhc { .. })
        );
        has_failed || self.ghc.as_ref().is_some_and(|ghc| !ghc.is_fixed)
    }

    /// The version of a tool that Cabal knows. Each is asked once.
    pub(crate) fn tool_version(&self, tool: &str, cache: &Cache) -> Option<String> {
        let ask = || tool_version(tool, self.ghc.as_ref(), cache).map(|it| it.to_string());
        lock(&self.tools).entry(tool.to_owned()).or_insert_with(ask).clone()
    }

    /// The bundled library of its release.
    pub(crate) fn library(&self) -> Library {
        Library::of(self.release())
    }

    /// The files that change when a package is installed or removed.
    pub(crate) fn database_caches(&self) -> impl Iterator<Item = PathBuf> {
        self.databases.iter().map(|database| database.join("package.cache"))
    }

    /// Records the stamp of a file that is about to be read.
    fn note_read(&self, path: &Path) {
        if let Some(stamps) = &self.stamps {
            lock(stamps).entry(path.to_owned()).or_insert_with(|| Stamp::before_reading(path));
        }
    }

    fn is_current(&self) -> bool {
        self.stamps
            .iter()
            .all(|all| lock(all).iter().all(|(path, stamp)| Stamp::of(path) == *stamp))
    }

    /// Its GHC, or why there is none.
    pub(crate) fn compiler(&self) -> Result<&Ghc, String> {
        let absent = || {
            self.without_ghc
                .as_ref()
                .map_or("`--with-ghc none` is given".into(), Unavailable::to_string)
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

    /// Opens an installed module's interface. Nothing of it is read until it is used.
    fn open(&self, module: ModuleName) -> Option<Opened> {
        let names = &self.names;
        let bundled = || {
            let contents = tyfam_bundled::contents(names, module)?;
            let interface = self.opener.open_bundled(names, module, contents, self.catalog.clone());
            Some(Opened { interface: interface.into(), file: None, fingerprint: OnceLock::new() })
        };
        let installed = || {
            let file = File::find(&self.catalog, names, module)?;
            if let Some(stamps) = &self.stamps {
                lock(stamps).insert(file.path.clone(), file.stamp);
            }
            let interface = self.opener.open(names, module, file.clone()).into();
            Some(Opened { interface, file: Some(file), fingerprint: OnceLock::new() })
        };
        if self.has_bundled { bundled().or_else(installed) } else { installed().or_else(bundled) }
    }

    fn opened<T>(&self, module: ModuleName, part: impl FnOnce(&Opened) -> T) -> Option<T> {
        lock(&self.opened).entry(module).or_insert_with(|| self.open(module)).as_ref().map(part)
    }
}

impl tyfam_engine::Library for Toolchain {
    fn names(&self) -> &Arc<Names> {
        &self.names
    }

    fn interface(&self, module: ModuleName) -> Option<Arc<Interface>> {
        self.opened(module, |opened| opened.interface.clone())
    }

    fn fingerprint(&self, module: ModuleName) -> Option<Digest> {
        let make = |file: Option<&File>| {
            let state = file.map(|File { path, stamp }| (path, stamp));
            Digest::of((self.names.module_order(module), state))
        };
        self.opened(module, |opened| *opened.fingerprint.get_or_init(|| make(opened.file.as_ref())))
    }

    fn is_slow(&self) -> bool {
        self.ghc.is_some()
    }
}

/// What came of looking for a toolchain.
pub(crate) type Search = Result<Arc<Toolchain>, Unavailable>;

/// The toolchains that have been found so far.
#[derive(Debug)]
pub(crate) struct Toolchains {
    pub(crate) cache: Cache,
    pub(crate) scratch: Scratch,
    bundled: Mutex<FxHashMap<Release, Arc<Toolchain>>>,
    /// The stamp of this program.
    pub(crate) build: Option<Stamp>,
    takes_stamps: bool,
    found: Mutex<Vec<(Choice, Search)>>,
}

impl Toolchains {
    /// They must take stamps of what they read if a result may be used again.
    pub(crate) fn new(cache: Cache, takes_stamps: bool) -> Toolchains {
        Toolchains {
            scratch: Scratch::new(cache.clone()),
            cache,
            bundled: Mutex::default(),
            build: this_build(),
            takes_stamps,
            found: Mutex::default(),
        }
    }

    /// For files that import only the bundled library, so that they start no search for GHC.
    pub(crate) fn bundled(&self, release: Release) -> Arc<Toolchain> {
        let make = || Arc::new(Toolchain::bundled(Arc::new(Names::new(release))));
        lock(&self.bundled).entry(release).or_insert_with(make).clone()
    }

    /// The release of the files outside any package. Only a GHC that the user names decides it.
    pub(crate) fn loose_release(&self, choice: &Choice) -> Result<Release, Unavailable> {
        if choice.program.is_none() || choice.refuses_ghc() {
            return Ok(choice.assumed.unwrap_or_default());
        }
        match (Installation::compiler(&choice.request(), &self.cache), choice.assumed) {
            (Ok((_, release)), _) | (Err(Problem::OtherVersion(..)), Some(release)) => Ok(release),
            (Err(problem), _) => Err(choice.explain(problem)),
        }
    }

    pub(crate) fn get(&self, choice: &Choice) -> Search {
        let mut found = lock(&self.found);
        if let Some((_, known)) = found.iter().find(|(made, _)| made == choice) {
            return known.clone();
        }
        let new = Toolchain::find(choice, self).map(|mut toolchain| {
            toolchain.opener = Opener::new(&self.cache, self.build);
            if toolchain.ghc.is_some() {
                let release = toolchain.release();
                toolchain.opener = toolchain.opener.among(toolchain.catalog.clone(), release);
            }
            toolchain.stamps = self.takes_stamps.then(Mutex::default);
            for folder in &toolchain.databases {
                toolchain.note_read(folder);
                toolchain.note_read(&folder.join("package.cache"));
            }
            Arc::new(toolchain)
        });
        // A project has one last build, so the toolchain of its previous one is of no more use.
        let record = |choice: &Choice| choice.build.as_ref().map(|it| it.record.clone());
        found.retain(|(made, _)| choice.build.is_none() || record(made) != record(choice));
        found.push((choice.clone(), new.clone()));
        new
    }

    /// Forgets those whose files have changed, and those that could not be found.
    pub(crate) fn forget_outdated(&self) {
        lock(&self.found)
            .retain(|(_, search)| search.as_ref().is_ok_and(|toolchain| toolchain.is_current()));
    }
}
