//! The playground's back end: the engine on a host in memory, behind one function from JSON to JSON.
//!
//! - Each request carries the whole program, so a page can start a new session at any time. A session only
//!   saves work.
//! - Offsets count UTF-16 units of a file's text, as a browser's strings do.
//! - `web/src/protocol.ts` has the same types.
//!
//! ```
//! let request = r#"{
//!     "program": {"release": "9.6", "warnings": [], "open": 0, "files": [{"name": "M.hs", "text": "module M where x = 'a'"}]},
//!     "question": {"kind": "types"}
//! }"#;
//! let answer = tyfam_playground::Session::default().answer(request);
//! assert!(answer.contains("x :: Char"));
//! ```

// Each module uses only those above it.
mod protocol;

mod files;

mod editing;
mod inquiries;

mod session;

#[cfg(target_arch = "wasm32")]
mod wasm;

pub use session::Session;
