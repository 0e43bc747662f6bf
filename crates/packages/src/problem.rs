//! Why installed packages cannot be used.

use std::fmt;
use std::path::PathBuf;

use crate::version::Version;

/// Why installed packages cannot be used. It displays as one sentence that says what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// There is no `ghc` on `PATH`.
    NoGhc,
    /// A program did not answer as GHC does, for this reason.
    NotGhc(PathBuf, String),
    /// A GHC whose interface files cannot be read.
    OtherVersion(PathBuf, Version),
    /// A file or folder is unreadable or malformed, for this reason.
    Damaged(PathBuf, String),
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Problem::NoGhc => {
                write!(
                    f,
                    "there is no `ghc` on PATH; install GHC 9.6, or name it with `--with-ghc`"
                )
            }
            Problem::NotGhc(program, why) => {
                write!(
                    f,
                    "cannot use {} as GHC: {why}; name one with `--with-ghc`",
                    program.display()
                )
            }
            Problem::OtherVersion(path, version) => write!(
                f,
                "{} is of GHC {version}, and tyfam reads the packages of GHC 9.6; build with that, \
                 and name it with `--with-ghc`",
                path.display()
            ),
            Problem::Damaged(path, why) => {
                write!(f, "cannot use {}: {why}; reinstall or rebuild it", path.display())
            }
        }
    }
}

impl std::error::Error for Problem {}

/// An error of the system, without its number.
pub(crate) fn reason(error: &std::io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}
