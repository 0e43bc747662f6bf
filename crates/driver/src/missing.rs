//! Names each missing module or package once, however many modules import it.

use std::collections::{BTreeMap, BTreeSet};

use tyfam_diagnostics::{Diagnostic, Span};

use crate::codes;
use crate::discover::Settings;

const MOST_LISTED: usize = 5;

/// Where a fault is reported.
#[derive(PartialEq, Eq)]
pub(crate) enum Mention {
    First,
    Elsewhere,
}

#[derive(Default)]
pub(crate) struct Missing {
    reported: BTreeSet<String>,
    /// Each missing package, with the missing modules that its dependents import.
    packages: BTreeMap<String, (Span, BTreeSet<String>)>,
}

impl Missing {
    /// Notes a diagnostic about the file `text`. In a package with missing dependencies, a missing
    /// module is put down to them.
    pub(crate) fn record(
        &mut self,
        diagnostic: &Diagnostic,
        text: &str,
        settings: &Settings,
    ) -> Mention {
        if diagnostic.code != tyfam_hir::UNKNOWN_MODULE {
            return Mention::First;
        }
        let module = &text[diagnostic.span.start as usize..diagnostic.span.end as usize];
        for (package, span) in &settings.missing_packages {
            let entry = self.packages.entry(package.clone()).or_insert((*span, BTreeSet::new()));
            entry.1.insert(module.to_owned());
        }
        if settings.missing_packages.is_empty() && self.reported.insert(module.to_owned()) {
            Mention::First
        } else {
            Mention::Elsewhere
        }
    }

    pub(crate) fn packages(self) -> impl Iterator<Item = Diagnostic> {
        self.packages.into_iter().map(|(name, (span, modules))| {
            let message = format!("the package `{name}` is neither bundled nor local");
            let listed: Vec<&str> = modules.iter().take(MOST_LISTED).map(String::as_str).collect();
            let others = if modules.len() > MOST_LISTED { " and others" } else { "" };
            Diagnostic::unsupported(codes::UNKNOWN_PACKAGE, span, message)
                .with_note(format!(
                    "modules that import {}{others} are not checked",
                    listed.join(", ")
                ))
                .with_hint("if you have its source, list it in a `cabal.project`")
        })
    }
}
