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
    /// A synonym or a family takes the invisible `forall`s after its last parameter as arguments.
    pub infers_arity: bool,
    /// A kind, or a promoted constructor, may have an equality as its context.
    pub equalities_in_kinds: bool,
    /// Without `DataKinds`, a constructor such as `Many` is a type only with a tick.
    pub kind_constructors_need_tick: bool,
    /// `K {..}` is refused even if `K` has no arguments.
    pub wildcard_needs_fields: bool,
    /// A field's name belongs to its constructor, so only labels clash, and not selectors.
    pub fields_have_namespaces: bool,
    /// A `let` or a `where` may be linear, and may say so, as in `let %1 x = y`.
    pub linear_bindings: bool,
    /// A guard that starts a list comprehension consumes its variables once.
    pub linear_first_guard: bool,
    /// A `do` block is checked as calls of `>>=`, so Quick Look applies to its statements.
    pub expands_do: bool,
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
    infers_arity: true,
    equalities_in_kinds: true,
    kind_constructors_need_tick: true,
    wildcard_needs_fields: true,
    fields_have_namespaces: false,
    linear_bindings: false,
    linear_first_guard: false,
    expands_do: false,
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
    infers_arity: false,
    equalities_in_kinds: false,
    kind_constructors_need_tick: false,
    wildcard_needs_fields: false,
    fields_have_namespaces: true,
    linear_bindings: true,
    linear_first_guard: true,
    expands_do: true,
};
