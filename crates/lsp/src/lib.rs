//! A language server for Haskell, over the same engine as `tyfam check`.
//!
//! - Its diagnostics are those that a fresh `check` would give if every buffer were saved.
//! - A newer edit stops the work on an older one, and no answer is about stale text.
//! - One thread checks, and another answers requests from the last snapshot that the first has sent.
//! - Nothing that a client sends ends it, but for `exit` and the end of the input. It also ends with its parent.
//! - It sends nothing that the client has not said that it takes.
//!
//! ```
//! use tyfam_lsp::{Ending, serve};
//!
//! let messages = [
//!     r#"{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}"#,
//!     r#"{"jsonrpc": "2.0", "id": 2, "method": "shutdown"}"#,
//!     r#"{"jsonrpc": "2.0", "method": "exit"}"#,
//! ];
//! let input = messages.map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.len())).concat();
//! let mut output = Vec::new();
//! assert_eq!(serve(Default::default(), std::io::Cursor::new(input), &mut output), Ending::Orderly);
//! assert!(String::from_utf8_lossy(&output).contains("hoverProvider"));
//! ```

// Each module uses only those above it.
mod positions;
mod refusal;
mod transport;
mod uris;

mod client;
mod dependencies;
mod formatter;
mod inputs;
mod mailbox;
mod outbox;
mod parent;
mod settings;

mod checker;
mod documents;
mod progress;
mod questions;

mod places;

mod diagnostics;

mod answers;
mod capabilities;
mod results;

mod project;

mod requests;

mod server;

pub use server::{Ending, serve};
