//! Spans as the client knows them.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use lsp_types::{Range, TextEdit};
use serde_json::{Map, Value, json};
use tyfam_diagnostics::{Edit, FileId, Span};
use tyfam_engine::Snapshot;
use tyfam_project::real_path;

use crate::client::Client;
use crate::documents::{Document, Documents};
use crate::positions::Ruler;
use crate::uris::{self, Folder};

/// One file of a snapshot.
pub(crate) struct File<'a> {
    pub(crate) uri: String,
    pub(crate) ruler: Ruler<'a>,
}

pub(crate) struct Places<'a> {
    pub(crate) client: &'a Client,
    pub(crate) documents: &'a Documents,
    folders: &'a [Folder],
    /// What the spans refer to.
    pub(crate) snapshot: &'a Snapshot,
    files: RefCell<HashMap<FileId, Option<Rc<File<'a>>>>>,
}

impl<'a> Places<'a> {
    pub(crate) fn new(
        client: &'a Client,
        documents: &'a Documents,
        folders: &'a [Folder],
        snapshot: &'a Snapshot,
    ) -> Places<'a> {
        Places { client, documents, folders, snapshot, files: RefCell::default() }
    }

    /// A file has the client's own URI if it is open, and else one under a folder that the client has named.
    fn find(&self, file: FileId) -> Option<File<'a>> {
        let source = self.snapshot.source(file)?;
        let real = real_path(&source.path);
        let open = self.documents.at(&real);
        let under_folder = || {
            let around = self.folders.iter().filter(|folder| real.starts_with(&folder.real));
            around.max_by_key(|folder| folder.real.as_os_str().len())?.uri_of(&real)
        };
        let beside_open =
            || self.documents.iter().find_map(|document| document.folder.uri_of(&real));
        let uri = open.map(|open| open.uri.clone()).or_else(under_folder).or_else(beside_open);
        let ruler = Ruler::new(source, self.client.encoding, open.and_then(Document::text));
        Some(File { uri: uri.or_else(|| uris::uri(&real))?, ruler })
    }

    pub(crate) fn file(&self, file: FileId) -> Option<Rc<File<'a>>> {
        self.files.borrow_mut().entry(file).or_insert_with(|| self.find(file).map(Rc::new)).clone()
    }

    pub(crate) fn range(&self, span: Span) -> Option<Range> {
        Some(self.file(span.file)?.ruler.range(span))
    }

    pub(crate) fn location(&self, span: Span) -> Option<Value> {
        let file = self.file(span.file)?;
        Some(json!({ "uri": file.uri, "range": file.ruler.range(span) }))
    }

    /// By file and position, each once.
    pub(crate) fn locations(&self, spans: Vec<Span>) -> Value {
        let placed = |span: Span| self.file(span.file).map(|file| (file.ruler.range(span), file));
        let mut all = Vec::from_iter(spans.into_iter().filter_map(placed));
        all.sort_by(|(a, one), (b, other)| (&one.uri, a.start).cmp(&(&other.uri, b.start)));
        all.dedup_by(|(a, one), (b, other)| a == b && one.uri == other.uri);
        all.into_iter().map(|(range, file)| json!({ "uri": file.uri, "range": range })).collect()
    }

    /// An edit, with the ends of lines that its file has.
    pub(crate) fn edit(&self, edit: &Edit) -> Option<TextEdit> {
        let ruler = self.file(edit.span.file)?.ruler;
        let has_returns =
            ruler.source.text.split('\n').next().is_some_and(|line| line.ends_with('\r'));
        let text = if has_returns {
            edit.text.replace("\r\n", "\n").replace('\n', "\r\n")
        } else {
            edit.text.clone()
        };
        Some(TextEdit::new(ruler.range(edit.span), text))
    }

    /// Edits of any files. Those of a file that two components read come once.
    pub(crate) fn workspace_edit(&self, edits: &[Edit]) -> Option<Value> {
        let placed = edits
            .iter()
            .map(|edit| Some((self.file(edit.span.file)?.uri.clone(), self.edit(edit)?)));
        let mut placed = placed.collect::<Option<Vec<_>>>()?;
        placed.sort_by(|(one, a), (other, b)| {
            (one, a.range.start, a.range.end).cmp(&(other, b.range.start, b.range.end))
        });
        placed.dedup();
        let files = placed.chunk_by(|(one, _), (other, _)| one == other).map(|edits| {
            let (uri, _) = &edits[0];
            (uri.clone(), edits.iter().map(|(_, edit)| json!(edit)).collect())
        });
        Some(json!({ "changes": Map::from_iter(files) }))
    }
}
