//! Why a part of a file cannot be translated.

use std::fmt;

use tyfam_ghc_interface as ghc;
use tyfam_release::Release;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// It prints as a clause about "it", the file.
#[derive(Clone, Debug)]
pub(crate) enum Failure {
    /// What the operating system says.
    Unreadable(String),
    Format(ghc::Error),
    /// A GHC of another series than the one in use wrote the file.
    OtherRelease {
        found: ghc::Version,
        expected: Release,
    },
    /// The file is of this other module and unit.
    OtherModule(String, String),
    /// The file mentions this module and unit, which are not installed.
    UnknownModule(String, String),
    /// The file decodes, but has this fault, which nothing that GHC writes has.
    Inconsistent(&'static str),
}

impl From<ghc::Error> for Failure {
    fn from(error: ghc::Error) -> Failure {
        Failure::Format(error)
    }
}

impl Failure {
    /// What the user can do about a file of `unit`, when `release` is in use.
    pub(crate) fn remedy(&self, unit: &str, release: Release) -> String {
        match self {
            Failure::OtherRelease { found, .. } if found.to_string().parse::<Release>().is_ok() => {
                format!("build {unit} with GHC {release}, or name GHC {found} with --with-ghc")
            }
            Failure::OtherRelease { .. } => format!("build {unit} with GHC {release}"),
            Failure::Format(ghc::Error::Version { .. } | ghc::Error::OtherKeys { .. }) => {
                let version = release.bundled_version();
                format!("build the dependencies with GHC {version}, and name it with --with-ghc")
            }
            Failure::Format(ghc::Error::TooDeep | ghc::Error::Indefinite) => {
                format!("a module that uses this part of {unit} needs GHC to check it")
            }
            _ => format!("build or install {unit} again"),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Unreadable(reason) => f.write_str(reason),
            Failure::Format(error) => error.fmt(f),
            Failure::OtherRelease { found, expected } => {
                write!(f, "it was written by GHC {found}, and GHC {expected} is in use")
            }
            Failure::OtherModule(module, unit) => write!(f, "it is that of {module} in {unit}"),
            Failure::UnknownModule(module, unit) => {
                write!(
                    f,
                    "it is damaged or out of date: it needs {module} of {unit}, which is not installed"
                )
            }
            Failure::Inconsistent(fault) => write!(f, "it is damaged: {fault}"),
        }
    }
}
