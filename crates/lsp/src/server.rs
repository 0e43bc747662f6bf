//! The session: the client's messages in order, and the results of other threads as they come.

use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};
use tyfam_engine::STACK_SIZE;
use tyfam_host::Options;

use crate::answers::APPLY_EDIT;
use crate::capabilities::capabilities;
use crate::checker::{Checker, Report, Scope, Update};
use crate::client::Client;
use crate::mailbox::{Mailbox, Order};
use crate::outbox::{Asked, Outbox};
use crate::progress::Reporter;
use crate::project::Project;
use crate::refusal::{Answer, Refusal};
use crate::requests::{Accepted, Formatting, Requests, Waiting};
use crate::transport::{self, Malformed};
use crate::{formatter, parent, settings};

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
    Report(Report),
    Formatted(Formatting, Result<String, String>),
    /// The client has gone away.
    Closed,
}

struct Server<'a> {
    outbox: Outbox<'a>,
    events: Receiver<Event>,
    sender: Sender<Event>,
    /// The events that came while the last requests before `shutdown` were waiting.
    postponed: VecDeque<Event>,
    phase: Phase,
    project: Project,
    requests: Requests,
    /// `None` if the client shows no progress.
    reporter: Option<Reporter>,
    /// Whether the colours and hints of some open file may be outdated, though its text is the same.
    needs_refresh: bool,
}

/// Serves one client until it says `exit` or goes away. Every check has `options`, but for the client's
/// settings.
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
        outbox: Outbox::new(output),
        events,
        sender: sender.clone(),
        postponed: VecDeque::new(),
        phase: Phase::Starting,
        project: Project::new(options.clone(), mailbox.clone()),
        requests: Requests::default(),
        reporter: None,
        needs_refresh: false,
    };
    let checker = std::thread::spawn(move || {
        let report = |report: Report| _ = sender.send(Event::Report(report));
        stacker::grow(STACK_SIZE, || Checker::new(options, mailbox).run(report));
    });
    stacker::grow(STACK_SIZE, || {
        // An error is a client that no longer listens.
        let _ = server.run();
        server.project.mailbox.send_urgently(Order::Stop);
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
                Some(Event::Message(Message::Notification(last))) if last.method == "exit" => {
                    return Ok(());
                }
                event => self.handle(event)?,
            }
        }
    }

    /// The next event, unless something else falls due first.
    fn receive(&self) -> Option<Event> {
        let departure = if self.requests.is_empty() { self.project.next_departure() } else { None };
        let deadlines = [
            self.requests.deadline(&self.project),
            self.reporter.as_ref().and_then(Reporter::deadline),
            departure.map(|(end, _)| end),
        ];
        let deadline = deadlines.into_iter().flatten().min();
        self.events
            .recv_timeout(deadline.map_or(FOREVER, |deadline| deadline - Instant::now()))
            .ok()
    }

    fn handle(&mut self, event: Option<Event>) -> io::Result<()> {
        match event {
            Some(Event::Message(Message::Request(request))) => self.accept(request)?,
            Some(Event::Malformed(Malformed(response))) => self.outbox.send(&response)?,
            _ if self.phase != Phase::Running => {}
            Some(Event::Message(Message::Notification(notification))) => {
                self.notice(&notification)?
            }
            Some(Event::Message(Message::Response(response))) => self.take_response(response)?,
            Some(Event::Report(Report::Started)) => {
                self.reporter.iter_mut().for_each(Reporter::start)
            }
            Some(Event::Report(Report::Checked(update))) => self.take_in(*update)?,
            Some(Event::Formatted(formatting, result)) => {
                self.requests.finish_formatting(
                    &formatting,
                    result,
                    &self.project,
                    &mut self.outbox,
                )?;
            }
            Some(Event::Closed) | None => {}
        }
        self.requests.answer_ready(&mut self.project, &mut self.outbox)?;
        if self.requests.is_empty() {
            self.project.end_visits();
        }
        self.reporter.as_mut().map_or(Ok(()), |reporter| reporter.tick(&mut self.outbox))
    }

    fn accept(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let invalid = |why: &str| Err(Refusal::new(ErrorCode::InvalidRequest, why));
        let answer = match (self.phase, &*method) {
            (Phase::Starting, "initialize") => self.initialize(params),
            (Phase::Starting, _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::ShutDown, _) => invalid("the server has shut down"),
            (Phase::Running, "initialize") => invalid("the server is initialized already"),
            (Phase::Running, "shutdown") => self.shut_down().map(|()| Ok(Value::Null))?,
            (Phase::Running, "completionItem/resolve") => {
                self.requests.resolve(params, &self.project)
            }
            (Phase::Running, "workspace/executeCommand") => self.execute(&params)?,
            (Phase::Running, _) => {
                match self.requests.accept(id.clone(), &method, &params, &mut self.project) {
                    Ok(Accepted::Answered) => Ok(Value::Null),
                    Ok(Accepted::Waiting) => return Ok(()),
                    Ok(Accepted::Formatting(formatting)) => {
                        self.format(formatting);
                        return Ok(());
                    }
                    Err(refusal) => Err(refusal),
                }
            }
        };
        self.outbox.respond(&id, answer)
    }

    fn initialize(&mut self, mut params: Value) -> Answer {
        let given =
            params.get_mut("capabilities").ok_or_else(|| Refusal::lacking("capabilities"))?;
        self.project.client = Client::new(given.take());
        self.project.set_folders(&params);
        if self.project.client.has("/window/workDoneProgress") {
            let (sender, modules) = channel();
            self.project.options.progress = Some(sender);
            self.reporter = Some(Reporter::new(modules));
            self.project.restart();
        }
        self.project.configure(&params["initializationOptions"]);
        if let Some(process) = params["processId"].as_i64() {
            let sender = self.sender.clone();
            parent::watch(process, move || _ = sender.send(Event::Closed));
        }
        self.phase = Phase::Running;
        let about = json!({ "name": "tyfam", "version": env!("CARGO_PKG_VERSION") });
        Ok(json!({ "capabilities": capabilities(&self.project.client), "serverInfo": about }))
    }

    /// Answers the requests that came before `shutdown`, unless that could mean waiting for GHC.
    fn shut_down(&mut self) -> io::Result<()> {
        while !self.project.runs_code() && !self.requests.is_empty() {
            match self.receive() {
                event @ (Some(Event::Report(_) | Event::Formatted(..)) | None) => {
                    self.handle(event)?
                }
                Some(event) => self.postponed.push_back(event),
            }
        }
        self.phase = Phase::ShutDown;
        self.project.mailbox.send_urgently(Order::Stop);
        if let Some(mut reporter) = self.reporter.take() {
            reporter.end(&mut self.outbox)?;
        }
        self.requests.refuse(
            |_| true,
            ErrorCode::RequestCanceled,
            "the server has shut down",
            &mut self.outbox,
        )
    }

    fn format(&self, formatting: Formatting) {
        let sender = self.sender.clone();
        std::thread::spawn(move || {
            let result =
                formatter::format(&formatting.program, &formatting.path, formatting.text.clone());
            let _ = sender.send(Event::Formatted(formatting, result));
        });
    }

    /// Has the client make the edit of an action that it took as a command.
    fn execute(&mut self, params: &Value) -> io::Result<Answer> {
        let edit = &params["arguments"][0];
        if params["command"] != APPLY_EDIT || !edit.is_object() {
            return Ok(Err(Refusal::lacking("a command that the server has offered")));
        }
        if !self.project.client.has("/workspace/applyEdit") {
            return Ok(Err(Refusal::failure(
                "this client takes no edits from its server".to_owned(),
            )));
        }
        self.outbox
            .ask(Asked::Other, "workspace/applyEdit", json!({ "edit": edit }))
            .map(|()| Ok(Value::Null))
    }

    fn ask_for_settings(&mut self) -> io::Result<()> {
        if !self.project.client.has("/workspace/configuration") {
            return Ok(());
        }
        let params = json!({ "items": [{ "section": settings::SECTION }] });
        self.outbox.ask(Asked::Settings, "workspace/configuration", params)
    }

    fn configure(&mut self, given: &Value) {
        if self.project.configure(given) {
            self.requests.forget_offers();
            self.needs_refresh = true;
        }
    }

    fn take_response(&mut self, Response { id, result, error }: Response) -> io::Result<()> {
        match (self.outbox.answered(&id), &mut self.reporter) {
            (Asked::Settings, _) => self.configure(&result.unwrap_or_default()[0]),
            (Asked::ProgressToken, Some(reporter)) => {
                reporter.begin(error.is_none(), &mut self.outbox)?
            }
            (Asked::ProgressToken | Asked::Other, _) => {}
        }
        Ok(())
    }

    fn notice(&mut self, Notification { method, params }: &Notification) -> io::Result<()> {
        match &**method {
            "$/cancelRequest" => {
                let is_meant = |waiting: &Waiting| json!(waiting.id) == params["id"];
                self.requests.refuse(
                    is_meant,
                    ErrorCode::RequestCanceled,
                    "the request was cancelled",
                    &mut self.outbox,
                )
            }
            "initialized" => self.ask_for_settings(),
            // Some clients send the settings, and some only say that they have changed.
            "workspace/didChangeConfiguration"
                if params["settings"].as_object().is_none_or(|all| all.is_empty()) =>
            {
                self.ask_for_settings()
            }
            "workspace/didChangeConfiguration" => {
                self.configure(&params["settings"]);
                Ok(())
            }
            _ => match self.project.follow(method, params) {
                Ok(None) => Ok(()),
                Ok(path) => {
                    self.needs_refresh |= self.project.documents.iter().nth(1).is_some();
                    let why = "the text has changed since";
                    self.requests.refuse(
                        |waiting| waiting.path == path,
                        ErrorCode::ContentModified,
                        why,
                        &mut self.outbox,
                    )
                }
                Err(Refusal { why, .. }) => {
                    let message = format!("`{method}` is malformed: {why}");
                    self.outbox
                        .notify("window/logMessage", json!({ "type": 1, "message": message }))
                }
            },
        }
    }

    fn take_in(&mut self, update: Update) -> io::Result<()> {
        let is_settled =
            update.scope == Scope::Project && update.checked.revision == self.project.revision;
        let is_last = update.is_last;
        self.project.take_in(update, &mut self.outbox)?;
        if let (Some(reporter), true) = (&mut self.reporter, is_last) {
            reporter.end(&mut self.outbox)?;
        }
        if is_settled && std::mem::take(&mut self.needs_refresh) {
            for feature in ["inlayHint", "semanticTokens"] {
                if self.project.client.has(&format!("/workspace/{feature}/refreshSupport")) {
                    self.outbox.ask(
                        Asked::Other,
                        &format!("workspace/{feature}/refresh"),
                        Value::Null,
                    )?;
                }
            }
        }
        Ok(())
    }
}
