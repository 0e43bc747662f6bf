//! Finding the files that describe a folder.

use std::path::{Component, Path, PathBuf};
use std::time::{Duration, SystemTime};

use tyfam_source::{read_bytes, suffix, tidy};

const CABAL_PROJECT: &str = "cabal.project";
const STACK_PROJECT: &str = "stack.yaml";
pub(crate) const HPACK: &str = "package.yaml";

/// Whether this is the name of a file that describes a package or a project.
pub fn is_manifest(path: &Path) -> bool {
    suffix(path) == "cabal" || is_project(path) || path.ends_with(HPACK)
}

/// Whether this is the name of a file that describes a project.
pub fn is_project(path: &Path) -> bool {
    path.ends_with(CABAL_PROJECT) || is_stack(path)
}

pub(crate) fn is_stack(path: &Path) -> bool {
    path.ends_with(STACK_PROJECT)
}

/// The same for every way to name one file, whether or not it is there yet.
pub fn real_path(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let beside = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(beside).unwrap_or(path)
}

/// The folder of a file.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// `path` without a detour through a parent, if it can be named from the current folder.
pub(crate) fn shortened(path: &Path) -> PathBuf {
    if path.components().any(|it| it == Component::ParentDir)
        && let Ok(inner) = real_path(path).strip_prefix(real_path(Path::new("")))
    {
        return inner.to_owned();
    }
    tidy(path)
}

/// `folder` and those above it, named as `folder` is, up to the user's home or a repository's top.
pub fn ancestors(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let home = std::env::home_dir();
    std::iter::successors(Some(tidy(folder)), move |folder| {
        let real = real_path(folder);
        if real.parent().is_none_or(|it| Some(it) == home.as_deref())
            || !real.is_absolute()
            || real.join(".git").exists()
        {
            return None;
        }
        Some(if folder.file_name().is_some() {
            folder_of(folder).to_owned()
        } else {
            folder.join("..")
        })
    })
}

/// The project file in `folder`. If it has both kinds, the tool that has built it decides.
pub fn project_file(folder: &Path) -> Option<PathBuf> {
    let [cabal, stack] =
        [CABAL_PROJECT, STACK_PROJECT].map(|it| Some(folder.join(it)).filter(|it| it.is_file()));
    match ["dist-newstyle", ".stack-work"].map(|it| stack.is_some() && folder.join(it).is_dir()) {
        [false, true] => stack,
        [true, false] => cabal,
        _ => cabal.or(stack),
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

/// Whether `path` was written after `other`.
pub(crate) fn is_newer(path: &Path, other: &Path, by: Duration) -> bool {
    modified(path).zip(modified(other)).is_some_and(|(own, other)| own > other + by)
}

/// The files that describe a package in `folder`. More than one is a mistake.
///
/// A `.cabal` file stands for the `package.yaml` that it was made from, until that is edited.
pub fn package_files(folder: &Path) -> Vec<PathBuf> {
    let names = Path::new(".")
        .join(folder)
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|it| it.file_name());
    let names = names.filter(|name| suffix(Path::new(name)) == "cabal");
    let mut files: Vec<PathBuf> =
        names.map(|name| folder.join(name)).filter(|it| it.is_file()).collect();
    files.sort();
    let yaml = folder.join(HPACK);
    let is_outdated = |file: &PathBuf| {
        // A checkout writes its files within moments of each other, in any order.
        is_newer(&yaml, file, Duration::from_secs(2))
            && read_bytes(file).is_ok_and(|it| String::from_utf8_lossy(&it).contains("by hpack"))
    };
    if yaml.is_file() && files.iter().all(is_outdated) { vec![yaml] } else { files }
}
