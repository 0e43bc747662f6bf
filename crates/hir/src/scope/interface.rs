//! What a module exports.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tyfam_library::{Entity, Namespace};

use super::Candidates;
use crate::{DefId, Definitions, ModuleId, Name};

/// An entity as a module offers it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Export {
    pub(crate) def: DefId,
    /// What it comes with in `T(..)`. An export list can give a pattern synonym a parent.
    pub(crate) parent: Option<DefId>,
}

/// What a module exports. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Interface(Origin);

#[derive(Clone, Debug)]
enum Origin {
    Bundled(tyfam_library::Module),
    Lowered(Arc<Listed>),
}

#[derive(Debug, Default)]
struct Listed {
    module: ModuleId,
    is_unsafe: bool,
    exports: Vec<Export>,
    by_name: FxHashMap<Name, SmallVec<[(Namespace, DefId); 1]>>,
}

impl Interface {
    pub(crate) fn bundled(module: tyfam_library::Module) -> Interface {
        Interface(Origin::Bundled(module))
    }

    /// Whether Safe Haskell is known to refuse an import of it.
    pub(crate) fn is_unsafe(&self) -> bool {
        match &self.0 {
            Origin::Bundled(module) => !module.is_safe(),
            Origin::Lowered(listed) => listed.is_unsafe,
        }
    }

    pub(crate) fn empty(module: ModuleId) -> Interface {
        Interface(Origin::Lowered(Arc::new(Listed { module, ..Listed::default() })))
    }

    pub(crate) fn new(
        module: ModuleId,
        is_unsafe: bool,
        exports: Vec<Export>,
        definitions: &Definitions,
    ) -> Interface {
        let mut by_name = FxHashMap::<_, SmallVec<_>>::default();
        for export in &exports {
            let definition = &definitions[export.def];
            let entry = (definition.sort.namespace(), export.def);
            by_name.entry(definition.name.clone()).or_default().push(entry);
        }
        Interface(Origin::Lowered(Arc::new(Listed { module, is_unsafe, exports, by_name })))
    }

    /// The module, unless it is bundled.
    pub(crate) fn module(&self) -> Option<ModuleId> {
        match &self.0 {
            Origin::Bundled(_) => None,
            Origin::Lowered(listed) => Some(listed.module),
        }
    }

    /// Its exports of this name. Only record fields can share one.
    pub(crate) fn named(&self, namespace: Namespace, name: &str) -> Candidates {
        match &self.0 {
            Origin::Bundled(module) => {
                let entities = Entity::named(namespace, name);
                entities.filter(|&entity| module.exports(entity)).map(DefId::bundled).collect()
            }
            Origin::Lowered(listed) => {
                let entries = listed.by_name.get(name).into_iter().flatten();
                entries.filter(|entry| entry.0 == namespace).map(|entry| entry.1).collect()
            }
        }
    }

    pub(crate) fn exports(&self) -> Box<dyn Iterator<Item = Export> + '_> {
        match &self.0 {
            Origin::Bundled(module) => Box::new(module.entities().map(|entity| Export {
                def: DefId::bundled(entity),
                parent: module.parent_of(entity).map(DefId::bundled),
            })),
            Origin::Lowered(listed) => Box::new(listed.exports.iter().copied()),
        }
    }
}
