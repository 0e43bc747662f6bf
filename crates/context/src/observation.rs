//! The type at each place of the source, for an editor.

use tyfam_diagnostics::Span;
use tyfam_types::{EvVar, Ty};

/// What is known at one place.
#[derive(Clone, Debug)]
pub struct Observation {
    /// The expression, pattern, binder or written type.
    pub span: Span,
    /// The type that it has, or that it is.
    pub ty: Ty,
    /// Whether it is a written type.
    pub is_written: bool,
    /// The givens around it.
    pub givens: Vec<EvVar>,
}
