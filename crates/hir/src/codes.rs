//! The codes of what parsing and name resolution report. `docs/errors.md` explains each.

use tyfam_diagnostics::Code;

pub(crate) const SYNTAX: Code = Code("syntax");
pub(crate) const NEEDS_EXTENSION: Code = Code("needs-extension");
pub(crate) const UNKNOWN_EXTENSION: Code = Code("unknown-extension");
pub(crate) const NESTING_LIMIT: Code = Code("nesting-limit");
pub(crate) const TOKEN_LIMIT: Code = Code("token-limit");
pub(crate) const UNSUPPORTED_FEATURE: Code = Code("unsupported-feature");
pub(crate) const NO_PRELUDE: Code = Code("no-prelude");
/// The code for an import that cannot be found. Its span is the module's name.
pub const UNKNOWN_MODULE: Code = Code("unknown-module");
pub(crate) const NOT_IN_SCOPE: Code = Code("not-in-scope");
pub(crate) const AMBIGUOUS_NAME: Code = Code("ambiguous-name");
pub(crate) const NOT_EXPORTED: Code = Code("not-exported");
pub(crate) const INVALID_EXPORT: Code = Code("invalid-export");
pub(crate) const DUPLICATE_DEFINITION: Code = Code("duplicate-definition");
pub(crate) const MISSING_DEFINITION: Code = Code("missing-definition");
pub(crate) const NOT_A_MEMBER: Code = Code("not-a-member");
pub(crate) const CLAUSE_ARITY: Code = Code("clause-arity");
pub(crate) const OPERATOR_PRECEDENCE: Code = Code("operator-precedence");
pub(crate) const MALFORMED_DECLARATION: Code = Code("malformed-declaration");
pub(crate) const MISPLACED_WILDCARD: Code = Code("misplaced-wildcard");
pub(crate) const INVALID_RECORD: Code = Code("invalid-record");
pub(crate) const INVALID_PATTERN_SYNONYM: Code = Code("invalid-pattern-synonym");
pub(crate) const WRONG_STAGE: Code = Code("wrong-stage");
pub(crate) const UNPROMOTABLE: Code = Code("unpromotable");
pub(crate) const NOT_STATIC: Code = Code("not-static");
pub(crate) const LONG_NUMBER: Code = Code("long-number");
pub(crate) const LONG_TUPLE: Code = Code("long-tuple");
pub(crate) const MISSING_MAIN: Code = Code("missing-main");
