//! The layout of an archive: where each section starts, then the sections.
//!
//! A section is bytes, or a table whose cells are 32-bit numbers, least significant byte first. A cell
//! is a row of another table, or an offset in [`DATA`].

use std::borrow::Cow;
use std::fmt;

/// The start and the end of each string, in [`TEXT`].
const STRINGS: usize = 0;
const PACKAGES: usize = 1;
const EXPOSED: usize = 2;
const MODULES: usize = 3;
const NAMES: usize = 4;
const INSTANCES: usize = 5;
const TEXT: usize = 6;
/// What [`crate::codec`] reads.
const DATA: usize = 7;
pub(crate) const SECTIONS: usize = 8;

/// The interfaces of some modules.
pub struct Archive {
    bytes: Cow<'static, [u8]>,
    text: Cow<'static, str>,
    starts: Starts,
}

type Starts = [usize; SECTIONS + 1];

/// A table with `N` columns.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a, const N: usize>(&'a [[[u8; 4]; N]]);

/// Where the sections start and the last one ends, if they fill `bytes`.
const fn starts(bytes: &[u8]) -> Option<Starts> {
    let cells = bytes.as_chunks().0;
    let mut starts = [0; SECTIONS + 1];
    let mut number = 0;
    while number <= SECTIONS && number < cells.len() {
        starts[number] = u32::from_le_bytes(cells[number]) as usize;
        if number > 0 && starts[number] < starts[number - 1] {
            return None;
        }
        number += 1;
    }
    if number > SECTIONS && starts[SECTIONS] == bytes.len() { Some(starts) } else { None }
}

const fn section<'a>(bytes: &'a [u8], starts: &Starts, number: usize) -> &'a [u8] {
    bytes.split_at(starts[number + 1]).0.split_at(starts[number]).1
}

impl Archive {
    /// One that is part of the program.
    ///
    /// # Panics
    /// If [`pack`](crate::pack) did not make the bytes.
    pub const fn embedded(bytes: &'static [u8]) -> Archive {
        let starts = starts(bytes).expect("it has all its sections");
        let Ok(text) = str::from_utf8(section(bytes, &starts, TEXT)) else {
            panic!("it was packed as strings")
        };
        Archive { bytes: Cow::Borrowed(bytes), text: Cow::Borrowed(text), starts }
    }

    pub(crate) fn new(bytes: Vec<u8>) -> Option<Archive> {
        let starts = starts(&bytes)?;
        let text = str::from_utf8(section(&bytes, &starts, TEXT)).ok()?.to_owned().into();
        Some(Archive { bytes: bytes.into(), text, starts })
    }

    #[inline]
    fn table<const N: usize>(&self, number: usize) -> Table<'_, N> {
        Table(section(&self.bytes, &self.starts, number).as_chunks().0.as_chunks().0)
    }

    /// Name, unit, exports, dependencies, and the keys of its family instances and of all. Sorted. The offsets are 0 for
    /// a module that is only mentioned.
    pub(crate) fn module_table(&self) -> Table<'_, 5> {
        self.table(MODULES)
    }

    /// Twice the module plus one for a value, the spelling, and the declaration or 0. Sorted.
    pub(crate) fn name_table(&self) -> Table<'_, 3> {
        self.table(NAMES)
    }

    /// The module and the instance, in the order of their ids.
    pub(crate) fn instance_table(&self) -> Table<'_, 2> {
        self.table(INSTANCES)
    }

    /// The name that an import uses, the name of the package, and the module. Sorted.
    fn exposed_table(&self) -> Table<'_, 3> {
        self.table(EXPOSED)
    }

    #[inline]
    pub(crate) fn string(&self, index: u32) -> &str {
        let [start, end] = self.table(STRINGS).row(index);
        &self.text[start as usize..end as usize]
    }

    pub(crate) fn data(&self, offset: u32) -> &[u8] {
        &section(&self.bytes, &self.starts, DATA)[offset as usize..]
    }

    /// The name and the unit of the module in a row.
    pub(crate) fn spelt(&self, [name, unit, ..]: [u32; 5]) -> (&str, &str) {
        (self.string(name), self.string(unit))
    }

    /// The name, the version and the unit of each package, by name.
    pub fn packages(&self) -> impl Iterator<Item = [&str; 3]> {
        self.table(PACKAGES).rows().map(|row| row.map(|it| self.string(it)))
    }

    /// The name and the unit of every module.
    pub fn modules(&self) -> impl Iterator<Item = (&str, &str)> {
        self.module_table().rows().map(|row| self.spelt(row))
    }

    /// The name of each module that can be imported, in order, with that of the package that exposes it.
    pub fn exposed(&self) -> impl Iterator<Item = (&str, &str)> {
        self.exposed_table().rows().map(|[name, owner, _]| (self.string(name), self.string(owner)))
    }

    /// The unit and the module that an import of `module` means, from the package with this name or from
    /// any.
    pub fn locate(&self, module: &str, package: Option<&str>) -> Option<(&str, &str)> {
        let [_, _, target] = (self.exposed_table())
            .rows_from(|[name, ..]| self.string(name) < module)
            .take_while(|&[name, ..]| self.string(name) == module)
            .find(|&[_, owner, _]| package.is_none_or(|it| it == self.string(owner)))?;
        let (name, unit) = self.spelt(self.module_table().row(target));
        Some((unit, name))
    }
}

impl fmt::Debug for Archive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Archive").field("size", &self.bytes.len()).finish_non_exhaustive()
    }
}

impl<const N: usize> Table<'_, N> {
    pub(crate) fn len(self) -> u32 {
        self.0.len() as u32
    }

    #[inline]
    pub(crate) fn row(self, index: u32) -> [u32; N] {
        self.0[index as usize].map(u32::from_le_bytes)
    }

    fn rows(self) -> impl Iterator<Item = [u32; N]> {
        (0..self.len()).map(move |index| self.row(index))
    }

    /// How many rows there are before the first that is not `is_before`.
    pub(crate) fn partition_point(self, is_before: impl Fn([u32; N]) -> bool) -> u32 {
        self.0.partition_point(|row| is_before(row.map(u32::from_le_bytes))) as u32
    }

    /// The rows from the first that is not `is_before`.
    pub(crate) fn rows_from(
        self,
        is_before: impl Fn([u32; N]) -> bool,
    ) -> impl Iterator<Item = [u32; N]> {
        (self.partition_point(is_before)..self.len()).map(move |index| self.row(index))
    }
}
