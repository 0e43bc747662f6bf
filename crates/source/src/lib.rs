//! From the bytes of a Haskell file to the text that is parsed: decoding, literate files, CPP, and
//! the options of GHC that change a verdict.
//!
//! - Nothing here starts a program. A file that needs one says so, as [`Readiness::NeedsProgram`].
//! - Every step keeps the lines of the file, so that errors are where the user wrote them.
//!
//! ```
//! use tyfam_diagnostics::FileId;
//! use tyfam_source::{NoPackages, Settings, Source, prepare};
//!
//! let text = "{-# LANGUAGE CPP #-}\n#define ANSWER 42\nanswer = ANSWER\n";
//! let source = Source::new("Answer.hs".into(), text.into());
//! let prepared = prepare(source, FileId(0), &Settings::default(), &NoPackages);
//! assert_eq!(prepared.source.text, "{-# LANGUAGE CPP #-}\n\nanswer = 42\n");
//! ```

mod codes;
mod cpp;
mod decode;
mod files;
mod generated;
mod literate;
mod physical;
mod prepare;
mod problem;
mod read;
mod settings;
mod sources;
mod words;

pub use codes::UNSUPPORTED_FEATURE;
pub use cpp::{NoPackages, Packages};
pub use files::Files;
pub use generated::generated;
pub use prepare::{Prepared, Readiness, prepare};
pub use read::{MAX_FILE_SIZE, failure, read_bytes, suffix, text, tidy};
pub use settings::{Deferral, Settings};
pub use sources::{Position, Source, Sources};
pub use words::{Word, options};
