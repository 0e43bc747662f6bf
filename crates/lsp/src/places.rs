//! Spans as the client knows them.

use lsp_types::{Location, Range, Uri};
use tyfam_diagnostics::{FileId, Span};
use tyfam_engine::Snapshot;
use tyfam_project::real_path;

use crate::documents::Documents;
use crate::positions::Encoding;
use crate::uris;

#[derive(Clone, Copy)]
pub(crate) struct Places<'a> {
    pub(crate) encoding: Encoding,
    pub(crate) documents: &'a Documents,
    /// What the spans refer to.
    pub(crate) snapshot: &'a Snapshot,
}

impl Places<'_> {
    /// The client's own URI for a file, if it has that open.
    pub(crate) fn uri(self, file: FileId) -> Option<Uri> {
        let real = real_path(&self.snapshot.source(file)?.path);
        self.documents.at(&real).map_or_else(|| uris::uri(&real), |open| Some(open.uri.clone()))
    }

    pub(crate) fn range(self, span: Span) -> Option<Range> {
        Some(self.encoding.range(self.snapshot.source(span.file)?, span))
    }

    pub(crate) fn location(self, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(span.file)?, self.range(span)?))
    }
}
