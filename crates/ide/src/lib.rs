//! An editor's questions about checked modules, and their answers as plain data.
//!
//! - Every question reads a [`Snapshot`](tyfam_engine::Snapshot), so none waits for a check.
//! - Each is worked out when it is asked, from text that may be half typed.
//! - Nothing here touches a disk, a clock or a process. What is installed comes through the engine's
//!   [`Environment`](tyfam_engine::Environment).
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
mod markup;
mod tree;
mod words;

mod document;
mod haddock;
mod layout;
mod lists;
mod manifest;
mod printing;

mod scope;
mod types;

mod dependencies;
mod entities;
mod imports;

mod calls;
mod hover;
mod navigation;
mod parameters;
mod ranges;
mod symbols;
mod tokens;

mod actions;
mod completion;
mod rename;

mod hints;

#[doc(hidden)]
pub use {
    actions::{Action, ActionKind},
    calls::{Call, Callable},
    completion::{Completion, CompletionKind, Completions},
    dependencies::{DependencyFile, DependencyFiles, Installed},
    document::Document,
    hints::Hint,
    hover::Hover,
    layout::apply,
    markup::Markup,
    navigation::Place,
    parameters::{Parameter, SignatureHelp},
    ranges::{Fold, FoldKind},
    symbols::{ProjectSymbol, Symbol, search},
    tokens::{Token, TokenKind},
};
