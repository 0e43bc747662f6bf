//! Names of modules and of what they define, interned for a run.

use std::hash::Hash;
use std::panic::AssertUnwindSafe;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tyfam_library::Namespace;

/// A module of a unit. Two units may both have a `Util`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleName(u32);

/// A top-level entity, by the module that defines it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

/// Threads mostly intern the names of different modules, so each group of modules has a lock.
const SHARDS: usize = 16;

/// Gives equal values one number. Reading takes no lock.
#[derive(Debug)]
struct Interner<T> {
    values: AssertUnwindSafe<boxcar::Vec<T>>,
    numbers: [Mutex<FxHashMap<T, u32>>; SHARDS],
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: AssertUnwindSafe(boxcar::Vec::new()), numbers: Default::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    fn intern(&self, shard: usize, value: T) -> u32 {
        let mut numbers =
            self.numbers[shard % SHARDS].lock().unwrap_or_else(PoisonError::into_inner);
        *numbers.entry(value).or_insert_with_key(|value| self.values.push(value.clone()) as u32)
    }
}

/// The names of a run.
#[derive(Debug, Default)]
pub struct Names {
    modules: Interner<(SmolStr, SmolStr)>,
    entities: Interner<(ModuleName, Namespace, SmolStr)>,
}

impl Names {
    /// The module `name` of the unit with this id. The units that GHC wires in, such as `base`,
    /// have no version in their ids.
    pub fn module(&self, unit: &str, name: &str) -> ModuleName {
        ModuleName(self.modules.intern(name.len(), (unit.into(), name.into())))
    }

    /// What `module` defines under `spelling`. A field whose label may be shared is spelt as GHC
    /// spells its selector: `$sel:label:Constructor`.
    pub fn name(&self, module: ModuleName, namespace: Namespace, spelling: &str) -> Name {
        Name(self.entities.intern(module.0 as usize, (module, namespace, spelling.into())))
    }

    /// What a module of GHC's own packages defines, for the rules that mention it.
    pub fn library(&self, module: &str, namespace: Namespace, spelling: &str) -> Name {
        let unit = match module {
            "GHC.Types" | "GHC.Classes" | "GHC.Prim" | "GHC.Tuple.Prim" | "GHC.Magic.Dict" => {
                "ghc-prim"
            }
            "GHC.Num.Integer" | "GHC.Num.Natural" => "ghc-bignum",
            _ if module.starts_with("Language.Haskell.TH.") => "template-haskell",
            _ => "base",
        };
        self.name(self.module(unit, module), namespace, spelling)
    }

    /// The module and the spelling of an entity, if [`Names::library`] could name it.
    pub fn in_library(&self, name: Name) -> Option<(&str, &str)> {
        let module = self.module_of(name);
        matches!(self.unit(module), "base" | "ghc-prim" | "ghc-bignum" | "template-haskell")
            .then(|| (self.module_spelling(module), self.spelling(name).as_str()))
    }

    /// The id of a module's unit.
    pub fn unit(&self, module: ModuleName) -> &str {
        &self.modules.values[module.0 as usize].0
    }

    /// A module's name, as an import spells it.
    pub fn module_spelling(&self, module: ModuleName) -> &str {
        &self.modules.values[module.0 as usize].1
    }

    /// The module that defines an entity.
    pub fn module_of(&self, name: Name) -> ModuleName {
        self.entities.values[name.0 as usize].0
    }

    /// Whether an entity is a type or a value. A data constructor is a value, promoted or not.
    pub fn namespace(&self, name: Name) -> Namespace {
        self.entities.values[name.0 as usize].1
    }

    /// An entity's unqualified name.
    pub fn spelling(&self, name: Name) -> &SmolStr {
        &self.entities.values[name.0 as usize].2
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
