//! A release, and the questions that it answers.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::description::Description;
use crate::extension::Extension;
use crate::known::{Home, Known, Module, Namespace};
use crate::rules::Rules;
use crate::tuples::{Tuple, TupleNames, TuplePart};
use crate::{ghc_9_6, ghc_9_10};

/// The names that `ghc --show-options` prints in every release, but for modes, extensions, warnings
/// and negations.
const SHARED_OPTIONS: &str = include_str!("options.txt");

/// A series of GHC that tyfam supports. It prints as `9.10`, and the default is 9.6.
#[derive(Clone, Copy)]
pub struct Release(&'static Description);

impl Release {
    /// GHC 9.6.
    pub const GHC_9_6: Release = Release(&ghc_9_6::DESCRIPTION);
    /// GHC 9.10.
    pub const GHC_9_10: Release = Release(&ghc_9_10::DESCRIPTION);
    /// Every release, the oldest first.
    pub const ALL: &[Release] = &[Release::GHC_9_6, Release::GHC_9_10];

    /// The release of the GHC whose version has these numbers.
    pub fn of_version(numbers: &[u32]) -> Option<Release> {
        Release::ALL.iter().copied().find(|release| numbers.starts_with(&release.0.series))
    }

    pub(crate) fn description(self) -> &'static Description {
        self.0
    }
}

/// What the other crates of tyfam ask.
#[doc(hidden)]
impl Release {
    /// Every series, for a message: `9.6 and 9.10`.
    pub fn list(conjunction: &str) -> String {
        let mut all: Vec<String> = Release::ALL.iter().map(Release::to_string).collect();
        let last = all.pop().unwrap_or_default();
        format!("{} {conjunction} {last}", all.join(", "))
    }

    /// The first two numbers of its versions.
    pub fn series(self) -> [u32; 2] {
        self.0.series
    }

    /// The version whose libraries are bundled, and which is assumed where there is no GHC.
    pub fn bundled_version(self) -> &'static str {
        self.0.bundled_version
    }

    /// The version of a package that comes with [that version](Self::bundled_version) of GHC, and is
    /// not bundled.
    pub fn unbundled_version(self, package: &str) -> Option<&'static str> {
        let &(_, version) = self.0.unbundled_packages.iter().find(|&&(name, _)| name == package)?;
        Some(version)
    }

    /// The value of `__GLASGOW_HASKELL__`: 906 for 9.6.
    pub fn cpp_version(self) -> u32 {
        let [major, minor] = self.0.series;
        major * 100 + minor
    }

    /// Whether interface files call the unit of this package by the package's bare name.
    pub fn wires_in(self, package: &str) -> bool {
        self.0.wired_units.contains(&package)
    }

    /// Its rules, where releases differ.
    pub fn rules(self) -> &'static Rules {
        &self.0.rules
    }

    /// Whether a pragma may name `extension`.
    pub fn has_extension(self, extension: Extension) -> bool {
        !self.0.lacks_extensions.contains(&extension)
    }

    /// The extensions that a pragma may name.
    pub fn extensions(self) -> impl Iterator<Item = Extension> {
        Extension::ALL.iter().copied().filter(move |&extension| self.has_extension(extension))
    }

    /// The names of its options, but for modes, extensions, warnings and negations.
    pub fn options(self) -> impl Iterator<Item = &'static str> {
        [SHARED_OPTIONS, self.0.options].into_iter().flat_map(str::split_ascii_whitespace)
    }

    /// Whether its libraries define `known`.
    pub fn has(self, known: Known) -> bool {
        !self.0.lacks_names.contains(&known)
    }

    /// The module that defines a group of known entities.
    pub fn module(self, home: Home) -> Module {
        (self.0.module)(home)
    }

    /// The group of known entities that a module defines.
    pub fn home(self, unit: &str, module: &str) -> Option<Home> {
        if !self.wires_in(unit) {
            return None;
        }
        Home::ALL.iter().copied().find(|&home| {
            let defining = self.module(home);
            defining.name == module && defining.unit == unit
        })
    }

    /// The unit of a module that defines known entities, or else the unit that defines `Monad`.
    pub fn unit_of(self, module: &str) -> &'static str {
        let mut defining = Home::ALL.iter().map(|&home| self.module(home));
        defining.find(|it| it.name == module).unwrap_or(self.module(Home::Base)).unit
    }

    /// The known entity that the module of `home` defines under this name.
    pub fn known(self, home: Home, namespace: Namespace, spelling: &str) -> Option<Known> {
        let is_it = |known: &Known| {
            known.home() == home && known.spelling() == spelling && known.namespace() == namespace
        };
        Known::ALL.iter().copied().find(is_it).filter(|&known| self.has(known))
    }

    /// Whether every field is spelt `$sel:label:Constructor`, and not only one whose label may be shared.
    pub fn fields_name_their_constructor(self) -> bool {
        self.0.fields_name_their_constructor
    }

    /// Whether `Solo` and `MkSolo` count as syntax, as the names of the other tuples do.
    pub fn solo_is_syntax(self) -> bool {
        self.0.tuple_names == TupleNames::Brackets
    }

    /// Where a part of a tuple is defined, and under what spelling.
    pub fn tuple_name(self, tuple: Tuple, part: TuplePart) -> (Home, String) {
        let names = self.0.tuple_names;
        (names.home(tuple), names.spelling(tuple, part))
    }

    /// The part of a tuple that the module of `home` defines under this name.
    pub fn tuple(
        self,
        home: Home,
        namespace: Namespace,
        spelling: &str,
    ) -> Option<(Tuple, TuplePart)> {
        self.0.tuple_names.read(home, namespace == Namespace::Type, spelling)
    }
}

impl Default for Release {
    fn default() -> Release {
        Release::GHC_9_6
    }
}

impl PartialEq for Release {
    fn eq(&self, other: &Release) -> bool {
        self.0.series == other.0.series
    }
}

impl Eq for Release {}

impl Hash for Release {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.series.hash(state);
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [major, minor] = self.0.series;
        write!(f, "{major}.{minor}")
    }
}

impl fmt::Debug for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GHC {self}")
    }
}

/// Some text is no version of a series that tyfam supports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownRelease;

impl fmt::Display for UnknownRelease {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "tyfam knows GHC {}", Release::list("and"))
    }
}

impl std::error::Error for UnknownRelease {}

/// Reads a series or a version: `9.10` or `9.10.2`.
impl FromStr for Release {
    type Err = UnknownRelease;

    fn from_str(text: &str) -> Result<Release, UnknownRelease> {
        let numbers: Result<Vec<u32>, _> = text.split('.').map(str::parse).collect();
        numbers.ok().and_then(|numbers| Release::of_version(&numbers)).ok_or(UnknownRelease)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_version_of_a_series_is_its_release() {
        let read = ["9.6", "9.6.7", "9.10.1", "9.1", "9.8.4", "9", "9.60", "x"]
            .map(|text| text.parse().ok());
        let known = [Release::GHC_9_6, Release::GHC_9_6, Release::GHC_9_10].map(Some);
        assert_eq!(read[..3], known);
        assert_eq!(read[3..], [None; 5]);
    }

    #[test]
    fn each_known_entity_is_found_by_its_name() {
        for &release in Release::ALL {
            for &known in Known::ALL.iter().filter(|&&known| release.has(known)) {
                let Module { unit, name } = release.module(known.home());
                let home = release.home(unit, name).unwrap();
                assert_eq!(release.known(home, known.namespace(), known.spelling()), Some(known));
            }
        }
    }
}
