//! Finding the files that describe a folder.

use std::path::{Component, Path, PathBuf};
use std::time::{Duration, SystemTime};

use sha2::{Digest, Sha256};
use tyfam_packages::StackSettings;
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

/// Whether this is `stack.yaml`, a variant such as `stack-9.6.yaml`, or the file that `STACK_YAML` names.
pub(crate) fn is_stack(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with("stack") && name.ends_with(".yaml")
        || named_stack_project().is_some_and(|named| real_path(&named) == real_path(path))
}

/// The project file that `STACK_YAML` names, if it is there.
pub fn named_stack_project() -> Option<PathBuf> {
    Some(tidy(Path::new(&std::env::var_os("STACK_YAML")?))).filter(|it| it.is_file())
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
    if let Some(named) = named_stack_project() {
        let own = real_path(folder_of(&named));
        let real = real_path(folder);
        if own == real || own.starts_with(real) && folder.join(STACK_PROJECT).is_file() {
            return Some(named);
        }
    }
    let [cabal, stack] =
        [CABAL_PROJECT, STACK_PROJECT].map(|it| Some(folder.join(it)).filter(|it| it.is_file()));
    if cabal.is_none() || stack.is_none() {
        return cabal.or(stack);
    }
    let outputs = ["dist-newstyle".into(), StackSettings::default().work_folder()];
    match outputs.map(|it: PathBuf| folder.join(it).is_dir()) {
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

/// The `.cabal` files in `folder`.
pub(crate) fn cabal_files(folder: &Path) -> Vec<PathBuf> {
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let names = entries.map(|it| it.file_name()).filter(|name| suffix(Path::new(name)) == "cabal");
    let mut files = Vec::from_iter(names.map(|name| folder.join(name)).filter(|it| it.is_file()));
    files.sort();
    files
}

/// Whether hpack would overwrite a `.cabal` file: it wrote that, and no hash in it shows a later edit.
fn is_generated(file: &Path) -> bool {
    let Ok(bytes) = read_bytes(file) else { return false };
    let text = String::from_utf8_lossy(&bytes);
    let is_comment = |line: &&str| line.starts_with("--");
    let mut lines = text.lines().peekable();
    let format = Vec::from_iter(std::iter::from_fn(|| lines.next_if(|it| !is_comment(it))));
    let header = Vec::from_iter(std::iter::from_fn(|| lines.next_if(is_comment)));
    let is_intact = |recorded: &str| {
        let hashed = format.into_iter().chain(lines.skip_while(|it| it.is_empty()));
        let hash = Sha256::digest(String::from_iter(hashed.flat_map(|line| [line, "\n"])));
        String::from_iter(hash.iter().map(|byte| format!("{byte:02x}"))) == recorded.trim()
    };
    header.iter().any(|line| line.contains("by hpack"))
        && header.iter().find_map(|line| line.strip_prefix("-- hash: ")).is_none_or(is_intact)
}

/// `package.yaml` if each `.cabal` file beside it `is_outdated`, or else those.
fn descriptions(folder: &Path, is_outdated: impl Fn(&Path, &Path) -> bool) -> Vec<PathBuf> {
    let files = cabal_files(folder);
    let yaml = folder.join(HPACK);
    if yaml.is_file() && files.iter().all(|it| is_outdated(it, &yaml)) { vec![yaml] } else { files }
}

/// The files that describe a package in `folder`. More than one is a mistake.
///
/// A `.cabal` file stands for the `package.yaml` that it was made from, until that is edited.
pub fn package_files(folder: &Path) -> Vec<PathBuf> {
    // A checkout writes its files within moments of each other, in any order.
    descriptions(folder, |file, yaml| {
        is_newer(yaml, file, Duration::from_secs(2)) && is_generated(file)
    })
}

/// The same for stack, which runs hpack on every build.
pub(crate) fn package_files_for_stack(folder: &Path) -> Vec<PathBuf> {
    descriptions(folder, |file, _| is_generated(file))
}
