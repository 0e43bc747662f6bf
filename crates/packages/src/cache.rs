//! The user's cache folder. Whatever is in it may be deleted or damaged at any time.

use std::hash::{BuildHasher, Hash};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;
use std::{env, fs};

use rustc_hash::FxBuildHasher;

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

    fn seal(subject: impl Hash, state: impl Hash, text: &str) -> String {
        let all = (env!("CARGO_PKG_VERSION"), subject, state, text);
        format!("{:016x}\n", FxBuildHasher.hash_one(all))
    }

    /// What was written for `subject`, if that was in the same `state` and is intact.
    pub fn read(&self, kind: &str, subject: impl Hash, state: impl Hash) -> Option<String> {
        let mut text = fs::read_to_string(self.path(kind, &subject)?).ok()?;
        let seal: String = text.drain(..=text.find('\n')?).collect();
        (seal == Cache::seal(subject, state, &text)).then_some(text)
    }

    /// Replaces the entry for `subject` in one step, if it can.
    pub fn write(&self, kind: &str, subject: impl Hash, state: impl Hash, text: &str) {
        let (Some(folder), Some(path)) = (&self.0, self.path(kind, &subject)) else { return };
        let attempt = || {
            fs::create_dir_all(folder)?;
            let mut file = tempfile::NamedTempFile::new_in(folder)?;
            file.write_all((Cache::seal(subject, state, text) + text).as_bytes())?;
            file.persist(path).map_err(std::io::Error::from)
        };
        let _ = attempt();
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
}
