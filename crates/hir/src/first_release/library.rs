//! The bundled library as the only modules that a run can reach.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use tyfam_interface::{Interface, ModuleName, Modules, Names};

use crate::Definitions;

impl Default for Definitions {
    fn default() -> Definitions {
        Definitions::new(Arc::new(Library::default()))
    }
}

#[derive(Debug, Default)]
struct Library {
    names: Arc<Names>,
    opened: Mutex<FxHashMap<ModuleName, Option<Arc<Interface>>>>,
}

impl Modules for Library {
    fn names(&self) -> &Names {
        &self.names
    }

    fn interface(&self, module: ModuleName) -> Option<Arc<Interface>> {
        let mut opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        let open = || tyfam_bundled::interface(&self.names, module).map(Arc::new);
        opened.entry(module).or_insert_with(open).clone()
    }
}
