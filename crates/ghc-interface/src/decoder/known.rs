//! The names that GHC writes as keys: a letter for the sort of thing, and a number.

use std::borrow::Cow;

use super::format::Format;
use super::tuples::Derived;
use crate::names::{Module, Name, Namespace};

/// An index into the modules, a namespace, and the start and length of a part of the spellings.
struct Entry(u8, Namespace, u32, u8);

/// The known keys of one series.
pub(super) struct Keys {
    /// Sorted.
    keys: &'static [u32],
    /// What each key means.
    entries: &'static [Entry],
    /// Each with its unit first.
    modules: &'static [(&'static str, &'static str)],
    spellings: &'static str,
}

include!(concat!(env!("OUT_DIR"), "/known_keys.rs"));

/// The letter and the number of a key. An index into a file's own table is no key.
pub(super) fn split(key: u32) -> Option<(u8, usize)> {
    (key >> 30 == 0b10).then_some(((key >> 22) as u8, (key & 0x3f_ffff) as usize))
}

/// The key with this letter and number.
pub(super) fn join(letter: u8, number: usize) -> u32 {
    0b10 << 30 | u32::from(letter) << 22 | number as u32
}

/// Whether a key is that of a primitive operation or of its wrapper. Only those are numbered by their
/// place in a list, so that a new one would change the keys of others.
pub(super) fn is_operation(key: u32) -> bool {
    matches!(split(key), Some((b'9', _)))
}

impl Keys {
    /// The name of a key that is listed.
    pub(super) fn listed(&self, key: u32) -> Option<Name<'static>> {
        let index = self.keys.binary_search(&key).ok()?;
        let Entry(module, namespace, start, length) = self.entries[index];
        let (unit, name) = self.modules[usize::from(module)];
        let spelling = Cow::Borrowed(&self.spellings[start as usize..][..usize::from(length)]);
        Some(Name { module: Module { unit, name }, namespace, spelling })
    }
}

pub(super) fn exists(format: &Format, key: u32) -> bool {
    format.keys.keys.binary_search(&key).is_ok() || Derived::of(key).is_some()
}

pub(super) fn name(format: &Format, key: u32) -> Option<Name<'static>> {
    format.keys.listed(key).or_else(|| Derived::of(key)?.name(format))
}

/// The label of a field that has a key. The list spells one as `$sel:label:Constructor`.
pub(super) fn label(format: &Format, key: u32) -> Option<&'static str> {
    let Cow::Borrowed(spelling) = format.keys.listed(key)?.spelling else { return None };
    Some(spelling.strip_prefix("$sel:")?.split_once(':')?.0)
}
