//! Measuring the cache, bounding it and clearing it.

use std::collections::BTreeMap;
use std::fs::{self, Metadata};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

/// The least that a file takes on a disk.
const BLOCK: u64 = 4096;
/// The cache is measured about once for each such share of its limit that is written.
const SHARES: u64 = 16;
/// A folder that was written to this recently may be in use by a running program.
const IN_USE: Duration = Duration::from_secs(600);

/// How much the entries of one kind take.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// How many there are.
    pub entries: usize,
    /// Their size on disk.
    pub bytes: u64,
}

/// A file, or a folder in which another program writes.
struct Entry {
    path: PathBuf,
    is_folder: bool,
    bytes: u64,
    last_used: SystemTime,
}

impl Entry {
    fn at(path: PathBuf, metadata: &Metadata) -> Entry {
        let mut entry = Entry {
            is_folder: metadata.is_dir(),
            bytes: metadata.len().next_multiple_of(BLOCK),
            last_used: metadata.modified().unwrap_or(UNIX_EPOCH),
            path,
        };
        if entry.is_folder {
            for inner in entries(&entry.path) {
                entry.bytes += inner.bytes;
                entry.last_used = entry.last_used.max(inner.last_used);
            }
        }
        entry
    }

    fn remove(&self) -> io::Result<()> {
        let removal = if self.is_folder {
            fs::remove_dir_all(&self.path)
        } else {
            fs::remove_file(&self.path)
        };
        // Another run may be trimming too.
        removal.or_else(|error| match error.kind() {
            io::ErrorKind::NotFound => Ok(()),
            _ => Err(error),
        })
    }
}

/// Links are not followed.
fn entries(folder: &Path) -> Vec<Entry> {
    let listed = folder.read_dir().into_iter().flatten().flatten();
    listed.filter_map(|it| Some(Entry::at(it.path(), &it.metadata().ok()?))).collect()
}

/// By the first word of the entries' names.
pub(crate) fn usage(folder: &Path) -> BTreeMap<String, Usage> {
    let mut kinds = BTreeMap::<String, Usage>::new();
    for entry in entries(folder) {
        let name = entry.path.file_name().unwrap_or_default().to_string_lossy();
        let kind = name.split_once('-').map_or("", |(kind, _)| kind);
        let usage = kinds.entry(kind.to_owned()).or_default();
        usage.entries += 1;
        usage.bytes += entry.bytes;
    }
    kinds
}

pub(crate) fn clear(folder: &Path) -> io::Result<()> {
    entries(folder).iter().try_for_each(Entry::remove)
}

/// Whether to measure the cache after writing so many bytes. Chance decides, so that runs share no count.
pub(crate) fn is_due(written: usize, limit: u64) -> bool {
    let share = (limit / SHARES).max(1);
    RandomState::new().hash_one(written) % share < (written as u64).max(BLOCK)
}

/// Removes what was used least recently, until there is room for a few more shares.
pub(crate) fn trim(folder: &Path, limit: u64) {
    let target = limit - 3 * (limit / SHARES);
    let mut all = entries(folder);
    let mut total: u64 = all.iter().map(|entry| entry.bytes).sum();
    all.sort_by_key(|entry| entry.last_used);
    for entry in all {
        if total <= target {
            break;
        }
        let is_in_use = entry.is_folder && entry.last_used.elapsed().is_ok_and(|it| it < IN_USE);
        if !is_in_use && entry.remove().is_ok() {
            total -= entry.bytes;
        }
    }
}
