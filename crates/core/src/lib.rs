//! System FC: explicitly typed terms, with casts that say where each equality is used.
//!
//! Types, coercions, evidence and declarations live in a [`tyfam_types::Store`]; a [`Program`] adds
//! the terms of one module. Every variable of any sort is bound in one place only.

mod program;
mod term;
mod text;
mod zonk;

pub use program::{Binding, Declaration, Dictionary, Methods, Program};
pub use term::{Case, Constant, Term, TermId, Var, VarDecl};
pub use text::{Certificate, Places, Proofs, ReadError, print, print_proofs, read};
