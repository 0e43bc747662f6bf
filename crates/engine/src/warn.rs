//! The flags that hide a warning, or make an error of it.
//!
//! That happens after the checks, so a module whose only errors are warnings is kept like any accepted
//! one, and its importers are checked.

use tyfam_diagnostics::{Diagnostic, Severity, Subject};
use tyfam_release::{Warning, WarningFlags};
use tyfam_source::Settings;

use crate::defer;

/// The flag of a warning. Some have codes that are older than their flags, and some have no flag.
fn flag(settings: &Settings, warning: &Diagnostic) -> Option<Warning> {
    match warning.code.0 {
        "inaccessible" => Some(Warning::InaccessibleCode),
        "wildcard" => Some(Warning::PartialTypeSignatures),
        "hole" => Some(Warning::TypedHoles),
        _ if matches!(warning.subject, Some(Subject::UnboundTerm(_))) => {
            Some(Warning::DeferredOutOfScopeVariables)
        }
        code if settings.deferral.type_errors && defer::UNSOLVED.contains(&code) => {
            Some(Warning::DeferredTypeErrors)
        }
        code => Warning::named(code),
    }
}

fn make_fatal(warning: &mut Diagnostic, name: &str) {
    warning.severity = Severity::Error;
    warning.notes.push(format!("`-Werror` makes this an error; `-Wwarn={name}` would not"));
    warning.subject = Some(Subject::FatalWarning);
}

/// Drops the warnings that are off, and makes errors of those that are fatal.
pub fn apply(settings: &Settings, diagnostics: &mut Vec<Diagnostic>) {
    let flags: &WarningFlags = &settings.warnings;
    diagnostics.retain_mut(|diagnostic| {
        if diagnostic.severity != Severity::Warning {
            return true;
        }
        if let Some(Subject::Category(category)) = diagnostic.subject.clone() {
            if flags.is_fatal_category(&category) {
                make_fatal(diagnostic, &category);
            }
            return true;
        }
        let Some(flag) = flag(settings, diagnostic) else { return !flags.is_silent() };
        if flags.fatal().has(flag) {
            make_fatal(diagnostic, flag.name());
        }
        flags.on().has(flag)
    });
}
