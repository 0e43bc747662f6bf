//! Installed interfaces, by way of the user's cache.
//!
//! Most of an optimised `.hi` file is code, and only a pass over all of it finds the declarations. So
//! the first run to use a file packs what a checker needs, and later runs read that instead.

use std::panic::UnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};

use tyfam_installed::Inventory;
use tyfam_interface::{
    Contents, Damage, Declaration, Dependencies, Exports, FamilyKeys, Instance, InstanceId,
    InstanceKey, Interface, ModuleName, Name, Names, Namespace, OtherRelease,
};
use tyfam_packages::{Cache, Catalog, Stamp};
use tyfam_release::Release;

const KIND: &str = "interface";

/// The stamp of this program, which tells one build from another.
pub(crate) fn this_build() -> Option<Stamp> {
    // The program's path may lead to a newer build by now, and this link does not.
    let running = Stamp::of(Path::new("/proc/self/exe"));
    running.or_else(|| Stamp::of(&std::env::current_exe().ok()?))
}

/// The modules of a GHC's databases.
#[derive(Debug)]
struct Listed {
    catalog: Arc<Catalog>,
    release: Release,
}

impl Inventory for Listed {
    fn has(&self, unit: &str, module: &str) -> bool {
        let Some(found) = self.catalog.find(unit) else {
            // A unit that fills in signatures is in no database.
            return self.release.wires_in(unit) || unit.contains(['+', '[']);
        };
        let unit = &self.catalog[found];
        let has_file = || unit.interface_file(module).is_some_and(|path| path.is_file());
        unit.provider(module).is_some() || unit.hides(module) || module == "GHC.Prim" || has_file()
    }
}

/// Opens installed interfaces.
#[derive(Clone, Debug, Default)]
pub(crate) struct Opener {
    cache: Cache,
    /// That of this program. Another build may translate or pack a file in another way.
    program: Option<Stamp>,
    /// What a file may mention, if all that is installed is known.
    inventory: Option<Arc<dyn Inventory>>,
}

impl Opener {
    pub(crate) fn new(cache: &Cache, program: Option<Stamp>) -> Opener {
        Opener { cache: cache.clone(), program, inventory: None }
    }

    /// One that takes a file for damaged if it mentions a module that `catalog` lacks.
    pub(crate) fn among(self, catalog: Arc<Catalog>, release: Release) -> Opener {
        Opener { inventory: Some(Arc::new(Listed { catalog, release })), ..self }
    }

    /// The interface of `module`. Nothing of its file is read until it is used.
    pub(crate) fn open(&self, names: &Arc<Names>, module: ModuleName, file: File) -> Interface {
        self.cached(names, module, Box::new(|| Some(file)), OnceLock::new())
    }

    /// That of a bundled module, whose file is looked for only if something is asked that `bundled` lacks.
    pub(crate) fn open_bundled(
        &self,
        names: &Arc<Names>,
        module: ModuleName,
        bundled: Box<dyn Contents>,
        catalog: Arc<Catalog>,
    ) -> Interface {
        let shared_names = names.clone();
        let find = move || File::find(&catalog, &shared_names, module);
        self.cached(names, module, Box::new(find), Some(bundled).into())
    }

    fn cached(
        &self,
        names: &Arc<Names>,
        module: ModuleName,
        find: Find,
        packed: OnceLock<Option<Box<dyn Contents>>>,
    ) -> Interface {
        let cached = Cached {
            opener: self.clone(),
            names: names.clone(),
            module,
            place: LazyLock::new(find),
            packed,
            file: OnceLock::new(),
        };
        Interface::lazy(module, Box::new(cached))
    }
}

/// A module's `.hi` file.
#[derive(Clone, Debug)]
pub(crate) struct File {
    pub(crate) path: PathBuf,
    /// Its state before anything was read of it, unless it is missing.
    pub(crate) stamp: Option<Stamp>,
}

impl File {
    pub(crate) fn at(path: PathBuf) -> File {
        File { stamp: Stamp::before_reading(&path), path }
    }

    /// That of an installed module, or else where it should be.
    pub(crate) fn find(catalog: &Catalog, names: &Names, module: ModuleName) -> Option<File> {
        let unit = &catalog[catalog.find(names.unit(module))?];
        let mut files = unit.interface_files(names.module_spelling(module)).map(File::at);
        let first = files.next()?;
        if first.stamp.is_some() {
            return Some(first);
        }
        files.find(|file| file.stamp.is_some()).or(Some(first))
    }
}

type Find = Box<dyn FnOnce() -> Option<File> + Send + UnwindSafe>;

#[derive(Debug)]
struct Cached {
    opener: Opener,
    names: Arc<Names>,
    module: ModuleName,
    /// Only a bundled module may have none.
    place: LazyLock<Option<File>, Find>,
    packed: OnceLock<Option<Box<dyn Contents>>>,
    file: OnceLock<Box<dyn Contents>>,
}

impl Cached {
    fn file(&self) -> &dyn Contents {
        &**self.file.get_or_init(|| self.read())
    }

    fn read(&self) -> Box<dyn Contents> {
        let inventory = self.opener.inventory.clone();
        let path = self.place.as_ref().map(|file| file.path.clone()).unwrap_or_default();
        tyfam_installed::contents_among(&self.names, self.module, path, inventory)
    }

    fn contents(&self) -> &dyn Contents {
        self.packed.get_or_init(|| self.packed()).as_deref().unwrap_or_else(|| self.file())
    }

    /// A file with any damage has an empty entry, so only a check that needs the damaged part fails.
    fn packed(&self) -> Option<Box<dyn Contents>> {
        let Cached { opener, names, module, .. } = self;
        let File { path, stamp } = self.place.as_ref()?;
        let subject = (env!("CARGO_PKG_VERSION"), std::path::absolute(path).ok()?);
        let state = (opener.program?, (*stamp)?);
        let pack = || {
            let whole = Interface::lazy(*module, self.read());
            tyfam_packed::pack_module(names, &whole).unwrap_or_default()
        };
        tyfam_packed::open(opener.cache.read_or_make(KIND, subject, state, pack)?, names, *module)
    }
}

impl Contents for Cached {
    fn exports(&self) -> Result<Exports, Damage> {
        self.contents().exports()
    }

    fn dependencies(&self) -> Result<Dependencies, Damage> {
        self.contents().dependencies()
    }

    fn defined(&self) -> Result<Vec<Name>, Damage> {
        self.contents().defined()
    }

    /// A variable that is not exported is not packed, and only what a splice gives can name one.
    fn declaration(&self, name: Name) -> Result<Option<Declaration>, Damage> {
        match self.contents().declaration(name)? {
            None if self.names.namespace(name) == Namespace::Value
                && self.names.as_tuple(name).is_none()
                && self.place.is_some() =>
            {
                self.file().declaration(name)
            }
            found => Ok(found),
        }
    }

    fn instance_keys(&self) -> Result<Vec<InstanceKey>, Damage> {
        self.contents().instance_keys()
    }

    fn family_keys(&self) -> Result<FamilyKeys, Damage> {
        self.contents().family_keys()
    }

    fn instance(&self, id: InstanceId) -> Result<Instance, Damage> {
        self.contents().instance(id)
    }

    fn other_release(&self) -> Option<OtherRelease> {
        self.contents().other_release()
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    const FILES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../installed/tests/modules");

    /// All that the interface says, in no particular order, and its damage.
    fn read(opener: &Opener, module: &str, path: &Path) -> (Vec<String>, Option<Damage>) {
        let names = Arc::<Names>::default();
        let interface =
            opener.open(&names, names.module("sample", module), File::at(path.to_owned()));
        let mut lines = Vec::from_iter(interface.outline(&names).lines().map(str::to_owned));
        lines.sort();
        (lines, interface.damage().cloned())
    }

    #[test]
    fn the_cache_says_what_the_file_does() {
        let folder = tempfile::tempdir().unwrap();
        let opener = Opener::new(&Cache::at(folder.path().to_owned()), this_build());
        for module in ["Classes", "Labels", "Records"] {
            let path = Path::new(FILES).join(format!("{module}.hi"));
            let direct = read(&Opener::default(), module, &path);
            assert!(direct.0.len() > 3 && direct.1.is_none());
            assert_eq!(read(&opener, module, &path), direct);
            assert_eq!(read(&opener, module, &path), direct);
        }
        let entries =
            Vec::from_iter(folder.path().read_dir().unwrap().map(|it| it.unwrap().path()));
        assert_eq!(entries.len(), 3);
        entries.iter().for_each(|it| fs::write(it, &fs::read(it).unwrap()[1..]).unwrap());
        let path = Path::new(FILES).join("Labels.hi");
        assert_eq!(read(&opener, "Labels", &path), read(&Opener::default(), "Labels", &path));
    }

    #[test]
    fn no_entry_serves_a_file_that_has_changed_but_kept_its_size_and_time() {
        let folder = tempfile::tempdir().unwrap();
        let opener = Opener::new(&Cache::at(folder.path().join("cache")), this_build());
        let path = folder.path().join("Labels.hi");
        let size = fs::copy(Path::new(FILES).join("Labels.hi"), &path).unwrap();
        let written = path.metadata().unwrap().modified().unwrap();
        assert!(read(&opener, "Labels", &path).1.is_none());

        fs::write(&path, vec![0; size as usize]).unwrap();
        fs::File::options().write(true).open(&path).unwrap().set_modified(written).unwrap();
        assert!(read(&opener, "Labels", &path).1.is_some());

        fs::write(&path, "no interface").unwrap();
        for _ in 0..2 {
            assert!(read(&opener, "Labels", &path).1.unwrap().0.contains("Labels.hi"));
        }
    }
}
