//! The check of one module: resolving its names, inferring its types and linting its core.

use std::sync::Arc;

use tyfam_diagnostics::FileId;
use tyfam_hir::{
    Completeness, DefId, Definitions, GeneratedRange, Index, Losses, Module, Request, Resolved,
    Source,
};
use tyfam_infer::Session;
use tyfam_interface::{Body, Declaration, Interface, Parts, Types};
use tyfam_release::WarningFlags;
use tyfam_solve::Step;
use tyfam_source::Deferral;
use tyfam_syntax::{Mode, Parse, parse};
use tyfam_types::Store;

use crate::config::{Answer, Config};
use crate::defer;
use crate::graph::{Node, NodeId};
use crate::indexes::Shared;
use crate::machine::Machine;
use crate::modules::ModuleSet;
use crate::outcome::{Extent, Outcome};
use crate::work::Work;
use crate::world::View;

/// A new store has room for this many types for each expression or type that its module writes. Room that
/// stays untouched costs less than growing does.
const TYPES_PER_NODE: usize = 24;
const MOST_ROOM: usize = 1 << 22;

/// A module whose types have been inferred, for further questions.
pub struct CheckedModule {
    /// The module.
    pub module: Module,
    /// All that it can name.
    pub definitions: Definitions,
    /// Its types.
    pub store: Store,
    /// What inference left.
    pub session: Session,
    /// The solver's steps, if they were traced.
    pub steps: Vec<Step>,
}

impl CheckedModule {
    fn count(&self, work: &mut Work) {
        let solver = &self.session.solver;
        work.count("rewrite steps", solver.steps_by_family().iter().map(|&(_, count)| count).sum());
        work.count("solver visits", solver.visits());
        work.count("nodes built", self.store.node_count() as u64);
    }
}

/// A module's tree, and what the names in it mean.
pub(crate) struct Syntax {
    pub(crate) tree: Arc<Parse>,
    pub(crate) index: Index,
}

/// A module whose names are resolved.
pub(crate) struct Lowered {
    module: Module,
    definitions: Definitions,
    completeness: Completeness,
    losses: Losses,
    /// Its tree, if warnings or an editor need it.
    tree: Option<Arc<Parse>>,
    index: Option<Index>,
    outcome: Outcome,
    work: Work,
}

impl Lowered {
    /// Its interface without types, instances or dependencies, which is enough to resolve an importer's
    /// names. There is none if its types will not be checked.
    pub(crate) fn untyped_interface(&self) -> Option<Interface> {
        if self.completeness != Completeness::Checkable {
            return None;
        }
        untyped_interface(&self.module, &self.definitions)
    }
}

/// A module's interface without types, instances or dependencies.
pub(crate) fn untyped_interface(module: &Module, definitions: &Definitions) -> Option<Interface> {
    let declare = |&DefId(name): &DefId| {
        let definition = &definitions[DefId(name)];
        let mut types = Types::default();
        types.pragmas.deprecation.clone_from(&definition.deprecation);
        (name, Declaration { entity: definition.entity(), types, body: Body::Untyped })
    };
    let exports = module.exports.clone();
    let declarations = module.defined.iter().map(declare).collect();
    let parts = Parts { exports, declarations, ..Parts::default() };
    Some(Interface::complete(module.identity?, parts))
}

/// All that a job leaves.
#[derive(Default)]
pub(crate) struct Finished {
    pub(crate) outcome: Outcome,
    pub(crate) work: Work,
    /// `None` if its types were not checked.
    pub(crate) checked: Option<Box<CheckedModule>>,
    /// `None` unless the module is open in an editor.
    pub(crate) syntax: Option<Syntax>,
}

/// Resolves the names of a file of the graph.
pub(crate) fn lower<'a>(
    mut source: Source<'a>,
    modules: &'a ModuleSet,
    id: NodeId,
    view: &Arc<View>,
) -> Resolved {
    let node = &modules.graph()[id];
    let text = modules.text(id);
    source.main_is = text.reading.settings.main_is.as_deref();
    let locate = |request: &Request<'_>| {
        let position =
            text.imports().binary_search_by_key(&request.range.start, |import| import.span.start);
        view.import(node.links[position.ok()?]?)
    };
    tyfam_hir::resolve(source, node.identity, view.clone(), &locate)
}

/// What one module is checked with.
pub(crate) struct Job<'a> {
    pub(crate) machine: &'a dyn Machine,
    pub(crate) config: &'a Config,
    pub(crate) modules: &'a ModuleSet,
    pub(crate) id: NodeId,
    pub(crate) view: &'a Arc<View>,
    pub(crate) answer: Answer,
    /// A type to lower in the module's scope: the file that stands for it, and its text.
    pub(crate) query: Option<&'a (FileId, String)>,
    /// Whether to note what an editor's questions need.
    pub(crate) is_open: bool,
}

impl Job<'_> {
    fn node(&self) -> &Node {
        &self.modules.graph()[self.id]
    }

    fn deferral(&self) -> Deferral {
        self.modules.text(self.id).reading.settings.deferral
    }

    /// The module's flags, unless it is to have no warning.
    fn warnings(&self) -> Option<&WarningFlags> {
        let reading = &self.modules.text(self.id).reading;
        let flags = &reading.settings.warnings;
        let is_exempt = reading.is_made_up || flags.is_silent();
        (!is_exempt).then_some(flags)
    }

    /// Resolves the module's names. That needs no types of the modules that it imports.
    pub(crate) fn resolve(&self) -> Box<Lowered> {
        self.resolve_tree(self.modules.text(self.id).take_tree().into(), &[])
    }

    /// The same for a tree that may have expansions.
    pub(crate) fn resolve_tree(
        &self,
        tree: Arc<Parse>,
        generated: &[GeneratedRange],
    ) -> Box<Lowered> {
        let query =
            self.query.map(|(file, text)| (*file, parse(text, Mode::Type, tree.extensions())));
        let mut source = Source::new(self.node().file, &tree);
        source.generated = generated;
        source.query = query.as_ref().map(|(file, tree)| (*file, tree));
        source.with_index =
            self.is_open || self.warnings().is_some_and(tyfam_warnings::needs_index);
        source.is_index_brief = !self.is_open;
        let mut work = Work::default();
        let resolved =
            work.timed(self.machine, "resolve", || lower(source, self.modules, self.id, self.view));
        let Resolved {
            module,
            definitions,
            mut diagnostics,
            completeness,
            unresolved,
            losses,
            index,
            ..
        } = resolved;
        let exports = Some(module.exports.clone());
        let mut outcome = Outcome { exports, unresolved, ..Outcome::default() };
        outcome.has_deferred = defer::apply(self.deferral(), &mut diagnostics);
        outcome.add(diagnostics);
        let tree = (self.is_open || self.warnings().is_some()).then_some(tree);
        Box::new(Lowered { module, definitions, completeness, losses, tree, index, outcome, work })
    }

    /// Checks the module's types. `publish` gets its interface as soon as that is known.
    pub(crate) fn run(
        &self,
        lowered: Lowered,
        publish: Option<&mut dyn FnMut(Interface)>,
    ) -> Finished {
        let Lowered {
            module,
            definitions,
            completeness,
            losses,
            tree,
            index,
            mut outcome,
            mut work,
        } = lowered;
        if completeness != Completeness::Checkable {
            return Finished { outcome, work, ..Finished::default() };
        }
        let written = module.exprs.len() + module.types.len();
        let store = Store::with_room(written.saturating_mul(TYPES_PER_NODE).min(MOST_ROOM));
        let mut session = Session::new(&module, &definitions, self.config.solver);
        let Shared { families, directory } = self.view.indexes();
        session.share(families, directory);
        session.defer(defer::in_core(self.deferral()));
        if let Some(flags) = self.warnings() {
            session.prepare_warnings(flags.on());
        }
        if self.is_open {
            session.record();
        }
        let mut checked =
            Box::new(CheckedModule { module, definitions, store, session, steps: Vec::new() });
        self.check(&mut checked, publish, &mut outcome, &mut work);
        if let (Some(flags), Some(tree), true) = (self.warnings(), &tree, outcome.is_accepted()) {
            let CheckedModule { module, definitions, store, session, .. } = &mut *checked;
            let index = index.as_ref();
            let subject =
                tyfam_warnings::Checked { tree, index, module, definitions, store, session };
            outcome.add(
                work.timed(self.machine, "warnings", || tyfam_warnings::check(subject, flags)),
            );
        }
        checked.count(&mut work);
        let syntax = tree.zip(index).map(|(tree, index)| Syntax { tree, index });
        let syntax = if self.is_open { syntax } else { None };
        outcome.diagnostics.retain(|error| !losses.may_explain(error));
        outcome.losses = losses.affects_importers().then(|| losses.into());
        work.checked = usize::from(!self.node().is_boot);
        Finished { outcome, work, checked: Some(checked), syntax }
    }

    fn check(
        &self,
        checked: &mut CheckedModule,
        publish: Option<&mut dyn FnMut(Interface)>,
        outcome: &mut Outcome,
        work: &mut Work,
    ) {
        let CheckedModule { module, definitions, store, session, steps } = checked;
        let with_signatures = self.answer == Answer::Signatures;
        let mut inferred = work.timed(self.machine, "infer", || {
            session.check(store, (module, definitions), publish, with_signatures)
        });
        outcome.extent = Extent::Faulty;
        outcome.has_deferred |= defer::apply(self.deferral(), &mut inferred.diagnostics);
        outcome.add(inferred.diagnostics);
        *steps = session.solver.take_trace();
        if !outcome.has_failed
            && let Some(core) = inferred.core
        {
            let visible = session.visible();
            let linted =
                work.timed(self.machine, "lint", || tyfam_lint::lint(store, &core, &visible));
            // Kinds take no evidence, so core is ill formed where an equality between them is deferred.
            if linted.is_ok() || !outcome.has_deferred {
                outcome.extent = Extent::Linted;
            }
            outcome.bug = linted
                .err()
                .map(|error| format!("the core of `{}` fails lint: {error}", module.name));
            if self.answer == Answer::Core {
                outcome.output = tyfam_core::print(store, &core, &visible);
            }
            if self.modules.graph().order().len() == 1 {
                self.config.discard(core);
            }
        }
        if outcome.has_deferred && !outcome.has_failed && outcome.extent != Extent::Linted {
            outcome.unless_explained = Some(defer::without_core(self.node().file));
        }
        if self.answer == Answer::Expansion {
            outcome.output.clone_from(&self.modules.text(self.id).reading.source.text);
        }
        outcome.output.extend(inferred.signatures.iter().map(|line| format!("{line}\n")));
    }
}
