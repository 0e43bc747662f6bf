//! The session: the client's messages in order, and the checking thread's results as they come.

use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument,
    DidOpenTextDocument, DidSaveTextDocument, Exit, Notification as _, PublishDiagnostics,
};
use lsp_types::{
    ClientCapabilities, DidChangeTextDocumentParams, DidChangeWatchedFilesParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, DidSaveTextDocumentParams,
    InitializeParams, PublishDiagnosticsParams, Uri,
};
use serde_json::{Value, from_value, json};
use tyfam_engine::STACK_SIZE;
use tyfam_host::{Change, Options};
use tyfam_project::real_path;

use crate::checker::{Checker, Scope, Update};
use crate::diagnostics::{self, BUG, ByFile};
use crate::documents::{Document, Documents};
use crate::mailbox::{Mailbox, Order, Revision};
use crate::places::Places;
use crate::positions::Encoding;
use crate::requests::{Answer, Question, Refusal, RequestContext, capabilities};
use crate::results::{Readiness, Results};
use crate::transport::{self, Malformed};
use crate::uris;

/// How long a request waits for a changed import to be checked. After that it is answered from the
/// import's last interface.
const GRACE: Duration = Duration::from_millis(250);
const FOREVER: Duration = Duration::from_secs(3600);

/// How a session ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The client asked for `shutdown` first.
    Orderly,
    /// It did not.
    Abrupt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

enum Event {
    Message(Message),
    Malformed(Malformed),
    Checked(Box<Update>),
    /// The client has gone away.
    Closed,
}

/// A request that has not been answered.
struct Waiting {
    id: RequestId,
    uri: Uri,
    question: Question,
    /// When a provisional answer becomes good enough.
    deadline: Instant,
}

struct Server<'a> {
    output: &'a mut dyn Write,
    events: Receiver<Event>,
    /// The events that came while the last requests before `shutdown` were waiting.
    postponed: VecDeque<Event>,
    mailbox: Mailbox,
    /// Whether checks may start GHC. Stopping it for a request would only mean starting it again.
    runs_code: bool,
    phase: Phase,
    client: ClientCapabilities,
    encoding: Encoding,
    documents: Documents,
    revision: Revision,
    results: Results,
    waiting: Vec<Waiting>,
    /// What the client is showing.
    shown: ByFile,
}

/// Serves one client until it says `exit` or goes away. Every check has `options`.
pub fn serve(
    options: Options,
    input: impl Read + Send + 'static,
    output: &mut dyn Write,
) -> Ending {
    let (sender, events) = channel();
    let for_reader = sender.clone();
    std::thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(message) = transport::read(&mut input) {
            let _ = for_reader.send(message.map_or_else(Event::Malformed, Event::Message));
        }
        let _ = for_reader.send(Event::Closed);
    });
    let mailbox = Mailbox::default();
    let mut server = Server {
        output,
        events,
        postponed: VecDeque::new(),
        mailbox: mailbox.clone(),
        runs_code: options.run_code,
        phase: Phase::Starting,
        client: ClientCapabilities::default(),
        encoding: Encoding::default(),
        documents: Documents::default(),
        revision: Revision::default(),
        results: Results::default(),
        waiting: Vec::new(),
        shown: ByFile::new(),
    };
    let checker = std::thread::spawn(move || {
        let report = |update: Update| _ = sender.send(Event::Checked(update.into()));
        stacker::grow(STACK_SIZE, || Checker::new(options, mailbox).run(report));
    });
    stacker::grow(STACK_SIZE, || {
        // An error is a client that no longer listens.
        let _ = server.run();
        server.mailbox.send_urgently(Order::Stop);
        let _ = checker.join();
        let ending = if server.phase == Phase::ShutDown { Ending::Orderly } else { Ending::Abrupt };
        drop(server);
        ending
    })
}

impl Server<'_> {
    fn run(&mut self) -> io::Result<()> {
        loop {
            match self.postponed.pop_front().or_else(|| self.receive()) {
                Some(Event::Closed) => return Ok(()),
                Some(Event::Message(Message::Notification(notification))) => {
                    if notification.method == Exit::METHOD {
                        return Ok(());
                    }
                    self.notice(notification)?;
                }
                Some(Event::Message(Message::Request(request))) => self.accept(request)?,
                Some(Event::Malformed(Malformed(response))) => {
                    transport::write_value(self.output, &response)?;
                }
                Some(Event::Checked(update)) => self.take_in(*update)?,
                Some(Event::Message(Message::Response(_))) | None => {}
            }
            self.answer_ready()?;
        }
    }

    /// The next event, unless a request's deadline comes first.
    fn receive(&self) -> Option<Event> {
        let now = Instant::now();
        let is_provisional = |waiting: &&Waiting| self.readiness(waiting) == Readiness::Provisional;
        let deadline =
            self.waiting.iter().filter(is_provisional).map(|waiting| waiting.deadline).min();
        match self.events.recv_timeout(deadline.map_or(FOREVER, |deadline| deadline - now)) {
            Ok(event) => Some(event),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Event::Closed),
        }
    }

    fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        transport::write_value(self.output, &message)
    }

    fn respond(&mut self, id: &RequestId, answer: Answer) -> io::Result<()> {
        let response = match answer {
            Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
            Err(Refusal { code, why }) => {
                json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": why } })
            }
        };
        transport::write_value(self.output, &response)
    }

    fn accept(&mut self, request: Request) -> io::Result<()> {
        let id = request.id.clone();
        let invalid = |why: &str| Err(Refusal::new(ErrorCode::InvalidRequest, why));
        let answer = match (self.phase, &*request.method) {
            (Phase::Starting, "initialize") => self.initialize(request.params),
            (Phase::Starting, _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::ShutDown, _) => invalid("the server has shut down"),
            (Phase::Running, "initialize") => invalid("the server is initialized already"),
            (Phase::Running, "shutdown") => {
                self.shut_down()?;
                Ok(Value::Null)
            }
            (Phase::Running, _) => match self.enqueue(request) {
                Ok(()) => return Ok(()),
                Err(refusal) => Err(refusal),
            },
        };
        self.respond(&id, answer)
    }

    fn initialize(&mut self, params: Value) -> Answer {
        let root = from_value::<Uri>(params["rootUri"].clone()).ok();
        let InitializeParams { capabilities: client, workspace_folders, .. } = from_value(params)?;
        let folders = workspace_folders.into_iter().flatten().map(|folder| folder.uri).chain(root);
        let folders = folders.filter_map(|uri| Some(real_path(&uris::path(&uri)?)));
        self.mailbox.send(Order::Folders(folders.collect()));
        let offered =
            client.general.as_ref().and_then(|general| general.position_encodings.as_deref());
        self.encoding = Encoding::choose(offered.unwrap_or_default());
        self.phase = Phase::Running;
        self.client = client;
        let about = json!({ "name": "tyfam", "version": env!("CARGO_PKG_VERSION") });
        Ok(json!({ "capabilities": capabilities(self.encoding), "serverInfo": about }))
    }

    /// Answers the requests that came before `shutdown`, unless that could mean waiting for GHC.
    fn shut_down(&mut self) -> io::Result<()> {
        while !self.runs_code && !self.waiting.is_empty() {
            match self.receive() {
                Some(Event::Checked(update)) => self.take_in(*update)?,
                other => self.postponed.extend(other),
            }
            self.answer_ready()?;
        }
        self.phase = Phase::ShutDown;
        self.mailbox.send_urgently(Order::Stop);
        self.refuse(|_| true, ErrorCode::RequestCanceled, "the server has shut down")
    }

    fn enqueue(&mut self, request: Request) -> Result<(), Refusal> {
        let id = request.id.clone();
        let (uri, question) = Question::of(request)?;
        let Some(document) = self.documents.get(&uri) else {
            let why = format!("{} is not an open Haskell file", uri.as_str());
            return Err(Refusal::new(ErrorCode::InvalidParams, why));
        };
        let waiting = Waiting { id, uri, question, deadline: Instant::now() + GRACE };
        // A file whose text is new is first in line anyway.
        let is_in_line = self.results.checked.revision < document.revision;
        if self.readiness(&waiting) != Readiness::Final && !is_in_line && !question.needs_project()
        {
            let order = Order::Attend(document.path.clone());
            if self.runs_code {
                self.mailbox.send(order)
            } else {
                self.mailbox.send_urgently(order)
            }
        }
        self.waiting.push(waiting);
        Ok(())
    }

    fn readiness(&self, waiting: &Waiting) -> Readiness {
        let document = self.documents.get(&waiting.uri);
        document.map_or(Readiness::None, |open| {
            self.results.readiness(waiting.question, open, self.revision)
        })
    }

    fn answer_ready(&mut self) -> io::Result<()> {
        for waiting in std::mem::take(&mut self.waiting) {
            let is_ready = match self.readiness(&waiting) {
                Readiness::Final => true,
                Readiness::Provisional => Instant::now() >= waiting.deadline,
                Readiness::None => false,
            };
            if !is_ready {
                self.waiting.push(waiting);
                continue;
            }
            let panicked =
                |_| Err(Refusal::new(ErrorCode::InternalError, format!("{BUG}: it panicked")));
            let answer =
                catch_unwind(AssertUnwindSafe(|| self.answer(&waiting))).unwrap_or_else(panicked);
            self.respond(&waiting.id, answer.map(Option::unwrap_or_default))?;
        }
        Ok(())
    }

    /// There is none about a file that is no module.
    fn answer(&self, Waiting { uri, question, .. }: &Waiting) -> Result<Option<Value>, Refusal> {
        let answer = || {
            let document = self.documents.get(uri)?;
            let file = *self.results.checked.files.get(&document.path)?;
            let snapshot = &self.results.checked.snapshot;
            let context = RequestContext {
                uri,
                places: Places { encoding: self.encoding, documents: &self.documents, snapshot },
                client: &self.client,
                diagnostics: self.results.diagnostics(document),
            };
            tyfam_ide::Document::with(snapshot, file, |module| context.answer(*question, module))
        };
        answer().transpose()
    }

    /// Gives an error to each waiting request that `is_meant` holds of.
    fn refuse(
        &mut self,
        is_meant: impl Fn(&Waiting) -> bool,
        code: ErrorCode,
        why: &str,
    ) -> io::Result<()> {
        let refused = Vec::from_iter(self.waiting.extract_if(.., |waiting| is_meant(waiting)));
        refused
            .iter()
            .try_for_each(|waiting| self.respond(&waiting.id, Err(Refusal::new(code, why))))
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        if method == Cancel::METHOD {
            let is_meant = |waiting: &Waiting| json!(waiting.id) == params["id"];
            return self.refuse(is_meant, ErrorCode::RequestCanceled, "the request was cancelled");
        }
        match self.follow(&method, params) {
            Ok(None) => Ok(()),
            Ok(Some(uri)) => {
                let why = "the text has changed since";
                self.refuse(|waiting| waiting.uri == uri, ErrorCode::ContentModified, why)
            }
            Err(error) => {
                let message = format!("`{method}` is malformed: {error}");
                self.notify("window/logMessage", json!({ "type": 1, "message": message }))
            }
        }
    }

    /// Passes a change on to the checking thread. It returns the document whose text is gone, if one's is.
    fn follow(&mut self, method: &str, params: Value) -> serde_json::Result<Option<Uri>> {
        match method {
            DidOpenTextDocument::METHOD => {
                let item = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                let opened = Document::new(item.uri, &item.language_id, item.version, item.text);
                Ok(opened.map(|document| self.put(document)))
            }
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document: named, content_changes } =
                    from_value(params)?;
                let Some(mut document) = self.documents.take(&named.uri) else { return Ok(None) };
                content_changes.into_iter().for_each(|change| document.edit(change, self.encoding));
                Ok(Some(self.put(Document { version: named.version, ..document })))
            }
            DidCloseTextDocument::METHOD => {
                let uri = from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                let Some(closed) = self.documents.take(&uri) else { return Ok(None) };
                self.revision = self.mailbox.revise(Order::Buffer(closed.path, None));
                Ok(Some(uri))
            }
            DidSaveTextDocument::METHOD => {
                self.changed_on_disk(
                    &from_value::<DidSaveTextDocumentParams>(params)?.text_document.uri,
                );
                Ok(None)
            }
            DidChangeWatchedFiles::METHOD => {
                let DidChangeWatchedFilesParams { changes } = from_value(params)?;
                changes.iter().for_each(|change| self.changed_on_disk(&change.uri));
                Ok(None)
            }
            _ => Ok(None),
        }
    }

    fn put(&mut self, document: Document) -> Uri {
        let uri = document.uri.clone();
        let order = Order::Buffer(document.path.clone(), Some(document.text.clone()));
        self.revision = self.mailbox.revise(order);
        self.documents.put(Document { revision: self.revision, ..document });
        uri
    }

    fn changed_on_disk(&mut self, uri: &Uri) {
        let change = uris::path(uri).map_or(Change::Unknown, Change::Path);
        self.revision = self.mailbox.revise(Order::Disk(change));
    }

    /// Shows what a check has found, unless an edit has overtaken it.
    fn take_in(&mut self, update: Update) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        let revision = update.checked.revision;
        let snapshot = &update.checked.snapshot;
        let places = Places { encoding: self.encoding, documents: &self.documents, snapshot };
        let found = || diagnostics::by_file(&update.findings, places);
        let news = match &update.scope {
            Scope::File(path) => {
                let document = self.documents.at(path).filter(|open| open.revision <= revision);
                Vec::from_iter(document.and_then(|open| found().remove(open.uri.as_str())))
            }
            Scope::Project if revision == self.revision => {
                diagnostics::changes(&self.shown, found())
            }
            Scope::Project => Vec::new(),
        };
        self.results.take_in(update, &self.documents);
        news.into_iter().try_for_each(|(uri, diagnostics)| self.publish(uri, diagnostics))
    }

    fn publish(&mut self, uri: Uri, diagnostics: Vec<lsp_types::Diagnostic>) -> io::Result<()> {
        let version = self.documents.get(&uri).map(|document| document.version);
        let params =
            json!(PublishDiagnosticsParams::new(uri.clone(), diagnostics.clone(), version));
        if diagnostics.is_empty() {
            self.shown.remove(uri.as_str());
        } else {
            self.shown.insert(uri.as_str().to_owned(), (uri, diagnostics));
        }
        self.notify(PublishDiagnostics::METHOD, params)
    }
}
