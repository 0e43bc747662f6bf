//! Reading and writing values, with numbers in LEB128, and strings and names as rows of tables.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;
use tyfam_diagnostics::Span;
use tyfam_interface::{
    InstanceId, ModuleName, Name, Names, Namespace, Node, Rows, Type, Types, Var,
};

use crate::archive::Archive;

pub(crate) trait Codec: Sized {
    fn write(&self, writer: &mut Writer);
    fn read(reader: &mut Reader<'_>) -> Option<Self>;
}

/// A name or a module that has no row yet gets the next.
#[derive(Default)]
pub(crate) struct Writer {
    pub(crate) bytes: Vec<u8>,
    pub(crate) strings: FxHashMap<SmolStr, u32>,
    pub(crate) modules: FxHashMap<ModuleName, u32>,
    pub(crate) names: FxHashMap<Name, u32>,
    /// The spans of what has been written, in order. They are no part of the bytes.
    pub(crate) spans: Vec<Option<Span>>,
}

pub(crate) struct Reader<'a> {
    bytes: &'a [u8],
    archive: &'a Archive,
    names: &'a Names,
    rows: &'a Rows,
    /// The types that are referred to.
    pub(crate) types: Types,
    /// The spans of what is still to be read, if they were kept.
    pub(crate) spans: &'a [Option<Span>],
}

fn row<T: Eq + std::hash::Hash>(table: &mut FxHashMap<T, u32>, value: T) -> u32 {
    let next = table.len() as u32;
    *table.entry(value).or_insert(next)
}

impl Writer {
    pub(crate) fn string(&mut self, text: &str) -> u32 {
        row(&mut self.strings, text.into())
    }

    /// Writes a value, and gives its offset.
    pub(crate) fn append(&mut self, value: &impl Codec) -> u32 {
        let offset = self.bytes.len() as u32;
        value.write(self);
        offset
    }

    /// Writes each node after the variables that it is the first to need.
    pub(crate) fn types(&mut self, types: &Types) {
        let mut written = 0;
        let mut vars_up_to = |writer: &mut Writer, count: usize| {
            let new = types.vars().get(written..count).unwrap_or_default();
            new.iter().map(|it| (it.name.clone(), it.kind)).collect::<Vec<_>>().write(writer);
            written = written.max(count);
        };
        (types.nodes().len() as u32).write(self);
        for node in types.nodes() {
            match node {
                Node::Var(var) | Node::Forall(_, var, _) => vars_up_to(self, var.index() + 1),
                _ => vars_up_to(self, 0),
            }
            node.write(self);
        }
        vars_up_to(self, types.vars().len());
    }
}

impl<'a> Reader<'a> {
    pub(crate) fn new(
        archive: &'a Archive,
        (names, rows): (&'a Names, &'a Rows),
        offset: u32,
    ) -> Reader<'a> {
        let bytes = archive.data(offset);
        Reader { bytes, archive, names, rows, types: Types::default(), spans: &[] }
    }

    pub(crate) fn next_span(&mut self) -> Option<Span> {
        *self.spans.split_off_first()?
    }

    pub(crate) fn get<T: Codec>(&mut self) -> Option<T> {
        T::read(self)
    }

    /// Reads what [`Writer::types`] wrote into [`Reader::types`].
    pub(crate) fn read_types(&mut self) -> Option<()> {
        let count = self.get::<u32>()?;
        self.types.reserve(count as usize);
        for _ in 0..count {
            self.read_vars()?;
            let node = self.get()?;
            self.types.add(node);
        }
        self.read_vars()
    }

    fn read_vars(&mut self) -> Option<()> {
        for _ in 0..self.get::<u32>()? {
            let (name, kind) = self.get()?;
            self.types.add_var(name, kind);
        }
        Some(())
    }

    fn module(&self, index: u32) -> ModuleName {
        let table = self.archive.module_table();
        self.rows.module((index, table.len()), || {
            let (name, unit) = self.archive.spelt(table.row(index));
            self.names.module(unit, name)
        })
    }

    /// The name in a row of the table of names.
    pub(crate) fn name(&self, index: u32) -> Name {
        let table = self.archive.name_table();
        self.rows.name((index, table.len()), || {
            let [place, spelling, _] = table.row(index);
            let namespace = if place % 2 == 1 { Namespace::Value } else { Namespace::Type };
            self.names.name(self.module(place / 2), namespace, self.archive.string(spelling))
        })
    }
}

/// The first column of the table of names.
pub(crate) fn place(module: u32, namespace: Namespace) -> u32 {
    2 * module + u32::from(namespace == Namespace::Value)
}

impl Codec for u32 {
    fn write(&self, writer: &mut Writer) {
        let mut rest = *self;
        while rest >= 0x80 {
            writer.bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        writer.bytes.push(rest as u8);
    }

    fn read(reader: &mut Reader<'_>) -> Option<u32> {
        let mut value = 0;
        for shift in (0..32).step_by(7) {
            let byte = *reader.bytes.split_off_first()?;
            value |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }
}

/// Values that are written as one number: how to make it, and how to read it back.
macro_rules! numbers {
    ($($name:ty: |$value:pat_param, $writer:pat_param| $write:expr, |$number:ident, $reader:pat_param| $read:expr;)*) => {$(
        impl Codec for $name {
            fn write(&self, writer: &mut Writer) {
let $value = self;
let $writer = &mut *writer;
                let number: u32 = $write;
                number.write(writer);
            }

            fn read(reader: &mut Reader<'_>) -> Option<Self> {
let $number: u32 = reader.get()?;
let $reader = reader;
                $read
            }
        }
    )*};
}

numbers! {
    bool: |&it, _| it.into(), |it, _| Some(it != 0);
    u8: |&it, _| it.into(), |it, _| it.try_into().ok();
    char: |&it, _| it.into(), |it, _| char::from_u32(it);
    SmolStr: |it, writer| writer.string(it), |it, reader| Some(reader.archive.string(it).into());
    InstanceId: |&InstanceId(position), _| position, |position, _| Some(InstanceId(position));
    Type: |it, _| it.index() as u32, |it, reader| reader.types.type_at(it as usize);
    Var: |it, _| it.index() as u32, |it, reader| reader.types.var_at(it as usize);
    ModuleName: |&it, writer| row(&mut writer.modules, it), |it, reader| Some(reader.module(it));
    Name: |&it, writer| row(&mut writer.names, it), |it, reader| Some(reader.name(it));
}

macro_rules! lists {
    ($($list:ty),*) => {$(
        impl<T: Codec> Codec for $list {
            fn write(&self, writer: &mut Writer) {
                (self.len() as u32).write(writer);
                self.iter().for_each(|it| it.write(writer));
            }

            fn read(reader: &mut Reader<'_>) -> Option<Self> {
                let count = reader.get::<u32>()? as usize;
                let mut items = Self::with_capacity(count);
                for _ in 0..count {
                    items.push(reader.get()?);
                }
                Some(items)
            }
        }
    )*};
}

lists!(Vec<T>, SmallVec<[T; 4]>);

impl<T: Codec> Codec for std::sync::Arc<T> {
    fn write(&self, writer: &mut Writer) {
        T::write(self, writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        T::read(reader).map(Self::new)
    }
}

impl<T: Codec> Codec for Option<T> {
    fn write(&self, writer: &mut Writer) {
        self.is_some().write(writer);
        self.iter().for_each(|it| it.write(writer));
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        if reader.get()? { reader.get().map(Some) } else { Some(None) }
    }
}

impl<A: Codec, B: Codec> Codec for (A, B) {
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
        self.1.write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        Some((reader.get()?, reader.get()?))
    }
}
