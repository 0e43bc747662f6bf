//! The layout of `library.bin`: where each section starts, then the sections.
//!
//! A section is bytes, or a table whose cells are 32-bit numbers, least significant byte first. A cell
//! is a row of another table, or an offset in [`DATA`].

const LIBRARY: &[u8] = include_bytes!("library.bin");

/// A table with `N` columns, by the number of its section.
pub(crate) struct Table<const N: usize>(usize);

/// The start and the end of each string, in [`TEXT`].
const STRINGS: Table<2> = Table(0);
/// Name, version and unit. Sorted.
pub(crate) const PACKAGES: Table<3> = Table(1);
/// The name that an import uses, the name of the package, and the module. Sorted.
pub(crate) const EXPOSED: Table<3> = Table(2);
/// Name, unit, exports, dependencies, and the keys of its instances. Sorted.
pub(crate) const MODULES: Table<5> = Table(3);
/// Twice the module plus one for a value, the spelling, and the declaration or 0. Sorted.
pub(crate) const NAMES: Table<3> = Table(4);
/// The module and the instance, in the order of their ids.
pub(crate) const INSTANCES: Table<2> = Table(5);
const TEXT: usize = 6;
/// What [`crate::codec`] reads.
const DATA: usize = 7;
pub(crate) const SECTIONS: usize = 8;

const fn cells(bytes: &[u8]) -> &[[u8; 4]] {
    bytes.as_chunks().0
}

static ALL: [&[u8]; SECTIONS] = sections();

const fn sections() -> [&'static [u8]; SECTIONS] {
    let (mut all, mut number, starts) = ([LIBRARY; SECTIONS], 0, cells(LIBRARY));
    while number < SECTIONS {
        let end = u32::from_le_bytes(starts[number + 1]) as usize;
        all[number] =
            LIBRARY.split_at(end).0.split_at(u32::from_le_bytes(starts[number]) as usize).1;
        number += 1;
    }
    all
}

pub(crate) fn bytes(index: u32) -> &'static [u8] {
    let [start, end] = STRINGS.row(index);
    &ALL[TEXT][start as usize..end as usize]
}

pub(crate) fn string(index: u32) -> &'static str {
    const WHOLE: &str = match str::from_utf8(sections()[TEXT]) {
        Ok(text) => text,
        Err(_) => panic!("it was packed as strings"),
    };
    let [start, end] = STRINGS.row(index);
    &WHOLE[start as usize..end as usize]
}

pub(crate) fn data(offset: u32) -> &'static [u8] {
    &ALL[DATA][offset as usize..]
}

impl<const N: usize> Table<N> {
    pub(crate) fn len(&self) -> u32 {
        (ALL[self.0].len() / (4 * N)) as u32
    }

    #[inline]
    pub(crate) fn row(&self, index: u32) -> [u32; N] {
        cells(ALL[self.0]).as_chunks::<N>().0[index as usize].map(u32::from_le_bytes)
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = [u32; N]> {
        (0..self.len()).map(|index| self.row(index))
    }

    /// How many rows there are before the first that is not `is_before`.
    pub(crate) fn partition_point(&self, is_before: impl Fn([u32; N]) -> bool) -> u32 {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            (low, high) =
                if is_before(self.row(middle)) { (middle + 1, high) } else { (low, middle) };
        }
        low
    }

    /// The rows from the first that is not `is_before`.
    pub(crate) fn rows_from(
        &self,
        is_before: impl Fn([u32; N]) -> bool,
    ) -> impl Iterator<Item = [u32; N]> {
        (self.partition_point(is_before)..self.len()).map(|index| self.row(index))
    }
}
