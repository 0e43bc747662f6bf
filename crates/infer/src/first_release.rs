//! Checking the modules of a [`Resolver`](tyfam_hir::Resolver) one after another, in one store.
//!
//! Only programs written against tyfam's first release use it. tyfam itself uses [`Session`].

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::{Definitions, Module, ModuleId};
use tyfam_import::Entities;
use tyfam_interface::{Interface, ModuleName, Modules, Names};
use tyfam_solve::{Options, Solver};
use tyfam_types::{Axiom, Store, Unit};

use crate::queries::{Entailment, Reduced};
use crate::session::{Checked, Session};

/// The interfaces of the modules checked so far, and behind them the bundled ones.
#[derive(Debug)]
struct Published {
    own: Mutex<FxHashMap<ModuleName, Arc<Interface>>>,
    library: Arc<dyn Modules>,
}

impl Modules for Published {
    fn names(&self) -> &Names {
        self.library.names()
    }

    fn interface(&self, module: ModuleName) -> Option<Arc<Interface>> {
        let own = self.own.lock().unwrap_or_else(PoisonError::into_inner).get(&module).cloned();
        own.or_else(|| self.library.interface(module))
    }
}

/// Checks the modules of one run, each after those that it imports.
pub struct Checker<'a> {
    definitions: &'a Definitions,
    options: Options,
    store: Store,
    published: Arc<Published>,
    /// In order of checking. The first is for no module, so that there is always a last.
    sessions: Vec<(ModuleId, Session)>,
}

impl<'a> Checker<'a> {
    /// A checker that has seen no module.
    pub fn new(definitions: &'a Definitions, options: Options) -> Checker<'a> {
        let published =
            Arc::new(Published { own: Mutex::default(), library: definitions.modules().clone() });
        let first = Session::resume(&Module::default(), Entities::new(published.clone()), options);
        Checker {
            definitions,
            options,
            store: Store::new(),
            published,
            sessions: vec![(ModuleId(0), first)],
        }
    }

    /// Checks a module, and remembers what it declares. `with_signatures` asks for its types.
    pub fn check(&mut self, module: &Module, with_signatures: bool) -> Checked {
        let entities = self.sessions[self.sessions.len() - 1].1.entities();
        let mut session = Session::resume(module, entities, self.options);
        let mut publish = |interface: Interface| {
            let mut own = self.published.own.lock().unwrap_or_else(PoisonError::into_inner);
            own.insert(interface.module(), interface.into());
        };
        let checked = session.check(
            &mut self.store,
            (module, self.definitions),
            Some(&mut publish),
            with_signatures,
        );
        self.sessions.push((module.id, session));
        checked
    }

    /// Remembers what a module declares, as [`Checker::check`] would, but reports nothing.
    pub fn declare(&mut self, module: &Module) {
        self.check(module, false);
    }

    /// Makes a module's session the last, which [`Checker::parts`] gives the solver of.
    fn session(&mut self, module: &Module) -> (&mut Store, &mut Session) {
        let last = self.sessions.len() - 1;
        let position = self.sessions.iter().rposition(|&(id, _)| id == module.id).unwrap_or(last);
        self.sessions[position..].rotate_left(1);
        (&mut self.store, &mut self.sessions[last].1)
    }

    /// Normalises [`Module::query`] of a module that has been checked.
    pub fn reduce(&mut self, module: &Module) -> Reduced {
        let definitions = self.definitions;
        let (store, session) = self.session(module);
        session.reduce(store, (module, definitions))
    }

    /// Kind-checks [`Module::goals`] of a module that has been checked.
    ///
    /// # Errors
    ///
    /// The diagnostics, if the problem is ill-kinded.
    pub fn entailment(&mut self, module: &Module) -> Result<Entailment, Vec<Diagnostic>> {
        let definitions = self.definitions;
        let (store, session) = self.session(module);
        session.entailment(store, (module, definitions))
    }

    /// The units whose axioms and instances a checked module sees.
    pub fn visible(&self, module: &Module) -> Vec<Unit> {
        self.sessions
            .iter()
            .rfind(|&&(id, _)| id == module.id)
            .map_or(Vec::new(), |(_, session)| session.visible())
    }

    /// Where an equation is written, unless it is bundled.
    pub fn span_of(&self, axiom: Axiom) -> Option<Span> {
        self.sessions.iter().find_map(|(_, session)| session.span_of(axiom))
    }

    /// The store that all types and core refer to, and the solver of the module last dealt with.
    pub fn parts(&mut self) -> (&mut Store, &mut Solver) {
        let last = self.sessions.len() - 1;
        (&mut self.store, &mut self.sessions[last].1.solver)
    }
}
