//! One module's share of a run: resolving its names, inferring its types and linting its core.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tyfam_diagnostics::{Diagnostic, FileId, Severity};
use tyfam_hir::{Completeness, Definitions, Module, Request, Resolved, Source};
use tyfam_infer::Session;
use tyfam_interface::{Interface, Modules};
use tyfam_solve::Step;
use tyfam_syntax::Parse;
use tyfam_types::Store;

use crate::load::{Import, Loaded, Provider};
use crate::schedule::Ticket;
use crate::world::World;
use crate::{Options, Task};

/// A module that has been checked, kept for further questions.
pub(crate) struct Kept {
    pub(crate) module: Module,
    pub(crate) definitions: Definitions,
    pub(crate) store: Store,
    pub(crate) session: Session,
}

/// What came of one module.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Whether its types were checked.
    pub(crate) is_checked: bool,
    /// What went wrong in tyfam, unless an error in a module below explains it.
    pub(crate) bug: Option<String>,
    /// Its core or its signatures, if they were asked for.
    pub(crate) output: String,
    pub(crate) steps: Vec<Step>,
    pub(crate) timings: Vec<(&'static str, Duration)>,
    pub(crate) counters: Vec<(&'static str, u64)>,
    pub(crate) kept: Option<Box<Kept>>,
}

impl Outcome {
    pub(crate) fn has_failed(&self) -> bool {
        self.diagnostics.iter().any(|it| it.severity != Severity::Warning)
    }

    fn timed<T>(&mut self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.timings.push((phase, start.elapsed()));
        result
    }
}

/// What one module is checked with.
pub(crate) struct Assignment<'a> {
    pub(crate) world: &'a Arc<World>,
    pub(crate) loaded: &'a Loaded,
    pub(crate) options: &'a Options,
    /// The command, if the user asked it of this module.
    pub(crate) task: Option<&'a Task>,
    pub(crate) query: Option<(FileId, &'a Parse)>,
    /// Whether another module needs its interface.
    pub(crate) is_imported: bool,
}

impl Assignment<'_> {
    /// Checks the module, unless one that it imports could not be checked.
    pub(crate) fn run(&self, parse: Parse, ticket: Ticket<'_>) -> Outcome {
        let mut outcome = Outcome::default();
        let is_lost = |it: &Import| {
            matches!(it.provider, Provider::Source(_))
                && self.world.interface(it.identity).is_none()
        };
        if self.loaded.imports.iter().any(is_lost) {
            return outcome;
        }
        let Resolved { module, definitions, diagnostics, completeness } =
            outcome.timed("resolve", || self.resolve(parse));
        outcome.diagnostics = diagnostics;
        if completeness == Completeness::Checkable {
            let session = Session::new(&module, &definitions, self.options.solver());
            let mut kept = Box::new(Kept { module, definitions, store: Store::new(), session });
            self.check(&mut kept, ticket, &mut outcome);
            match self.task {
                Some(Task::Reduce(_) | Task::Entail) => outcome.kept = Some(kept),
                Some(_) if self.options.trace => outcome.kept = Some(kept),
                _ if self.loaded.is_alone => self.options.discard(kept),
                _ => {}
            }
        }
        outcome
    }

    fn resolve(&self, parse: Parse) -> Resolved {
        let mut source = Source::new(self.loaded.file, &parse);
        source.query = self.query;
        let locate = |request: &Request<'_>| {
            let imports = &self.loaded.imports;
            let position =
                imports.binary_search_by_key(&request.range.start, |it| it.span.start).ok()?;
            self.world.interface(imports[position].identity)
        };
        tyfam_hir::resolve(source, self.loaded.identity, self.world.clone(), &locate)
    }

    fn check(&self, kept: &mut Kept, ticket: Ticket<'_>, outcome: &mut Outcome) {
        let Kept { module, definitions, store, session } = kept;
        let mut ticket = Some(ticket);
        let mut publish = |interface: Interface| {
            self.world.publish(interface);
            ticket.take();
        };
        let publish: Option<tyfam_infer::Publish<'_>> =
            if self.is_imported { Some(&mut publish) } else { None };
        let with_signatures = self.task == Some(&Task::Types);
        let checked = outcome.timed("infer", || {
            session.check(store, (module, definitions), publish, with_signatures)
        });
        outcome.is_checked = true;
        outcome.diagnostics.extend(checked.diagnostics);
        outcome.steps = session.solver.take_trace();
        match checked.core {
            _ if outcome.has_failed() => {}
            None => {
                outcome.bug = Some(format!("checking `{}` failed without an error", module.name))
            }
            Some(core) => {
                let visible = session.visible();
                let linted = outcome.timed("lint", || tyfam_lint::lint(store, &core, &visible));
                outcome.bug = linted
                    .err()
                    .map(|error| format!("the core of `{}` fails lint: {error}", module.name));
                if self.task == Some(&Task::Core) {
                    outcome.output = tyfam_core::print(store, &core, &visible);
                }
                outcome.output.extend(checked.signatures.iter().map(|line| format!("{line}\n")));
                if self.loaded.is_alone {
                    self.options.discard(core);
                }
            }
        }
        outcome.counters = vec![
            (
                "rewrite steps",
                session.solver.steps_by_family().iter().map(|&(_, count)| count).sum(),
            ),
            ("solver visits", session.solver.visits()),
            ("nodes built", store.node_count() as u64),
        ];
    }
}
