//! What inference notes for the warnings that are on. Nothing is noted for one that is off.

use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, ExprId, WarningSet};
use tyfam_types::Ty;

/// The facts that only inference knows, and that no error needs.
#[derive(Default)]
pub struct Notes {
    /// The warnings that are on.
    pub wanted: WarningSet,
    /// The fields whose `HasField` instances the solver has used.
    pub selected_fields: Vec<DefId>,
    /// Each type that defaulting chose, and where a constraint on its variable arose.
    pub defaulted: Vec<(Span, Ty)>,
    /// Each statement of a `do` block whose result is dropped, with the type of its action.
    pub discarded: Vec<(ExprId, Ty)>,
}
