//! A module's diagnostics, and what its failures say about which further ones are worth giving.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{Diagnostic, Severity};
use tyfam_hir::Variable;
use tyfam_types::{Args, Class, Symbol, Ty};

use super::holes::Hole;
use super::setting::Settings;
use crate::origin::Item;

/// What there is to tell the user.
#[derive(Default)]
pub(crate) struct Log {
    pub diagnostics: Vec<Diagnostic>,
    /// The synonym applications that the module wrote, by their expansions.
    pub abbreviations: FxHashMap<Ty, (Symbol, Args)>,
    /// The top-level bindings that the monomorphism restriction applies to, with their types.
    pub restricted: Vec<(Ty, Variable)>,
    /// The classes that have two instances for one type.
    pub(super) duplicated: FxHashSet<Class>,
    pub(super) holes: Vec<Hole>,
    /// Absent until a message needs them.
    pub(super) settings: Option<Settings>,
    failures: usize,
    failed: FxHashSet<Item>,
    has_lost_declaration: bool,
}

impl Log {
    pub(crate) fn push(&mut self, diagnostic: Diagnostic, item: Item) {
        if diagnostic.severity != Severity::Warning {
            self.fail_quietly(item);
        }
        self.diagnostics.push(diagnostic);
    }

    /// Notes a failure whose cause has been reported already.
    pub(crate) fn fail_quietly(&mut self, item: Item) {
        self.failures += 1;
        self.failed.insert(item);
    }

    /// Notes that a faulty declaration or instance is left out, so that constraints which it might
    /// have proved are not blamed.
    pub(crate) fn lose_declaration(&mut self) {
        self.failures += 1;
        self.has_lost_declaration = true;
    }

    pub(crate) fn has_lost_declaration(&self) -> bool {
        self.has_lost_declaration
    }

    /// A count that grows with every failure.
    pub(crate) fn failures(&self) -> usize {
        self.failures
    }

    pub(crate) fn has_failed(&self, item: Item) -> bool {
        self.failed.contains(&item)
    }
}
