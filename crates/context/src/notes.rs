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
    /// The derived instances that `DeriveAnyClass` took, though newtype deriving is on too.
    pub guessed_strategies: Vec<Span>,
    /// The instances with a superclass whose proof may loop.
    pub loopy_instances: Vec<Span>,
    /// The groups of bindings that only the monomorphism restriction keeps from being overloaded.
    pub restricted: Vec<Span>,
    /// Each generalised variable that has no signature, with the place of its group and its type.
    pub inferred: Vec<(Variable, Span, Ty)>,
    /// Each use of a function that converts numbers, with its type there.
    pub conversions: Vec<(ExprId, Ty)>,
    /// The givens of each variable's signature.
    pub signatures: Vec<SignatureGivens>,
    /// Those of each instance with a written context that defines all its methods, by its span.
    pub instance_contexts: Vec<(Span, Vec<EvVar>)>,
    /// The type of each integer literal, by its span.
    pub integers: FxHashMap<Span, Ty>,
    /// What each pattern is matched against.
    pub patterns: ArenaMap<PatternId, Matched>,
    /// The same for each `case` with no alternative, by its span.
    pub empty_cases: FxHashMap<Span, Matched>,
    /// For each given around a match, the next one further out.
    pub outer_givens: FxHashMap<EvVar, EvVar>,
}

/// What the body of a definition with a signature may assume.
#[derive(Clone)]
pub struct SignatureGivens {
    /// What is defined.
    pub variable: Variable,
    /// The givens from around the definition.
    pub outer: Vec<EvVar>,
    /// Those of its own signature, in order.
    pub own: Vec<EvVar>,
    /// Whether it is a default method. Its class is then the first of `own`.
    pub is_default: bool,
}

/// A value that is matched.
#[derive(Clone, Copy)]
pub struct Matched {
    /// Its type.
    pub ty: Ty,
    /// The innermost given around the match. [`Notes::outer_givens`] leads to the others.
    pub given: Option<EvVar>,
}

impl Notes {
    /// Whether a warning about the constraints of signatures is on.
    pub fn wants_signatures(&self) -> bool {
        self.wanted.has_any(&[Warning::RedundantConstraints, Warning::SimplifiableClassConstraints])
    }

    /// Whether a warning is on that needs the types of patterns.
    pub fn wants_patterns(&self) -> bool {
        use Warning::*;
        const USERS: WarningSet = WarningSet::of(&[
            IncompletePatterns,
            IncompleteRecordUpdates,
            IncompleteUniPatterns,
            OverlappingPatterns,
            RedundantBangPatterns,
            UnbangedStrictPatterns,
        ]);
        !(self.wanted & USERS).is_empty()
    }
}
