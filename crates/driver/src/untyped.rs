//! A module's interface before its types are known. It is enough to resolve an importer's names.

use std::sync::Arc;

use tyfam_hir::{DefId, Definitions, Module};
use tyfam_interface::{
    Body, Contents, Damage, Declaration, Dependencies, Exports, Instance, InstanceId, InstanceKey,
    Interface, ModuleName, Name, Types,
};

#[derive(Debug)]
struct Untyped {
    definitions: Arc<Definitions>,
    defined: Vec<Name>,
}

/// The interface of `module`, with no types, instances or dependencies.
pub(crate) fn interface(
    identity: ModuleName,
    module: &Module,
    definitions: &Arc<Definitions>,
) -> Interface {
    let mut defined = Vec::from_iter(module.defined.iter().map(|it| it.0));
    defined.sort_unstable();
    let contents = Untyped { definitions: definitions.clone(), defined };
    Interface::lazy(identity, Box::new(contents)).with_exports(module.exports.clone())
}

impl Contents for Untyped {
    fn exports(&self) -> Result<Exports, Damage> {
        Ok(Exports::default())
    }

    fn dependencies(&self) -> Result<Dependencies, Damage> {
        Ok(Dependencies::default())
    }

    fn defined(&self) -> Result<Vec<Name>, Damage> {
        Ok(self.defined.clone())
    }

    fn declaration(&self, name: Name) -> Result<Option<Declaration>, Damage> {
        Ok(self.defined.binary_search(&name).is_ok().then(|| Declaration {
            entity: self.definitions[DefId(name)].entity(),
            types: Types::default(),
            body: Body::Untyped,
        }))
    }

    fn instance_keys(&self) -> Result<Vec<InstanceKey>, Damage> {
        Ok(Vec::new())
    }

    fn instance(&self, _: InstanceId) -> Result<Instance, Damage> {
        Err(Damage("a module's instances are needed before they are checked".to_owned()))
    }
}
