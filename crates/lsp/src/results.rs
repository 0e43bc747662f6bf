//! What the checking thread has reported so far, and which requests that is enough for.

use std::collections::BTreeMap;
use std::path::PathBuf;

use tyfam_diagnostics::Diagnostic;

use crate::checker::{Checked, Scope, Update};
use crate::documents::{Document, Documents};
use crate::mailbox::Revision;
use crate::questions::Question;

/// The diagnostics of an open file, and the revision that they were found at.
struct Diagnosed {
    revision: Revision,
    diagnostics: Vec<Diagnostic>,
}

/// How good an answer a request would get now.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Readiness {
    /// The last snapshot lacks the file's text, or its imports.
    None,
    /// It has those, though an import may have changed since.
    Provisional,
    Final,
}

#[derive(Default)]
pub(crate) struct Results {
    pub(crate) checked: Checked,
    /// The same with all components, while a rename needs that.
    pub(crate) all_targets: Option<Checked>,
    /// The last revision at which the whole project was checked.
    whole: Option<Revision>,
    /// By real path.
    diagnosed: BTreeMap<PathBuf, Diagnosed>,
}

impl Results {
    pub(crate) fn take_in(&mut self, update: Update, documents: &Documents) {
        let Update { checked, scope, findings, .. } = update;
        if scope == Scope::AllTargets {
            self.all_targets = Some(checked);
            return;
        }
        if scope == Scope::Project {
            self.whole = Some(checked.revision);
            self.diagnosed.clear();
        }
        for Document { path, .. } in documents.iter() {
            if scope == Scope::Project || scope == Scope::File(path.clone()) {
                let file = checked.files.get(path);
                let own =
                    findings.diagnostics.iter().filter(|found| Some(&found.span.file) == file);
                let diagnosed =
                    Diagnosed { revision: checked.revision, diagnostics: own.cloned().collect() };
                self.diagnosed.insert(path.clone(), diagnosed);
            }
        }
        self.checked = checked;
    }

    /// The diagnostics of a file, if some are known of its present text.
    pub(crate) fn diagnostics(&self, document: &Document) -> &[Diagnostic] {
        match self.diagnosed.get(&document.path) {
            Some(found) if found.revision >= document.revision => &found.diagnostics,
            _ => &[],
        }
    }

    /// `now` is the revision of the client's last change.
    pub(crate) fn readiness(
        &self,
        question: &Question,
        document: Option<&Document>,
        now: Revision,
    ) -> Readiness {
        let Some(document) = document.filter(|_| !question.needs_project()) else {
            return if self.whole == Some(now) { Readiness::Final } else { Readiness::None };
        };
        let Checked { revision, snapshot, files, .. } = &self.checked;
        let file = files.get(&document.path).copied();
        let diagnosed = self.diagnosed.get(&document.path).map(|found| found.revision);
        let needs_diagnostics = question.needs_diagnostics();
        let is_current = *revision == now && file.is_some_and(|file| snapshot.is_current(file));
        let is_known = *revision >= document.revision
            && file.is_some_and(|file| snapshot.has_imports_of(file))
            && (!needs_diagnostics || diagnosed >= Some(document.revision));
        if diagnosed == Some(now) || is_current && !needs_diagnostics {
            Readiness::Final
        } else if is_known {
            Readiness::Provisional
        } else {
            Readiness::None
        }
    }
}
