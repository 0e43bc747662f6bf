//! What elaborating a module's terms builds and remembers.

use la_arena::Arena;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use tyfam_context::{Cx, Global, Scheme, Stage};
use tyfam_core::{Program, Var};
use tyfam_hir::{DefId, LocalId, Module, Signature, Variable};
use tyfam_solve::Constraints;
use tyfam_types::{DataCon, EvVar, Symbol, Ty};

/// The state of checking a module, with that of its terms.
pub type TermCx<'a> = Cx<'a, Elaboration>;

/// The core built so far, and what the module's term variables stand for in it.
#[derive(Default)]
pub struct Elaboration {
    /// The core so far.
    pub program: Program,
    /// The core variable of each source variable.
    pub variables: FxHashMap<Variable, Var>,
    /// What generalisation has called the variables of each inferred top-level type.
    pub generalised: FxHashMap<Variable, Vec<Symbol>>,
    pub(crate) globals: FxHashMap<Global, Var>,
    /// Local variables whose types are closed, so that `MonoLocalBinds` generalises their users.
    pub(crate) closed: FxHashSet<LocalId>,
    /// Top-level variables whose types are not closed, so that `MonoLocalBinds` does not generalise
    /// their users.
    pub(crate) open: FxHashSet<DefId>,
    /// How many uses of a variable of `open` have been checked.
    pub(crate) open_uses: usize,
    /// How many nodes the current top-level declaration has spent on instantiating large types.
    pub(crate) copied: u64,
    /// The givens that enclose the term being checked.
    pub(crate) givens: Vec<EvVar>,
    /// The parameters of functions being inferred whose patterns are about to give them a type.
    pub(crate) untyped: FxHashSet<Var>,
    /// The constraints of `static` forms, which no given may help with.
    pub(crate) static_wanted: Constraints,
    /// The wide records met so far, unless their fields must be matched.
    pub(crate) wide_records: FxHashMap<DataCon, Option<Rc<WideRecord>>>,
    pub(crate) usage: crate::usage::Usage,
    /// The type that each variable of a required type argument's pattern stands for.
    pub(crate) type_variables: FxHashMap<LocalId, Ty>,
    /// The monad of each typed quote around the term being checked.
    pub(crate) quotes: Vec<Ty>,
}

/// The only constructor of a record with many fields.
pub(crate) struct WideRecord {
    pub con: DataCon,
    pub positions: FxHashMap<DefId, u32>,
    /// The type of each field, under the constructor's variables.
    pub fields: Vec<Ty>,
    /// For each of those variables, the fields whose types determine it.
    pub fixed_by: Vec<Vec<u32>>,
}

/// What a variable's signature says.
pub(crate) enum Declared<'a> {
    Complete(Scheme, Var),
    /// It has wildcards, or is a pattern synonym's: it is checked along with the definition.
    Unchecked(&'a Signature),
    Broken,
}

pub(crate) type Signatures<'a> = FxHashMap<Variable, Declared<'a>>;

impl Stage for Elaboration {}

impl Elaboration {
    /// Makes room for about as much as a module will need.
    pub fn reserve(&mut self, module: &Module) {
        let variables = module.locals.len() + module.defined.len();
        self.variables.reserve(variables);
        self.globals.reserve(module.mentioned.len());
        self.program.vars = Arena::with_capacity(2 * variables + module.mentioned.len());
        self.program.terms = Arena::with_capacity(3 * module.exprs.len() + module.patterns.len());
    }
}

/// Solves what it can of a top-level declaration's constraints, and moves the rest to `left`.
pub fn settle(cx: &mut TermCx<'_>, left: &mut Constraints) {
    cx.wanted.append(std::mem::take(&mut cx.stage.static_wanted));
    cx.simplify();
    cx.stage.copied = 0;
    left.append(std::mem::take(&mut cx.wanted));
    cx.defs.modules().checkpoint();
}
