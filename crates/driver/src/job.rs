//! One module's share of a run: resolving its names, inferring its types and linting its core.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tyfam_diagnostics::{Diagnostic, FileId, Severity};
use tyfam_hir::{
    Completeness, DefId, Definitions, Losses, Module, Request, Resolved, Source, Unresolved,
};
use tyfam_infer::Session;
use tyfam_interface::{Body, Declaration, Exports, Interface, Parts, Types};
use tyfam_solve::Step;
use tyfam_syntax::Parse;
use tyfam_types::Store;

use crate::defer;
use crate::graph::Node;
use crate::options::{Options, Task};
use crate::world::View;

/// A new store has room for this many types for each expression or type that its module writes. Room that
/// stays untouched costs less than growing does.
const TYPES_PER_NODE: usize = 24;
const MOST_ROOM: usize = 1 << 22;

/// A module that has been checked, kept for further questions.
pub(crate) struct Kept {
    pub(crate) module: Module,
    pub(crate) definitions: Definitions,
    pub(crate) store: Store,
    pub(crate) session: Session,
    pub(crate) steps: Vec<Step>,
}

/// A module whose names are resolved.
pub(crate) struct Lowered {
    module: Module,
    definitions: Definitions,
    completeness: Completeness,
    losses: Losses,
    outcome: Outcome,
}

impl Lowered {
    /// Its interface without types, instances or dependencies, which is enough to resolve an importer's
    /// names. There is none if its types will not be checked.
    pub(crate) fn untyped_interface(&self) -> Option<Interface> {
        let identity =
            self.module.identity.filter(|_| self.completeness == Completeness::Checkable)?;
        let declare = |&def: &DefId| {
            let entity = self.definitions[def].entity();
            (def.0, Declaration { entity, types: Types::default(), body: Body::Untyped })
        };
        let (exports, declarations) =
            (self.module.exports.clone(), self.module.defined.iter().map(declare).collect());
        Some(Interface::complete(identity, Parts { exports, declarations, ..Parts::default() }))
    }
}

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

/// What came of one module.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) extent: Extent,
    /// What it exports, and the names that it lacks an import for.
    pub(crate) exports: Option<Arc<Exports>>,
    pub(crate) unresolved: Vec<Unresolved>,
    /// Whether it has an error, deferred or not, or something unsupported.
    pub(crate) has_failed: bool,
    /// What its interface lacks for its syntax errors.
    pub(crate) losses: Option<Arc<Losses>>,
    /// What went wrong in tyfam, unless an error in a module below explains it.
    pub(crate) bug: Option<String>,
    /// Its core or its signatures, if they were asked for.
    pub(crate) output: String,
    pub(crate) timings: Vec<(&'static str, Duration)>,
    pub(crate) counters: Vec<(&'static str, u64)>,
}

impl Outcome {
    fn timed<T>(&mut self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.timings.push((phase, start.elapsed()));
        result
    }

    fn add(&mut self, diagnostics: Vec<Diagnostic>) {
        self.has_failed |= diagnostics.iter().any(|it| it.severity != Severity::Warning);
        self.diagnostics.extend(diagnostics);
    }
}

/// Resolves the names of a file of the graph.
pub(crate) fn lower<'a>(mut source: Source<'a>, node: &'a Node, view: &Arc<View>) -> Resolved {
    source.main_is = node.text.settings.main_is.as_deref();
    let locate = |request: &Request<'_>| {
        let position =
            node.imports.binary_search_by_key(&request.range.start, |it| it.span.start).ok()?;
        view.import(node.imports[position].provider)
    };
    tyfam_hir::resolve(source, node.identity, view.clone(), &locate)
}

/// What one module is checked with.
pub(crate) struct Job<'a> {
    pub(crate) view: &'a Arc<View>,
    pub(crate) node: &'a Node,
    pub(crate) options: &'a Options,
    /// The command, if the user asked it of this module.
    pub(crate) task: Option<&'a Task>,
    pub(crate) query: Option<(FileId, &'a Parse)>,
    /// Whether the run has no other module.
    pub(crate) is_alone: bool,
}

impl Job<'_> {
    /// Resolves the module's names. That needs no types of the modules below.
    pub(crate) fn resolve(&self, tree: Parse) -> Box<Lowered> {
        let (mut outcome, mut source) = (Outcome::default(), Source::new(self.node.file, &tree));
        source.query = self.query;
        let Resolved { module, definitions, diagnostics, completeness, unresolved, losses, .. } =
            outcome.timed("resolve", || lower(source, self.node, self.view));
        outcome.add(diagnostics);
        (outcome.exports, outcome.unresolved) = (Some(module.exports.clone()), unresolved);
        Box::new(Lowered { module, definitions, completeness, losses, outcome })
    }

    /// Checks the module's types. `publish` gets its interface as soon as that is known.
    pub(crate) fn run(
        &self,
        Lowered { module, definitions, completeness, losses, mut outcome }: Lowered,
        publish: Option<&mut dyn FnMut(Interface)>,
    ) -> (Outcome, Option<Box<Kept>>) {
        if completeness != Completeness::Checkable {
            return (outcome, None);
        }
        let written = module.exprs.len() + module.types.len();
        let store = Store::with_room(written.saturating_mul(TYPES_PER_NODE).min(MOST_ROOM));
        let session = Session::new(&module, &definitions, self.options.solver());
        let mut kept = Box::new(Kept { module, definitions, store, session, steps: Vec::new() });
        self.check(&mut kept, publish, &mut outcome);
        outcome.diagnostics.retain(|it| !losses.may_explain(it));
        outcome.losses = losses.spoils_interface.then(|| losses.into());
        defer::apply(self.node.text.settings.deferral, &mut outcome.diagnostics);
        (outcome, Some(kept))
    }

    fn check(
        &self,
        kept: &mut Kept,
        publish: Option<&mut dyn FnMut(Interface)>,
        outcome: &mut Outcome,
    ) {
        let Kept { module, definitions, store, session, steps } = kept;
        let with_signatures = self.task == Some(&Task::Types);
        let checked = outcome.timed("infer", || {
            session.check(store, (module, definitions), publish, with_signatures)
        });
        outcome.extent = Extent::Faulty;
        outcome.add(checked.diagnostics);
        *steps = session.solver.take_trace();
        if let (Some(core), false) = (checked.core, outcome.has_failed) {
            let visible = session.visible();
            let linted = outcome.timed("lint", || tyfam_lint::lint(store, &core, &visible));
            outcome.extent = Extent::Linted;
            outcome.bug =
                linted.err().map(|it| format!("the core of `{}` fails lint: {it}", module.name));
            if self.task == Some(&Task::Core) {
                outcome.output = tyfam_core::print(store, &core, &visible);
            }
            if self.is_alone {
                self.options.discard(core);
            }
        }
        outcome.output.extend(checked.signatures.iter().map(|line| format!("{line}\n")));
        let rewrites = session.solver.steps_by_family().iter().map(|&(_, count)| count).sum();
        outcome.counters = vec![
            ("rewrite steps", rewrites),
            ("solver visits", session.solver.visits()),
            ("nodes built", store.node_count() as u64),
        ];
    }
}
