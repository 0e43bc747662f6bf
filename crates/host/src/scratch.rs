//! Folders for what other programs write.

use std::fs::{self, File};
use std::hash::{BuildHasher, Hash};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use rustc_hash::FxBuildHasher;
use tempfile::{NamedTempFile, TempDir};
use tyfam_digest::{Digest, Digester};
use tyfam_engine::lock;
use tyfam_packages::Cache;

/// The files of a [`Workshop`] that are its own.
const LOCK: &str = "lock";
const SEAL: &str = "seal";

/// A folder that another program writes in. While this lasts, no other run of tyfam uses it. All that it holds
/// is as it was when it was last sealed, so neither damage nor an interrupted run is ever built on.
pub(crate) struct Workshop {
    pub(crate) folder: PathBuf,
    _lock: File,
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let all = folder.read_dir().into_iter().flatten().flatten();
    let mut paths = Vec::from_iter(
        all.filter(|entry| entry.file_name() != LOCK && entry.file_name() != SEAL)
            .map(|entry| entry.path()),
    );
    paths.sort();
    paths
}

impl Workshop {
    /// Waits for its turn, and empties the folder unless that is intact.
    fn enter(folder: PathBuf) -> std::io::Result<Workshop> {
        let lock = File::create(folder.join(LOCK))?;
        #[cfg(unix)]
        rustix::fs::flock(&lock, rustix::fs::FlockOperation::LockExclusive)?;
        let workshop = Workshop { folder, _lock: lock };
        if fs::read_to_string(workshop.folder.join(SEAL)).ok()
            != Some(workshop.digest().to_string())
        {
            for path in entries(&workshop.folder) {
                if path.is_dir() { fs::remove_dir_all(path)? } else { fs::remove_file(path)? }
            }
        }
        Ok(workshop)
    }

    fn digest(&self) -> Digest {
        let mut digester = Digester::default();
        let mut pending = entries(&self.folder);
        while let Some(path) = pending.pop() {
            pending.extend(entries(&path));
            digester.add((&path, fs::read(&path).ok()));
        }
        digester.digest()
    }

    /// Vouches for all that the folder holds now.
    pub(crate) fn seal(&self) {
        let _ = fs::write(self.folder.join(SEAL), self.digest().to_string());
    }
}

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

    /// The same, for another program to write in.
    pub(crate) fn workshop(&self, kind: &str, subject: impl Hash) -> Result<Workshop, String> {
        let folder = self.folder(kind, subject)?;
        Workshop::enter(folder.clone())
            .map_err(|error| format!("cannot write in {}: {error}", folder.display()))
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
