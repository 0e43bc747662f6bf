//! The interface of a module that tyfam has checked, written in one pass.
//!
//! Its tables are in the order of first mention and not sorted, so writing is cheap, and the bytes depend
//! on no interned id. They say nothing of positions either, so their digest is a fingerprint.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_interface::{
    Contents, Damage, Declaration, Dependencies, Exports, FamilyKeys, Instance, InstanceId,
    InstanceKey, Interface, ModuleName, Name, Names, Rows, Sight,
};

use crate::archive::Archive;
use crate::codec::{Codec, Reader, Writer, place};
use crate::pack::{join, strings, table};

/// All of an interface but its [`Dependencies`], which are long, and follow from those of its imports.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Flat {
    /// What it says.
    pub bytes: Vec<u8>,
    /// Where it says it.
    pub spans: Vec<Option<Span>>,
}

/// Where a declaration or an instance starts, in the bytes and among the spans.
#[derive(Clone, Copy, Debug)]
struct Start {
    offset: u32,
    span: u32,
}

impl Codec for Start {
    fn write(&self, writer: &mut Writer) {
        (self.offset, self.span).write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Start> {
        Some(Start { offset: reader.get()?, span: reader.get()? })
    }
}

fn append(writer: &mut Writer, value: &impl Codec) -> Start {
    let span = writer.spans.len() as u32;
    Start { offset: writer.append(value), span }
}

/// The keys of a table, in the order of their rows.
fn by_row<T: Copy>(rows: &FxHashMap<T, u32>) -> Vec<T> {
    let mut entries = Vec::from_iter(rows);
    entries.sort_unstable_by_key(|&(_, row)| row);
    entries.into_iter().map(|(&key, _)| key).collect()
}

impl Flat {
    /// Writes an interface.
    pub fn of(names: &Names, interface: &Interface) -> Flat {
        let mut writer = Writer::default();
        // The first row of the table of modules is the interface's own, and says where its parts are.
        writer.modules.insert(interface.module(), 0);
        let exports = interface.exports();
        let exports = writer.append(&(exports.all().to_vec(), exports.traits().clone()));
        let mut declarations = Vec::new();
        for &name in interface.defined() {
            if let Some(declaration) = interface.declaration(name) {
                declarations.push((name, append(&mut writer, &*declaration)));
            }
        }
        let mut instances = Vec::new();
        for (id, key) in interface.instance_keys() {
            if let Some(instance) = interface.instance(id) {
                instances.push((key.clone(), append(&mut writer, instance)));
            }
        }
        let declarations = writer.append(&declarations);
        let instances = writer.append(&(interface.family_keys().clone(), instances));

        let name_table = table(by_row(&writer.names).into_iter().map(|name| {
            let next = writer.modules.len() as u32;
            let module = *writer.modules.entry(names.module_of(name)).or_insert(next);
            [place(module, names.namespace(name)), writer.string(names.spelling(name)), 0]
        }));
        let module_table = table(by_row(&writer.modules).into_iter().map(|module| {
            let name = writer.string(names.module_spelling(module));
            [name, writer.string(names.unit(module)), exports, declarations, instances]
        }));
        let (string_table, text) = strings(&writer);
        let none = Vec::new;
        let sections =
            [string_table, none(), none(), module_table, name_table, none(), text, writer.bytes];
        Flat { bytes: join(sections), spans: writer.spans }
    }

    /// The interface that was written, of which each part is decoded when it is first needed.
    pub fn open(self, names: &Arc<Names>, module: ModuleName, sight: Sight) -> Option<Interface> {
        let opened = Opened {
            archive: Archive::new(self.bytes)?,
            spans: self.spans,
            names: names.clone(),
            rows: Rows::default(),
            declarations: OnceLock::new(),
            instances: OnceLock::new(),
        };
        Some(Interface::lazy(module, Box::new(opened)).with_sight(sight))
    }
}

#[derive(Debug)]
struct Opened {
    archive: Archive,
    spans: Vec<Option<Span>>,
    names: Arc<Names>,
    rows: Rows,
    declarations: OnceLock<Result<FxHashMap<Name, Start>, Damage>>,
    instances: OnceLock<Result<Vec<(InstanceKey, Start)>, Damage>>,
}

impl Opened {
    fn read<T: Codec>(&self, start: Start) -> Result<T, Damage> {
        let mut reader = Reader::new(&self.archive, (&self.names, &self.rows), start.offset);
        reader.spans = self.spans.get(start.span as usize..).unwrap_or_default();
        reader.get().ok_or_else(damage)
    }

    /// The exports, the declarations and the instances.
    fn parts(&self) -> [Start; 3] {
        let [_, _, offsets @ ..] = self.archive.module_table().row(0);
        offsets.map(|offset| Start { offset, span: 0 })
    }

    fn declarations(&self) -> Result<Vec<(Name, Start)>, Damage> {
        let [_, declarations, _] = self.parts();
        self.read(declarations)
    }

    fn instances(&self) -> Result<&[(InstanceKey, Start)], Damage> {
        let [_, _, instances] = self.parts();
        let read = || self.read::<(FamilyKeys, _)>(instances).map(|(_, all)| all);
        self.instances.get_or_init(read).as_deref().map_err(Damage::clone)
    }
}

fn damage() -> Damage {
    Damage("a kept interface is damaged; run `tyfam cache clear`".to_owned())
}

impl Contents for Opened {
    fn exports(&self) -> Result<Exports, Damage> {
        let [exports, _, _] = self.parts();
        self.read(exports).map(|(all, traits)| Exports::new(all, false).with_traits(traits))
    }

    fn dependencies(&self) -> Result<Dependencies, Damage> {
        unreachable!("its interface is given a sight")
    }

    fn defined(&self) -> Result<Vec<Name>, Damage> {
        Ok(self.declarations()?.into_iter().map(|(name, _)| name).collect())
    }

    fn declaration(&self, name: Name) -> Result<Option<Declaration>, Damage> {
        let starts =
            self.declarations.get_or_init(|| self.declarations().map(FxHashMap::from_iter));
        let start = starts.as_ref().map_err(Damage::clone)?.get(&name);
        start.map(|&start| self.read(start)).transpose()
    }

    fn instance_keys(&self) -> Result<Vec<InstanceKey>, Damage> {
        Ok(self.instances()?.iter().map(|(key, _)| key.clone()).collect())
    }

    fn family_keys(&self) -> Result<FamilyKeys, Damage> {
        let [_, _, instances] = self.parts();
        self.read(instances)
    }

    fn instance(&self, id: InstanceId) -> Result<Instance, Damage> {
        let &(_, start) = self.instances()?.get(id.0 as usize).ok_or_else(damage)?;
        self.read(start)
    }
}
