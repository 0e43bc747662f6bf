//! What inference notes for the warnings that are on. Nothing is noted for one that is off.

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, ExprId, PatternId, Variable, Warning, WarningSet};
use tyfam_types::{EvVar, Instance, Ty};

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
    /// The derived instances that have only their class's defaults.
    pub empty_instances: FxHashSet<Instance>,
    /// The givens of each variable's signature.
    pub signatures: Vec<(Variable, Vec<EvVar>)>,
    /// Those of each instance that is written out and defines all its methods, by its span.
    pub instance_contexts: Vec<(Span, Vec<EvVar>)>,
    /// The type of each integer literal, by its span.
    pub integers: FxHashMap<Span, Ty>,
    /// What each pattern is matched against.
    pub patterns: ArenaMap<PatternId, Matched>,
    /// The same for each `case` with no alternative, by its span.
    pub empty_cases: FxHashMap<Span, Matched>,
}

/// A value that is matched.
#[derive(Clone)]
pub struct Matched {
    /// Its type.
    pub ty: Ty,
    /// The givens around the match.
    pub givens: Vec<EvVar>,
}

impl Notes {
    /// Whether a warning about coverage is on.
    pub fn wants_patterns(&self) -> bool {
        use Warning::*;
        const COVERAGE: WarningSet = WarningSet::of(&[
            IncompletePatterns,
            IncompleteRecordUpdates,
            IncompleteUniPatterns,
            OverlappingPatterns,
        ]);
        !(self.wanted & COVERAGE).is_empty()
    }
}
