//! Why a file cannot be read.

use std::fmt;

use crate::decoder::versions;
use crate::types::MAX_DEPTH;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A version of GHC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version {
    /// The 9 of 9.6.2.
    pub major: u8,
    /// The 6 of 9.6.2.
    pub minor: u8,
    /// The 2 of 9.6.2, or the date of a development build.
    pub patch: u32,
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.major, self.minor, self.patch)
    }
}

/// Why a file, or a part of one, cannot be read. It prints as a clause about "it", the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The file does not start as an interface does.
    NotAnInterface,
    /// A GHC of a series that cannot be read wrote the file.
    Version {
        /// The version that wrote it, unless its header is of another format too.
        found: Option<Version>,
        /// A version that can be read. [`versions`] has one for each series.
        expected: Version,
    },
    /// The file ends before its contents do.
    Truncated,
    /// The file holds something that GHC does not write.
    Damaged {
        /// How many bytes were read before that showed.
        offset: u32,
    },
    /// A type is nested more than [`MAX_DEPTH`] deep.
    TooDeep,
    /// The module belongs to a Backpack unit whose holes are not filled.
    Indefinite,
    /// Another patch release than that of this crate's tables wrote the file, and the file shows that
    /// the two do not give GHC's built-in names the same keys.
    OtherKeys {
        /// The version that wrote it.
        found: Version,
        /// The version of its series that the tables are from.
        expected: Version,
    },
}

/// Such as `9.6 and 9.10`.
fn readable_series() -> String {
    let mut series = Vec::from_iter(versions().map(|it| format!("{}.{}", it.major, it.minor)));
    let last = series.pop().unwrap_or_default();
    format!("{} and {last}", series.join(", "))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::NotAnInterface => write!(f, "it is not an interface file of GHC"),
            Error::Version { found: Some(found), .. } => {
                let series = readable_series();
                write!(
                    f,
                    "it was written by GHC {found}, and only those of GHC {series} can be read"
                )
            }
            Error::Version { found: None, .. } => {
                write!(f, "it is damaged, or was written by a GHC other than {}", readable_series())
            }
            Error::OtherKeys { found, expected } => {
                write!(f, "it is damaged, or GHC {found} has other built-in names than {expected}")
            }
            Error::Truncated => write!(f, "it is cut short"),
            Error::Damaged { offset } => write!(f, "it is damaged near byte {offset}"),
            Error::TooDeep => write!(f, "it holds a type nested more than {MAX_DEPTH} deep"),
            Error::Indefinite => write!(f, "it belongs to a Backpack unit with unfilled holes"),
        }
    }
}

impl std::error::Error for Error {}
