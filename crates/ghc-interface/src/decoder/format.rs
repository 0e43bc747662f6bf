//! What differs between the series of GHC whose files can be read.
//!
//! Each difference is a field of its own, so a series that has only some of them is one more value.

use super::known::{self, Keys};
use crate::error::Version;

/// The format of one series, such as 9.6.1 to 9.6.7, and what its compiler knows without a file.
pub(crate) struct Format {
    /// The release that `cargo xtask wired-in` generated `keys` and `wired_in` from.
    pub(crate) version: Version,
    pub(super) keys: &'static Keys,
    pub(crate) wired_in: &'static [u8],
    /// A field's name is its label, in a namespace of its first constructor. An export is then a bare
    /// name, and the declaration of the selector says whether it is a function too.
    pub(super) fields_have_namespaces: bool,
    /// The type of pairs is `Tuple2` and not `(,)`. Likewise for sums and the other tuples.
    pub(super) tuple_types_are_words: bool,
    /// The source text of a pragma is in the table of strings, and is not a list of characters.
    pub(super) source_text_is_in_table: bool,
    /// Likewise the path of a file that the module used.
    pub(super) paths_are_in_table: bool,
    /// Likewise the name in a source note of `-g`.
    pub(super) source_notes_are_in_table: bool,
    /// A parameter that has no name in its type's kind says which arrow follows it.
    pub(super) parameters_have_arrows: bool,
    /// A coercion between two `forall`s has the visibility of each.
    pub(super) coercions_have_visibilities: bool,
    /// A class instance ends with its `WARNING` or `DEPRECATED` pragma.
    pub(super) instances_have_warnings: bool,
    /// A name that a warning's text mentions has its place in the source.
    pub(super) warnings_have_places: bool,
    /// An instance may be marked non-canonical, which is incoherent to a type checker.
    pub(super) has_non_canonical_instances: bool,
    /// An item of the export list may have documentation.
    pub(super) exports_have_comments: bool,
}

const GHC_9_6: Format = Format {
    version: VERSION,
    keys: &known::GHC_9_6,
    wired_in: include_bytes!("../../tables/9.6/wired-in.hi"),
    fields_have_namespaces: false,
    tuple_types_are_words: false,
    source_text_is_in_table: false,
    paths_are_in_table: false,
    source_notes_are_in_table: false,
    parameters_have_arrows: true,
    coercions_have_visibilities: false,
    instances_have_warnings: false,
    warnings_have_places: true,
    has_non_canonical_instances: false,
    exports_have_comments: false,
};

const GHC_9_10: Format = Format {
    version: Version { major: 9, minor: 10, patch: 3 },
    keys: &known::GHC_9_10,
    wired_in: include_bytes!("../../tables/9.10/wired-in.hi"),
    fields_have_namespaces: true,
    tuple_types_are_words: true,
    source_text_is_in_table: true,
    paths_are_in_table: true,
    source_notes_are_in_table: true,
    parameters_have_arrows: false,
    coercions_have_visibilities: true,
    instances_have_warnings: true,
    warnings_have_places: false,
    has_non_canonical_instances: true,
    exports_have_comments: true,
};

/// Oldest first.
pub(crate) static FORMATS: [Format; 2] = [GHC_9_6, GHC_9_10];

/// The first of [`versions`], which [`Interface::wired_in`](crate::Interface::wired_in) is of.
pub const VERSION: Version = Version { major: 9, minor: 6, patch: 6 };

/// For each series whose files can be read, oldest first, the release that its tables are from.
pub fn versions() -> impl Iterator<Item = Version> {
    FORMATS.iter().map(|format| format.version)
}

impl Format {
    /// The place in [`FORMATS`] of a release's series.
    pub(crate) fn position(version: Version) -> Option<usize> {
        // A build from before the first release has patch level 0 or a date, and a format of its own.
        if !(1..100).contains(&version.patch) {
            return None;
        }
        versions().position(|it| (it.major, it.minor) == (version.major, version.minor))
    }
}
