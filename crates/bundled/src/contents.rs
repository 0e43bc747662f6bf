//! The parts of one bundled interface.

use std::sync::Arc;

use tyfam_interface::{
    Contents, Damage, Declaration, Dependencies, Exports, Instance, InstanceId, InstanceKey,
    ModuleName, Name, Names, Namespace,
};

use crate::codec::{Codec, Reader, place};
use crate::tables::{INSTANCES, MODULES, NAMES, bytes};

#[derive(Debug)]
pub(crate) struct Bundled {
    pub(crate) names: Arc<Names>,
    pub(crate) module: ModuleName,
    /// Its row in [`MODULES`].
    pub(crate) index: u32,
}

impl Bundled {
    fn read<T: Codec>(&self, offset: u32) -> Result<T, Damage> {
        Reader::new(&self.names, offset).get().ok_or_else(|| self.damage())
    }

    fn damage(&self) -> Damage {
        let module = self.names.module_spelling(self.module);
        Damage(format!("the bundled interface of {module} is damaged; install tyfam again"))
    }
}

impl Contents for Bundled {
    fn exports(&self) -> Result<Exports, Damage> {
        let [_, _, exports, ..] = MODULES.row(self.index);
        self.read(exports).map(|(all, is_unsafe)| Exports::new(all, is_unsafe))
    }

    fn dependencies(&self) -> Result<Dependencies, Damage> {
        let [.., dependencies, _] = MODULES.row(self.index);
        let (orphans, with_family_instances) = self.read(dependencies)?;
        Ok(Dependencies { orphans, with_family_instances, ..Dependencies::default() })
    }

    fn defined(&self) -> Result<Vec<Name>, Damage> {
        let reader = Reader::new(&self.names, 0);
        let start = NAMES.partition_point(|[it, ..]| it < place(self.index, Namespace::Type));
        let end = NAMES.partition_point(|[it, ..]| it <= place(self.index, Namespace::Value));
        Ok((start..end).filter(|&it| NAMES.row(it)[2] != 0).map(|it| reader.name(it)).collect())
    }

    fn declaration(&self, name: Name) -> Result<Option<Declaration>, Damage> {
        if self.names.module_of(name) != self.module {
            return Ok(None);
        }
        let (place, spelling) =
            (place(self.index, self.names.namespace(name)), self.names.spelling(name).as_str());
        let order = |[it, text, _]: [u32; 3]| {
            it.cmp(&place).then_with(|| bytes(text).cmp(spelling.as_bytes()))
        };
        let row = NAMES.rows_from(|row| order(row).is_lt()).next();
        let row = row.filter(|&row @ [.., offset]| order(row).is_eq() && offset != 0);
        row.map(|[.., offset]| self.read(offset)).transpose()
    }

    fn instance_keys(&self) -> Result<Vec<InstanceKey>, Damage> {
        let [.., keys] = MODULES.row(self.index);
        self.read(keys)
    }

    fn instance(&self, id: InstanceId) -> Result<Instance, Damage> {
        let index = INSTANCES.partition_point(|[module, _]| module < self.index) + id.0;
        let row = (index < INSTANCES.len()).then(|| INSTANCES.row(index));
        let row = row.filter(|&[module, _]| module == self.index);
        self.read(row.ok_or_else(|| self.damage())?[1])
    }
}
