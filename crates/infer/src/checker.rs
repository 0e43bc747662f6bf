//! The interface: modules in, core and diagnostics out.

use tyfam_core::Program;
use tyfam_diagnostics::Diagnostic;
use tyfam_hir::{Definitions, Module};
use tyfam_solve::{Constraints, Options, Solver};
use tyfam_types::{Level, Store, Unit};

use crate::context::{Cx, Names};
use crate::env::Env;
use crate::module::{self, Extent};
use crate::origin::Origins;
use crate::queries::{self, Entailment, Reduced};
use crate::report::Log;

/// Checks the modules of one run, each after those that it imports, and the bundled slice first.
pub struct Checker<'a> {
    definitions: &'a Definitions,
    store: Store,
    solver: Solver,
    env: Env,
}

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

impl<'a> Checker<'a> {
    /// A checker that has seen no module.
    pub fn new(definitions: &'a Definitions, options: Options) -> Checker<'a> {
        Checker {
            definitions,
            store: Store::new(),
            solver: Solver::new(options),
            env: Env::default(),
        }
    }

    fn context<'c>(&'c mut self, module: &'c Module) -> Cx<'c> {
        Cx {
            defs: self.definitions,
            module,
            store: &mut self.store,
            solver: &mut self.solver,
            env: &mut self.env,
            names: Names::default(),
            level: Level::TOP,
            wanted: Constraints::default(),
            origins: Origins::default(),
            log: Log::default(),
            program: Program { name: module.name.to_string(), ..Program::default() },
        }
    }

    /// Checks a module, and remembers what it declares. `with_signatures` asks for its types.
    pub fn check(&mut self, module: &Module, with_signatures: bool) -> Checked {
        let mut cx = self.context(module);
        module::check(&mut cx, Extent::Whole);
        let signatures = if with_signatures { crate::signatures::all(&mut cx) } else { Vec::new() };
        let is_sound = cx.log.failures() == 0;
        let mut core = is_sound.then_some(cx.program);
        if let Some(program) = core.as_mut().filter(|_| !module.trusted) {
            program.zonk(cx.store);
        }
        Checked { diagnostics: cx.log.diagnostics, core, signatures }
    }

    /// Remembers what a module declares, as [`Checker::check`] would, but skips the definitions
    /// that its importers cannot depend on, and reports nothing.
    pub fn declare(&mut self, module: &Module) {
        module::check(&mut self.context(module), Extent::Interface);
    }

    /// Normalises [`Module::query`] of a module that has been checked.
    pub fn reduce(&mut self, module: &Module) -> Reduced {
        queries::reduce(self.context(module))
    }

    /// Kind-checks [`Module::goals`] of a module that has been checked.
    ///
    /// # Errors
    ///
    /// The diagnostics, if the problem is ill-kinded.
    pub fn entailment(&mut self, module: &Module) -> Result<Entailment, Vec<Diagnostic>> {
        queries::entailment(self.context(module))
    }

    /// The units whose axioms and instances a checked module sees.
    pub fn visible(&self, module: &Module) -> Vec<Unit> {
        self.env.units(module.id)
    }

    /// Where an equation is written, unless it is bundled.
    pub fn span_of(&self, axiom: tyfam_types::Axiom) -> Option<tyfam_diagnostics::Span> {
        self.env.axiom_spans.get(&axiom).copied()
    }

    /// The store that all types and core refer to, and the solver that knows its declarations.
    pub fn parts(&mut self) -> (&mut Store, &mut Solver) {
        (&mut self.store, &mut self.solver)
    }
}
