//! `-fdefer-type-errors` and its kin, which leave some errors until the program runs.

use tyfam_diagnostics::{Diagnostic, FileId, Severity, Span, Subject};
use tyfam_infer::Deferred;
use tyfam_source::Deferral;

use crate::codes;

/// The codes of constraints that cannot be solved.
pub(crate) const UNSOLVED: [&str; 13] = [
    "ambiguous-variable",
    "custom-type-error",
    "dependency-conflict",
    "infinite-type",
    "no-instance",
    "not-coercible",
    "not-injective",
    "overlapping-instances",
    "rigid-variable",
    "skolem-escape",
    "stuck-family",
    "type-mismatch",
    "untouchable",
];

/// The errors for which inference puts a failure in the core.
pub(crate) fn in_core(deferral: Deferral) -> Deferred {
    Deferred {
        constraints: deferral.type_errors,
        holes: deferral.holes,
        unbound_names: deferral.unbound_variables,
    }
}

/// For a module that has no error left, and yet no core. What lint has not seen is not accepted.
pub(crate) fn without_core(file: FileId) -> Diagnostic {
    let message = "this module has an error that cannot be left until the program runs";
    Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, Span::new(file, 0, 0), message)
        .with_note("tyfam defers the errors in terms, but not those in kinds or declarations")
}

/// Makes warnings of the errors that are deferred, and says whether there are any.
pub(crate) fn apply(deferral: Deferral, diagnostics: &mut [Diagnostic]) -> bool {
    let mut has_deferred = false;
    for diagnostic in diagnostics.iter_mut().filter(|it| it.severity == Severity::Error) {
        let is_deferred = match diagnostic.code.0 {
            "hole" => deferral.holes,
            _ if matches!(diagnostic.subject, Some(Subject::UnboundTerm(_))) => {
                deferral.unbound_variables
            }
            code => deferral.type_errors && UNSOLVED.contains(&code),
        };
        if is_deferred {
            diagnostic.severity = Severity::Warning;
            diagnostic.mismatch = None;
            has_deferred = true;
        }
    }
    has_deferred
}
