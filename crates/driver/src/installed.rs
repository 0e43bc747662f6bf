//! The packages that come with GHC 9.6.6, whose versions CPP and Cabal files can ask for.

/// Those whose interfaces are not bundled.
const UNBUNDLED: [(&str, &str); 13] = [
    ("Cabal", "3.10.3.0"),
    ("Cabal-syntax", "3.10.3.0"),
    ("binary", "0.8.9.1"),
    ("directory", "1.3.8.5"),
    ("exceptions", "0.10.7"),
    ("filepath", "1.4.300.1"),
    ("ghc", "9.6.6"),
    ("ghc-boot", "9.6.6"),
    ("haskeline", "0.8.2.1"),
    ("integer-gmp", "1.1"),
    ("process", "1.6.19.0"),
    ("time", "1.12.2"),
    ("unix", "2.8.4.0"),
];

/// Each name with its version.
pub(crate) fn packages() -> impl Iterator<Item = (&'static str, &'static str)> {
    tyfam_bundled::packages().map(|it| (it.name, it.version)).chain(UNBUNDLED)
}

pub(crate) fn version(package: &str) -> Option<&'static str> {
    packages().find(|(name, _)| *name == package).map(|(_, version)| version)
}
