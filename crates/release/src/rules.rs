//! The rules of the language that differ between releases, each under a name of its own.

/// How one release decides what the releases decide differently.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rules {
    /// `forall` cannot name a variable.
    pub forall_is_keyword: bool,
    /// A fixity or a warning may say which name it is for, as in `infixl 5 type +`.
    pub namespace_specifiers: bool,
    /// A warning may have a category, as in `WARNING in "x-partial"`.
    pub warning_categories: bool,
    /// An export or an instance may have a `WARNING` or `DEPRECATED` pragma.
    pub warnings_on_exports_and_instances: bool,
    /// A term may stand for a type, with or without `type` before it, whatever the extensions.
    pub types_in_terms: bool,
    /// The `a` of the pattern `Just @a` hides an outer `a`. Otherwise it must be a new name.
    pub type_patterns_shadow: bool,
    /// In `(t :: forall k. j)`, `k` is in scope in `t`, where no use of it is valid.
    pub kind_forall_scopes_over_type: bool,
    /// A family instance binds the variables of the kind on its right, as in `F Int = t :: k`.
    pub right_kind_quantifies: bool,
    /// A family instance's patterns must determine even the variables that its right side does not use.
    pub patterns_determine_all: bool,
    /// A synonym or a family takes the invisible `forall`s after its last parameter as arguments.
    pub infers_arity: bool,
    /// A kind, or a promoted constructor, may have an equality as its context.
    pub equalities_in_kinds: bool,
    /// `K {..}` is refused even if `K` has no arguments.
    pub wildcard_needs_fields: bool,
    /// A field's name belongs to its constructor, so only labels clash, and not selectors.
    pub fields_have_namespaces: bool,
    /// A `let` or a `where` may be linear, and may say so, as in `let %1 x = y`.
    pub linear_bindings: bool,
    /// What follows a guard or a generator in a list comprehension consumes its variables many times.
    pub comprehensions_repeat: bool,
    /// A `do` block is checked as calls of `>>=`, so Quick Look applies to its statements.
    pub expands_do: bool,
    /// The coverage of a match takes account of the patterns of the statements before it.
    pub statements_inform_coverage: bool,
    /// The export `module M` leaves out `Solo`, as it does the other tuples.
    pub solo_is_syntax: bool,
    /// Under a kind signature, `data T k (a :: j)` may call `k` by the name `j` too.
    pub parameters_have_second_names: bool,
    /// A given such as `Int ~ Bool` casts between its own two sides.
    pub contradictions_prove_themselves: bool,
    /// An instance's superclass cannot come from that of a premise as large as its head.
    pub refuses_superclass_loops: bool,
    /// A functional dependency consults the instances only where no given applies.
    pub givens_improve_first: bool,
    /// An inferred context may have `C a Int b`, although a dependency fixes `b` by `Int`.
    pub infers_fixed_dependencies: bool,
    /// Inference follows a wanted's superclasses past a recurrence of its class.
    pub expands_recursive_superclasses: bool,
    /// A partial signature without a context makes even a function monomorphic in what it constrains.
    pub partial_signatures_restrict: bool,
    /// A derived context may have a family call, such as a `TypeError`.
    pub derives_any_context: bool,
    /// In `f $ x`, `x` may be unlifted.
    pub dollar_takes_unlifted: bool,
    /// A primitive's representation variables must each reduce to a fixed one, also in what its
    /// callbacks return. Otherwise only the arguments that it lacks are checked, as they are written.
    pub instantiates_representations: bool,
    /// A record may have instances of `HasField` for labels whose kind is not `Symbol`.
    pub labels_of_other_kinds: bool,
    /// `Coercible` needs no `FlexibleContexts`, just as `~` needs none.
    pub coercible_is_equality: bool,
    /// `-Worphans` is about the instances of families too.
    pub warns_of_family_orphans: bool,
}

pub(crate) const GHC_9_6: Rules = Rules {
    forall_is_keyword: false,
    namespace_specifiers: false,
    warning_categories: false,
    warnings_on_exports_and_instances: false,
    types_in_terms: false,
    type_patterns_shadow: false,
    kind_forall_scopes_over_type: false,
    right_kind_quantifies: true,
    patterns_determine_all: false,
    infers_arity: true,
    equalities_in_kinds: true,
    wildcard_needs_fields: true,
    fields_have_namespaces: false,
    linear_bindings: false,
    comprehensions_repeat: false,
    expands_do: false,
    statements_inform_coverage: false,
    solo_is_syntax: true,
    parameters_have_second_names: true,
    contradictions_prove_themselves: false,
    refuses_superclass_loops: false,
    givens_improve_first: false,
    infers_fixed_dependencies: false,
    expands_recursive_superclasses: true,
    partial_signatures_restrict: true,
    derives_any_context: true,
    dollar_takes_unlifted: false,
    instantiates_representations: false,
    labels_of_other_kinds: false,
    coercible_is_equality: false,
    warns_of_family_orphans: false,
};

pub(crate) const GHC_9_10: Rules = Rules {
    forall_is_keyword: true,
    namespace_specifiers: true,
    warning_categories: true,
    warnings_on_exports_and_instances: true,
    types_in_terms: true,
    type_patterns_shadow: true,
    kind_forall_scopes_over_type: true,
    right_kind_quantifies: false,
    patterns_determine_all: true,
    infers_arity: false,
    equalities_in_kinds: false,
    wildcard_needs_fields: false,
    fields_have_namespaces: true,
    linear_bindings: true,
    comprehensions_repeat: true,
    expands_do: true,
    statements_inform_coverage: true,
    solo_is_syntax: false,
    parameters_have_second_names: false,
    contradictions_prove_themselves: true,
    refuses_superclass_loops: true,
    givens_improve_first: true,
    infers_fixed_dependencies: true,
    expands_recursive_superclasses: false,
    partial_signatures_restrict: false,
    derives_any_context: false,
    dollar_takes_unlifted: true,
    instantiates_representations: true,
    labels_of_other_kinds: true,
    coercible_is_equality: true,
    warns_of_family_orphans: true,
};
