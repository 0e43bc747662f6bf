//! What came of one module, and what that depended on.

use std::sync::{Arc, Mutex, Weak};

use tyfam_diagnostics::{Diagnostic, FileId, Severity, Span};
use tyfam_digest::Digest;
use tyfam_hir::{Losses, Unresolved};
use tyfam_interface::{Exports, ModuleName};
use tyfam_source::Source;

use crate::published::Published;
use crate::summary::Summary;

/// How far the check of a module came.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Extent {
    /// Its types were not checked.
    #[default]
    Unchecked,
    /// They were, and there is no core: it has an error, or uses something that has.
    Faulty,
    /// Its core went to lint.
    Linted,
    /// GHC checked it.
    Delegated,
}

/// An installed interface that cannot be read.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Obstacle {
    pub(crate) message: String,
    /// The version of the GHC that wrote it, if that is the reason.
    pub(crate) other_ghc: Option<String>,
}

/// What the check of one module found, before anything is known of the errors in other modules.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) extent: Extent,
    /// What it exports, even if it has no interface.
    pub(crate) exports: Option<Arc<Exports>>,
    /// The names that it lacks an import for.
    pub(crate) unresolved: Vec<Unresolved>,
    /// Whether it has an error that is not deferred, or something unsupported.
    pub(crate) has_failed: bool,
    /// Whether it has an error that has become a warning.
    pub(crate) has_deferred: bool,
    /// Whether one of its splices has no expansion, so that nothing above it has a verdict either.
    pub(crate) lacks_expansion: bool,
    /// Whether one of its splices has yet to do its `IO` again.
    pub(crate) is_provisional: bool,
    /// Whether GHC's word on it was sought. GHC reads every file below it, as that was last saved.
    pub(crate) is_for_ghc: bool,
    /// What its interface lacks for its syntax errors, or its splices.
    pub(crate) losses: Option<Arc<Losses>>,
    /// What went wrong in tyfam, unless an error in an imported module explains it.
    pub(crate) bug: Option<String>,
    /// What to say if nothing is reported in the modules that it imports.
    pub(crate) unless_explained: Option<Diagnostic>,
    /// What is wrong with the installed interfaces that it used.
    pub(crate) obstacles: Vec<Obstacle>,
    /// Its core or its signatures, if they were asked for.
    pub(crate) output: String,
    /// The kept expansions of its splices, if the engine lasts.
    pub(crate) expansions: Option<Arc<[u8]>>,
    /// Its summary, once a search has needed that, and the text that this was made from.
    pub(crate) summary: Mutex<Option<(Weak<Source>, Arc<Summary>)>>,
}

impl Outcome {
    pub(crate) fn add(&mut self, diagnostics: Vec<Diagnostic>) {
        self.has_failed |= diagnostics.iter().any(|found| found.severity != Severity::Warning);
        self.diagnostics.extend(diagnostics);
    }

    /// Whether it passed lint with nothing to say but warnings.
    pub(crate) fn is_accepted(&self) -> bool {
        self.extent == Extent::Linted && !self.has_failed && self.bug.is_none()
    }

    /// Whether it adds nothing to the findings.
    pub(crate) fn is_silent(&self) -> bool {
        self.is_accepted() && self.diagnostics.is_empty() && self.output.is_empty()
    }

    /// Every place that its diagnostics point at.
    pub(crate) fn spans(&self) -> impl Iterator<Item = Span> {
        self.diagnostics.iter().flat_map(|diagnostic| {
            let labels = diagnostic.labels.iter().map(|label| label.span);
            let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span);
            labels.chain(edits).chain([diagnostic.span])
        })
    }
}

/// All that a check depended on. While that is the same, so is its outcome.
#[derive(Debug)]
pub(crate) struct Memo {
    /// The key of its text.
    pub(crate) key: Digest,
    /// The modules whose interfaces it asked for, imported or not, and whether or not they exist.
    pub(crate) used: Vec<ModuleName>,
    /// The digest of its identity, and of the fingerprints of its imports and of `used`.
    pub(crate) basis: Digest,
    /// The other files whose very text counts: its diagnostics point into them, or its splices run them.
    pub(crate) quoted: Vec<(FileId, Weak<Source>)>,
    /// The files that its splices declared, with their digests.
    pub(crate) declared: Vec<(String, Option<Digest>)>,
}

/// One check of a module.
#[derive(Debug, Default)]
pub(crate) struct ModuleResult {
    pub(crate) outcome: Outcome,
    /// `None` if its types were not checked.
    pub(crate) published: Option<Arc<Published>>,
    /// `None` if it may not be used again.
    pub(crate) memo: Option<Memo>,
}

impl ModuleResult {
    /// Whether it adds nothing to the findings, and only an interface below it can outdate it.
    pub(crate) fn is_quiet(&self) -> bool {
        self.outcome.is_silent()
            && !self.outcome.is_provisional
            && self.memo.as_ref().is_none_or(|memo| memo.quoted.is_empty())
    }
}
