//! What can be done at a place. No action is offered whose edits leave a text that does not parse.

// Each module uses only those above it.
mod action;

mod cases;
mod exports;
mod scope;
mod signatures;
mod unused;

use tyfam_diagnostics::{Diagnostic, Edit, Severity, Span, Subject};
use tyfam_release::{Warning, WarningFlags};
use tyfam_syntax::{Kind, parse};

pub use self::action::{Action, ActionKind};
use crate::document::{Document, fit};
use crate::layout::{apply, realignment};

/// The warnings whose fixes are offered even where they are off, or an error keeps them from being given.
const LACKING: [Warning; 3] =
    [Warning::IncompletePatterns, Warning::MissingFields, Warning::MissingMethods];
/// Likewise, but only without an error, since what is broken may use a name.
const UNUSED: [Warning; 3] =
    [Warning::UnusedImports, Warning::UnusedLocalBinds, Warning::UnusedTopBinds];

/// Without those that repeat an earlier one. Two holes on a line may have one filling, and both stay.
fn distinct(actions: Vec<Action>) -> Vec<Action> {
    let mut kept = Vec::<Action>::new();
    for action in actions {
        let is_about_name = action.cures.as_ref().is_some_and(|cured| cured.subject.is_some());
        let repeats = |earlier: &Action| {
            earlier.edits == action.edits
                || is_about_name && earlier.title.replace(' ', "") == action.title.replace(' ', "")
        };
        if !kept.iter().any(repeats) {
            kept.push(action);
        }
    }
    kept
}

impl Document<'_> {
    /// The warnings that the module would have if they were on. That takes one more check of each text.
    fn warnings_that_are_off(&self, diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
        let Some(inspection) = &self.inspection else { return Vec::new() };
        let on = self.snapshot.modules().text(self.id).reading.settings.warnings.on();
        let is_fault = |found: &Diagnostic| {
            found.severity != Severity::Warning && found.subject != Some(Subject::FatalWarning)
        };
        let off = match diagnostics.iter().any(is_fault) {
            true => LACKING.to_vec(),
            false => {
                LACKING.into_iter().chain(UNUSED).filter(|&warning| !on.has(warning)).collect()
            }
        };
        if off.is_empty() {
            return Vec::new();
        }
        let mut flags = WarningFlags::of(inspection.module.language.release());
        flags.follow("-Wno-everything");
        off.iter().for_each(|warning| _ = flags.follow(&format!("-W{}", warning.name())));
        let mut found = self.snapshot.further_warnings(inspection, &flags).to_vec();
        found.retain(|warning| {
            Warning::named(warning.code.0).is_some_and(|flag| off.contains(&flag))
        });
        for warning in &mut found {
            warning.fixes.retain_mut(|fix| fix.edits.iter_mut().all(|edit| fit(self.source, edit)));
        }
        found
    }

    fn cures(&self, diagnostic: &Diagnostic) -> Vec<Action> {
        let own = diagnostic.fixes.iter().map(|fix| Action::fix(&fix.message, fix.edits.clone()));
        let mut all = Vec::from_iter(own);
        all.extend(self.bring_into_scope(diagnostic));
        all.extend(self.remove_unused(diagnostic));
        all
    }

    /// Adds the edits that keep the layout, and says whether the text parses no worse after all of them.
    fn finish(&self, action: &mut Action, problems: usize) -> bool {
        let Some(inspection) = &self.inspection else { return true };
        let text = self.text();
        let own = |edits: &[Edit]| {
            Vec::from_iter(edits.iter().filter(|edit| edit.span.file == self.file).cloned())
        };
        let mut edits = own(&action.edits);
        // A pragma has been moved to where the code starts, and is no part of the tree.
        if edits.is_empty() || self.source.is_bird_style() {
            return true;
        }
        let is_within_line = |edit: &Edit| {
            !edit.text.contains('\n')
                && !text[edit.span.start as usize..edit.span.end as usize].contains('\n')
        };
        if edits.iter().all(is_within_line) {
            let mut more = realignment(inspection.tree.written_root(), text, &edits);
            if !more.iter_mut().all(|edit| fit(self.source, edit)) {
                return false;
            }
            edits.extend_from_slice(&more);
            action.edits.extend(more);
        }
        self.syntax_problems(&apply(text, &edits)) <= problems
    }

    fn syntax_problems(&self, text: &str) -> usize {
        let Some(inspection) = &self.inspection else { return 0 };
        let tree = parse(text, inspection.tree.mode(), inspection.tree.extensions());
        let is_broken = |&(_, node): &(usize, tyfam_syntax::Node<'_>)| node.kind() == Kind::Error;
        let problems = tree.problems().iter().filter(|problem| !problem.is_splice()).count();
        problems + crate::tree::descendants(tree.root()).filter(is_broken).count()
    }

    /// Removes all the imports that nothing uses. `diagnostics` are those of this text.
    pub fn tidy_imports(&self, diagnostics: &[Diagnostic]) -> Option<Action> {
        let whole = Span::new(self.file, 0, self.text().len() as u32);
        let mut action = self.remove_unused_imports(
            whole,
            diagnostics.iter().chain(&self.warnings_that_are_off(diagnostics)),
        )?;
        self.finish(&mut action, self.syntax_problems(self.text())).then_some(action)
    }

    /// What can be done on the lines of `selected`. `diagnostics` are those of this text.
    pub fn actions(&mut self, selected: Span, diagnostics: &[Diagnostic]) -> Vec<Action> {
        let hidden = self.warnings_that_are_off(diagnostics);
        let mut actions = Vec::new();
        for diagnostic in diagnostics.iter().filter(|found| self.is_near(found.span, selected)) {
            let cures = self.cures(diagnostic).into_iter();
            actions
                .extend(cures.map(|action| Action { cures: Some(diagnostic.clone()), ..action }));
        }
        for warning in hidden.iter().filter(|found| self.is_near(found.span, selected)) {
            actions.extend(self.cures(warning));
        }
        actions.extend(self.remove_unused_imports(selected, diagnostics.iter().chain(&hidden)));
        if !diagnostics.iter().any(|found| found.code.0 == Warning::MissingSignatures.name()) {
            actions.extend(self.add_signatures(selected, diagnostics));
        }
        actions.extend(self.split(selected.start));
        actions.extend(self.change_export(selected.start));
        actions.extend(self.list_module(selected));
        let mut actions = distinct(actions);
        if !actions.is_empty() {
            let problems = self.syntax_problems(self.text());
            actions.retain_mut(|action| self.finish(action, problems));
        }
        actions
    }
}
