//! Names of modules and of what they define, interned for a run.

use std::hash::{BuildHasher, Hash};
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;
use tyfam_release::{Home, Known, Namespace, Release, Tuple, TuplePart};

/// A module of a unit. Two units may both have a `Util`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleName(u32);

impl ModuleName {
    pub(crate) fn at(index: usize) -> ModuleName {
        ModuleName(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A top-level entity, by the module that defines it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

/// Threads mostly intern the names of different modules, so each group of modules has a lock.
const SHARDS: usize = 16;

/// The hash and the number of some values. Each has a cache line of its own.
#[derive(Debug, Default)]
#[repr(align(64))]
struct Shard(Mutex<HashTable<(u32, u32)>>);

/// Gives equal values one number. Reading takes no lock.
#[derive(Debug)]
struct Interner<T> {
    values: AssertUnwindSafe<boxcar::Vec<T>>,
    shards: [Shard; SHARDS],
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: AssertUnwindSafe(boxcar::Vec::new()), shards: Default::default() }
    }
}

impl<T> Interner<T> {
    /// The number of the value that `is_same` accepts and `make` makes. `key` stands for it.
    fn intern(
        &self,
        shard: usize,
        key: impl Hash,
        is_same: impl Fn(&T) -> bool,
        make: impl FnOnce() -> T,
    ) -> u32 {
        let spread = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        let hash = FxBuildHasher.hash_one(key) as u32;
        let mut numbers =
            self.shards[shard % SHARDS].0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_same =
            |&(other, index): &(u32, u32)| other == hash && is_same(&self.values[index as usize]);
        let entry = numbers.entry(spread(hash), is_same, |&(hash, _)| spread(hash));
        entry.or_insert_with(|| (hash, self.values.push(make()) as u32)).get().1
    }
}

/// What each row of one table has been interned as: one more than its number, or 0.
#[derive(Debug, Default)]
struct Numbers(OnceLock<Box<[AtomicU32]>>);

impl Numbers {
    #[inline]
    fn get(&self, (row, count): (u32, u32), intern: impl FnOnce() -> u32) -> u32 {
        let slot = &self.0.get_or_init(|| (0..count).map(|_| 0.into()).collect())[row as usize];
        slot.load(Ordering::Acquire).checked_sub(1).unwrap_or_else(|| {
            let number = intern();
            slot.store(number + 1, Ordering::Release);
            number
        })
    }
}

/// What the rows of a table of modules and a table of entities have been interned as. A row is given
/// with the number of rows, and is interned only the first time.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Rows {
    modules: Numbers,
    entities: Numbers,
}

impl Rows {
    /// The module in a row.
    pub fn module(&self, row: (u32, u32), intern: impl FnOnce() -> ModuleName) -> ModuleName {
        ModuleName(self.modules.get(row, || intern().0))
    }

    /// The entity in a row.
    pub fn name(&self, row: (u32, u32), intern: impl FnOnce() -> Name) -> Name {
        Name(self.entities.get(row, || intern().0))
    }
}

#[derive(Debug)]
struct ModuleEntry {
    unit: SmolStr,
    name: SmolStr,
    home: Option<Home>,
}

#[derive(Debug)]
struct EntityEntry {
    module: ModuleName,
    namespace: Namespace,
    spelling: SmolStr,
    /// Which known entity it is, once that has been asked.
    known: OnceLock<Option<Known>>,
}

/// The names of all that is checked under one release of GHC. The default is for 9.6.
#[derive(Debug, Default)]
pub struct Names {
    release: Release,
    modules: Interner<ModuleEntry>,
    entities: Interner<EntityEntry>,
    known: Numbers,
    bundled: Rows,
}

impl Names {
    /// No names yet, under this release.
    pub fn new(release: Release) -> Names {
        Names { release, ..Names::default() }
    }

    /// The release whose libraries these name.
    pub fn release(&self) -> Release {
        self.release
    }

    /// The module `name` of the unit with this id. The units that GHC wires in, such as `base`,
    /// have no version in their ids.
    pub fn module(&self, unit: &str, name: &str) -> ModuleName {
        let is_same = |entry: &ModuleEntry| entry.name == name && entry.unit == unit;
        let make = || ModuleEntry {
            unit: unit.into(),
            name: name.into(),
            home: self.release.home(unit, name),
        };
        ModuleName(self.modules.intern(name.len(), (unit, name), is_same, make))
    }

    /// What `module` defines under `spelling`. A field is spelt `$sel:label:Constructor` if its label
    /// may be shared, and always under GHC 9.10.
    pub fn name(&self, module: ModuleName, namespace: Namespace, spelling: &str) -> Name {
        let key = (module, namespace, spelling);
        let is_same = |it: &EntityEntry| (it.module, it.namespace, it.spelling.as_str()) == key;
        let make =
            || EntityEntry { module, namespace, spelling: spelling.into(), known: OnceLock::new() };
        Name(self.entities.intern(module.0 as usize, key, is_same, make))
    }

    /// The rows of the bundled library, which all its modules share.
    #[doc(hidden)]
    pub fn bundled_rows(&self) -> &Rows {
        &self.bundled
    }

    /// What a module of GHC's own packages defines. A module that defines no [`Known`] entity is
    /// taken to be of the unit that has `Monad`, which in 9.6 is `base`.
    pub fn library(&self, module: &str, namespace: Namespace, spelling: &str) -> Name {
        let unit = self.release.unit_of(module);
        self.name(self.module(unit, module), namespace, spelling)
    }

    /// The module and the spelling of an entity of a unit that GHC wires in.
    pub fn in_library(&self, name: Name) -> Option<(&str, &str)> {
        let module = self.module_of(name);
        let is_wired = self.release.wires_in(self.unit(module));
        is_wired.then(|| (self.module_spelling(module), self.spelling(name).as_str()))
    }

    /// The id of a module's unit.
    pub fn unit(&self, module: ModuleName) -> &str {
        &self.modules.values[module.0 as usize].unit
    }

    /// A module's name, as an import spells it.
    pub fn module_spelling(&self, module: ModuleName) -> &str {
        &self.modules.values[module.0 as usize].name
    }

    /// The module that defines an entity.
    pub fn module_of(&self, name: Name) -> ModuleName {
        self.entities.values[name.0 as usize].module
    }

    /// Whether an entity is a type or a value. A data constructor is a value, promoted or not.
    pub fn namespace(&self, name: Name) -> Namespace {
        self.entities.values[name.0 as usize].namespace
    }

    /// An entity's unqualified name.
    pub fn spelling(&self, name: Name) -> &SmolStr {
        &self.entities.values[name.0 as usize].spelling
    }
}

/// The entities that the language's rules mention.
#[doc(hidden)]
impl Names {
    /// The module that defines a group of known entities.
    pub fn home(&self, home: Home) -> ModuleName {
        let module = self.release.module(home);
        self.module(module.unit, module.name)
    }

    /// The group of known entities that a module defines.
    pub fn as_home(&self, module: ModuleName) -> Option<Home> {
        self.modules.values[module.0 as usize].home
    }

    /// A known entity. If the release lacks it, no interface declares this name.
    pub fn known(&self, known: Known) -> Name {
        let intern = || self.name(self.home(known.home()), known.namespace(), known.spelling()).0;
        Name(self.known.get((known as u32, Known::ALL.len() as u32), intern))
    }

    /// Which known entity this is.
    pub fn as_known(&self, name: Name) -> Option<Known> {
        let entity = &self.entities.values[name.0 as usize];
        let home = self.as_home(entity.module)?;
        *entity.known.get_or_init(|| self.release.known(home, entity.namespace, &entity.spelling))
    }

    /// Whether GHC itself supplies an entity, as it does `Int#` and `+#`.
    pub fn is_primitive(&self, name: Name) -> bool {
        self.as_home(self.module_of(name)) == Some(Home::Primitives)
    }

    /// What stands for a literal type in an instance's key. `written` is as in the source, such as `"id"`.
    pub fn literal(&self, written: &str) -> Name {
        self.name(self.module("", ""), Namespace::Type, written)
    }

    /// Whether [`Names::literal`] made a name.
    pub fn is_literal(&self, name: Name) -> bool {
        self.module_spelling(self.module_of(name)).is_empty()
    }

    /// What to sort modules by, for an order that is the same in every run.
    pub fn module_order(&self, module: ModuleName) -> (&str, &str) {
        (self.module_spelling(module), self.unit(module))
    }

    /// The type or a constructor of a tuple or a sum.
    pub fn tuple(&self, tuple: Tuple, part: TuplePart) -> Name {
        let (home, spelling) = self.release.tuple_name(tuple, part);
        let namespace = if part == TuplePart::Type { Namespace::Type } else { Namespace::Value };
        self.name(self.home(home), namespace, &spelling)
    }

    /// Which part of which tuple or sum this is.
    pub fn as_tuple(&self, name: Name) -> Option<(Tuple, TuplePart)> {
        let entity = &self.entities.values[name.0 as usize];
        self.release.tuple(self.as_home(entity.module)?, entity.namespace, &entity.spelling)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_units_may_both_have_a_module() {
        let names = Names::default();
        let [a, b, again] = ["one", "two", "one"]
            .map(|unit| names.name(names.module(unit, "Util"), Namespace::Value, "helper"));
        assert!(a != b && a == again);
        assert_eq!(names.unit(names.module_of(b)), "two");
    }
}
