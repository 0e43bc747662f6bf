//! A module of a snapshot, checked once more to show something that its own check did not keep.

use tyfam_diagnostics::{Diagnostic, FileId, Severity};
use tyfam_hir::{Completeness, Resolved};
use tyfam_infer::{Deferred, Session};
use tyfam_release::WarningFlags;
use tyfam_syntax::{Mode, parse};
use tyfam_types::Store;

use crate::draft::{Draft, Drafter};
use crate::inspection::Inspection;
use crate::snapshot::Snapshot;
use crate::splices::printed;

/// Stands for a type that is asked about.
const QUERY: FileId = FileId(u32::MAX - 1);
const UNREADABLE: &str = "the module cannot be read";

fn first_error(diagnostics: &[Diagnostic]) -> Result<(), String> {
    match diagnostics.iter().find(|found| found.severity != Severity::Warning) {
        Some(error) => Err(error.message.clone()),
        None => Ok(()),
    }
}

impl Snapshot {
    /// A module's System FC, or why it has none.
    pub fn core(&self, file: FileId) -> Result<String, String> {
        let draft = self.drafting(file, |drafter, text| drafter.lower(text)).ok_or(UNREADABLE)?;
        self.require_finished(file)?;
        let Resolved { module, definitions, diagnostics, .. } = &draft.resolved;
        first_error(diagnostics)?;
        let mut store = Store::new();
        let mut session = Session::new(module, definitions, self.solver);
        let checked = session.check(&mut store, (module, definitions), None, false);
        first_error(&checked.diagnostics)?;
        let core = checked.core.ok_or("a module that it imports has an error")?;
        Ok(tyfam_core::print(&store, &core, &session.visible()))
    }

    /// Fails if a draft of the file would guess at a part of it.
    fn require_finished(&self, file: FileId) -> Result<(), String> {
        let id = self.modules.graph().of_file(file).ok_or(UNREADABLE)?;
        let outcome = &self.modules.result(id).ok_or(UNREADABLE)?.outcome;
        first_error(&outcome.diagnostics)
    }

    /// A module's text with what each splice gave in its place, or why that is not known.
    pub fn expansion(&self, file: FileId) -> Result<String, String> {
        let graph = self.modules.graph();
        let result =
            graph.of_file(file).and_then(|id| self.modules.result(id)).ok_or(UNREADABLE)?;
        if result.outcome.lacks_expansion {
            first_error(&result.outcome.diagnostics)?;
        }
        let draft = self.drafting(file, |drafter, text| drafter.lower(text)).ok_or(UNREADABLE)?;
        let Draft { tree, resolved: Resolved { module, definitions, .. } } = &draft;
        let importable = self.environment(file).map(|known| known.importable()).unwrap_or_default();
        Ok(printed(graph, importable, tree, module, definitions))
    }

    /// The normal form of a type in a module's scope, with why it is stuck if it is. Or else what is wrong.
    pub fn reduce(&self, file: FileId, ty: &str) -> Result<String, String> {
        let id = self.modules.graph().of_file(file).ok_or(UNREADABLE)?;
        let query = parse(ty, Mode::Type, self.modules.text(id).parse().extensions());
        let lower = |drafter: Drafter<'_>, text: &str| {
            Drafter { query: Some((QUERY, &query)), ..drafter }.lower(text)
        };
        let Resolved { module, definitions, mut diagnostics, completeness, .. } =
            self.drafting(file, lower).ok_or(UNREADABLE)?.resolved;
        if completeness == Completeness::Checkable {
            diagnostics.retain(|found| found.span.file == QUERY);
        }
        first_error(&diagnostics)?;
        let mut store = Store::new();
        let mut session = Session::new(&module, &definitions, self.solver);
        session.check(&mut store, (&module, &definitions), None, false);
        let reduced = session.reduce(&mut store, (&module, &definitions));
        first_error(&reduced.diagnostics)?;
        let normal = reduced.normal_form.ok_or("the type uses a declaration that has an error")?;
        let remarks = reduced.diagnostics.iter().flat_map(|stuck| {
            std::iter::once(&stuck.message).chain(&stuck.notes).map(|line| format!("\n-- {line}"))
        });
        Ok(std::iter::once(normal).chain(remarks).collect())
    }

    /// The warnings that a module would have under `flags`, with its errors deferred. They are kept with its
    /// inspection, so the flags must always be the same.
    pub fn further_warnings<'a>(
        &self,
        inspection: &'a Inspection,
        flags: &WarningFlags,
    ) -> &'a [Diagnostic] {
        let file = inspection.module.file;
        let find = || {
            let Draft { tree, resolved } =
                self.drafting(file, |drafter, text| drafter.lower(text))?;
            let Resolved { module, definitions, completeness, index, .. } = &resolved;
            if *completeness != Completeness::Checkable {
                return None;
            }
            let store = &mut Store::new();
            let session = &mut Session::new(module, definitions, self.solver);
            session.defer(Deferred { constraints: true, holes: true, unbound_names: true });
            session.prepare_warnings(flags.on());
            session.check(store, (module, definitions), None, false).core?;
            let index = index.as_ref();
            let checked =
                tyfam_warnings::Checked { tree: &tree, index, module, definitions, store, session };
            Some(tyfam_warnings::check(checked, flags))
        };
        inspection.further_warnings.get_or_init(|| find().unwrap_or_default())
    }
}
