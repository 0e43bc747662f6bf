//! Where the warnings go.

use tyfam_diagnostics::{Code, Diagnostic, Span};
use tyfam_release::{Warning, WarningSet};

use crate::outline::Outline;

/// A search for one warning, which needs no types.
type Check = fn(&Outline<'_>, &mut Sink);

/// The warnings so far.
pub(crate) struct Sink {
    pub(crate) on: WarningSet,
    pub(crate) found: Vec<Diagnostic>,
}

impl Sink {
    pub(crate) fn wants(&self, warning: Warning) -> bool {
        self.on.has(warning)
    }

    /// Runs each check whose warning is on.
    pub(crate) fn run_wanted(&mut self, outline: &Outline<'_>, checks: &[(Warning, Check)]) {
        for &(warning, check) in checks {
            if self.wants(warning) {
                check(outline, self);
            }
        }
    }

    /// Gives a warning, if it is on.
    pub(crate) fn warn(&mut self, warning: Warning, span: Span, message: impl Into<String>) {
        self.warn_with(warning, span, message, |plain| plain);
    }

    /// Likewise, with the labels, hints and fixes that `detail` adds.
    pub(crate) fn warn_with(
        &mut self,
        warning: Warning,
        span: Span,
        message: impl Into<String>,
        detail: impl FnOnce(Diagnostic) -> Diagnostic,
    ) {
        if self.wants(warning) {
            self.found.push(detail(Diagnostic::warning(Code(warning.name()), span, message)));
        }
    }
}

/// `` `a`, `b` and `c` ``.
pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut quoted = Vec::from_iter(names.into_iter().map(|name| format!("`{name}`")));
    let last = quoted.pop().unwrap_or_default();
    if quoted.is_empty() { last } else { format!("{} and {last}", quoted.join(", ")) }
}

/// Whether a name says that it may go unused.
pub(crate) fn is_excused(name: &str) -> bool {
    name.starts_with('_')
}

pub(crate) fn is_operator(name: &str) -> bool {
    !name.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// A name as a signature or an export list has it.
pub(crate) fn prefix_form(name: &str) -> String {
    if is_operator(name) { format!("({name})") } else { name.to_owned() }
}
