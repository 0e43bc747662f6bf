//! The user's cache folder. Whatever is in it may be deleted or damaged at any time.

use std::collections::BTreeMap;
use std::env;
use std::fs::{self, File};
use std::hash::Hash;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use tempfile::NamedTempFile;
use tyfam_digest::Digest;
use xxhash_rust::xxh3::xxh3_128;

use crate::folders::Xdg;
use crate::upkeep::{self, Usage};

const SEAL_LENGTH: usize = 16;
const DEFAULT_LIMIT: u64 = 1 << 30;
/// An entry's time says when it was last used, to within this.
const USE_PRECISION: Duration = Duration::from_secs(3600);

/// A folder of entries, each with a subject that names its file and a state that must still hold.
/// The default keeps nothing.
#[derive(Clone, Debug, Default)]
pub struct Cache {
    folder: Option<PathBuf>,
    /// In bytes.
    limit: u64,
}

impl Cache {
    /// `tyfam` in the user's cache folder. `TYFAM_CACHE_LIMIT` bounds its size, in MiB.
    pub fn of_user() -> Cache {
        let base = Xdg::Cache.folder();
        let mebibytes = env::var("TYFAM_CACHE_LIMIT").ok().and_then(|it| it.parse::<u64>().ok());
        Cache {
            folder: base.map(|base| base.join("tyfam")),
            limit: mebibytes.map_or(DEFAULT_LIMIT, |count| count.saturating_mul(1 << 20)),
        }
    }

    /// A cache in `folder`, which is made when it is needed.
    pub fn at(folder: PathBuf) -> Cache {
        Cache { folder: Some(folder), limit: DEFAULT_LIMIT }
    }

    /// Where the entry for `subject` is kept.
    pub fn path(&self, kind: &str, subject: impl Hash) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(format!("{kind}-{}", Digest::of(subject))))
    }

    /// What ends an entry. The bytes only need a check against damage, for which a fast hash will do.
    fn seal(subject: impl Hash, state: impl Hash, bytes: &[u8]) -> [u8; SEAL_LENGTH] {
        Digest::of((env!("CARGO_PKG_VERSION"), subject, state, xxh3_128(bytes))).0.to_le_bytes()
    }

    /// As [`Cache::read`].
    #[doc(hidden)]
    pub fn read_bytes(&self, kind: &str, subject: impl Hash, state: impl Hash) -> Option<Vec<u8>> {
        let file = File::open(self.path(kind, &subject)?).ok()?;
        let metadata = file.metadata().ok()?;
        let length = metadata.len().try_into().ok()?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(length).ok()?;
        bytes.resize(length, 0);
        (&file).read_exact(&mut bytes).ok()?;
        let seal = bytes.split_off(bytes.len().checked_sub(SEAL_LENGTH)?);
        if metadata.modified().ok()?.elapsed().is_ok_and(|age| age > USE_PRECISION) {
            let _ = file.set_modified(SystemTime::now());
        }
        (seal == Cache::seal(subject, state, &bytes)).then_some(bytes)
    }

    /// Replaces an entry in one step. Nothing is made unless a file can be created for it.
    #[doc(hidden)]
    pub fn write_bytes<B: AsRef<[u8]>>(
        &self,
        kind: &str,
        subject: impl Hash,
        state: impl Hash,
        make: impl FnOnce() -> B,
    ) -> Option<B> {
        let folder = self.folder.as_ref()?;
        let path = self.path(kind, &subject)?;
        fs::create_dir_all(folder).ok()?;
        let mut file = NamedTempFile::new_in(folder).ok()?;
        let made = make();
        let bytes = made.as_ref();
        let seal = Cache::seal(subject, state, bytes);
        if file.write_all(bytes).and_then(|()| file.write_all(&seal)).is_ok() {
            let _ = file.persist(path);
        }
        if upkeep::is_due(bytes.len(), self.limit) {
            upkeep::trim(folder, self.limit);
        }
        Some(made)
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

#[doc(hidden)]
impl Cache {
    /// Its folder, unless it keeps nothing.
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// The size in bytes that it is kept under.
    pub fn limit(&self) -> u64 {
        self.limit
    }

    /// What each kind of entry takes.
    pub fn usage(&self) -> BTreeMap<String, Usage> {
        self.folder().map(upkeep::usage).unwrap_or_default()
    }

    /// Removes every entry.
    pub fn clear(&self) -> io::Result<()> {
        self.folder().map_or(Ok(()), upkeep::clear)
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
        let intact = fs::read(&path).unwrap();
        for at in 0..intact.len() {
            let mut flipped = intact.clone();
            flipped[at] ^= 1;
            for damaged in [&flipped, &intact[..at]] {
                fs::write(&path, damaged).unwrap();
                assert_eq!(cache.read("test", "subject", 1), None);
            }
        }
    }

    #[test]
    fn what_was_used_least_recently_makes_room() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache { limit: 64 << 10, ..Cache::at(folder.path().to_owned()) };
        let text = "x".repeat(12_000);
        for (subject, days) in [("used", 9), ("oldest", 8), ("old", 7), ("recent", 6)] {
            cache.write("test", subject, (), &text);
            let file = File::open(cache.path("test", subject).unwrap()).unwrap();
            file.set_modified(SystemTime::now() - days * 24 * USE_PRECISION).unwrap();
        }
        assert!(cache.read("test", "used", ()).is_some());
        cache.write("test", "new", (), &text);
        let subjects = ["used", "oldest", "old", "recent", "new"];
        let is_kept = subjects.map(|subject| cache.read("test", subject, ()).is_some());
        assert_eq!(is_kept, [true, false, true, true, true]);
        assert_eq!(cache.usage()["test"].entries, 4);
        cache.clear().unwrap();
        assert!(cache.usage().is_empty());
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
