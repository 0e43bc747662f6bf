//! The top-level entities that a module defines or mentions.

use std::ops::Index;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_interface::{self as interface, Entity, Modules, Names};
use tyfam_release::{Tuple, TuplePart};

use crate::{DefSort, Fixity, Known, ModuleId, Name};

/// About how many names a module mentions. Starting with that much room saves growing many tables.
pub(crate) const USUAL_NAMES: usize = 200;

/// A top-level entity of any module. Its order says nothing, and may differ from run to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefId(#[doc(hidden)] pub interface::Name);

/// What is known of an entity before it is type-checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// Its unqualified name, without parentheses.
    pub name: Name,
    /// What it is.
    pub sort: DefSort,
    /// The module that declares it, or module 0 if it comes from an interface.
    pub module: ModuleId,
    /// Where its name is declared, if its source is part of the run.
    pub span: Option<Span>,
    /// The type, data family or class that it belongs to.
    pub parent: Option<DefId>,
    /// Its declared fixity.
    pub fixity: Option<Fixity>,
    /// Its `DEPRECATED` or `WARNING` pragma, or that of its module.
    #[doc(hidden)]
    pub deprecation: Option<Arc<interface::Deprecation>>,
    /// Whether it is a field that `NoFieldSelectors` keeps from being a variable too.
    pub(crate) is_only_label: bool,
    /// The labels of a record constructor or a record pattern synonym.
    pub(crate) fields: Vec<DefId>,
}

impl Definition {
    /// Whether one module may define or export both under the same name.
    pub(crate) fn may_share_name(&self, other: &Definition, duplicate_fields: bool) -> bool {
        match (self.sort, other.sort) {
            (DefSort::Field, DefSort::Field) => duplicate_fields,
            _ => self.is_only_label || other.is_only_label,
        }
    }

    fn imported(
        interface::Declaration { entity, types, .. }: &interface::Declaration,
    ) -> Definition {
        Definition {
            name: entity.label.clone(),
            sort: entity.sort,
            module: ModuleId(0),
            span: entity.span,
            parent: entity.parent.map(DefId),
            fixity: entity.fixity,
            deprecation: types.pragmas.deprecation.clone(),
            is_only_label: entity.is_only_label,
            fields: entity.fields.iter().copied().map(DefId).collect(),
        }
    }

    /// It as an interface has it.
    #[doc(hidden)]
    pub fn entity(&self) -> Entity {
        Entity {
            label: self.name.clone(),
            sort: self.sort,
            parent: self.parent.map(|DefId(name)| name),
            fixity: self.fixity,
            fields: self.fields.iter().map(|&DefId(name)| name).collect(),
            is_only_label: self.is_only_label,
            span: self.span,
        }
    }
}

/// What lowering has defined, and behind that all that it can import. Index it by [`DefId`].
#[derive(Debug)]
pub struct Definitions {
    modules: Arc<dyn Modules>,
    declared: Vec<Definition>,
    positions: FxHashMap<DefId, usize>,
    /// Imported entities are described when first asked for.
    imported: AssertUnwindSafe<boxcar::Vec<Definition>>,
    imported_positions: Mutex<FxHashMap<DefId, usize>>,
}

impl Definitions {
    pub(crate) fn new(modules: Arc<dyn Modules>) -> Definitions {
        Definitions {
            modules,
            declared: Vec::new(),
            positions: FxHashMap::default(),
            imported: AssertUnwindSafe(boxcar::Vec::new()),
            imported_positions: Mutex::new(FxHashMap::with_capacity_and_hasher(
                USUAL_NAMES,
                Default::default(),
            )),
        }
    }

    /// An entity of GHC's own packages that the language's rules mention, if the release has it.
    pub fn known(&self, known: Known) -> Option<DefId> {
        self.names().release().has(known).then(|| self.of(known))
    }

    /// An entity of GHC's own packages that the language's rules mention.
    #[doc(hidden)]
    pub fn of(&self, known: Known) -> DefId {
        DefId(self.names().known(known))
    }

    /// Which known entity this is.
    #[doc(hidden)]
    pub fn as_known(&self, DefId(name): DefId) -> Option<Known> {
        self.names().as_known(name)
    }

    /// Where imported entities are declared.
    #[doc(hidden)]
    pub fn modules(&self) -> &Arc<dyn Modules> {
        &self.modules
    }

    /// The names of the run.
    #[doc(hidden)]
    pub fn names(&self) -> &Names {
        self.modules.names()
    }

    /// The labels of a record constructor or a record pattern synonym.
    #[doc(hidden)]
    pub fn fields(&self, constructor: DefId) -> &[DefId] {
        &self[constructor].fields
    }

    pub(crate) fn is_declared(&self, def: DefId) -> bool {
        self.positions.contains_key(&def)
    }

    pub(crate) fn count(&self) -> usize {
        self.declared.len()
    }

    pub(crate) fn add(&mut self, def: DefId, definition: Definition) {
        self.positions.insert(def, self.declared.len());
        self.declared.push(definition);
    }

    pub(crate) fn set_fields(&mut self, constructor: DefId, fields: Vec<DefId>) {
        self.declared[self.positions[&constructor]].fields = fields;
    }

    pub(crate) fn deprecate(&mut self, def: DefId, pragma: &interface::Deprecation) {
        if let Some(&position) = self.positions.get(&def) {
            self.declared[position].deprecation = Some(Arc::new(pragma.clone()));
        }
    }

    /// No interface declares most tuples and sums. Only a damaged one lacks anything else, and
    /// the run then has no verdict.
    fn describe(&self, DefId(name): DefId) -> Definition {
        if let Some(declaration) = self.modules.declaration(name) {
            return Definition::imported(&declaration);
        }
        let spelling = self.names().spelling(name).clone();
        Definition {
            name: spelling,
            sort: match self.names().as_tuple(name) {
                Some((Tuple::Constraint(_), TuplePart::Type)) => DefSort::Class,
                Some((_, TuplePart::Type)) => DefSort::Data,
                Some((_, TuplePart::Constructor(_))) => DefSort::Constructor,
                None => DefSort::Value,
            },
            module: ModuleId(0),
            span: None,
            parent: None,
            fixity: None,
            deprecation: None,
            is_only_label: false,
            fields: Vec::new(),
        }
    }
}

impl Index<DefId> for Definitions {
    type Output = Definition;

    fn index(&self, def: DefId) -> &Definition {
        if let Some(&position) = self.positions.get(&def) {
            return &self.declared[position];
        }
        let mut positions = self.imported_positions.lock().unwrap_or_else(PoisonError::into_inner);
        &self.imported
            [*positions.entry(def).or_insert_with(|| self.imported.push(self.describe(def)))]
    }
}
