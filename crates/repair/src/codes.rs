//! The codes of the errors that the search tells apart.

use tyfam_diagnostics::Code;

pub(crate) const SYNTAX: Code = Code("syntax");
pub(crate) const NEEDS_EXTENSION: Code = Code("needs-extension");
pub(crate) const NOT_IN_SCOPE: Code = Code("not-in-scope");
pub(crate) const CANNOT_DERIVE: Code = Code("cannot-derive");
pub(crate) const NO_INSTANCE: Code = Code("no-instance");
pub(crate) const CLAUSE_ARITY: Code = Code("clause-arity");
pub(crate) const RIGID_VARIABLE: Code = Code("rigid-variable");
pub(crate) const PRECEDENCE: Code = Code("operator-precedence");
pub(crate) const MALFORMED: Code = Code("malformed-declaration");

/// Two types, or two kinds, that should be equal.
pub(crate) fn is_mismatch(code: Code) -> bool {
    matches!(code.0, "type-mismatch" | "rigid-variable" | "infinite-type" | "kind-mismatch")
}

/// An error that a slip in writing can cause. The others are about the design of a program.
pub(crate) fn may_be_slip(code: Code) -> bool {
    is_mismatch(code)
        || [SYNTAX, NEEDS_EXTENSION, NOT_IN_SCOPE, CANNOT_DERIVE].contains(&code)
        || [NO_INSTANCE, PRECEDENCE, MALFORMED].contains(&code)
        || matches!(code.0, "ambiguous-variable" | "arity" | "clause-arity" | "instance-head")
        || matches!(code.0, "missing-definition" | "invalid-record" | "duplicate-definition")
}

/// A type that a family hides, which a variable out of scope can leave open.
pub(crate) fn is_undetermined(code: Code) -> bool {
    matches!(code.0, "not-injective" | "stuck-family" | "untouchable")
}

/// A question that the programmer has asked, which no edit should make go away.
pub(crate) fn is_question(code: Code) -> bool {
    code.0 == "hole"
}

/// A check that has met one of tyfam's limits, and would take as long again.
pub(crate) fn is_limit(code: Code) -> bool {
    code.0.ends_with("-limit") || code.0 == "out-of-fuel"
}
