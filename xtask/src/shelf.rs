//! Interfaces that are all at hand.

use std::collections::HashMap;
use std::sync::Arc;

use tyfam_interface::{Interface, ModuleName, Modules, Names};

#[derive(Debug)]
pub(crate) struct Shelf {
    names: Arc<Names>,
    interfaces: HashMap<ModuleName, Arc<Interface>>,
}

impl Shelf {
    pub(crate) fn new(
        names: &Arc<Names>,
        all: impl IntoIterator<Item = Arc<Interface>>,
    ) -> Arc<Shelf> {
        let interfaces = all.into_iter().map(|it| (it.module(), it)).collect();
        Arc::new(Shelf { names: names.clone(), interfaces })
    }

    pub(crate) fn bundled(names: &Arc<Names>) -> Arc<Shelf> {
        let library = tyfam_bundled::Library::of(names.release());
        let modules = library.all_modules().map(|(name, unit)| names.module(unit, name));
        Shelf::new(
            names,
            modules.filter_map(|it| tyfam_bundled::interface(names, it)).map(Arc::new),
        )
    }

    /// In order of unit and name.
    pub(crate) fn all(&self) -> Vec<&Arc<Interface>> {
        let mut all: Vec<_> = self.interfaces.values().collect();
        all.sort_by_key(|it| {
            (self.names.unit(it.module()), self.names.module_spelling(it.module()))
        });
        all
    }
}

impl Modules for Shelf {
    fn names(&self) -> &Names {
        &self.names
    }

    fn interface(&self, module: ModuleName) -> Option<Arc<Interface>> {
        self.interfaces.get(&module).cloned()
    }
}
