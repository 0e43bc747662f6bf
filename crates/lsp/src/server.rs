//! The session: messages in order, and diagnostics whenever there are none waiting.

use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument,
    DidSaveTextDocument, Notification as _, PublishDiagnostics,
};
use lsp_types::{
    ClientCapabilities, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, InitializeParams, Uri,
};
use serde_json::{Value, from_value, json};
use tyfam_driver::{Options, Watcher};
use tyfam_project::real_path;

use crate::diagnostics::{self, ByFile};
use crate::documents::{Document, Documents};
use crate::inbox::{Event, Inbox, Yields};
use crate::places::Places;
use crate::positions::Encoding;
use crate::project::Project;
use crate::requests::{Answer, Desk, Refusal, capabilities};
use crate::{transport, uris};

/// Checking and dropping a deep term recurse. The memory is only reserved until it is used.
const STACK_SIZE: usize = 256 << 20;
/// A save or a checkout is several changes in a row, so a check waits for a pause as long as this.
const PAUSE: Duration = Duration::from_millis(30);
const FOREVER: Duration = Duration::from_secs(3600);
const PANICKED: &str = "this is a bug in tyfam, not in your program: it panicked";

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

struct Server<'a> {
    output: &'a mut dyn Write,
    inbox: Inbox,
    phase: Phase,
    client: ClientCapabilities,
    encoding: Encoding,
    documents: Documents,
    project: Project,
    watcher: Watcher,
    /// Stopping GHC for a request would only mean starting it again.
    yields: Yields,
    /// The files whose new text has had no diagnostics yet, the most urgent first.
    unanswered: VecDeque<Uri>,
    /// How long to wait before checking the whole project, if that is due.
    due: Option<Duration>,
    /// What the client is showing.
    shown: ByFile,
}

/// Serves one client until it says `exit` or goes away. Every check has `options`.
pub fn serve(
    options: Options,
    input: impl Read + Send + 'static,
    output: &mut dyn Write,
) -> Ending {
    let inbox = Inbox::default();
    let (for_reader, for_watcher) = (inbox.clone(), inbox.clone());
    std::thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(message) = transport::read(&mut input) {
            for_reader.push(message.map_or_else(Event::Malformed, Event::Message));
        }
        for_reader.push(Event::Closed);
    });
    let mut server = Server {
        output,
        inbox,
        phase: Phase::Starting,
        client: ClientCapabilities::default(),
        encoding: Encoding::default(),
        documents: Documents::default(),
        yields: if options.run_code { Yields::Never } else { Yields::ToRequests },
        project: Project::new(options),
        watcher: Watcher::new(move || for_watcher.push(Event::Changed)),
        unanswered: VecDeque::new(),
        due: None,
        shown: ByFile::new(),
    };
    // An error is a client that no longer listens.
    let _ = stacker::grow(STACK_SIZE, || server.run());
    if server.phase == Phase::ShutDown { Ending::Orderly } else { Ending::Abrupt }
}

impl Server<'_> {
    fn run(&mut self) -> io::Result<()> {
        loop {
            let patience = match self.phase {
                Phase::Running if !self.unanswered.is_empty() => Some(Duration::ZERO),
                Phase::Running => self.due,
                _ => None,
            };
            match self.inbox.pop(patience.unwrap_or(FOREVER)) {
                Some(Event::Closed) => return Ok(()),
                Some(Event::Message(Message::Notification(it))) if it.method == "exit" => {
                    return Ok(());
                }
                Some(Event::Message(Message::Notification(it))) => self.notice(it)?,
                Some(Event::Message(Message::Request(it))) => self.respond(it)?,
                Some(Event::Message(Message::Response(_))) => {}
                Some(Event::Malformed(it)) => transport::write_value(self.output, &it.0)?,
                Some(Event::Changed) => self.outdate(PAUSE),
                None if patience.is_some() => self.diagnose()?,
                None => {}
            }
        }
    }

    fn outdate(&mut self, pause: Duration) {
        self.project.outdate();
        self.due = Some(pause);
    }

    fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        transport::write_value(
            self.output,
            &json!({ "jsonrpc": "2.0", "method": method, "params": params }),
        )
    }

    fn respond(&mut self, request: Request) -> io::Result<()> {
        let (id, refuse) =
            (request.id.clone(), |code, why: &str| Err(Refusal(code, why.to_owned())));
        let answer = match (self.phase, &*request.method) {
            (Phase::Starting, "initialize") => self.initialize(request.params),
            (Phase::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (Phase::Running, "initialize") => {
                refuse(ErrorCode::InvalidRequest, "the server is initialized already")
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ if self.inbox.is_cancelled(&id) => {
                refuse(ErrorCode::RequestCanceled, "the request was cancelled")
            }
            _ => {
                let (interrupt, places) = (
                    self.inbox.begin(Yields::Never),
                    Places { encoding: self.encoding, documents: &self.documents },
                );
                let desk = Desk {
                    project: &mut self.project,
                    places,
                    client: &self.client,
                    interrupt: &interrupt,
                };
                match catch_unwind(AssertUnwindSafe(|| desk.answer(request))) {
                    Ok(Ok(_)) if self.inbox.has_edit() => Err(Refusal::stale()),
                    Ok(answer) => answer,
                    Err(_) => {
                        self.project.outdate();
                        refuse(ErrorCode::InternalError, PANICKED)
                    }
                }
            }
        };
        let response = match answer {
            Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
            Err(Refusal(code, why)) => {
                json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": why } })
            }
        };
        transport::write_value(self.output, &response)
    }

    fn initialize(&mut self, params: Value) -> Answer {
        let root = from_value::<Uri>(params["rootUri"].clone()).ok();
        let InitializeParams { capabilities: client, workspace_folders, .. } = from_value(params)?;
        let folders = workspace_folders.into_iter().flatten().map(|it| it.uri).chain(root);
        self.project.folders =
            folders.filter_map(|it| Some(real_path(&uris::path(&it)?))).collect();
        let offered = client.general.as_ref().and_then(|it| it.position_encodings.as_deref());
        (self.encoding, self.phase) =
            (Encoding::choose(offered.unwrap_or_default()), Phase::Running);
        self.client = client;
        let about = json!({ "name": "tyfam", "version": env!("CARGO_PKG_VERSION") });
        Ok(json!({ "capabilities": capabilities(self.encoding), "serverInfo": about }))
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        match (self.phase == Phase::Running).then(|| self.follow(&method, params)) {
            Some(Err(error)) => self.notify(
                "window/logMessage",
                json!({ "type": 1, "message": format!("`{method}` is malformed: {error}") }),
            ),
            _ => Ok(()),
        }
    }

    fn follow(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        let edited = match method {
            DidOpenTextDocument::METHOD => {
                let item = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                Document::new(item.uri, &item.language_id, item.version, item.text)
            }
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document: named, content_changes } =
                    from_value(params)?;
                self.documents.take(&named.uri).map(|mut document| {
                    content_changes.into_iter().for_each(|it| document.edit(it, self.encoding));
                    Document { version: named.version, ..document }
                })
            }
            DidCloseTextDocument::METHOD => {
                let closed = self
                    .documents
                    .take(&from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri);
                closed.iter().for_each(|it| self.project.set_buffer(&it.path, None));
                None
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => None,
            _ => return Ok(()),
        };
        if let Some(document) = edited {
            self.project.set_buffer(&document.path, Some(&document.text));
            self.unanswered.retain(|it| *it != document.uri);
            self.unanswered.push_front(document.uri.clone());
            self.documents.put(document);
        }
        self.outdate(Duration::ZERO);
        Ok(())
    }

    /// Checks the most urgent file, or else everything. What is interrupted stays due.
    fn diagnose(&mut self) -> io::Result<()> {
        self.unanswered.retain(|it| self.documents.get(it).is_some());
        let (interrupt, places) = (
            self.inbox.begin(self.yields),
            Places { encoding: self.encoding, documents: &self.documents },
        );
        let urgent = self.unanswered.front().and_then(|it| self.documents.get(it));
        let mut may_have_missed = false;
        let work = AssertUnwindSafe(|| {
            let run = match urgent {
                Some(document) => self.project.check_one(document, &interrupt)?,
                None => self.project.check_all(places, &interrupt)?,
            };
            may_have_missed = urgent.is_none() && self.watcher.follow(&run.report);
            Some(diagnostics::by_file(&run.report, places))
        });
        let found = catch_unwind(work).unwrap_or_else(|_| {
            let entry = |it: &Document| {
                (it.uri.as_str().to_owned(), (it.uri.clone(), vec![diagnostics::remark(PANICKED)]))
            };
            Some(places.documents.iter().map(entry).collect())
        });
        if may_have_missed {
            self.inbox.push(Event::Changed);
        }
        let (Some(mut found), false) = (found, self.inbox.has_edit()) else { return Ok(()) };
        if let Some(uri) = self.unanswered.pop_front() {
            return found.remove(uri.as_str()).map_or(Ok(()), |it| self.publish(it));
        }
        self.due = None;
        for (key, (uri, _)) in &self.shown {
            found.entry(key.clone()).or_insert((uri.clone(), Vec::new()));
        }
        found.retain(|key, it| self.shown.get(key).map_or(&[][..], |it| &it.1) != it.1);
        found.into_values().try_for_each(|it| self.publish(it))
    }

    fn publish(&mut self, (uri, diagnostics): (Uri, Vec<lsp_types::Diagnostic>)) -> io::Result<()> {
        let version = self.documents.get(&uri).map(|it| it.version);
        let params = json!(lsp_types::PublishDiagnosticsParams::new(
            uri.clone(),
            diagnostics.clone(),
            version
        ));
        match diagnostics.is_empty() {
            true => self.shown.remove(uri.as_str()),
            false => self.shown.insert(uri.as_str().to_owned(), (uri, diagnostics)),
        };
        self.notify(PublishDiagnostics::METHOD, params)
    }
}
