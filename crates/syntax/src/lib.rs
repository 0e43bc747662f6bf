//! A parser for GHC Haskell: text in, a tree and a list of problems out.
//!
//! - Parsing is total, and [`Parse::syntax`] gives a [rowan] tree whose text is the input, byte for byte.
//! - A syntax error spoils only its own declaration, at the top level or in a class or an instance,
//!   which becomes one [`Kind::Error`] node.
//!   Every other node is complete, so the views in [`ast`] have no holes.
//! - Applications, operator chains and lists are flat; fixity is the caller's business.
//! - Patterns are parsed as expressions, and declaration heads and constructors as types,
//!   since only the token after them tells them apart.
//! - The commands of `proc` are parsed as expressions too.
//! - Nesting stops at [`MAX_NESTING`], and no input overflows the stack.
//!
//! ```
//! use tyfam_syntax::{Extensions, Mode, ast::Typed, parse};
//!
//! let parse = parse("double :: Int -> Int\ndouble x = x + x\n", Mode::Module, Extensions::default());
//! assert!(parse.problems().is_empty());
//! let signature = Typed::of(parse.root().first()).unwrap();
//! assert_eq!(signature.ty.text(), "Int -> Int");
//! ```

pub mod ast;
mod graft;
mod header;
#[doc(hidden)]
pub mod hygiene;
mod kind;
mod lexer;
pub mod literal;
mod mend;
mod mode;
mod node;
mod parser;
mod problem;
mod tree;

#[doc(hidden)]
pub use graft::{Generated, Grafter, Start, is_name};
pub use header::{HeaderFlag, header_flags};
pub use kind::Kind;
#[doc(hidden)]
pub use lexer::PARSED_PRAGMAS;
#[doc(hidden)]
pub use mend::{blank, parse_mended};
pub use mode::Mode;
pub use node::{Children, Name, Node, Parts};
pub use parser::{MAX_NESTING, parse};
pub use problem::{Problem, ProblemKind};
pub use tree::{Haskell, Parse, SyntaxNode};
pub use tyfam_release::{Extension, Extensions};
