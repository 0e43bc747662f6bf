//! What checking one module reads and writes, and the primitive steps of constraint generation.

use std::mem;

use la_arena::ArenaMap;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Definitions, Extension, Known, Module, TypeVarId, Variable};
use tyfam_import::{Imports, shapes};
use tyfam_interface::Sight;
use tyfam_solve::{Constraints, Given, Implication, Origin, Solver, Wanted};
use tyfam_types::{
    Args, Co, DataCon, Ev, EvVar, Evidence, Level, MetaDecl, MetaSort, Store, Symbol, Ty, TyVar,
    Type, Visibility,
};

use crate::env::Env;
use crate::log::Log;
use crate::origin::{Origins, Site, Why};
use crate::problem::{Feature, Problem};

/// The state of a later stage, which earlier ones cannot see.
pub trait Stage {}

impl Stage for () {}

/// The state of checking one module. A `&mut Cx<S>` coerces to a plain `&mut Cx`, so a function's
/// signature shows whether it can reach the state of a stage.
pub struct Cx<'a, S: ?Sized = dyn Stage> {
    /// The entities that the module mentions.
    pub defs: &'a Definitions,
    /// The module.
    pub module: &'a Module,
    /// Its types.
    pub store: &'a mut Store,
    /// Its constraint solver.
    pub solver: &'a mut Solver,
    /// What each entity means.
    pub env: &'a mut Env,
    /// The source of imported entities.
    pub imports: &'a Imports,
    /// What is below the module.
    pub below: &'a Sight,
    /// What its type variables stand for.
    pub names: Names,
    /// How many implications are open.
    pub level: Level,
    /// The constraints of the innermost one.
    pub wanted: Constraints,
    /// Why each constraint arose.
    pub origins: Origins,
    /// The problems found so far.
    pub log: Log,
    /// The state of the current stage.
    pub stage: S,
}

/// What the module's type variables stand for. Ids are unique, so nothing ever leaves scope.
#[derive(Default)]
pub struct Names {
    /// The type of each.
    pub types: ArenaMap<TypeVarId, Ty>,
    /// The unification variable of each `_` since the last signature or equation began.
    pub wildcards: Vec<(Ty, Span)>,
}

/// The constraints that were being gathered when a deeper level was entered.
#[must_use]
pub struct Outer(Constraints);

impl<'a, S: ?Sized> Cx<'a, S> {
    /// Starts gathering constraints one level deeper.
    pub fn enter(&mut self) -> Outer {
        self.level = self.level.deeper();
        Outer(mem::take(&mut self.wanted))
    }

    /// Returns to the outer level, with the constraints gathered inside.
    pub fn leave(&mut self, outer: Outer) -> Constraints {
        self.level = Level(self.level.0 - 1);
        mem::replace(&mut self.wanted, outer.0)
    }

    /// Solves what it can of the constraints gathered at this level.
    pub fn simplify(&mut self) {
        if !self.wanted.is_empty() {
            let wanted = mem::take(&mut self.wanted);
            self.wanted = self.solver.solve(self.store, self.level, wanted);
        }
    }

    /// Requires `wanted`, gathered one level deeper, for all `skolems` and under `givens`.
    pub fn imply(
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
    pub fn unify(&mut self, actual: Ty, expected: Ty, span: Span, site: Site) -> Co {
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
    pub fn want(&mut self, pred: Ty, span: Span, why: Why) -> Ev {
        let hole = self.store.fresh_ev_hole();
        let origin = self.origins.add_wanted(span, why, pred);
        self.wanted.simple.push(Wanted::holds(pred, hole, origin));
        self.store.intern_ev(Evidence::Hole(hole))
    }

    /// A new unification variable of this kind.
    pub fn meta(&mut self, kind: Ty) -> Ty {
        self.store.fresh_meta(kind, self.level)
    }

    /// A new unification variable that stands for the variable `name`.
    pub fn named_meta(&mut self, name: Option<Symbol>, kind: Ty, sort: MetaSort) -> Ty {
        let meta =
            self.store.declare_meta(MetaDecl { name, kind, level: self.level, sort, value: None });
        self.store.intern(Type::Meta(meta))
    }

    /// Stands in for a type whose error has been reported.
    pub fn unknown(&mut self, kind: Ty) -> Ty {
        self.log.fail_quietly(self.origins.item());
        self.meta(kind)
    }

    /// Rigid variables as types.
    pub fn vars(&mut self, vars: &[TyVar]) -> Vec<Ty> {
        vars.iter().map(|&var| self.store.var(var)).collect()
    }

    /// An entity's name, as text.
    pub fn name(&self, def: DefId) -> &'a str {
        &self.defs[def].name
    }

    /// How the module can write an entity's name, bare if possible, unless it is not in scope.
    pub fn written_name(&self, def: DefId) -> Option<String> {
        let name = self.name(def);
        let namespace = self.defs[def].sort.namespace();
        let suppliers =
            self.module.import_scopes.iter().filter(|it| it.get(namespace, name) == Some(def));
        match suppliers.min_by_key(|import| import.is_qualified) {
            Some(import) if import.is_qualified => Some(format!("{}.{name}", import.qualifier)),
            Some(_) => Some(name.to_owned()),
            None => self.is_own(def).then(|| name.to_owned()),
        }
    }

    /// An entity's name, interned.
    pub fn symbol(&mut self, def: DefId) -> Symbol {
        self.store.symbol(&self.defs[def].name)
    }

    /// A term variable's name.
    pub fn variable_name(&self, variable: Variable) -> &'a str {
        match variable {
            Variable::Local(local) => &self.module.locals[local].name,
            Variable::Global(def) => self.name(def),
        }
    }

    /// Whether an entity is this known one.
    pub fn is(&self, def: DefId, known: Known) -> bool {
        self.defs.of(known) == def
    }

    /// Whether the module itself defines an entity.
    pub fn is_own(&self, def: DefId) -> bool {
        Some(self.defs.names().module_of(def.0)) == self.module.identity
    }

    /// The entity that an imported constructor is.
    pub fn imported_as(&self, tycon: tyfam_types::TyCon) -> Option<DefId> {
        self.imports
            .lock()
            .entities
            .name_of(self.store, tycon)
            .map(DefId)
            .filter(|&def| !self.is_own(def))
    }

    /// Which known entity a constructor is.
    pub fn as_known(&self, tycon: tyfam_types::TyCon) -> Option<tyfam_hir::Known> {
        self.defs.as_known(self.imported_as(tycon)?)
    }

    /// Which known type, if any, this is an application of.
    pub fn known_head(&self, ty: Ty) -> Option<tyfam_hir::Known> {
        let (tycon, _) = self.store.as_con_app(ty)?;
        self.as_known(tycon)
    }

    /// Whether GHC itself supplies a constructor, as it does `Int#`.
    pub fn is_primitive(&self, tycon: tyfam_types::TyCon) -> bool {
        self.imported_as(tycon).is_some_and(|DefId(name)| self.defs.names().is_primitive(name))
    }

    /// Whether a constructor is of a package that GHC wires in, such as `base`.
    pub fn is_in_library(&self, tycon: tyfam_types::TyCon) -> bool {
        let def = self.imported_as(tycon);
        def.is_some_and(|DefId(name)| self.defs.names().in_library(name).is_some())
    }

    /// The unit of the module's axioms and instances.
    pub fn unit(&self) -> tyfam_types::Unit {
        tyfam_types::Unit(self.module.id.0)
    }

    /// Reports a failure.
    pub fn report(&mut self, span: Span, problem: impl Into<Problem>) {
        self.log.push(span, problem.into(), self.origins.item());
    }

    /// The rules that depend on the release of GHC.
    pub fn rules(&self) -> &'static tyfam_hir::Rules {
        self.module.language.rules()
    }

    /// Whether the module's language is strict, and `extension` is off.
    pub fn lacks(&self, extension: Extension) -> bool {
        self.module.language.is_strict() && !self.module.language.has(extension)
    }

    /// Reports a feature if the language lacks its extension.
    pub fn require(&mut self, span: Span, feature: Feature) {
        if self.lacks(feature.extension()) {
            self.report(span, Problem::Extension(feature));
        }
    }

    /// Reports something that is no failure.
    pub fn warn(&mut self, span: Span, problem: Problem) {
        self.log.problems.push((span, problem));
    }

    /// Remembers the wildcards of the signature just checked, to say later what they stand for.
    pub fn note_wildcards(&mut self) {
        self.log
            .holes
            .extend(self.names.wildcards.drain(..).map(|(ty, span)| (span, Problem::Wildcard(ty))));
    }

    /// Gives up on entities whose declarations have an error, so that their uses cause no more.
    pub fn mark_failed(&mut self, defs: impl IntoIterator<Item = DefId>) {
        self.log.omit_declaration();
        for def in defs {
            self.env.types.remove(&def);
            self.env.broken.insert(def);
        }
    }

    /// Replaces leading `forall`s by unification variables, while `takes` accepts their visibility.
    pub fn open_flexibly(
        &mut self,
        ty: Ty,
        sort: MetaSort,
        mut takes: impl FnMut(Visibility) -> bool,
    ) -> (Args, Ty) {
        let level = self.level;
        let has_unlifted = self.env.has_unlifted;
        let is_free = sort == MetaSort::Monotype;
        shapes::open_with(self.store, ty, |store, node, visibility, kind| {
            takes(visibility).then(|| {
                if kind == Store::RUNTIME_REP && is_free && !has_unlifted {
                    return Store::LIFTED_REP;
                }
                let name = store.binder_name(node);
                let meta = store.declare_meta(MetaDecl { name, kind, level, sort, value: None });
                store.intern(Type::Meta(meta))
            })
        })
    }

    /// The part of its declaration's context that a constructor needs, at these universal arguments.
    pub fn required(&mut self, con: DataCon, universals: &[Ty]) -> Vec<Ty> {
        let preds = self.env.constructor_info.get(&con).into_iter().flat_map(|info| &info.required);
        preds.map(|&pred| self.store.instantiate(pred, universals)).collect()
    }

    /// Runs `step`, and keeps its result only if nothing in it failed.
    pub fn attempt<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> Option<R> {
        let before = self.log.failures();
        let result = step(self);
        (self.log.failures() == before).then_some(result)
    }
}
