//! What a module exports.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;
use tyfam_release::Namespace;

use crate::{Name, Names};

/// An entity as a module offers it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Export {
    /// The entity.
    pub name: Name,
    /// How the source spells it.
    pub label: SmolStr,
    /// What it is.
    pub sort: ExportSort,
    /// What it comes with in `T(..)`. An export list can give a pattern synonym a parent.
    pub parent: Option<Name>,
}

/// As much of what an entity is as can be told without the interface that defines it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ExportSort {
    /// Anything in the namespace of types.
    Type,
    /// A variable or a method.
    Variable,
    /// A data constructor or a pattern synonym.
    Constructor,
    /// A record field.
    Field,
    /// A record field that `NoFieldSelectors` keeps from being a variable too.
    Label,
}

impl ExportSort {
    /// Where its name is looked up.
    pub fn namespace(self) -> Namespace {
        if self == ExportSort::Type { Namespace::Type } else { Namespace::Value }
    }
}

impl Export {
    /// The export of something that is not a field, whose spelling therefore tells its sort.
    pub fn plain(names: &Names, name: Name, parent: Option<Name>) -> Export {
        let label = names.spelling(name).clone();
        let is_capital = label.starts_with(|c: char| c.is_uppercase() || ":([".contains(c));
        let sort = match names.namespace(name) {
            Namespace::Type => ExportSort::Type,
            Namespace::Value if is_capital => ExportSort::Constructor,
            Namespace::Value => ExportSort::Variable,
        };
        Export { name, label, sort, parent }
    }
}

/// A name as it is written, hashed once to be looked for in many modules.
#[derive(Clone, Copy, Debug)]
pub struct Label<'a> {
    text: &'a str,
    hash: u64,
}

impl<'a> Label<'a> {
    /// The label with this text.
    pub fn new(text: &'a str) -> Label<'a> {
        Label { text, hash: FxBuildHasher.hash_one(text) }
    }
}

/// What importers must know of a module as a whole.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Traits {
    /// Whether Safe Haskell refuses an import of it.
    pub is_unsafe: bool,
    /// Whether it is `Safe`, by its own word or by inference. A `Trustworthy` module is not.
    pub is_safe: bool,
    /// The classes and closed families that a boot file declares without their contents.
    pub abstract_names: Vec<Name>,
    /// The digest of the patterns of its family instances, or 0 if tyfam did not check it. The verdict on
    /// any module that sees them depends on those, though it may name nothing of this one.
    pub instances_digest: u128,
    /// The `DEPRECATED` or `WARNING` pragma of the whole module.
    pub deprecation: Option<crate::Deprecation>,
    /// The patterns of each of its `COMPLETE` pragmas.
    pub complete: Vec<Vec<Name>>,
}

/// A module's exports.
#[derive(Clone, Debug, Default)]
pub struct Exports {
    all: Vec<Export>,
    /// The positions in `all`.
    by_label: HashTable<u32>,
    traits: Traits,
}

impl Exports {
    /// Indexes exports, of which no two are the same entity. `is_unsafe` is whether Safe Haskell
    /// refuses an import of the module.
    pub fn new(all: Vec<Export>, is_unsafe: bool) -> Exports {
        let mut by_label = HashTable::with_capacity(all.len());
        let hash = |&position: &u32| Label::new(&all[position as usize].label).hash;
        for position in 0..all.len() as u32 {
            by_label.insert_unique(hash(&position), position, hash);
        }
        Exports { all, by_label, traits: Traits { is_unsafe, ..Traits::default() } }
    }

    /// The same exports, of a module with these traits.
    #[doc(hidden)]
    #[must_use]
    pub fn with_traits(self, traits: Traits) -> Exports {
        Exports { traits, ..self }
    }

    /// The traits of the module.
    #[doc(hidden)]
    pub fn traits(&self) -> &Traits {
        &self.traits
    }

    /// All of them, in order.
    pub fn all(&self) -> &[Export] {
        &self.all
    }

    /// Those of this name. Only record fields can share one.
    pub fn named<'a, 'l>(
        &'a self,
        namespace: Namespace,
        label: &'l str,
    ) -> impl Iterator<Item = &'a Export> + use<'a, 'l> {
        self.labelled(namespace, Label::new(label))
    }

    /// Likewise, for a label that is looked for in other modules too.
    #[inline]
    pub fn labelled<'a, 'l>(
        &'a self,
        namespace: Namespace,
        label: Label<'l>,
    ) -> impl Iterator<Item = &'a Export> + use<'a, 'l> {
        let alike = self.by_label.iter_hash(label.hash).map(|&it| &self.all[it as usize]);
        alike.filter(move |it| it.sort.namespace() == namespace && it.label == label.text)
    }

    /// Whether Safe Haskell refuses an import of the module.
    pub fn is_unsafe(&self) -> bool {
        self.traits.is_unsafe
    }
}
