//! Folders for what other programs write.

use std::fs;
use std::hash::{BuildHasher, Hash};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Mutex;

use rustc_hash::FxBuildHasher;
use tempfile::{NamedTempFile, TempDir};
use tyfam_engine::lock;
use tyfam_packages::Cache;

/// Folders in the user's cache, or else in a temporary folder that lasts as long as this does.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    cache: Cache,
    temporary: Mutex<Option<TempDir>>,
}

impl Scratch {
    pub(crate) fn new(cache: Cache) -> Scratch {
        Scratch { cache, temporary: Mutex::default() }
    }

    /// Removes the temporary folder.
    pub(crate) fn clear(&self) {
        *lock(&self.temporary) = None;
    }

    /// The folder for `subject`, which exists.
    pub(crate) fn folder(&self, kind: &str, subject: impl Hash) -> Result<PathBuf, String> {
        if let Some(folder) = self.cache.path(kind, &subject)
            && fs::create_dir_all(&folder).is_ok()
        {
            return Ok(folder);
        }
        let refuse = |error| format!("there is no folder to write in: {error}");
        let mut temporary = lock(&self.temporary);
        let base = temporary.take().map_or_else(tempfile::tempdir, Ok).map_err(refuse)?;
        let folder = temporary
            .insert(base)
            .path()
            .join(format!("{kind}-{:x}", FxBuildHasher.hash_one(subject)));
        fs::create_dir_all(&folder).map_err(refuse)?;
        Ok(folder)
    }

    /// A file with this name and these contents. Its path depends on nothing else.
    pub(crate) fn file(&self, name: &str, contents: &[u8]) -> Result<PathBuf, String> {
        let folder = self.folder("file", contents)?;
        let path = folder.join(name);
        if fs::read(&path).is_ok_and(|it| it == contents) {
            return Ok(path);
        }
        let write = || {
            let mut file = NamedTempFile::new_in(&folder)?;
            file.write_all(contents)?;
            file.persist(&path).map_err(std::io::Error::from)
        };
        write().map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        Ok(path)
    }
}
