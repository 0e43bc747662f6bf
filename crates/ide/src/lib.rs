//! An editor's questions about checked modules, and their answers as plain data.
//!
//! - Every question reads a [`Snapshot`](tyfam_engine::Snapshot), so none waits for a check.
//! - Places are spans of bytes. Lines, columns and URIs are a front end's business.
//!
//! ```
//! use tyfam_engine::{Cancellation, Config, Engine, Goal, MemoryHost};
//! use tyfam_ide::{Document, Markup};
//!
//! let mut host = MemoryHost::default();
//! let file = host.write("M.hs", "module M where\nletter = 'a'\n");
//! let mut engine = Engine::new(host, Config { is_lasting: true, ..Config::default() });
//! engine.set_open(&[file]);
//! engine.check(Goal::Project, &Cancellation::default());
//! let hover = Document::with(&engine.snapshot(), file, |document| document.hover(15, Markup::Plain));
//! assert_eq!(hover.flatten().unwrap().text, "letter :: Char\n");
//! ```

// Each module uses only those above it.
mod document;

mod actions;
mod completion;
mod hover;
mod navigation;
mod symbols;

#[doc(hidden)]
pub use {
    actions::Action,
    completion::{Completion, Completions},
    document::Document,
    hover::{Hover, Markup},
    symbols::Symbol,
};
