//! `-fdefer-type-errors` and its kin, which leave some errors until the program runs.

use tyfam_diagnostics::{Diagnostic, Severity, Subject};
use tyfam_source::Deferral;

/// The codes of constraints that cannot be solved.
const UNSOLVED: [&str; 13] = [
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

/// Makes warnings of the errors that are deferred.
pub(crate) fn apply(deferral: Deferral, diagnostics: &mut [Diagnostic]) {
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
        }
    }
}
