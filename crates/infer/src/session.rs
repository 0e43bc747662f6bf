//! Checking one module against the interfaces of those that it imports.

use std::sync::Arc;

use tyfam_context::origin::Origins;
use tyfam_context::{Cx, Deferred, Env, Log, Names, Observation};
use tyfam_core::Program;
use tyfam_declare::interface;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::{DefId, Definitions, LocalId, Module, Variable, Warning, WarningSet};
use tyfam_import::{Directory, Entities, Imports};
use tyfam_interface::Sight;
use tyfam_solve::{Constraints, Options, Solver};
use tyfam_terms::{Elaboration, TermCx};
use tyfam_types::{Axiom, Level, Store, Ty, Unit};
use tyfam_wording::Described;

use crate::module::Publish;
use crate::queries::{Entailment, Reduced};
use crate::{module, queries, signatures};

/// The outcome for one module.
#[derive(Debug)]
#[non_exhaustive]
pub struct Checked {
    /// Its errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Its core, if it is well typed. It is also absent when only the module's lowering, or a
    /// module that it imports, has an error.
    pub core: Option<Program>,
    /// A signature for each top-level value, in source order, if they were asked for.
    pub signatures: Vec<String>,
}

/// The check of one module, and what it leaves for further questions. Its result depends on nothing
/// but the module, the options and the interfaces that the module reaches.
#[doc(hidden)]
pub struct Session {
    /// The solver, which knows the module's instances and equations.
    pub solver: Solver,
    env: Env,
    imports: Arc<Imports>,
    below: Sight,
    unit: Unit,
    /// What the check has noted for an editor, if that was asked for.
    recorded: Option<Log>,
    /// Likewise, the type of each local variable.
    locals: Vec<(LocalId, Ty)>,
}

/// What a check has noted for an editor.
#[doc(hidden)]
pub struct Recorded<'a> {
    /// The type at each place, an inner one before that around it.
    pub observations: &'a [Observation],
    /// The type of each local variable.
    pub locals: &'a [(LocalId, Ty)],
}

impl Session {
    /// Prepares to check `module` in a new store.
    pub fn new(module: &Module, definitions: &Definitions, options: Options) -> Session {
        let mut entities = Entities::new(definitions.modules().clone());
        let boot = match module.identity {
            Some(own) if !module.is_boot => entities.modules.interface(own),
            _ => None,
        };
        boot.iter().for_each(|boot| entities.boot(boot.module()));
        let mut session = Session::resume(module, entities, options);
        session.env.boot = boot;
        session
    }

    /// Prepares to check `module` in a store that holds `entities`.
    pub(crate) fn resume(module: &Module, entities: Entities, options: Options) -> Session {
        let below = interface::below(module, &*entities.modules);
        let unit = Unit(module.id.0);
        let in_scope = module.constructors_in_scope.iter().map(|def| def.0).collect();
        let imports = Arc::new(Imports::new(entities, &below, in_scope, unit));
        let mut solver = Solver::new(options);
        solver.enter_unit(&[Unit::default(), unit]);
        solver.set_incoherent(module.language.incoherent_instances);
        let rules = module.language.rules();
        solver.set_variations(tyfam_solve::Variations {
            uses_contradictions: rules.contradictions_prove_themselves,
            refuses_superclass_loops: rules.refuses_superclass_loops,
            givens_improve_first: rules.givens_improve_first,
        });
        solver.set_supply(imports.clone());
        let env = Env::for_module(module);
        Session { solver, env, imports, below, unit, recorded: None, locals: Vec::new() }
    }

    pub(crate) fn entities(&self) -> Entities {
        self.imports.lock().entities.clone()
    }

    fn context<'c>(
        &'c mut self,
        store: &'c mut Store,
        module: &'c Module,
        defs: &'c Definitions,
    ) -> TermCx<'c> {
        Cx {
            defs,
            module,
            store,
            solver: &mut self.solver,
            env: &mut self.env,
            imports: &self.imports,
            below: &self.below,
            names: Names::default(),
            level: Level::TOP,
            wanted: Constraints::default(),
            origins: Origins::default(),
            log: Log::default(),
            stage: Elaboration::default(),
        }
    }

    /// Checks the module. `publish` is called exactly once, even if there are errors.
    /// `with_signatures` asks for the types of its values as text.
    pub fn check(
        &mut self,
        store: &mut Store,
        (module, definitions): (&Module, &Definitions),
        publish: Option<Publish<'_>>,
        with_signatures: bool,
    ) -> Checked {
        let records = self.recorded.is_some();
        let mut cx = self.context(store, module, definitions);
        cx.stage.reserve(module);
        cx.log.observations = records.then(Vec::new);
        let diagnostics = module::check(&mut cx, publish);
        let is_sound = cx.log.failures() == 0;
        let signatures = if with_signatures { signatures::all(&mut cx) } else { Vec::new() };
        let mut locals = Vec::new();
        if records {
            for (&variable, &var) in &cx.stage.variables {
                if let Variable::Local(local) = variable {
                    locals.push((local, cx.stage.program.vars[var].ty));
                }
            }
        }
        let mut core = is_sound.then_some(cx.stage.program);
        if let Some(program) = &mut core {
            program.name = module.name.to_string();
            program.declarations = cx.env.declarations.clone();
            program.zonk(cx.store);
        }
        self.recorded = records.then_some(cx.log);
        self.locals = locals;
        Checked { diagnostics, core, signatures }
    }

    /// Lets `ask` see what [`Session::record`] asked for, once the module is checked.
    pub fn recall<R>(
        &mut self,
        store: &mut Store,
        (module, definitions): (&Module, &Definitions),
        ask: impl FnOnce(&mut Cx<'_>, &Recorded<'_>) -> R,
    ) -> Option<R> {
        let log = self.recorded.take()?;
        let locals = std::mem::take(&mut self.locals);
        let mut cx = self.context(store, module, definitions);
        cx.log.abbreviations.clone_from(&log.abbreviations);
        let observations = log.observations.as_deref().unwrap_or_default();
        let answer = ask(&mut cx, &Recorded { observations, locals: &locals });
        self.recorded = Some(log);
        self.locals = locals;
        Some(answer)
    }

    /// Makes the check build core in spite of these errors, which it still reports.
    pub fn defer(&mut self, deferred: Deferred) {
        self.env.deferred = deferred;
    }

    /// Makes the check say only where a constraint fails, and not why.
    pub fn leave_unworded(&mut self) {
        self.env.is_unworded = true;
    }

    /// Makes the check note what these warnings need.
    pub fn prepare_warnings(&mut self, wanted: WarningSet) {
        self.env.notes.wanted = wanted;
        if wanted.has_any(&[Warning::UnusedImports, Warning::UnusedTopBinds]) {
            self.solver.record_unwrapped();
        }
    }

    /// Lets `inspect` see the declarations and the notes of the module, once it is checked.
    pub fn inspect<R>(
        &mut self,
        store: &mut Store,
        (module, definitions): (&Module, &Definitions),
        inspect: impl FnOnce(&mut Cx<'_>) -> R,
    ) -> R {
        inspect(&mut self.context(store, module, definitions))
    }

    /// Spares the check the work that others have done with these.
    pub fn share(&mut self, index: Arc<tyfam_consistency::Index>, directory: Arc<Directory>) {
        self.env.instance_index = index;
        self.imports.lock().share(directory);
    }

    /// Makes [`Session::check`] note the type at each place, for [`Session::describe`].
    pub fn record(&mut self) {
        self.recorded = Some(Log::default());
    }

    /// The innermost expression, pattern, binder or written type around a byte of the module's file.
    pub fn describe(
        &mut self,
        store: &mut Store,
        (module, definitions): (&Module, &Definitions),
        offset: u32,
    ) -> Option<Described> {
        let log = self.recorded.as_ref()?;
        let around = log.observations.iter().flatten().rev().filter(|it| {
            it.span.file == module.file && (it.span.start..it.span.end).contains(&offset)
        });
        let mut innermost = around.clone().min_by_key(|it| it.span.end - it.span.start)?.clone();
        if let Some(term) =
            around.filter(|it| !it.is_written).min_by_key(|it| it.span.end - it.span.start)
        {
            innermost.givens.clone_from(&term.givens);
        }
        let abbreviations = log.abbreviations.clone();
        let mut cx = self.context(store, module, definitions);
        cx.log.abbreviations = abbreviations;
        Some(tyfam_wording::describe_observation(&mut cx, &innermost))
    }

    /// The type of a value or the kind of a type, as a signature would have it, once the module is checked.
    pub fn signature(
        &mut self,
        store: &mut Store,
        (module, definitions): (&Module, &Definitions),
        def: DefId,
    ) -> Option<String> {
        let abbreviations =
            self.recorded.as_ref().map(|log| log.abbreviations.clone()).unwrap_or_default();
        let mut cx = self.context(store, module, definitions);
        cx.log.abbreviations = abbreviations;
        signatures::of(&mut cx, def)
    }

    /// Normalises [`Module::query`], once the module is checked.
    pub fn reduce(
        &mut self,
        store: &mut Store,
        (module, definitions): (&Module, &Definitions),
    ) -> Reduced {
        queries::reduce(&mut self.context(store, module, definitions))
    }

    /// Kind-checks [`Module::goals`], once the module is checked.
    ///
    /// # Errors
    ///
    /// The diagnostics, if the problem is ill-kinded.
    pub fn entailment(
        &mut self,
        store: &mut Store,
        (module, definitions): (&Module, &Definitions),
    ) -> Result<Entailment, Vec<Diagnostic>> {
        queries::entailment(&mut self.context(store, module, definitions))
    }

    /// The units whose axioms and instances the module sees, in order.
    pub fn visible(&self) -> Vec<Unit> {
        vec![Unit::default(), self.unit]
    }

    /// Where an equation is written, if its source is part of the run.
    pub fn span_of(&self, axiom: Axiom) -> Option<Span> {
        self.env.axiom_span(&self.imports, axiom)
    }
}
