//! A unit that may still be a line of the cache. A project uses few of those that are installed.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use tyfam_release::Release;

use crate::unit::{Unit, key};

#[derive(Debug)]
pub(crate) enum Entry {
    Decoded(Box<Unit>),
    Line { text: Arc<String>, range: Range<usize>, release: Release, unit: OnceLock<Box<Unit>> },
}

/// What a unit is found by.
pub(crate) struct UnitNames<'a> {
    pub(crate) id: &'a str,
    pub(crate) package: &'a str,
    /// As [`Unit::key`].
    pub(crate) key: &'a str,
}

impl From<Unit> for Entry {
    fn from(unit: Unit) -> Entry {
        Entry::Decoded(unit.into())
    }
}

impl Entry {
    /// One for each line that [`Unit::to_line`] made.
    pub(crate) fn of_lines(text: String, release: Release) -> Vec<Entry> {
        let text = Arc::new(text);
        let mut start = 0;
        let entry = |end| {
            let range = std::mem::replace(&mut start, end + 1)..end;
            Entry::Line { text: text.clone(), range, release, unit: OnceLock::new() }
        };
        memchr::memchr_iter(b'\n', text.as_bytes()).map(entry).collect()
    }

    pub(crate) fn names(&self) -> UnitNames<'_> {
        match self {
            Entry::Decoded(unit) => {
                UnitNames { id: &unit.id, package: &unit.package, key: unit.key() }
            }
            Entry::Line { text, range, release, .. } => {
                let (id, package) = Unit::names_in_line(&text[range.clone()]);
                UnitNames { id, package, key: key(*release, id, package) }
            }
        }
    }

    pub(crate) fn unit(&self) -> &Unit {
        match self {
            Entry::Decoded(unit) => unit,
            // The cache gives back only what was written to it.
            Entry::Line { text, range, release, unit } => unit.get_or_init(|| {
                Unit::from_line(&text[range.clone()], *release).unwrap_or_default().into()
            }),
        }
    }
}
