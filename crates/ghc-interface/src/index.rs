//! Finds the declaration of a name.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::decoder::{Contents, File};
use crate::names::{NameId, Namespace};

/// The place of a declaration in one file.
/// [`Interface::declaration`](crate::Interface::declaration) decodes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entry(pub(crate) u32);

/// Each name that a file declares, by its spelling.
pub(crate) struct Index(HashTable<(NameId, Entry)>);

impl Index {
    pub(crate) fn new(file: &File, contents: &Contents) -> Index {
        let hash = |&(name, _): &(NameId, Entry)| FxBuildHasher.hash_one(&*file.spelling(name).1);
        let mut table = HashTable::with_capacity(contents.binders.len());
        for &(name, offset) in &contents.binders {
            let binder = (name, Entry(offset));
            // Repeats, which only a damaged file has, would make filling the table quadratic.
            table.entry(hash(&binder), |other| other.0 == name, hash).or_insert(binder);
        }
        Index(table)
    }

    pub(crate) fn find(&self, file: &File, namespace: Namespace, spelling: &str) -> Option<Entry> {
        let spelling = spelling.as_bytes();
        let found = self.0.find(FxBuildHasher.hash_one(spelling), |&(name, _)| {
            let other = file.spelling(name);
            other.0 == namespace && *other.1 == *spelling
        });
        found.map(|&(_, entry)| entry)
    }
}
