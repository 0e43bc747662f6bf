//! Checking the same files again and again, with a report each time.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tyfam_engine::STACK_SIZE;
use tyfam_host::{Change, Input, Options, Reach};
use tyfam_interface::{Interface, Names};
use tyfam_release::Release;

use crate::check::{check, trace_all};
use crate::report::Report;

/// Checks the same files again and again, and each time only what a change can affect.
pub struct Workspace(tyfam_host::Workspace);

impl Workspace {
    /// A workspace that has read nothing yet.
    pub fn new(options: Options) -> Workspace {
        Workspace(tyfam_host::Workspace::lasting(options))
    }

    /// Gives what [`Task::Check`](crate::Task::Check) would, apart from the work that was saved. It plans
    /// and reads everything afresh.
    pub fn check(&mut self, inputs: &[Input]) -> Report {
        self.0.set_inputs(inputs.to_vec(), Reach::Imports);
        self.check_after(&[])
    }

    /// The same for the last inputs, if nothing has changed but this.
    pub fn check_after(&mut self, changes: &[Change]) -> Report {
        changes.iter().for_each(|change| self.0.notice(change));
        stacker::grow(STACK_SIZE, || {
            let (mut report, traced) = check(&mut self.0);
            trace_all(&traced, &mut report);
            report.settle();
            report
        })
    }

    /// Makes the checks read `text` in place of a file, or the file again.
    pub(crate) fn set_buffer(&mut self, path: &Path, text: Option<String>) {
        self.0.set_buffer(path, text);
    }

    /// Adds its results to the user's cache, if the options say to keep them.
    pub fn save(&self) {
        self.0.engine().save();
    }

    /// The paths that the checks have come to depend on since this was last called, for a watcher.
    pub fn take_unwatched(&mut self) -> Vec<PathBuf> {
        self.0.take_unwatched()
    }

    /// The options and the files with which GHC would check a package of one library, for comparisons.
    pub fn ghc_arguments(&self, package: &Path) -> Result<(Vec<String>, Vec<PathBuf>), String> {
        self.0.ghc_arguments(package)
    }

    /// The names of its modules under one release, and the interface of each file that it has checked.
    pub fn interfaces(&self, release: Release) -> (Arc<Names>, Vec<Arc<Interface>>) {
        (self.0.names(release), self.0.engine().interfaces().cloned().collect())
    }
}
