//! What the server sends.

use std::collections::HashMap;
use std::io::{self, Write};

use lsp_server::RequestId;
use serde_json::{Value, json};

use crate::refusal::{Answer, Refusal};
use crate::transport;

/// What the server has asked the client.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Asked {
    Settings,
    ProgressToken,
    /// Its response says nothing that matters.
    Other,
}

pub(crate) struct Outbox<'a> {
    output: &'a mut dyn Write,
    count: u64,
    unanswered: HashMap<RequestId, Asked>,
}

impl<'a> Outbox<'a> {
    pub(crate) fn new(output: &'a mut dyn Write) -> Outbox<'a> {
        Outbox { output, count: 0, unanswered: HashMap::new() }
    }

    pub(crate) fn send(&mut self, message: &Value) -> io::Result<()> {
        transport::write_value(self.output, message)
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        let mut message = json!({ "jsonrpc": "2.0", "method": method });
        message["params"] = params;
        self.send(&message)
    }

    pub(crate) fn respond(&mut self, id: &RequestId, answer: Answer) -> io::Result<()> {
        let mut response = json!({ "jsonrpc": "2.0", "id": id });
        match answer {
            Ok(result) => response["result"] = result,
            Err(Refusal { code, why }) => {
                response["error"] = json!({ "code": code as i32, "message": why })
            }
        }
        self.send(&response)
    }

    pub(crate) fn ask(&mut self, asked: Asked, method: &str, params: Value) -> io::Result<()> {
        self.count += 1;
        let id = RequestId::from(format!("tyfam-{}", self.count));
        let mut request = json!({ "jsonrpc": "2.0", "id": id, "method": method });
        if !params.is_null() {
            request["params"] = params;
        }
        if asked != Asked::Other {
            self.unanswered.insert(id, asked);
        }
        self.send(&request)
    }

    /// What a response is to.
    pub(crate) fn answered(&mut self, id: &RequestId) -> Asked {
        self.unanswered.remove(id).unwrap_or(Asked::Other)
    }
}
