//! Finding GHC, and asking it where its packages are.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::cache::Cache;
use crate::problem::{Problem, reason};
use crate::shim::is_fixed;
use crate::stamp::Stamp;
use crate::version::Version;

const KIND: &str = "ghc-2";

/// An installed GHC.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ghc {
    /// What starts it.
    pub program: PathBuf,
    /// Its version.
    pub version: Version,
    /// Its global package database.
    pub database: PathBuf,
    /// What `$topdir` means in a database.
    pub(crate) top_folder: Option<PathBuf>,
    /// Whether the program starts this GHC in every folder, as a version manager's shim does not.
    #[doc(hidden)]
    pub is_fixed: bool,
}

/// The program `name` on `PATH`. Relative folders are skipped, since they may lead into a project.
pub fn find_program(name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    let folders = env::var_os("PATH")?;
    let folders = env::split_paths(&folders).filter(|it| it.is_absolute());
    folders.map(|it| it.join(&file)).find(|it| it.is_file())
}

/// A value in the answer to `--info`, which is a Haskell list of pairs of strings.
fn setting(info: &str, name: &str) -> Option<String> {
    let value = info.split_once(&format!("(\"{name}\","))?.1.lines().next()?;
    crate::database::words(value).into_iter().next()
}

impl Ghc {
    /// Asks `program` about itself, unless the cache knows.
    pub fn at(program: &Path, cache: &Cache) -> Result<Ghc, Problem> {
        Ghc::in_folder(program, None, cache)
    }

    /// The same, as seen from `folder`, by which a version manager's shim chooses.
    pub(crate) fn in_folder(
        program: &Path,
        folder: Option<&Path>,
        cache: &Cache,
    ) -> Result<Ghc, Problem> {
        let refuse = |why: String| Problem::NotGhc(program.to_owned(), why);
        let real = program.canonicalize().map_err(|error| refuse(reason(&error)))?;
        let state = Stamp::of(&real);
        let cached = cache.read(KIND, &real, state).and_then(|info| Ghc::of(program, &info));
        if let Some(ghc) = cached.filter(|it| it.database.is_dir()) {
            return Ok(ghc);
        }
        let mut command = Command::new(std::path::absolute(program).as_deref().unwrap_or(program));
        if let Some(folder) = folder {
            command.current_dir(folder);
        }
        let output = command.arg("--info").stdin(Stdio::null()).output();
        let info = output.map_err(|error| refuse(reason(&error)))?.stdout;
        let info = String::from_utf8_lossy(&info);
        let ghc = Ghc::of(program, &info);
        let ghc = ghc.ok_or_else(|| refuse("`--info` gave no version and database".to_owned()))?;
        let is_fixed = is_fixed(&real, &ghc.version.to_string());
        if is_fixed {
            cache.write(KIND, &real, state, &info);
        }
        Ok(Ghc { is_fixed, ..ghc })
    }

    fn of(program: &Path, info: &str) -> Option<Ghc> {
        Some(Ghc {
            program: program.to_owned(),
            version: setting(info, "Project version")?.parse().ok()?,
            database: setting(info, "Global Package DB")?.into(),
            top_folder: setting(info, "LibDir").map(PathBuf::from),
            is_fixed: true,
        })
    }

    /// The folder name under which GHC keeps a user's packages and environments.
    pub(crate) fn platform(&self) -> String {
        let system = match env::consts::OS {
            "macos" => "darwin",
            "windows" => "mingw32",
            other => other,
        };
        format!("{}-{system}-{}", env::consts::ARCH, self.version)
    }
}
