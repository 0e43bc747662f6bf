//! A cursor over a file, and the encodings that all of its syntax is made of.

use std::ops::Range;

use num_bigint::{BigInt, Sign};

use super::format::{FORMATS, Format};
use super::{known, strings};
use crate::error::{Error, Result, Version};
use crate::names::{ModuleId, NameId, OccName, Text};
use crate::summary::Fingerprint;
use crate::types::MAX_DEPTH;

/// The stack that a run of nested levels between two checks of it may need.
const RED_ZONE: usize = 256 * 1024;
const LEVELS_BETWEEN_CHECKS: u32 = 16;

pub(super) struct Reader<'a> {
    /// The whole file, which is shorter than 4 GiB.
    bytes: &'a [u8],
    position: usize,
    depth: u32,
    /// The GHC that wrote the file, and its format. They mean nothing until the header is read.
    pub(super) version: Version,
    pub(super) format: &'static Format,
    /// Where each string of the file's table lies in `text`.
    pub(super) strings: &'a [Range<u32>],
    pub(super) text: &'a [u8],
    /// The file's table of names.
    pub(super) names: &'a [TableName],
}

/// A name of a file's table.
#[derive(Clone, Copy)]
pub(super) struct TableName {
    pub(super) module: ModuleId,
    pub(super) name: OccName,
    /// The constructor in whose namespace it is, if it is a field and fields have namespaces.
    pub(super) field_of: Option<Text>,
}

pub(super) trait Decode: Sized {
    fn decode(reader: &mut Reader<'_>) -> Result<Self>;
}

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8], position: u32) -> Reader<'a> {
        let format = &FORMATS[0];
        Reader {
            bytes,
            position: position as usize,
            depth: 0,
            version: format.version,
            format,
            strings: &[],
            text: bytes,
            names: &[],
        }
    }

    /// A reader at the same place that knows the table of strings.
    pub(super) fn with_strings<'b>(&self, strings: &'b [Range<u32>]) -> Reader<'b>
    where
        'a: 'b,
    {
        Reader { strings, ..*self }
    }

    pub(super) fn position(&self) -> u32 {
        self.position as u32
    }

    pub(super) fn seek(&mut self, position: u32) {
        self.position = position as usize;
    }

    pub(super) fn damaged(&self) -> Error {
        Error::Damaged { offset: self.position() }
    }

    /// The error for a known key that makes no sense where it stands. Another patch release than
    /// that of the tables could mean something else by it.
    #[cold]
    pub(super) fn wrong_key(&self) -> Error {
        if self.version == self.format.version {
            return self.damaged();
        }
        Error::OtherKeys { found: self.version, expected: self.format.version }
    }

    /// The label of a name, if it is in the namespace of some constructor's fields.
    pub(super) fn label_of(&self, name: NameId) -> Option<Text> {
        match self.names.get(name.0 as usize) {
            Some(entry) => entry.field_of.map(|_| entry.name.spelling),
            // The file has no string for it, so the key stands for its label too.
            None => known::label(self.format, name.0).map(|_| Text(name.0)),
        }
    }

    /// A string of the table, copied.
    pub(super) fn table_string(&mut self) -> Result<String> {
        let Text(index) = self.get()?;
        let range = &self.strings[index as usize];
        let points = strings::code_points(&self.text[range.start as usize..range.end as usize]);
        Ok(points.map(character).collect())
    }

    #[inline]
    pub(super) fn get<T: Decode>(&mut self) -> Result<T> {
        T::decode(self)
    }

    #[inline]
    pub(super) fn byte(&mut self) -> Result<u8> {
        let &byte = self.bytes.get(self.position).ok_or(Error::Truncated)?;
        self.position += 1;
        Ok(byte)
    }

    /// Passes over the next byte if it is `tag`, and says whether it was.
    #[inline]
    pub(super) fn take(&mut self, tag: u8) -> bool {
        let is_next = self.bytes.get(self.position) == Some(&tag);
        self.position += usize::from(is_next);
        is_next
    }

    /// A byte that must be `expected`.
    pub(super) fn expect(&mut self, expected: u8) -> Result<()> {
        if self.byte()? == expected { Ok(()) } else { Err(self.damaged()) }
    }

    /// A count, and then that many bytes.
    #[inline]
    pub(super) fn bytes(&mut self) -> Result<&'a [u8]> {
        let count = self.count()?;
        self.position += count;
        Ok(&self.bytes[self.position - count..self.position])
    }

    /// Four bytes, the most significant first.
    #[inline]
    pub(super) fn fixed(&mut self) -> Result<u32> {
        let rest = self.bytes.get(self.position..).unwrap_or_default();
        let &word = rest.first_chunk().ok_or(Error::Truncated)?;
        self.position += 4;
        Ok(u32::from_be_bytes(word))
    }

    /// The offset of a later part of the file.
    #[inline]
    pub(super) fn pointer(&mut self) -> Result<u32> {
        match self.fixed()? {
            target if target as usize > self.bytes.len() => Err(Error::Truncated),
            target if target < self.position() => Err(self.damaged()),
            target => Ok(target),
        }
    }

    /// Jumps over a part that starts with the offset of its end, and gives the offset of its contents.
    #[inline]
    pub(super) fn lazy(&mut self) -> Result<u32> {
        let end = self.pointer()?;
        let start = self.position();
        self.seek(end);
        Ok(start)
    }

    /// The bits of a number in LEB128, and how many there are.
    #[inline]
    fn leb128(&mut self) -> Result<(u64, u32)> {
        let mut value = 0;
        let mut width = 0;
        while width < 64 {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << width;
            width += 7;
            if byte < 0x80 {
                return Ok((value, width));
            }
        }
        Err(self.damaged())
    }

    /// A number of any of GHC's types, unread.
    #[inline]
    pub(super) fn skip_number(&mut self) -> Result<()> {
        while self.byte()? >= 0x80 {}
        Ok(())
    }

    /// A `Word32`.
    #[inline]
    pub(super) fn word(&mut self) -> Result<u32> {
        u32::try_from(self.leb128()?.0).map_err(|_| self.damaged())
    }

    /// An `Int` that fits in `T`.
    #[inline]
    pub(super) fn int<T: TryFrom<i64>>(&mut self) -> Result<T> {
        let (value, width) = self.leb128()?;
        let spare = 64_u32.saturating_sub(width);
        T::try_from((value << spare).cast_signed() >> spare).map_err(|_| self.damaged())
    }

    /// The length of a list, whose items take a byte each at least.
    #[inline]
    pub(super) fn count(&mut self) -> Result<usize> {
        let count = self.int()?;
        if count <= self.bytes.len() - self.position { Ok(count) } else { Err(Error::Truncated) }
    }

    /// A `Char`.
    pub(super) fn code_point(&mut self) -> Result<u32> {
        let point = self.word()?;
        if point <= u32::from(char::MAX) { Ok(point) } else { Err(self.damaged()) }
    }

    /// Reads syntax that can contain itself, unless it lies inside `limit` levels of such syntax.
    #[inline]
    pub(super) fn within<T>(
        &mut self,
        limit: u32,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.depth >= limit {
            return Err(Error::TooDeep);
        }
        self.depth += 1;
        let result = match self.depth % LEVELS_BETWEEN_CHECKS {
            0 => stacker::maybe_grow(RED_ZONE, 8 * RED_ZONE, || read(self)),
            _ => read(self),
        };
        self.depth -= 1;
        result
    }

    /// Decodes syntax that can contain itself.
    #[inline]
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.within(MAX_DEPTH, read)
    }
}

impl Decode for bool {
    fn decode(reader: &mut Reader<'_>) -> Result<bool> {
        match reader.byte()? {
            0 => Ok(false),
            1 => Ok(true),
            _ => Err(reader.damaged()),
        }
    }
}

/// An arity, which GHC writes as an `Int`.
impl Decode for u16 {
    fn decode(reader: &mut Reader<'_>) -> Result<u16> {
        reader.int()
    }
}

/// An index, which GHC writes as an `Int`.
impl Decode for u32 {
    fn decode(reader: &mut Reader<'_>) -> Result<u32> {
        reader.int()
    }
}

impl Decode for BigInt {
    fn decode(reader: &mut Reader<'_>) -> Result<BigInt> {
        match reader.byte()? {
            0 => Ok(reader.int::<i64>()?.into()),
            1 => Ok(BigInt::from_bytes_le(Sign::Minus, reader.bytes()?)),
            2 => Ok(BigInt::from_bytes_le(Sign::Plus, reader.bytes()?)),
            _ => Err(reader.damaged()),
        }
    }
}

/// A surrogate, which stands for an undecodable byte of a path, is replaced.
fn character(point: u32) -> char {
    char::from_u32(point).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// A list of characters.
impl Decode for String {
    fn decode(reader: &mut Reader<'_>) -> Result<String> {
        (0..reader.count()?).map(|_| reader.code_point().map(character)).collect()
    }
}

impl Decode for Fingerprint {
    fn decode(reader: &mut Reader<'_>) -> Result<Fingerprint> {
        let high = reader.leb128()?.0;
        let low = reader.leb128()?.0;
        Ok(Fingerprint(u128::from(high) << 64 | u128::from(low)))
    }
}

impl Decode for Text {
    #[inline]
    fn decode(reader: &mut Reader<'_>) -> Result<Text> {
        let index = reader.word()?;
        if (index as usize) < reader.strings.len() {
            Ok(Text(index))
        } else {
            Err(reader.damaged())
        }
    }
}

impl Decode for NameId {
    #[inline]
    fn decode(reader: &mut Reader<'_>) -> Result<NameId> {
        let id = reader.word()?;
        if (id as usize) < reader.names.len() || known::exists(reader.format, id) {
            return Ok(NameId(id));
        }
        Err(if known::split(id).is_some() { reader.wrong_key() } else { reader.damaged() })
    }
}

impl<T: Decode> Decode for Vec<T> {
    fn decode(reader: &mut Reader<'_>) -> Result<Vec<T>> {
        let count = reader.count()?;
        // Each of many nested lists could claim the rest of the file.
        let mut items = Vec::with_capacity(count.min(16));
        for _ in 0..count {
            items.push(reader.get()?);
        }
        Ok(items)
    }
}

impl<T: Decode> Decode for Option<T> {
    fn decode(reader: &mut Reader<'_>) -> Result<Option<T>> {
        if reader.get()? { reader.get().map(Some) } else { Ok(None) }
    }
}

impl<T: Decode> Decode for Box<T> {
    fn decode(reader: &mut Reader<'_>) -> Result<Box<T>> {
        reader.get().map(Box::new)
    }
}

impl<A: Decode, B: Decode> Decode for (A, B) {
    fn decode(reader: &mut Reader<'_>) -> Result<(A, B)> {
        Ok((reader.get()?, reader.get()?))
    }
}
