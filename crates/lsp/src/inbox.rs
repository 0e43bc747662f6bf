//! What the server has yet to attend to. Its arrival stops any work that it makes useless.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use lsp_server::{Message, RequestId};
use tyfam_driver::Interrupt;

use crate::transport::Malformed;

pub(crate) enum Event {
    Message(Message),
    Malformed(Malformed),
    /// A file that the diagnostics depend on has changed on disk.
    Changed,
    /// The client has gone away.
    Closed,
}

impl Event {
    fn is_edit(&self) -> bool {
        matches!(self, Event::Message(Message::Notification(it)) if it.method == "textDocument/didChange")
    }

    fn is_end(&self) -> bool {
        match self {
            Event::Message(Message::Notification(it)) => it.method == "exit",
            Event::Message(Message::Request(it)) => it.method == "shutdown",
            other => matches!(other, Event::Closed),
        }
    }
}

/// What stops a piece of work, besides an edit and the session's end.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Yields {
    #[default]
    Never,
    ToRequests,
}

#[derive(Default)]
struct State {
    events: VecDeque<Event>,
    work: (Interrupt, Yields),
}

/// Clones share their events.
#[derive(Clone, Default)]
pub(crate) struct Inbox(Arc<(Mutex<State>, Condvar)>);

impl Inbox {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn push(&self, event: Event) {
        let mut state = self.state();
        let is_request = matches!(event, Event::Message(Message::Request(_)));
        if event.is_edit() || event.is_end() || is_request && state.work.1 == Yields::ToRequests {
            state.work.0.raise();
        }
        // A build changes thousands of files.
        if !matches!((&event, state.events.back()), (Event::Changed, Some(Event::Changed))) {
            state.events.push_back(event);
        }
        self.0.1.notify_one();
    }

    /// The next event, if there is one within `patience`.
    pub(crate) fn pop(&self, patience: Duration) -> Option<Event> {
        let waited = self.0.1.wait_timeout_while(self.state(), patience, |it| it.events.is_empty());
        waited.unwrap_or_else(PoisonError::into_inner).0.events.pop_front()
    }

    /// What stops the work that is about to begin. It is raised already if an edit is waiting.
    pub(crate) fn begin(&self, yields: Yields) -> Interrupt {
        let mut state = self.state();
        state.work = (Interrupt::default(), yields);
        if state.events.iter().any(Event::is_edit) {
            state.work.0.raise();
        }
        state.work.0.clone()
    }

    pub(crate) fn has_edit(&self) -> bool {
        self.state().events.iter().any(Event::is_edit)
    }

    /// Whether the client has since withdrawn a request.
    pub(crate) fn is_cancelled(&self, id: &RequestId) -> bool {
        let id = serde_json::json!(id);
        self.state().events.iter().any(|event| {
            matches!(event, Event::Message(Message::Notification(it)) if it.method == "$/cancelRequest" && it.params["id"] == id)
        })
    }
}
