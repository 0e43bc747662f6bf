//! A GHC, with all the units that a project or a loose file can use.

use std::path::{Path, PathBuf};

use tyfam_release::Release;

use crate::build::LastBuild;
use crate::cache::Cache;
use crate::catalog::Catalog;
use crate::database;
use crate::entry::Entry;
use crate::environment::Environment;
use crate::ghc::{Ghc, find_program};
use crate::problem::Problem;
use crate::unit::Unit;

/// Which packages to find.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The GHC to use, as a path or a name on `PATH`. By default that of the last build, or `ghc`.
    pub program: Option<&'a Path>,
    /// Databases above all others, the lowest first.
    pub databases: &'a [PathBuf],
    /// Whether they are for a project, which sees no environment file and no user's database.
    pub is_project: bool,
    /// The project's last build.
    pub build: Option<&'a LastBuild>,
    /// Where GHC is asked about itself, if not in the current folder.
    pub folder: Option<&'a Path>,
}

/// A GHC and its units.
#[derive(Debug)]
#[non_exhaustive]
pub struct Installation {
    /// The compiler.
    pub ghc: Ghc,
    /// Its release.
    pub release: Release,
    /// The databases that were read, the lowest first.
    pub databases: Vec<PathBuf>,
    /// Their units.
    pub catalog: Catalog,
}

fn program(request: &Request<'_>) -> Result<PathBuf, Problem> {
    match request.program {
        Some(path) if path.components().count() > 1 => Ok(path.to_owned()),
        Some(name) => find_program(&name.to_string_lossy())
            .ok_or_else(|| Problem::NotGhc(name.to_owned(), "it is not on PATH".to_owned())),
        None => {
            let built_with = request.build.and_then(|it| it.program.clone());
            built_with.or_else(|| find_program("ghc")).ok_or(Problem::NoGhc)
        }
    }
}

impl Installation {
    /// Finds GHC and its release, and reads no database.
    #[doc(hidden)]
    pub fn compiler(request: &Request<'_>, cache: &Cache) -> Result<(Ghc, Release), Problem> {
        let ghc = Ghc::in_folder(&program(request)?, request.folder, cache)?;
        match Release::of_version(ghc.version.numbers()) {
            Some(release) => Ok((ghc, release)),
            None => Err(Problem::OtherVersion(ghc.program, ghc.version)),
        }
    }

    /// Finds GHC, and reads the databases.
    pub fn find(request: &Request<'_>, cache: &Cache) -> Result<Installation, Problem> {
        let (ghc, release) = Installation::compiler(request, cache)?;
        let Environment { mut databases, exposed } = match request.is_project {
            true => Environment::of_project(&ghc),
            false => Environment::of_user(&ghc)?,
        };
        if let Some(build) = request.build.filter(|it| it.compiler == ghc.version) {
            databases.extend_from_slice(&build.databases);
        }
        let top = ghc.top_folder.as_deref();
        let mut units = entries(&databases, top, release, cache)?;
        if let Some(listed) = &exposed {
            for entry in &mut units {
                let unit = entry.unit().clone();
                let is_exposed = listed.iter().any(|it| [&unit.id, &unit.package].contains(&it));
                *entry = Unit { is_exposed, ..unit }.into();
            }
        }
        units.extend(entries(request.databases, top, release, cache)?);
        databases.extend_from_slice(request.databases);
        Ok(Installation { ghc, release, databases, catalog: Catalog::of(units) })
    }

    /// The units of these databases, for use without a GHC. They are taken to be of the default release.
    pub fn read(databases: &[PathBuf], cache: &Cache) -> Result<Vec<Unit>, Problem> {
        let entries = entries(databases, None, Release::default(), cache)?;
        Ok(entries.iter().map(|entry| entry.unit().clone()).collect())
    }
}

fn entries(
    databases: &[PathBuf],
    top: Option<&Path>,
    release: Release,
    cache: &Cache,
) -> Result<Vec<Entry>, Problem> {
    let mut entries = Vec::new();
    for folder in databases {
        entries.extend(database::read(folder, top, release, cache)?);
    }
    Ok(entries)
}
