//! Lowering several modules into one table of definitions, with the bundled library behind them.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Diagnostic;
use tyfam_interface::{self as typed, ModuleName, Parts};

use crate::lower::Outcome;
use crate::requests::{Request, module_name};
use crate::resolve::lower;
use crate::{Completeness, Definitions, Module, ModuleId, Source};

/// What a module exports. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Interface(Arc<typed::Interface>);

/// What [`Resolver::lower`] makes.
#[derive(Debug)]
#[non_exhaustive]
pub struct Lowered {
    /// The module.
    pub module: Module,
    /// What it exports.
    pub interface: Interface,
    /// What parsing and lowering found wrong, in order of position.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether it is worth type-checking.
    pub completeness: Completeness,
}

/// The state that several modules share, when they import only each other and the bundled library.
#[derive(Debug, Default)]
pub struct Resolver {
    definitions: Definitions,
    ids: FxHashMap<ModuleName, ModuleId>,
}

impl Resolver {
    /// Lowers a module and gives it the next id. `find` has the interfaces of earlier modules by
    /// name, and the bundled library stands behind it.
    pub fn lower(
        &mut self,
        source: Source<'_>,
        find: &dyn Fn(&str) -> Option<Interface>,
    ) -> Lowered {
        let id = ModuleId(self.ids.len() as u32 + 1);
        let modules = self.definitions.modules().clone();
        let identity = modules.names().module(&format!("main-{}", id.0), module_name(source.parse));
        self.ids.insert(identity, id);
        let locate = |request: &Request<'_>| {
            let is_local = !request.names_bundled_package() && !request.range.is_empty();
            if is_local && let Some(Interface(found)) = find(request.module) {
                return Some(found);
            }
            let (unit, module) = tyfam_bundled::locate(request.module, request.package)?;
            modules.interface(modules.names().module(unit, module))
        };
        let Outcome { mut module, diagnostics, mut completeness, losses, .. } =
            lower(&mut self.definitions, source, (id, identity), &locate);
        if losses.spoils_interface {
            completeness = Completeness::Incomplete;
        }
        let imported = module.imported.iter();
        module.imports =
            imported.filter_map(|&(name, span)| Some((*self.ids.get(&name)?, span?))).collect();
        let parts = Parts { exports: module.exports.clone(), ..Parts::default() };
        let interface = Interface(typed::Interface::complete(identity, parts).into());
        Lowered { module, interface, diagnostics, completeness }
    }

    /// Every entity of the run, and module 0, which stands for the bundled library.
    pub fn finish(self) -> (Definitions, Module) {
        (self.definitions, Module { name: "Bundled".into(), trusted: true, ..Module::default() })
    }
}
