//! The user's cache folder. Whatever is in it may be deleted or damaged at any time.

use std::hash::{BuildHasher, Hash};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;
use std::{env, fs};

use rustc_hash::FxBuildHasher;
use tempfile::NamedTempFile;

const SEAL_LENGTH: usize = 16;

/// When a file was last written, and its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stamp(u128, u64);

impl Stamp {
    /// That of a file or a folder, if it is there.
    pub fn of(path: &Path) -> Option<Stamp> {
        let metadata = path.metadata().ok()?;
        let age = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
        Some(Stamp(age.as_nanos(), metadata.len()))
    }
}

/// A folder of entries, each with a subject that names its file and a state that must still hold.
/// The default keeps nothing.
#[derive(Clone, Debug, Default)]
pub struct Cache(Option<PathBuf>);

/// The folder that an environment variable names.
pub(crate) fn folder_variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute())
}

/// The folder that `variable` names, or else this one in the user's home.
pub(crate) fn user_folder(variable: &str, default: &str) -> Option<PathBuf> {
    folder_variable(variable).or_else(|| Some(env::home_dir()?.join(default)))
}

impl Cache {
    /// `tyfam` in the user's cache folder.
    pub fn of_user() -> Cache {
        let base =
            folder_variable("LOCALAPPDATA").or_else(|| user_folder("XDG_CACHE_HOME", ".cache"));
        Cache(base.map(|it| it.join("tyfam")))
    }

    /// A cache in `folder`, which is made when it is needed.
    pub fn at(folder: PathBuf) -> Cache {
        Cache(Some(folder))
    }

    /// Where the entry for `subject` is kept.
    pub fn path(&self, kind: &str, subject: impl Hash) -> Option<PathBuf> {
        Some(self.0.as_ref()?.join(format!("{kind}-{:016x}", FxBuildHasher.hash_one(subject))))
    }

    /// What ends an entry.
    fn seal(subject: impl Hash, state: impl Hash, bytes: &[u8]) -> String {
        let all = (env!("CARGO_PKG_VERSION"), subject, state, bytes);
        format!("{:016x}", FxBuildHasher.hash_one(all))
    }

    fn read_bytes(&self, kind: &str, subject: impl Hash, state: impl Hash) -> Option<Vec<u8>> {
        let mut bytes = fs::read(self.path(kind, &subject)?).ok()?;
        let seal = bytes.split_off(bytes.len().checked_sub(SEAL_LENGTH)?);
        (seal == Cache::seal(subject, state, &bytes).as_bytes()).then_some(bytes)
    }

    /// Replaces an entry in one step. Nothing is made unless a file can be created for it.
    fn write_bytes<B: AsRef<[u8]>>(
        &self,
        kind: &str,
        subject: impl Hash,
        state: impl Hash,
        make: impl FnOnce() -> B,
    ) -> Option<B> {
        let (folder, path) = (self.0.as_ref()?, self.path(kind, &subject)?);
        fs::create_dir_all(folder).ok()?;
        let mut file = NamedTempFile::new_in(folder).ok()?;
        let bytes = make();
        let seal = Cache::seal(subject, state, bytes.as_ref());
        if file.write_all(&[bytes.as_ref(), seal.as_bytes()].concat()).is_ok() {
            let _ = file.persist(path);
        }
        Some(bytes)
    }

    /// What was written for `subject`, if that was in the same `state` and is intact.
    pub fn read(&self, kind: &str, subject: impl Hash, state: impl Hash) -> Option<String> {
        String::from_utf8(self.read_bytes(kind, subject, state)?).ok()
    }

    /// Replaces the entry for `subject` in one step, if it can.
    pub fn write(&self, kind: &str, subject: impl Hash, state: impl Hash, text: &str) {
        self.write_bytes(kind, subject, state, || text);
    }

    /// The entry for `subject`, which is made and kept if it is absent. It is `None`, and nothing is
    /// made, if the cache can keep nothing.
    #[doc(hidden)]
    pub fn read_or_make(
        &self,
        kind: &str,
        subject: impl Hash,
        state: impl Hash,
        make: impl FnOnce() -> Vec<u8>,
    ) -> Option<Vec<u8>> {
        self.read_bytes(kind, &subject, &state)
            .or_else(|| self.write_bytes(kind, &subject, &state, make))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stale_or_damaged_entry_is_absent() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::at(folder.path().join("new"));
        cache.write("test", "subject", 1, "some text");
        assert_eq!(cache.read("test", "subject", 1).as_deref(), Some("some text"));
        assert_eq!(cache.read("test", "subject", 2), None);
        let path = cache.path("test", "subject").unwrap();
        fs::write(&path, fs::read_to_string(&path).unwrap().replace("some", "same")).unwrap();
        assert_eq!(cache.read("test", "subject", 1), None);
    }

    #[test]
    fn an_entry_is_made_once_and_only_if_it_can_be_kept() {
        let folder = tempfile::tempdir().unwrap();
        let get = |cache: &Cache, byte| cache.read_or_make("test", "subject", 1, || vec![byte]);
        let cache = Cache::at(folder.path().join("new"));
        assert_eq!([get(&cache, 1), get(&cache, 2)], [Some(vec![1]), Some(vec![1])]);
        fs::write(folder.path().join("file"), "").unwrap();
        assert_eq!(get(&Cache::at(folder.path().join("file")), 1), None);
    }
}
