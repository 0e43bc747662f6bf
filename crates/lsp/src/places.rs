//! Spans as the client knows them.

use std::path::Path;

use lsp_types::{Location, Uri};
use tyfam_diagnostics::Span;
use tyfam_project::real_path;
use tyfam_source::Source;

use crate::documents::Documents;
use crate::positions::Encoding;
use crate::uris;

#[derive(Clone, Copy)]
pub(crate) struct Places<'a> {
    pub(crate) encoding: Encoding,
    pub(crate) documents: &'a Documents,
}

impl Places<'_> {
    /// The client's own URI for a file, if it has that open.
    pub(crate) fn uri(self, path: &Path) -> Option<Uri> {
        let real = real_path(path);
        self.documents.at(&real).map_or_else(|| uris::uri(&real), |it| Some(it.uri.clone()))
    }

    pub(crate) fn location(self, source: &Source, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(&source.path)?, self.encoding.range(source, span)))
    }
}
