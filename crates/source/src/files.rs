//! The files that a run has read, and what was wrong with them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, FileId};

use crate::read;
use crate::sources::{Source, Sources};

/// The files that a run has read, and what was wrong with them.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Files {
    /// Their texts.
    pub sources: Sources,
    /// What is wrong at a place in one.
    pub diagnostics: Vec<Diagnostic>,
    /// Why the run cannot be made as asked.
    pub failures: Vec<String>,
    /// Other files and folders that the outcome depends on, whether or not they are there.
    pub consulted: Vec<PathBuf>,
}

impl Files {
    /// Adds a file that needs no preprocessing, or records why it cannot be read.
    pub fn read(&mut self, path: &Path) -> Option<(FileId, Arc<Source>)> {
        match read::read_bytes(path) {
            Ok(bytes) => self.add(path, bytes),
            Err(error) => {
                self.consulted.push(path.to_owned());
                self.failures.push(read::failure(path, &error));
                None
            }
        }
    }

    /// The same, for contents that are at hand.
    pub fn add(&mut self, path: &Path, bytes: Vec<u8>) -> Option<(FileId, Arc<Source>)> {
        let file = self.sources.id(path, "");
        let text = read::text(bytes, file).map_err(|error| self.diagnostics.push(*error)).ok();
        let is_decoded = text.is_some();
        let source = Arc::new(Source::new(path.to_owned(), text.unwrap_or_default()));
        self.sources.set(file, source.clone());
        is_decoded.then_some((file, source))
    }
}
