//! Every interface of a run: those of its modules as they are published, and those behind them.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use tyfam_interface::{Interface, ModuleName, Modules, Names};

#[derive(Debug)]
pub(crate) struct World {
    names: Arc<Names>,
    /// A module that could not be checked never gets one.
    sources: FxHashMap<ModuleName, OnceLock<Arc<Interface>>>,
    installed: Mutex<FxHashMap<ModuleName, Option<Arc<Interface>>>>,
}

impl World {
    pub(crate) fn new(names: Arc<Names>, sources: impl Iterator<Item = ModuleName>) -> World {
        let sources = sources.map(|module| (module, OnceLock::new())).collect();
        World { names, sources, installed: Mutex::default() }
    }

    pub(crate) fn publish(&self, interface: Interface) {
        self.sources[&interface.module()].get_or_init(|| interface.into());
    }
}

impl Modules for World {
    fn names(&self) -> &Names {
        &self.names
    }

    fn interface(&self, module: ModuleName) -> Option<Arc<Interface>> {
        if let Some(published) = self.sources.get(&module) {
            return published.get().cloned();
        }
        let mut installed = self.installed.lock().unwrap_or_else(PoisonError::into_inner);
        let open = || tyfam_bundled::interface(&self.names, module).map(Arc::new);
        installed.entry(module).or_insert_with(open).clone()
    }
}
