//! Finds input files.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// `path` if it is a file, or else the files under it that have one of `suffixes`, in order.
pub(crate) fn files_under(path: &Path, suffixes: &[&str]) -> Result<Vec<PathBuf>> {
    files_where(path, &|file| suffixes.iter().any(|it| file.extension() == Some(it.as_ref())))
}

/// `path` if it is a file, or else the files under it that are wanted, in order.
pub(crate) fn files_where(path: &Path, is_wanted: &dyn Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = path.read_dir().with_context(|| format!("cannot read {}", path.display()))?;
    let mut paths: Vec<PathBuf> = entries.map(|it| Ok(it?.path())).collect::<Result<_>>()?;
    paths.retain(|it| if it.is_dir() { !it.is_symlink() } else { is_wanted(it) });
    paths.sort();
    let found: Result<Vec<_>> = paths.iter().map(|path| files_where(path, is_wanted)).collect();
    Ok(found?.concat())
}
