//! The client's folders and documents, kept in step with the checking thread, and what that has found.

use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tyfam_engine::Snapshot;
use tyfam_host::{Cache, Change, Options};

use crate::checker::{Scope, Update};
use crate::client::Client;
use crate::dependencies::Dependencies;
use crate::diagnostics::{self, ByFile, Published};
use crate::documents::{self, Document, Documents, State};
use crate::mailbox::{Contents, Mailbox, Order, Revision};
use crate::outbox::Outbox;
use crate::places::Places;
use crate::questions::{range, text};
use crate::refusal::Refusal;
use crate::results::Results;
use crate::settings::Settings;
use crate::uris::{self, Folder};

/// For how long a file that the client has not opened stays ready for more requests.
const VISIT: Duration = Duration::from_secs(3);

pub(crate) struct Project {
    pub(crate) client: Client,
    pub(crate) mailbox: Mailbox,
    /// Those of the command line.
    pub(crate) options: Options,
    pub(crate) settings: Settings,
    folders: Vec<Folder>,
    takes_in_folders: bool,
    pub(crate) documents: Documents,
    pub(crate) dependencies: Dependencies,
    pub(crate) revision: Revision,
    pub(crate) results: Results,
    /// What the client is showing.
    shown: ByFile,
}

fn folders(list: &Value) -> impl Iterator<Item = Folder> {
    list.as_array().into_iter().flatten().filter_map(|folder| Folder::new(folder["uri"].as_str()?))
}

impl Project {
    pub(crate) fn new(options: Options, mailbox: Mailbox) -> Project {
        let cache = options.cache_folder.clone().map_or_else(Cache::of_user, Cache::at);
        Project {
            client: Client::default(),
            mailbox,
            options,
            settings: Settings::default(),
            folders: Vec::new(),
            takes_in_folders: false,
            documents: Documents::default(),
            dependencies: Dependencies::new(&cache),
            revision: Revision::default(),
            results: Results::default(),
            shown: ByFile::new(),
        }
    }

    pub(crate) fn places<'a>(&'a self, snapshot: &'a Snapshot) -> Places<'a> {
        Places::new(&self.client, &self.documents, &self.folders, snapshot)
    }

    /// The places, and beside them the files of dependencies, to add to.
    pub(crate) fn split<'a>(
        &'a mut self,
        snapshot: &'a Snapshot,
    ) -> (Places<'a>, &'a mut Dependencies) {
        (
            Places::new(&self.client, &self.documents, &self.folders, snapshot),
            &mut self.dependencies,
        )
    }

    /// Whether checks may start GHC. Stopping it for a request would only mean starting it again.
    pub(crate) fn runs_code(&self) -> bool {
        self.settings.over(&self.options).run_code
    }

    fn order(&mut self, order: Order) {
        self.revision = self.mailbox.revise(order);
    }

    /// Takes the folders from the parameters of `initialize`.
    pub(crate) fn set_folders(&mut self, params: &Value) {
        let by_path = || uris::uri(params["rootPath"].as_str()?.as_ref());
        let root = params["rootUri"].as_str().map(str::to_owned).or_else(by_path);
        self.folders = folders(&params["workspaceFolders"]).collect();
        if self.folders.is_empty() {
            self.folders.extend(root.and_then(|uri| Folder::new(&uri)));
        }
        self.mailbox.send(Order::Folders(self.real_folders()));
    }

    fn real_folders(&self) -> Vec<PathBuf> {
        self.folders.iter().map(|folder| folder.real.clone()).collect()
    }

    /// Has every project in the client's folders checked from now on, whether or not a file of it is open.
    pub(crate) fn take_in_folders(&mut self) {
        if !std::mem::replace(&mut self.takes_in_folders, true) {
            self.order(Order::TakeInFolders);
        }
    }

    /// Takes settings from the client, and says whether that starts the checks afresh.
    pub(crate) fn configure(&mut self, given: &Value) -> bool {
        let deciding = |options: Options| (options.with_ghc, options.run_code, options.all_targets);
        let before = deciding(self.settings.over(&self.options));
        self.settings.update(given, self.folders.first().map(|folder| &*folder.real));
        let has_changed = deciding(self.settings.over(&self.options)) != before;
        if has_changed {
            self.restart();
        }
        has_changed
    }

    /// Starts the checks afresh, under the present options.
    pub(crate) fn restart(&mut self) {
        self.order(Order::Options(self.settings.over(&self.options).into()));
        for uri in Vec::from_iter(self.documents.iter().rev().map(|document| document.uri.clone()))
        {
            if let Some(document) = self.documents.take(&uri) {
                self.put(document);
            }
        }
    }

    fn put(&mut self, mut document: Document) {
        let contents =
            document.text().map_or(Contents::Saved, |text| Contents::Unsaved(text.to_owned()));
        self.order(Order::Buffer(document.path.clone(), contents));
        document.revision = self.revision;
        self.documents.put(document);
    }

    fn close(&mut self, uri: &str) -> Option<PathBuf> {
        let Document { path, .. } = self.documents.take(uri)?;
        let other_name = self.documents.at(&path).map(|other| other.uri.clone());
        match other_name.and_then(|uri| self.documents.take(&uri)) {
            Some(other) => self.put(other),
            None => self.order(Order::Buffer(path.clone(), Contents::Closed)),
        }
        Some(path)
    }

    /// The real path of the module that a request is about. One that is not open is read from the disk.
    pub(crate) fn visit(&mut self, uri: &str) -> Option<PathBuf> {
        if let Some(document) = self.documents.get_mut(uri) {
            if let State::Closed(last) = &mut document.state {
                *last = Instant::now();
            }
            return Some(document.path.clone());
        }
        let document = Document::new(uri, "", State::Closed(Instant::now()))?;
        let path = document.path.clone();
        if self.documents.at(&path).is_none() {
            if !path.is_file() || self.dependencies.has(&path) {
                return None;
            }
            self.put(document);
        }
        Some(path)
    }

    /// The visit that ends first, and when.
    pub(crate) fn next_departure(&self) -> Option<(Instant, &Document)> {
        let visits = self.documents.iter().filter_map(|document| match document.state {
            State::Closed(last) => Some((last + VISIT, document)),
            State::Open { .. } => None,
        });
        visits.min_by_key(|&(end, _)| end)
    }

    /// Forgets the closed files that nothing has asked about for a while. No request may be waiting.
    pub(crate) fn end_visits(&mut self) {
        while let Some((_, document)) =
            self.next_departure().filter(|&(end, _)| end <= Instant::now())
        {
            self.close(&document.uri.clone());
        }
    }

    fn change(&mut self, uri: &str, params: &Value) -> Result<Option<PathBuf>, Refusal> {
        let changes =
            params["contentChanges"].as_array().ok_or_else(|| Refusal::lacking("changes"))?;
        let read = |change| {
            let change: &Value = change;
            let place =
                if change["range"].is_null() { None } else { Some(range(&change["range"])?) };
            Ok((place, text(&change["text"], "a text")?))
        };
        let changes = changes.iter().map(read).collect::<Result<Vec<_>, Refusal>>()?;
        let Some(mut document) = self.documents.take(uri) else { return Ok(None) };
        if let State::Open { version, text } = &mut document.state {
            *version = params["textDocument"]["version"].as_i64().unwrap_or(*version);
            changes
                .into_iter()
                .for_each(|(place, new)| documents::edit(text, place, new, self.client.encoding));
        }
        let path = document.path.clone();
        self.put(document);
        Ok(Some(path))
    }

    fn changed_on_disk(&mut self, uri: &Value) {
        let path = uri.as_str().and_then(uris::path);
        self.order(Order::Disk(path.map_or(Change::Unknown, Change::Path)));
    }

    /// Passes a change on to the checking thread. It returns the file whose text is gone, if one's is.
    pub(crate) fn follow(
        &mut self,
        method: &str,
        params: &Value,
    ) -> Result<Option<PathBuf>, Refusal> {
        let item = &params["textDocument"];
        let uri = || text(&item["uri"], "a document");
        let each = |key: &str| params[key].as_array().into_iter().flatten();
        match method {
            "textDocument/didOpen" => {
                let version = item["version"].as_i64().unwrap_or(0);
                let state =
                    State::Open { version, text: text(&item["text"], "a text")?.to_owned() };
                let opened =
                    Document::new(uri()?, item["languageId"].as_str().unwrap_or(""), state);
                if let Some(document) =
                    opened.filter(|document| !self.dependencies.has(&document.path))
                {
                    let path = document.path.clone();
                    self.put(document);
                    return Ok(Some(path));
                }
            }
            "textDocument/didChange" => return self.change(uri()?, params),
            "textDocument/didClose" => return Ok(self.close(uri()?)),
            "textDocument/didSave" => self.changed_on_disk(&item["uri"]),
            "workspace/didChangeWatchedFiles" => {
                each("changes").for_each(|change| self.changed_on_disk(&change["uri"]))
            }
            "workspace/didChangeWorkspaceFolders" => {
                let removed =
                    Vec::from_iter(folders(&params["event"]["removed"]).map(|folder| folder.real));
                self.folders.retain(|folder| !removed.contains(&folder.real));
                self.folders.extend(folders(&params["event"]["added"]));
                self.order(Order::Folders(self.real_folders()));
            }
            _ => {}
        }
        Ok(None)
    }

    /// Shows what a check has found, unless an edit has overtaken it.
    pub(crate) fn take_in(&mut self, update: Update, outbox: &mut Outbox<'_>) -> io::Result<()> {
        let revision = update.checked.revision;
        let found =
            || diagnostics::by_file(&update.findings, &self.places(&update.checked.snapshot));
        let news = match &update.scope {
            Scope::File(path) => {
                let document = self
                    .documents
                    .at(path)
                    .filter(|open| open.revision <= revision && open.text().is_some());
                Vec::from_iter(document.and_then(|open| found().remove(&uris::identity(&open.uri))))
            }
            Scope::Project if revision == self.revision => {
                diagnostics::changes(&self.shown, found())
            }
            Scope::Project | Scope::AllTargets => Vec::new(),
        };
        let sent = news.into_iter().try_for_each(|published| self.publish(published, outbox));
        // This frees the last snapshot, which can wait until the client has its diagnostics.
        self.results.take_in(update, &self.documents);
        sent
    }

    fn publish(&mut self, published: Published, outbox: &mut Outbox<'_>) -> io::Result<()> {
        const METHOD: &str = "textDocument/publishDiagnostics";
        let identity = uris::identity(&published.uri);
        // A client may or may not take two spellings for one file, so the old one is cleared first.
        if let Some(old) = self.shown.remove(&identity).filter(|old| old.uri != published.uri) {
            outbox.notify(METHOD, json!({ "uri": old.uri, "diagnostics": [] }))?;
        }
        let mut params = json!({ "uri": published.uri, "diagnostics": published.diagnostics });
        if let Some(version) = self.documents.get(&published.uri).and_then(Document::version) {
            params["version"] = json!(version);
        }
        if !published.diagnostics.is_empty() {
            self.shown.insert(identity, published);
        }
        outbox.notify(METHOD, params)
    }
}
