//! The files that the client has open.

use std::path::{Path, PathBuf};

use lsp_types::{TextDocumentContentChangeEvent, Uri};
use tyfam_project::{SUFFIXES, real_path};
use tyfam_source::suffix;

use crate::mailbox::Revision;
use crate::positions::Encoding;
use crate::uris;

#[derive(Debug)]
pub(crate) struct Document {
    /// As the client writes it.
    pub(crate) uri: Uri,
    /// Its real path.
    pub(crate) path: PathBuf,
    pub(crate) version: i32,
    pub(crate) text: String,
    /// The revision that brought this text.
    pub(crate) revision: Revision,
}

impl Document {
    /// `None` for what is no Haskell, such as a `.cabal` file, which counts once it is saved.
    pub(crate) fn new(uri: Uri, language: &str, version: i32, text: String) -> Option<Document> {
        // What has never been saved has no folder to import from.
        let unsaved = || {
            std::path::absolute(
                Path::new("/untitled").join(uri.as_str().replace(['/', '.', ':'], "_")),
            )
            .ok()
        };
        let path = uris::path(&uri).map(|it| real_path(&it)).or_else(unsaved)?;
        let is_haskell = language.ends_with("haskell")
            || SUFFIXES.contains(&suffix(&path).trim_end_matches("-boot"));
        (is_haskell && !tyfam_project::is_manifest(&path)).then_some(Document {
            uri,
            path,
            version,
            text,
            revision: Revision::default(),
        })
    }

    pub(crate) fn edit(&mut self, change: TextDocumentContentChangeEvent, encoding: Encoding) {
        let Some(range) = change.range else { return self.text = change.text };
        let [start, end] = [range.start, range.end].map(|it| encoding.in_buffer(&self.text, it));
        self.text.replace_range(start.min(end)..start.max(end), &change.text);
    }
}

/// The open files, the one that was last edited first.
#[derive(Debug, Default)]
pub(crate) struct Documents(Vec<Document>);

impl Documents {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Document> {
        self.0.iter()
    }

    pub(crate) fn get(&self, uri: &Uri) -> Option<&Document> {
        self.0.iter().find(|it| it.uri == *uri)
    }

    /// The one with this real path.
    pub(crate) fn at(&self, path: &Path) -> Option<&Document> {
        self.0.iter().find(|it| it.path == path)
    }

    pub(crate) fn take(&mut self, uri: &Uri) -> Option<Document> {
        Some(self.0.remove(self.0.iter().position(|it| it.uri == *uri)?))
    }

    pub(crate) fn put(&mut self, document: Document) {
        self.take(&document.uri);
        self.0.insert(0, document);
    }
}
