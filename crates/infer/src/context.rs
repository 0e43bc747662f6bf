//! What checking one module reads and writes, and the primitive steps of constraint generation.

use std::mem;

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_core::{Program, Var};
use tyfam_diagnostics::{Code, Diagnostic, Span};
use tyfam_hir::{DefId, Definitions, Known, LocalId, Module, TypeVarId, Variable};
use tyfam_solve::{Constraints, Given, Implication, Origin, Solver, Wanted};
use tyfam_types::{
    Co, Ev, EvVar, Evidence, Level, MetaDecl, MetaSort, Printer, Store, Symbol, Ty, TyVar, Type,
};

use crate::env::{Env, Global};
use crate::origin::{Origins, Site, Why};
use crate::report::Log;

/// The state of checking one module.
pub(crate) struct Cx<'a> {
    pub defs: &'a Definitions,
    pub module: &'a Module,
    pub store: &'a mut Store,
    pub solver: &'a mut Solver,
    pub env: &'a mut Env,
    pub names: Names,
    /// How many implications are open.
    pub level: Level,
    /// The constraints of the innermost one.
    pub wanted: Constraints,
    pub origins: Origins,
    pub log: Log,
    pub program: Program,
}

/// What the module's binders stand for. Ids are unique, so nothing ever leaves scope.
#[derive(Default)]
pub(crate) struct Names {
    pub types: ArenaMap<TypeVarId, Ty>,
    /// Whether the module's types and instances are still being declared.
    pub is_declaring: bool,
    pub terms: FxHashMap<Variable, Var>,
    pub globals: FxHashMap<Global, Var>,
    /// The local variables that `MonoLocalBinds` treats as it does top-level ones.
    pub closed: FxHashSet<LocalId>,
    /// The top-level variables that it does not treat so, since their types are left open.
    pub open: FxHashSet<DefId>,
    /// How many times those have been used.
    pub open_uses: usize,
    /// The unification variable of each `_` since the last signature or equation began.
    pub wildcards: Vec<(Ty, Span)>,
    /// How many nodes the current top-level declaration has spent on instantiating large types.
    pub copied: u64,
    /// The givens that enclose the term being checked.
    pub givens: Vec<EvVar>,
    /// The parameters of functions being inferred whose patterns are about to give them a type.
    pub untyped: FxHashSet<Var>,
    /// The source variables that scope over each pattern synonym's builder.
    pub builders: FxHashMap<DefId, Vec<(TypeVarId, usize)>>,
}

/// The constraints that were being gathered when a deeper level was entered.
#[must_use]
pub(crate) struct Outer(Constraints);

impl<'a> Cx<'a> {
    /// Starts gathering constraints one level deeper.
    pub(crate) fn enter(&mut self) -> Outer {
        self.level = self.level.deeper();
        Outer(mem::take(&mut self.wanted))
    }

    /// Returns to the outer level, with the constraints gathered inside.
    pub(crate) fn leave(&mut self, outer: Outer) -> Constraints {
        self.level = Level(self.level.0 - 1);
        mem::replace(&mut self.wanted, outer.0)
    }

    /// Solves what it can of the constraints gathered at this level.
    pub(crate) fn simplify(&mut self) {
        if !self.wanted.is_empty() {
            let wanted = mem::take(&mut self.wanted);
            self.wanted = self.solver.solve(self.store, self.level, wanted);
        }
    }

    /// Solves what it can of a top-level declaration's constraints, and moves the rest to `left`.
    pub(crate) fn settle(&mut self, left: &mut Constraints) {
        self.simplify();
        self.names.copied = 0;
        left.append(mem::take(&mut self.wanted));
    }

    /// Requires `wanted`, gathered one level deeper, for all `skolems` and under `givens`.
    pub(crate) fn imply(
        &mut self,
        skolems: Vec<TyVar>,
        givens: &[EvVar],
        wanted: Constraints,
        origin: Origin,
    ) {
        for &skolem in &skolems {
            self.origins.bind(skolem, origin);
        }
        // Givens alone can still contradict each other, which earns a warning.
        let refines = |&var: &EvVar| self.store.as_equality(self.store[var].pred).is_some();
        if wanted.is_empty() && !givens.iter().any(refines) {
            return;
        }
        let givens = givens.iter().map(|&var| Given {
            evidence: self.store.intern_ev(Evidence::Var(var)),
            predicate: self.store[var].pred,
            origin,
        });
        let givens = givens.collect();
        let implication = Implication::new(self.level.deeper(), skolems, givens, wanted, origin);
        self.wanted.implications.push(implication);
    }

    /// Requires `actual ~ expected`.
    pub(crate) fn unify(&mut self, actual: Ty, expected: Ty, span: Span, site: Site) -> Co {
        if actual == expected {
            return Co::refl(actual);
        }
        let origin = self.origins.add(span, Why::Equal { site, actual, expected });
        let count = |wanted: &Constraints| wanted.simple.len() + wanted.implications.len();
        let before = count(&self.wanted);
        let co =
            self.solver.unify(self.store, self.level, actual, expected, origin, &mut self.wanted);
        if count(&self.wanted) == before {
            self.origins.forget_last();
        }
        co
    }

    /// Requires a predicate.
    pub(crate) fn want(&mut self, pred: Ty, span: Span, why: Why) -> Ev {
        let hole = self.store.fresh_ev_hole();
        let origin = self.origins.add_wanted(span, why, pred);
        self.wanted.simple.push(Wanted::holds(pred, hole, origin));
        self.store.intern_ev(Evidence::Hole(hole))
    }

    /// A new unification variable of this kind.
    pub(crate) fn meta(&mut self, kind: Ty) -> Ty {
        self.store.fresh_meta(kind, self.level)
    }

    /// A new unification variable that stands for the variable `name`.
    pub(crate) fn named_meta(&mut self, name: Option<Symbol>, kind: Ty, sort: MetaSort) -> Ty {
        let meta =
            self.store.declare_meta(MetaDecl { name, kind, level: self.level, sort, value: None });
        self.store.intern(Type::Meta(meta))
    }

    /// Stands in for a type whose error has been reported.
    pub(crate) fn unknown(&mut self, kind: Ty) -> Ty {
        self.log.fail_quietly(self.origins.item());
        self.meta(kind)
    }

    /// Rigid variables as types.
    pub(crate) fn vars(&mut self, vars: &[TyVar]) -> Vec<Ty> {
        vars.iter().map(|&var| self.store.var(var)).collect()
    }

    /// An entity's name, as text.
    pub(crate) fn name(&self, def: DefId) -> &'a str {
        &self.defs[def].name
    }

    /// An entity's name, interned.
    pub(crate) fn symbol(&mut self, def: DefId) -> Symbol {
        self.store.symbol(&self.defs[def].name)
    }

    /// A term variable's name.
    pub(crate) fn variable_name(&self, variable: Variable) -> &'a str {
        match variable {
            Variable::Local(local) => &self.module.locals[local].name,
            Variable::Global(def) => self.name(def),
        }
    }

    /// Whether an entity is this bundled one.
    pub(crate) fn is(&self, def: DefId, known: Known) -> bool {
        self.defs.known(known) == Some(def)
    }

    /// A printer that shows synonyms as the module wrote them.
    pub(crate) fn printer(&self) -> Printer<'_> {
        let mut printer = Printer::new(self.store);
        printer.abbreviate(&self.log.abbreviations);
        printer
    }

    /// A type as text.
    pub(crate) fn show(&self, ty: Ty) -> String {
        self.printer().print(ty)
    }

    /// Reports a diagnostic.
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        self.log.push(diagnostic, self.origins.item());
    }

    /// Reports an error that needs only its one line.
    pub(crate) fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(code, span, message));
    }

    /// Reports an error with a next step.
    pub(crate) fn advise(&mut self, code: Code, span: Span, message: String, hint: &str) {
        self.report(Diagnostic::error(code, span, message).with_hint(hint));
    }

    /// Runs `step`, and keeps its result only if nothing in it failed.
    pub(crate) fn attempt<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> Option<R> {
        let before = self.log.failures();
        let result = step(self);
        (self.log.failures() == before).then_some(result)
    }
}
