//! The first stage: the top-level names that a module imports, declares and exports.

// Each module uses only those above it.
mod failures;

mod imports;
mod look_up;

mod fixities;

mod declare;

mod entry_point;
mod exports;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_interface::{ModuleName, Namespace};
use typed_arena::Arena;

use super::state::Lower;
use crate::definitions::USUAL_NAMES;
use crate::scope::TopLevel;
use crate::{DefId, Definitions, Module, ModuleId, Name, Unresolved};

/// Lowering, as far as code about top-level names can see it.
pub(super) type NameStage<'a, T, E> = Lower<'a, Globals<'a>, T, E>;

/// The answer to each successful look-up, by namespace, qualifier and name.
type Answers<'a> = FxHashMap<(Namespace, &'a str, &'a str), DefId>;

pub(crate) struct Globals<'a> {
    pub(super) definitions: &'a mut Definitions,
    pub(super) id: ModuleId,
    identity: ModuleName,
    pub(super) is_boot: bool,
    /// Keeps the names that `..` binds, which are not in the text.
    pub(super) spellings: &'a Arena<Name>,
    pub(super) top: TopLevel<'a>,
    declared: declare::Declared<'a>,
    pub(super) resolved: Answers<'a>,
    /// What quotes of declarations define.
    pub(super) quoted: FxHashSet<DefId>,
    /// Every entity that the module mentions.
    used: FxHashSet<DefId>,
    pub(super) imported: Vec<(ModuleName, Option<Span>)>,
    pub(super) safely_imported: Vec<(ModuleName, Span)>,
    pub(super) defined: Vec<DefId>,
    /// Those of `used` that are imported, in order.
    pub(super) mentioned: Vec<DefId>,
    pub(super) unresolved: Vec<Unresolved>,
    pub(super) bundled: Vec<(DefId, DefId, Span)>,
    pub(super) repeated_exports: Vec<(DefId, Span, Span)>,
}

/// What a quote of declarations sets aside.
pub(super) struct Outside<'a>(declare::Declared<'a>, Answers<'a>);

impl<'a> Globals<'a> {
    pub(super) fn new(
        definitions: &'a mut Definitions,
        spellings: &'a Arena<Name>,
        module: &Module,
        (name, identity): (&'a str, ModuleName),
    ) -> Globals<'a> {
        let mut top = TopLevel::default();
        top.module = name;
        Globals {
            definitions,
            id: module.id,
            identity,
            is_boot: module.is_boot,
            spellings,
            top,
            declared: Default::default(),
            resolved: Answers::with_capacity_and_hasher(USUAL_NAMES, FxBuildHasher),
            quoted: Default::default(),
            used: FxHashSet::with_capacity_and_hasher(USUAL_NAMES, FxBuildHasher),
            imported: Vec::new(),
            safely_imported: Vec::new(),
            defined: Vec::new(),
            mentioned: Vec::new(),
            unresolved: Vec::new(),
            bundled: Vec::new(),
            repeated_exports: Vec::new(),
        }
    }

    pub(super) fn enter_quote(&mut self) -> Outside<'a> {
        self.top.enter_quote();
        Outside(std::mem::take(&mut self.declared), std::mem::take(&mut self.resolved))
    }

    pub(super) fn leave_quote(&mut self, outside: Outside<'a>) {
        self.top.leave_quote();
        Outside(self.declared, self.resolved) = outside;
    }
}

impl<T, E> NameStage<'_, T, E> {
    pub(super) fn is_own(&self, def: DefId) -> bool {
        self.globals.definitions.names().module_of(def.0) == self.globals.identity
    }
}
