//! Why a request has no answer.

use lsp_server::ErrorCode;
use serde_json::Value;

pub(crate) const BUG: &str = "this is a bug in tyfam, not in your program";

pub(crate) struct Refusal {
    pub(crate) code: ErrorCode,
    pub(crate) why: String,
}

pub(crate) type Answer = Result<Value, Refusal>;

impl Refusal {
    pub(crate) fn new(code: ErrorCode, why: impl ToString) -> Refusal {
        Refusal { code, why: why.to_string() }
    }

    /// For a request that is well formed, and cannot be done.
    pub(crate) fn failure(why: String) -> Refusal {
        Refusal { code: ErrorCode::RequestFailed, why }
    }

    /// For a message that lacks something.
    pub(crate) fn lacking(what: &str) -> Refusal {
        Refusal::new(ErrorCode::InvalidParams, format!("it needs {what}"))
    }
}
