//! The parts of one interface of an archive.

use std::sync::Arc;

use tyfam_interface::{
    Contents, Damage, Declaration, Dependencies, Exports, FamilyKeys, Instance, InstanceId,
    InstanceKey, ModuleName, Name, Names, Namespace, Rows,
};

use crate::archive::Archive;
use crate::codec::{Codec, Reader, place};

/// An archive, with what its rows have been interned as.
#[derive(Debug)]
pub(crate) enum Holder {
    /// The bundled library, whose rows are kept with the run's names.
    Bundled(&'static Archive),
    Own(Archive, Rows),
}

#[derive(Debug)]
pub(crate) struct Packed {
    holder: Holder,
    names: Arc<Names>,
    module: ModuleName,
    /// Its row among the modules.
    index: u32,
}

impl Holder {
    fn archive(&self) -> &Archive {
        match self {
            Holder::Bundled(archive) => archive,
            Holder::Own(archive, _) => archive,
        }
    }
}

impl Packed {
    /// The module, if the archive holds it.
    pub(crate) fn find(holder: Holder, names: &Arc<Names>, module: ModuleName) -> Option<Packed> {
        let archive = holder.archive();
        let wanted = (names.module_spelling(module), names.unit(module));
        let modules = archive.module_table();
        let index = modules.partition_point(|row| archive.spelt(row) < wanted);
        let row @ [_, _, exports, ..] = (index < modules.len()).then(|| modules.row(index))?;
        (archive.spelt(row) == wanted && exports != 0).then(|| Packed {
            holder,
            names: names.clone(),
            module,
            index,
        })
    }

    fn row(&self) -> [u32; 5] {
        self.holder.archive().module_table().row(self.index)
    }

    fn reader(&self, offset: u32) -> Reader<'_> {
        let rows = match &self.holder {
            Holder::Bundled(_) => self.names.bundled_rows(),
            Holder::Own(_, rows) => rows,
        };
        Reader::new(self.holder.archive(), (&self.names, rows), offset)
    }

    fn read<T: Codec>(&self, offset: u32) -> Result<T, Damage> {
        self.reader(offset).get().ok_or_else(|| self.damage())
    }

    fn damage(&self) -> Damage {
        let module = self.names.module_spelling(self.module);
        Damage(match self.holder {
            Holder::Bundled(_) => {
                format!("the bundled interface of {module} is damaged; install tyfam again")
            }
            Holder::Own(..) => {
                format!("the cached interface of {module} is damaged; delete tyfam's cache")
            }
        })
    }
}

impl Contents for Packed {
    fn exports(&self) -> Result<Exports, Damage> {
        let [_, _, exports, ..] = self.row();
        self.read(exports).map(|(all, traits)| Exports::new(all, false).with_traits(traits))
    }

    fn dependencies(&self) -> Result<Dependencies, Damage> {
        let [.., dependencies, _] = self.row();
        let (orphans, with_family_instances) = self.read(dependencies)?;
        Ok(Dependencies { orphans, with_family_instances, ..Dependencies::default() })
    }

    fn defined(&self) -> Result<Vec<Name>, Damage> {
        let reader = self.reader(0);
        let table = self.holder.archive().name_table();
        let start = table.partition_point(|[it, ..]| it < place(self.index, Namespace::Type));
        let end = table.partition_point(|[it, ..]| it <= place(self.index, Namespace::Value));
        Ok((start..end).filter(|&it| table.row(it)[2] != 0).map(|it| reader.name(it)).collect())
    }

    fn declaration(&self, name: Name) -> Result<Option<Declaration>, Damage> {
        if self.names.module_of(name) != self.module {
            return Ok(None);
        }
        let place = place(self.index, self.names.namespace(name));
        let spelling = self.names.spelling(name).as_str();
        let archive = self.holder.archive();
        let order = |[it, text, _]: [u32; 3]| {
            it.cmp(&place).then_with(|| archive.string(text).cmp(spelling))
        };
        let row = archive.name_table().rows_from(|row| order(row).is_lt()).next();
        let row = row.filter(|&row @ [.., offset]| order(row).is_eq() && offset != 0);
        row.map(|[.., offset]| self.read(offset)).transpose()
    }

    fn instance_keys(&self) -> Result<Vec<InstanceKey>, Damage> {
        let [.., keys] = self.row();
        self.read::<(FamilyKeys, _)>(keys).map(|(_, all)| all)
    }

    fn family_keys(&self) -> Result<FamilyKeys, Damage> {
        let [.., keys] = self.row();
        self.read(keys)
    }

    fn instance(&self, id: InstanceId) -> Result<Instance, Damage> {
        let table = self.holder.archive().instance_table();
        let index = table.partition_point(|[module, _]| module < self.index) + id.0;
        let row = (index < table.len()).then(|| table.row(index));
        let row = row.filter(|&[module, _]| module == self.index);
        self.read(row.ok_or_else(|| self.damage())?[1])
    }
}
