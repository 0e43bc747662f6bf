//! Telling that a file has changed, without reading it.

use std::fs::Metadata;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

/// How long a file's times can stay the same while it is written to, if they have fractions of a second.
const FINE_TICK: Duration = Duration::from_millis(20);
/// The same, if they have none.
const COARSE_TICK: Duration = Duration::from_secs(2);

/// The state of a file, which differs after any change to it. Stamps are in order of time.
///
/// Size and time alone would not do: Nix gives every file the time 1, and `cp -p` restores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stamp {
    written: Duration,
    size: u64,
    /// When it last changed in any way. Only the system can set this.
    changed: Duration,
    /// Which file it is, since a link can lead to another.
    identity: [u64; 2],
    /// When it was taken, if a further change at that moment might have left all the rest as it is.
    /// Such a stamp equals no later one.
    taken_too_soon: Option<Duration>,
}

#[cfg(unix)]
fn change_and_identity(metadata: &Metadata) -> Option<(Duration, [u64; 2])> {
    use std::os::unix::fs::MetadataExt;
    let changed =
        Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec().try_into().ok()?);
    Some((changed, [metadata.dev(), metadata.ino()]))
}

#[cfg(not(unix))]
fn change_and_identity(_: &Metadata) -> Option<(Duration, [u64; 2])> {
    None
}

impl Stamp {
    /// That of a file or a folder, if it is there.
    pub fn of(path: &Path) -> Option<Stamp> {
        let metadata = path.metadata().ok()?;
        let written = metadata.modified().ok()?.duration_since(UNIX_EPOCH).unwrap_or_default();
        let (changed, identity) = change_and_identity(&metadata).unwrap_or((written, [0; 2]));
        Some(Stamp { written, size: metadata.len(), changed, identity, taken_too_soon: None })
    }

    /// One to keep beside what is read from the file afterwards.
    #[doc(hidden)]
    pub fn before_reading(path: &Path) -> Option<Stamp> {
        let stamp = Stamp::of(path)?;
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        let tick = if stamp.changed.subsec_nanos() == 0 { COARSE_TICK } else { FINE_TICK };
        let is_too_soon = now.abs_diff(stamp.changed) < tick;
        Some(Stamp { taken_too_soon: is_too_soon.then_some(now), ..stamp })
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs::{self, File};

    use super::*;

    #[test]
    fn a_change_that_keeps_size_and_time_gives_another_stamp() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        let write = |text: &str| {
            fs::write(&path, text).unwrap();
            File::options().write(true).open(&path).unwrap().set_modified(UNIX_EPOCH).unwrap();
            Stamp::before_reading(&path).unwrap()
        };
        assert_ne!(write("one"), write("two"));
    }
}
