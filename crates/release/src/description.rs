//! What must be said of a release for tyfam to support it.

use crate::editions::Edition;
use crate::extension::Extension;
use crate::known::{Home, Known, Module};
use crate::rules::Rules;
use crate::tuples::TupleNames;
use crate::warning::Groups;

pub(crate) struct Description {
    /// The first two numbers of its versions.
    pub(crate) series: [u32; 2],
    /// The version whose libraries are bundled, and which is assumed where there is no GHC.
    pub(crate) bundled_version: &'static str,
    /// The other packages that come with that version. CPP can still ask for their versions.
    pub(crate) unbundled_packages: &'static [(&'static str, &'static str)],
    /// The packages whose units have no version in interface files.
    pub(crate) wired_units: &'static [&'static str],
    /// The module that defines each group of known entities.
    pub(crate) module: fn(Home) -> Module,
    /// The known entities that only other releases have.
    pub(crate) lacks_names: &'static [Known],
    pub(crate) tuple_names: TupleNames,
    /// Whether the name of every field includes its first constructor, and not only that of a field
    /// whose label may be shared.
    pub(crate) fields_name_their_constructor: bool,
    /// The extensions that only other releases have.
    pub(crate) lacks_extensions: &'static [Extension],
    pub(crate) editions: &'static [Edition],
    /// An extension, and one that it switches on here but not in every release.
    pub(crate) implications: &'static [(Extension, Extension)],
    /// The names of its options that are not in `options.txt`, which all releases share.
    pub(crate) options: &'static str,
    pub(crate) rules: Rules,
    pub(crate) warnings: Groups,
}
