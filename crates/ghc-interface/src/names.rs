//! Names as a file refers to them, and as they resolve.

use std::borrow::Cow;
use std::fmt;

/// A string of one file. There, equal strings have equal `Text`s.
/// [`Interface::text`](crate::Interface::text) resolves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text(pub(crate) u32);

/// A top-level name in one file. There, equal names have equal ids.
/// [`Interface::name`](crate::Interface::name) resolves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(pub(crate) u32);

/// A module in one file. [`Interface::module_of`](crate::Interface::module_of) resolves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId {
    /// The id of its unit.
    pub unit: Text,
    /// Its name.
    pub name: Text,
}

/// A module of a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Module<'a> {
    /// The unit's id. The packages wired into GHC, such as `base` and `ghc-prim`, go by their bare
    /// names here, though their ids in a package database have versions.
    pub unit: &'a str,
    /// The module's name, with its dots.
    pub name: &'a str,
}

/// What sort of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Namespace {
    /// Functions, methods, selectors and dictionaries.
    Value,
    /// Data constructors, promoted or not, and pattern synonyms.
    Constructor,
    /// Type variables.
    TypeVariable,
    /// Types, classes, axioms, and the constructors of `type data`.
    Type,
}

/// A top-level name. It prints as `Module.spelling`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name<'a> {
    /// The module that declares it.
    pub module: Module<'a>,
    /// Its namespace.
    pub namespace: Namespace,
    /// GHC's spelling, as in `map`, `:+:`, `List`, `[]`, `(,)`, `(#,#)` and `$fShowInt`.
    ///
    /// GHC 9.10 spells the types of tuples and sums as words, such as `Tuple2` and `Sum2#`. It also puts
    /// each field in a namespace of the first constructor of its declaration. Here that is a value
    /// spelled `$sel:label:Constructor`.
    pub spelling: Cow<'a, str>,
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.module.name, self.spelling)
    }
}

/// A name without its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OccName {
    /// Its namespace.
    pub namespace: Namespace,
    /// Its spelling. That of a field of GHC 9.10 is its label.
    pub spelling: Text,
}

/// A field of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldLabel {
    /// The field as the source writes it.
    pub label: Text,
    /// Whether it was declared under `DuplicateRecordFields`.
    pub may_be_duplicated: bool,
    /// Whether it is a function too: not under `NoFieldSelectors`.
    pub has_selector: bool,
    /// Its selector, which is spelled `$sel:label:Constructor` under either of those extensions,
    /// and always in a file of GHC 9.10.
    pub selector: NameId,
}
