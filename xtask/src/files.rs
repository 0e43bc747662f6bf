//! Finds input files.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// `path` if it is a file, or else the files under it that have one of `suffixes`, in order.
pub(crate) fn files_under(path: &Path, suffixes: &[&str]) -> Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = path.read_dir().with_context(|| format!("cannot read {}", path.display()))?;
    let mut paths: Vec<PathBuf> = entries.map(|it| Ok(it?.path())).collect::<Result<_>>()?;
    let is_wanted = |path: &Path| suffixes.iter().any(|it| path.extension() == Some(it.as_ref()));
    paths.retain(|it| if it.is_dir() { !it.is_symlink() } else { is_wanted(it) });
    paths.sort();
    let found: Result<Vec<_>> = paths.iter().map(|path| files_under(path, suffixes)).collect();
    Ok(found?.concat())
}
