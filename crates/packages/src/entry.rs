//! A unit that may still be a line of the cache. A project uses few of those that are installed.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::unit::Unit;

#[derive(Debug)]
pub(crate) enum Entry {
    Decoded(Box<Unit>),
    Line { text: Arc<String>, range: Range<usize>, unit: OnceLock<Box<Unit>> },
}

impl From<Unit> for Entry {
    fn from(unit: Unit) -> Entry {
        Entry::Decoded(unit.into())
    }
}

impl Entry {
    /// One for each line that [`Unit::to_line`] made.
    pub(crate) fn of_lines(text: String) -> Vec<Entry> {
        let (text, mut start) = (Arc::new(text), 0);
        let entry = |end| {
            let range = std::mem::replace(&mut start, end + 1)..end;
            Entry::Line { text: text.clone(), range, unit: OnceLock::new() }
        };
        memchr::memchr_iter(b'\n', text.as_bytes()).map(entry).collect()
    }

    /// The unit's id and its package.
    pub(crate) fn names(&self) -> (&str, &str) {
        match self {
            Entry::Decoded(unit) => (&unit.id, &unit.package),
            Entry::Line { text, range, .. } => Unit::names_in_line(&text[range.clone()]),
        }
    }

    pub(crate) fn unit(&self) -> &Unit {
        match self {
            Entry::Decoded(unit) => unit,
            // The cache gives back only what was written to it.
            Entry::Line { text, range, unit } => unit
                .get_or_init(|| Unit::from_line(&text[range.clone()]).unwrap_or_default().into()),
        }
    }
}
