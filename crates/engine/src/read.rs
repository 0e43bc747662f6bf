//! Reading files, in parallel. One is parsed only if its text is new and no result of it is kept.

use std::sync::Arc;

use tyfam_diagnostics::FileId;
use tyfam_digest::Digest;
use tyfam_syntax::Mode;

use crate::config::Config;
use crate::host::Host;
use crate::modules::ModuleSet;
use crate::schedule::{self, Ticket, Vertex};
use crate::shelves::Shelves;
use crate::text::{Reading, Text};

/// Starting a thread pays only if it gets this many bytes to parse.
const LEAST_SHARE: u64 = 16_000;
/// Only so many files keep their trees until they are checked. The rest are parsed again then, since all
/// the trees of a large project would take more memory than anything else.
const MOST_TREES: usize = 1000;
/// This many files are worth every thread, so nobody asks for their sizes.
const MANY_FILES: usize = 200;

pub(crate) struct Reader<'a> {
    pub(crate) host: &'a dyn Host,
    pub(crate) config: &'a Config,
    pub(crate) shelves: Option<&'a Shelves>,
    /// The texts as they were. One that has not changed is given again, with the same address.
    pub(crate) earlier: &'a ModuleSet,
}

impl Reader<'_> {
    pub(crate) fn read_all(&self, files: &[FileId], mode: Mode) -> Vec<Arc<Text>> {
        let cost = |file: FileId| match files.len() {
            ..=1 | MANY_FILES.. => LEAST_SHARE,
            _ => self.host.size(file),
        };
        let jobs = files.iter().map(|&file| Vertex { needs: Vec::new(), cost: cost(file) });
        let jobs = Vec::from_iter(jobs);
        let threads = schedule::threads_for(self.host, &jobs, LEAST_SHARE, 0);
        let order = Vec::from_iter(0..files.len());
        let read = |job: usize, _: Ticket<'_>| {
            let text = self.read(files[job], mode);
            if job >= MOST_TREES {
                text.drop_tree();
            }
            text
        };
        schedule::run(self.host, &jobs, &order, threads, || false, read)
    }

    /// The text that a file had before.
    pub(crate) fn earlier(&self, file: FileId) -> Option<&Arc<Text>> {
        Some(self.earlier.text(self.earlier.graph().of_file(file)?))
    }

    fn read(&self, file: FileId, mode: Mode) -> Arc<Text> {
        let reading = self.host.read(file);
        if let Some(earlier) = self.earlier(file).filter(|text| text.reading == reading) {
            return earlier.clone();
        }
        let key = self.key(&reading, mode);
        let kept = key.and_then(|key| self.shelves?.header(self.host, file, key));
        Arc::new(Text::new(file, reading, mode, key, kept))
    }

    /// The digest of all that a check depends on, other modules aside.
    fn key(&self, reading: &Reading, mode: Mode) -> Option<Digest> {
        if !self.config.remembers() || mode != Mode::Module || !reading.can_be_parsed() {
            return None;
        }
        let Reading { source, settings, .. } = reading;
        let solver = format!("{:?}", self.config.solver);
        Some(Digest::of((solver, settings.meaning(), reading.is_boot(), &source.text)))
    }
}
