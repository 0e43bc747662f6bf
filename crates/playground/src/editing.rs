//! What is asked as the user types. One engine answers it all, and checks only what an edit affects.

use tyfam_diagnostics::FileId;
use tyfam_engine::{Cancellation, Config, Engine, Goal, MemoryHost};
use tyfam_ide::{Document, Markup};

use crate::files::{Files, host, id};
use crate::protocol::{Completion, Completions, Fix, Hover, Problem, Program};

/// How many of the open file's problems get fixes.
const MOST_FIXED: usize = 20;

/// A program that is checked.
pub(crate) struct Editor {
    engine: Engine<MemoryHost>,
    program: Program,
    files: Files,
}

/// Whether one engine can go from one program to the other.
fn has_shape(one: &Program, other: &Program) -> bool {
    one.release == other.release
        && one.warnings == other.warnings
        && one.files.iter().map(|file| &file.name).eq(other.files.iter().map(|file| &file.name))
}

impl Editor {
    /// Checks `program`, with what `earlier` knows if that still applies.
    pub(crate) fn of(program: Program, earlier: Option<Editor>) -> Result<Editor, String> {
        let mut engine = match earlier {
            Some(Editor { mut engine, program: before, .. }) if has_shape(&before, &program) => {
                for (old, new) in before.files.iter().zip(&program.files) {
                    if old.text != new.text {
                        let file = engine.host_mut().write(&new.name, &new.text);
                        engine.file_changed(file);
                    }
                }
                engine
            }
            _ => Engine::new(host(&program)?, Config { is_lasting: true, ..Config::default() }),
        };
        engine.set_open(&[id(program.open)]);
        engine.check(Goal::Project, &Cancellation::default());
        let files = Files::of(&engine, &program);
        Ok(Editor { engine, program, files })
    }

    fn open(&self) -> FileId {
        id(self.program.open)
    }

    fn ask<T>(&self, ask: impl FnOnce(&mut Document<'_>) -> Option<T>) -> Option<T> {
        Document::with(&self.engine.snapshot(), self.open(), ask)?
    }

    pub(crate) fn problems(&self) -> Vec<Problem> {
        self.files.problems(&self.files.findings(&self.engine))
    }

    pub(crate) fn problems_with_fixes(&self) -> Vec<Problem> {
        let findings = self.files.findings(&self.engine);
        let mut problems = self.files.problems(&findings);
        let mut own = findings.diagnostics.clone();
        own.retain(|diagnostic| diagnostic.span.file == self.open());
        let pairs = findings.diagnostics.iter().zip(&mut problems);
        let pairs = pairs
            .filter(|(diagnostic, problem)| own.contains(diagnostic) && problem.code.is_some());
        for (diagnostic, problem) in pairs.take(MOST_FIXED) {
            let actions = self.ask(|document| Some(document.actions(diagnostic.span, &own)));
            let cures = actions
                .into_iter()
                .flatten()
                .filter(|action| action.cures.as_ref() == Some(diagnostic));
            problem.fixes = Vec::from_iter(cures.filter_map(|action| {
                Some(Fix { changes: self.files.changes(&action.edits)?, title: action.title })
            }));
        }
        problems
    }

    pub(crate) fn hover(&self, offset: usize) -> Option<Hover> {
        let offset = self.files.offset(self.open(), offset)?;
        let hover = self.ask(|document| document.hover(offset, Markup::Plain))?;
        Some(Hover { range: self.files.range(hover.span)?, text: hover.text })
    }

    pub(crate) fn completions(&self, offset: usize) -> Option<Completions> {
        let offset = self.files.offset(self.open(), offset)?;
        let found = self.ask(|document| document.completions(offset))?;
        let items = found.items.into_iter().filter_map(|item| {
            let changes = self.files.changes(&item.edits)?;
            Some(Completion { label: item.label, ty: item.ty, module: item.module, changes })
        });
        Some(Completions { items: items.collect(), range: self.files.range(found.span)? })
    }
}
