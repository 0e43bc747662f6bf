//! Why installed packages cannot be used.

use std::fmt;
use std::path::PathBuf;

use tyfam_release::Release;

use crate::version::Version;

/// Why installed packages cannot be used. It displays as one sentence that says what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// There is no `ghc` on `PATH`.
    NoGhc,
    /// A program did not answer as GHC does, for this reason.
    NotGhc(PathBuf, String),
    /// A GHC of a series that tyfam does not know.
    OtherVersion(PathBuf, Version),
    /// A file or folder is unreadable or malformed, for this reason.
    Damaged(PathBuf, String),
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Problem::NoGhc => write!(
                f,
                "there is no `ghc` on PATH; install GHC {}, or name it with `--with-ghc`",
                Release::list("or")
            ),
            Problem::NotGhc(program, why) => {
                write!(
                    f,
                    "cannot use {} as GHC: {why}; name one with `--with-ghc`",
                    program.display()
                )
            }
            Problem::OtherVersion(path, version) => write!(
                f,
                "{} is GHC {version}, and tyfam works with GHC {}; name one of those with `--with-ghc`",
                path.display(),
                Release::list("and")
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
