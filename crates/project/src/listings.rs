//! Looking for modules in folders that are each read once. A module may have any of nine suffixes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

/// The names of the files in each folder.
#[derive(Clone, Debug, Default)]
pub(crate) struct Listings(Arc<Mutex<FxHashMap<PathBuf, FxHashSet<OsString>>>>);

fn files(folder: &Path) -> FxHashSet<OsString> {
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let files = entries.filter(|it| {
        it.file_type().is_ok_and(|kind| kind.is_file() || kind.is_symlink() && it.path().is_file())
    });
    files.map(|it| it.file_name()).collect()
}

impl Listings {
    /// As [`module_file`](crate::module_file).
    pub(crate) fn module_file(
        &self,
        folder: &Path,
        module: &str,
        suffixes: &[&str],
    ) -> Option<PathBuf> {
        let (nesting, last) = module.rsplit_once('.').unwrap_or(("", module));
        let folder = if nesting.is_empty() {
            folder.to_owned()
        } else {
            folder.join(nesting.replace('.', "/"))
        };
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let names = known.entry(folder.clone()).or_insert_with_key(|it| files(it));
        let mut candidates = suffixes.iter().map(|it| OsString::from([last, ".", it].concat()));
        candidates.find(|it| names.contains(it)).map(|it| folder.join(it))
    }
}
