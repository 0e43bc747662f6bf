//! What splices need of the disk: a runner, the files that they read, and their kept expansions.

use std::path::PathBuf;

use tyfam_diagnostics::FileId;
use tyfam_digest::Digest;
use tyfam_engine::{SpliceHost, SplicePlace, lock};
use tyfam_project::real_path;
use tyfam_splice::{RUNNER, Runner};

use crate::disk::DiskHost;
use crate::external::absolute;
use crate::runner::Lease;

/// What the cache calls the expansions of one file. Any build of tyfam can tell whether they hold, so only a
/// change to their format or to the runner outdates them.
const EXPANSIONS: &str = "expansions";
const FORMAT: u32 = 1;

impl DiskHost {
    /// What a file's expansions are kept under.
    fn expansions_subject(&self, file: FileId) -> Digest {
        let home = self.planned.home_of(file);
        let path = real_path(self.planned.file(file).input.path());
        Digest::of((path, &home.unit, self.planned.toolchain(home.id).release()))
    }

    fn package_root(&self, file: FileId) -> PathBuf {
        absolute(&self.planned.home_of(file).settings.folder)
    }
}

impl SpliceHost for DiskHost {
    fn runner(&self, file: FileId) -> Option<Box<dyn Runner + '_>> {
        let home = self.planned.file(file).home;
        let lease =
            || Lease::new(&self.runners, &self.planned, home, self.options.interrupt.clone());
        self.options.run_code.then(|| Box::new(lease()) as Box<dyn Runner>)
    }

    fn splice_place(&self, file: FileId) -> SplicePlace {
        let root = self.package_root(file);
        let path = absolute(self.planned.file(file).input.path());
        let file_name = path.strip_prefix(&root).unwrap_or(&path).display().to_string();
        SplicePlace { package_root: real_path(&root).display().to_string(), file_name }
    }

    fn declared_file(&self, file: FileId, path: &str) -> Option<Digest> {
        let path = self.package_root(file).join(path);
        self.planned.consult([&path]);
        // Reading a pipe or a device might never end.
        path.is_file().then(|| std::fs::read(&path).ok().map(Digest::of))?
    }

    fn load_expansions(&self, file: FileId) -> Option<Vec<u8>> {
        let subject = self.expansions_subject(file);
        let cache = &self.toolchains.cache;
        if !self.options.run_code {
            // Another run of tyfam, which may run code, is then the only source.
            self.planned.consult(cache.path(EXPANSIONS, subject));
        }
        let kept = cache.read_bytes(EXPANSIONS, subject, (FORMAT, RUNNER));
        lock(&self.unkept_expansions).get(&subject).cloned().or(kept)
    }

    fn store_expansions(&self, file: FileId, bytes: Vec<u8>) {
        let subject = self.expansions_subject(file);
        let is_kept = self
            .toolchains
            .cache
            .write_bytes(EXPANSIONS, subject, (FORMAT, RUNNER), || &bytes)
            .is_some();
        if is_kept {
            lock(&self.unkept_expansions).remove(&subject);
        } else {
            lock(&self.unkept_expansions).insert(subject, bytes);
        }
    }
}
