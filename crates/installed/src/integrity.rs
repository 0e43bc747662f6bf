//! What holds of every file that GHC writes. A file that decodes and fails one of these is damaged, and
//! would otherwise show that as a mistake in its importer, or as the absence of another file.

use std::fmt::Debug;

use rustc_hash::FxHashSet;
use tyfam_ghc_interface::{self as ghc, Exported};

use crate::failure::{Failure, Result};
use crate::names::is_made_up;

/// The modules that are installed.
pub trait Inventory: Debug + Send + Sync + std::panic::RefUnwindSafe {
    /// Whether the unit that interface files call `unit` has this module.
    fn has(&self, unit: &str, module: &str) -> bool;
}

/// Every module that the file mentions is installed.
pub(crate) fn check_modules(file: &ghc::Interface, inventory: &dyn Inventory) -> Result<()> {
    let below = file.dependencies()?;
    let below = below.orphan_modules.into_iter().chain(below.family_instance_modules);
    let mut seen = FxHashSet::from_iter([file.header().module]);
    let mut modules = file
        .modules_of_names()
        .chain(below)
        .filter(|&it| seen.insert(it))
        .map(|it| file.module_of(it));
    match modules.find(|module| !inventory.has(module.unit, module.name)) {
        Some(module) => Err(Failure::UnknownModule(module.name.into(), module.unit.into())),
        None => Ok(()),
    }
}

/// The file declares only its own module's names, and each of those that it exports.
pub(crate) fn check_exports(file: &ghc::Interface) -> Result<()> {
    if file.binders()?.any(|(name, _)| file.name(name).module != file.module()) {
        return Err(Failure::Inconsistent("it declares a name of another module"));
    }
    let declared = FxHashSet::from_iter(file.binders()?.map(|(name, _)| name));
    let mut alone = FxHashSet::default();
    for export in file.exports()? {
        if let ghc::Export::Alone(Exported::Name(id)) = export
            && (!alone.insert(id) || is_made_up(&file.name(id).spelling))
        {
            return Err(Failure::Inconsistent(
                "it exports a name twice, or one that no source can spell",
            ));
        }
        let items = match &export {
            ghc::Export::Alone(item) => std::slice::from_ref(item),
            ghc::Export::Parent(_, items) => items,
        };
        for item in items {
            let id = match item {
                Exported::Name(id) => *id,
                Exported::Field(field) => field.selector,
            };
            if file.name(id).module == file.module() && !declared.contains(&id) {
                return Err(Failure::Inconsistent("it exports a name that it does not declare"));
            }
        }
    }
    Ok(())
}
