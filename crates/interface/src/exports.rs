//! What a module exports.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;
use tyfam_library::Namespace;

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

/// A module's exports.
#[derive(Clone, Debug, Default)]
pub struct Exports {
    all: Vec<Export>,
    by_label: FxHashMap<SmolStr, SmallVec<[u32; 2]>>,
    is_unsafe: bool,
}

impl Exports {
    /// Indexes exports, of which no two are the same entity. `is_unsafe` is whether Safe Haskell
    /// refuses an import of the module.
    pub fn new(all: Vec<Export>, is_unsafe: bool) -> Exports {
        let mut by_label = FxHashMap::<_, SmallVec<_>>::default();
        by_label.reserve(all.len());
        for (position, export) in (0..).zip(&all) {
            by_label.entry(export.label.clone()).or_default().push(position);
        }
        Exports { all, by_label, is_unsafe }
    }

    /// All of them, in order.
    pub fn all(&self) -> &[Export] {
        &self.all
    }

    /// Those of this name. Only record fields can share one.
    pub fn named(
        &self,
        namespace: Namespace,
        label: &str,
    ) -> impl Iterator<Item = &Export> + use<'_> {
        let positions = self.by_label.get(label).into_iter().flatten();
        positions
            .map(|&it| &self.all[it as usize])
            .filter(move |it| it.sort.namespace() == namespace)
    }

    /// Whether Safe Haskell refuses an import of the module.
    pub fn is_unsafe(&self) -> bool {
        self.is_unsafe
    }
}
