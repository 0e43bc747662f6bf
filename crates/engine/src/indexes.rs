//! The tables of instances that all checks share, from one round to the next.

use std::sync::{Arc, Mutex, Weak};

use tyfam_import::Directory;
use tyfam_interface::{ModuleName, ModuleNames};

use crate::library::Library;
use crate::machine::lock;

/// What the checks against one library share.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shared {
    pub(crate) families: Arc<tyfam_consistency::Index>,
    pub(crate) directory: Arc<Directory>,
}

/// Those of each library. They trust what they have read of a module until they are told otherwise.
#[derive(Debug, Default)]
pub(crate) struct Indexes {
    by_library: Mutex<Vec<(Weak<dyn Library>, Shared)>>,
    /// The modules that have had an interface.
    published: Mutex<ModuleNames>,
}

impl Indexes {
    pub(crate) fn of(&self, library: &Arc<dyn Library>) -> Shared {
        let library = Arc::downgrade(library);
        let mut all = lock(&self.by_library);
        if let Some((_, shared)) = all.iter().find(|(other, _)| other.ptr_eq(&library)) {
            return shared.clone();
        }
        let shared = Shared::default();
        all.push((library, shared.clone()));
        shared
    }

    /// Says that a module is about to get an interface.
    pub(crate) fn outdate(&self, module: ModuleName) {
        // A first interface need not wait for an index that another thread is filling.
        let mut published = lock(&self.published);
        if !published.contains(module) {
            return published.insert(module);
        }
        drop(published);
        for (_, shared) in lock(&self.by_library).iter() {
            shared.families.outdate(module);
            shared.directory.outdate(module);
        }
    }

    /// Says that the graph is new, so that a module's name may mean another file.
    pub(crate) fn outdate_all(&self) {
        let mut all = lock(&self.by_library);
        all.retain(|(library, _)| library.strong_count() > 0);
        for (_, shared) in all.iter() {
            shared.families.outdate_all();
            shared.directory.outdate_all();
        }
    }
}
