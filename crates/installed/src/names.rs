//! From the names of one file to those of the run.

use rustc_hash::{FxBuildHasher, FxHashMap};
use tyfam_ghc_interface::{self as ghc, ModuleId, NameId};
use tyfam_interface::{ModuleName, Name, Names, Namespace};
use tyfam_release::Known;

/// Interns each name of a file once.
pub(crate) struct Namer<'a> {
    pub(crate) file: &'a ghc::Interface,
    pub(crate) names: &'a Names,
    modules: FxHashMap<ghc::Module<'a>, ModuleName>,
    entities: FxHashMap<NameId, Name>,
}

pub(crate) fn namespace(namespace: ghc::Namespace) -> Namespace {
    match namespace {
        ghc::Namespace::Value | ghc::Namespace::Constructor => Namespace::Value,
        ghc::Namespace::Type | ghc::Namespace::TypeVariable => Namespace::Type,
    }
}

/// Whether no source could spell a variable so. A field's `$sel:label:Constructor` is the one such
/// name that matters.
pub(crate) fn is_made_up(spelling: &str) -> bool {
    let rest = spelling.strip_prefix('$').unwrap_or_default();
    rest.starts_with(char::is_alphabetic) && !rest.starts_with("sel:")
}

impl<'a> Namer<'a> {
    pub(crate) fn new(file: &'a ghc::Interface, names: &'a Names) -> Namer<'a> {
        let modules = FxHashMap::with_capacity_and_hasher(7, FxBuildHasher);
        Namer {
            file,
            names,
            modules,
            entities: FxHashMap::with_capacity_and_hasher(14, FxBuildHasher),
        }
    }

    pub(crate) fn module(&self, module: ModuleId) -> ModuleName {
        let module = self.file.module_of(module);
        self.names.module(module.unit, module.name)
    }

    pub(crate) fn name(&mut self, id: NameId) -> Name {
        *self.entities.entry(id).or_insert_with(|| {
            let ghc::Name { module, namespace: space, mut spelling } = self.file.name(id);
            // GHC spells an unboxed sum with spaces.
            if spelling.starts_with("(# ") && spelling.contains('|') {
                spelling = spelling.replace(' ', "").into();
            }
            let intern = || self.names.module(module.unit, module.name);
            let module = *self.modules.entry(module).or_insert_with(intern);
            self.names.name(module, namespace(space), &spelling)
        })
    }

    /// Whether a name of the file is this known entity.
    pub(crate) fn is_known(&self, id: NameId, known: Known) -> bool {
        let name = self.file.name(id);
        let module = self.names.release().module(known.home());
        name.spelling == known.spelling()
            && name.module == ghc::Module { unit: module.unit, name: module.name }
    }
}
