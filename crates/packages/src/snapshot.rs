//! What the last `stack build` left behind.
//!
//! A build's databases are at `PLATFORM/HASH/VERSION/pkgdb`, in the project and in stack's folder. The hash
//! is of the snapshot's packages, which only stack can list, so the project's is told by what it holds.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};

use crate::build::{LastBuild, children, name};
use crate::folders::{Xdg, folder_variable, tool_folder};
use crate::ghc::find_program;
use crate::stamp::Stamp;
use crate::version::Version;

/// What stack's files say about where a build is.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StackSettings {
    /// The project's file.
    pub project: Option<PathBuf>,
    /// `work-dir`.
    pub work_folder: Option<PathBuf>,
    /// `local-programs-path`.
    pub programs: Option<PathBuf>,
    /// The version of GHC, if they name one.
    pub compiler: Option<Version>,
    /// The packages whose versions `extra-deps` fixes.
    pub pinned: Vec<(String, Version)>,
}

impl StackSettings {
    /// The name of the folder in which stack builds.
    pub fn work_folder(&self) -> PathBuf {
        let named = || env::var_os("STACK_WORK").filter(|it| !it.is_empty()).map(PathBuf::from);
        self.work_folder.clone().or_else(named).unwrap_or_else(|| ".stack-work".into())
    }
}

/// Another snapshot that may be the project's as well as the chosen one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dispute {
    /// The project's folder for it.
    pub other: PathBuf,
    /// The packages of which it has other versions.
    pub packages: Vec<String>,
}

/// stack's own folder, or under `STACK_XDG` its part of the XDG folder `xdg`.
fn stack_root(xdg: Xdg) -> Option<PathBuf> {
    folder_variable("STACK_ROOT").or_else(|| match env::var_os("STACK_XDG") {
        Some(value) if !value.is_empty() => Some(xdg.folder()?.join("stack")),
        _ => tool_folder("stack"),
    })
}

/// The user's `config.yaml`, whether or not it is there.
pub fn stack_configuration() -> Option<PathBuf> {
    folder_variable("STACK_CONFIG")
        .or_else(|| Some(stack_root(Xdg::Configuration)?.join("config.yaml")))
}

/// One build, with its snapshot.
struct Candidate {
    folder: PathBuf,
    snapshot: PathBuf,
    compiler: Version,
}

impl Candidate {
    /// The version of each package in its snapshot, from names such as `text-2.1-AbC.conf`.
    fn packages(&self) -> BTreeMap<String, Version> {
        let package = |file: &PathBuf| {
            let parts = Vec::from_iter(name(file).strip_suffix(".conf")?.split('-'));
            let (at, version) =
                parts.iter().enumerate().find_map(|(at, part)| Some((at, part.parse().ok()?)))?;
            Some((parts[..at].join("-"), version))
        };
        children(&self.snapshot.join("pkgdb")).iter().filter_map(package).collect()
    }

    /// How well it agrees with the project's files. More is better.
    fn fit(&self, settings: &StackSettings) -> (bool, isize) {
        let packages = self.packages();
        let agreement = settings.pinned.iter().filter_map(|(package, version)| {
            Some(if packages.get(package)? == version { 1 } else { -1 })
        });
        (settings.compiler.as_ref().is_none_or(|it| *it == self.compiler), agreement.sum())
    }

    fn stamp(&self) -> Option<Stamp> {
        Stamp::of(&self.folder.join("pkgdb"))
    }

    /// What `rival` has otherwise, if the project's file has been edited since this build, and so may
    /// have gone back to that one.
    fn dispute(&self, rival: &Candidate, settings: &StackSettings) -> Option<Dispute> {
        if Stamp::of(settings.project.as_ref()?) <= self.stamp() {
            return None;
        }
        let theirs = rival.packages();
        let mut own = self.packages();
        own.retain(|package, version| theirs.get(package).is_some_and(|other| other != version));
        own.retain(|package, _| settings.pinned.iter().all(|(pinned, _)| pinned != package));
        let packages = Vec::from_iter(own.into_keys());
        (!packages.is_empty()).then(|| Dispute { other: rival.folder.clone(), packages })
    }
}

/// The GHC of this version that stack has installed under `programs`.
fn installed_ghc(programs: &Path, version: &Version) -> Option<PathBuf> {
    let compilers = children(programs).into_iter().flat_map(|it| children(&it));
    let suffix = format!("-{version}");
    let own = compilers.filter(|it| name(it).starts_with("ghc-") && name(it).ends_with(&suffix));
    let program = format!("bin/ghc{}", env::consts::EXE_SUFFIX);
    own.map(|it| it.join(&program)).find(|it| it.is_file())
}

impl LastBuild {
    /// That of the stack project in `root`, if it has been built.
    pub fn of_stack(root: &Path) -> Option<LastBuild> {
        LastBuild::of_stack_with(root, &StackSettings::default())
    }

    /// The same, given what the project's files say.
    #[doc(hidden)]
    pub fn of_stack_with(root: &Path, settings: &StackSettings) -> Option<LastBuild> {
        LastBuild::of_stack_in(root, &stack_root(Xdg::Data)?, settings)
    }

    /// Whether it is stack's.
    #[doc(hidden)]
    pub fn is_stack(&self) -> bool {
        self.work_folder.is_some()
    }

    /// Where stack last built the package in `folder`.
    pub fn stack_folder(&self, folder: &Path) -> Option<PathBuf> {
        let platforms = children(&folder.join(self.work_folder.as_ref()?).join("dist"));
        let builds = platforms.into_iter().flat_map(|it| children(&it));
        let own = format!("ghc-{}", self.compiler);
        let builds = builds.filter(|it| it.join("build").is_dir());
        builds.max_by_key(|it| (name(it) == own, Stamp::of(it)))
    }

    fn of_stack_in(root: &Path, stack: &Path, settings: &StackSettings) -> Option<LastBuild> {
        let work_folder = settings.work_folder();
        let installs = root.join(&work_folder).join("install");
        let folders = (0..3).fold(vec![installs.clone()], |level, _| {
            level.iter().flat_map(|it| children(it)).collect()
        });
        let mut candidates = Vec::from_iter(folders.into_iter().filter_map(|folder| {
            let snapshot = stack.join("snapshots").join(folder.strip_prefix(&installs).ok()?);
            Some(Candidate { compiler: name(&folder).parse().ok()?, snapshot, folder })
        }));
        if candidates.len() > 1 {
            let best = candidates.iter().map(|it| it.fit(settings)).max();
            candidates.retain(|it| Some(it.fit(settings)) == best);
            candidates.sort_by_cached_key(Candidate::stamp);
        }
        let chosen = candidates.pop()?;
        let dispute = candidates.iter().rev().find_map(|it| chosen.dispute(it, settings));
        let Candidate { folder, snapshot, compiler } = chosen;
        // A project's file may not choose a program, so only the user's configuration moves these.
        let programs = settings.programs.clone().unwrap_or_else(|| stack.join("programs"));
        let program = installed_ghc(&programs, &compiler);
        let databases = [&snapshot, &folder].map(|it| it.join("pkgdb"));
        Some(LastBuild {
            program: program.or_else(|| find_program(&format!("ghc-{compiler}"))),
            databases: databases.into_iter().filter(|it| it.is_dir()).collect(),
            record: folder.join("pkgdb"),
            work_folder: Some(work_folder),
            compiler,
            dispute,
            ..LastBuild::default()
        })
    }
}

#[cfg(test)]
mod tests {
    use std::fs::{self, File};
    use std::time::{Duration, SystemTime};

    use super::*;

    #[test]
    fn the_snapshot_is_the_one_that_agrees_with_the_project() {
        let top = tempfile::tempdir().unwrap();
        let databases = |hash: &str| {
            ["stack/snapshots", "p/.work/install"]
                .map(|it| top.path().join(it).join("x86_64-linux").join(hash).join("9.6.6/pkgdb"))
        };
        for (hash, unit, hours) in [("old", "my-dep-1-Ab", 2), ("new", "my-dep-2-Cd", 1)] {
            let [snapshot, own] = databases(hash);
            [&snapshot, &own].map(fs::create_dir_all).into_iter().for_each(Result::unwrap);
            fs::write(snapshot.join(format!("{unit}.conf")), "").unwrap();
            let time = SystemTime::now() - Duration::from_secs(3600 * hours);
            File::open(own).unwrap().set_modified(time).unwrap();
        }
        let find = |settings: &StackSettings| {
            LastBuild::of_stack_in(&top.path().join("p"), &top.path().join("stack"), settings)
                .unwrap()
        };
        let mut settings =
            StackSettings { work_folder: Some(".work".into()), ..Default::default() };
        assert_eq!(find(&settings).databases, databases("new"));
        assert_eq!(find(&settings).dispute, None);

        settings.project = Some(top.path().join("p/stack.yaml"));
        fs::write(top.path().join("p/stack.yaml"), "").unwrap();
        assert_eq!(find(&settings).dispute.unwrap().packages, ["my-dep"]);

        settings.pinned.push(("my-dep".into(), "1".parse().unwrap()));
        assert_eq!(find(&settings).databases, databases("old"));
        assert_eq!(find(&settings).dispute, None);
    }
}
