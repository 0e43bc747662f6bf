//! Installed interfaces, by way of the user's cache.
//!
//! Most of an optimised `.hi` file is code, and only a pass over all of it finds the declarations. So
//! the first run to use a file packs what a checker needs, and later runs read that instead.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use tyfam_interface::{
    Contents, Damage, Declaration, Dependencies, Exports, Instance, InstanceId, InstanceKey,
    Interface, ModuleName, Name, Names,
};
use tyfam_packages::{Cache, Stamp};

const KIND: &str = "interface";

/// Opens installed interfaces.
#[derive(Clone, Debug, Default)]
pub(crate) struct Opener {
    cache: Cache,
    /// That of this program. Another build may translate or pack a file in another way.
    program: Option<Stamp>,
}

impl Opener {
    pub(crate) fn new(cache: &Cache) -> Opener {
        let program = std::env::current_exe().ok().and_then(|it| Stamp::of(&it));
        Opener { cache: cache.clone(), program }
    }

    /// The interface of `module`, whose `.hi` file is at `path`. Nothing is read until it is used.
    pub(crate) fn open(&self, names: &Arc<Names>, module: ModuleName, path: PathBuf) -> Interface {
        let (opener, names, contents) = (self.clone(), names.clone(), OnceLock::new());
        Interface::lazy(module, Box::new(Cached { opener, names, module, path, contents }))
    }
}

#[derive(Debug)]
struct Cached {
    opener: Opener,
    names: Arc<Names>,
    module: ModuleName,
    path: PathBuf,
    contents: OnceLock<Box<dyn Contents>>,
}

impl Cached {
    fn contents(&self) -> &dyn Contents {
        let file = || tyfam_installed::contents(&self.names, self.module, &self.path);
        &**self.contents.get_or_init(|| self.packed().unwrap_or_else(file))
    }

    /// A file with any damage has an empty entry, so only a check that needs the damaged part fails.
    fn packed(&self) -> Option<Box<dyn Contents>> {
        let Cached { opener, names, module, path, .. } = self;
        let subject = (env!("CARGO_PKG_VERSION"), std::path::absolute(path).ok()?);
        let state = (opener.program?, Stamp::of(path)?);
        let pack = || {
            let whole = tyfam_installed::open(names, *module, path);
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

    fn declaration(&self, name: Name) -> Result<Option<Declaration>, Damage> {
        self.contents().declaration(name)
    }

    fn instance_keys(&self) -> Result<Vec<InstanceKey>, Damage> {
        self.contents().instance_keys()
    }

    fn instance(&self, id: InstanceId) -> Result<Instance, Damage> {
        self.contents().instance(id)
    }
}
