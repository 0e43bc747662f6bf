//! The top-level entities of a whole run.

use std::ops::Index;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_library::Entity;

use crate::{DefSort, Fixity, Known, ModuleId, Name};

/// A top-level entity of any module, the bundled library included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefId(u32);

impl DefId {
    pub(crate) fn bundled(entity: Entity) -> DefId {
        DefId(entity.index() as u32)
    }

    pub(crate) fn entity(self) -> Option<Entity> {
        Entity::from_index(self.0 as usize)
    }
}

/// What is known of an entity before it is type-checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// Its unqualified name, without parentheses.
    pub name: Name,
    /// What it is.
    pub sort: DefSort,
    /// The module that declares it.
    pub module: ModuleId,
    /// Where its name is declared, unless it is bundled.
    pub span: Option<Span>,
    /// The type, data family or class that it belongs to.
    pub parent: Option<DefId>,
    /// Its declared fixity.
    pub fixity: Option<Fixity>,
    /// Whether it is a field that `NoFieldSelectors` keeps from being a variable too.
    pub(crate) is_only_label: bool,
}

impl Definition {
    /// Whether one module may define or export both under the same name.
    pub(crate) fn may_share_name(&self, other: &Definition, duplicate_fields: bool) -> bool {
        match (self.sort, other.sort) {
            (DefSort::Field, DefSort::Field) => duplicate_fields,
            _ => self.is_only_label || other.is_only_label,
        }
    }

    fn bundled(entity: Entity) -> Definition {
        Definition {
            name: Name::new_static(entity.name()),
            sort: entity.sort(),
            module: ModuleId(0),
            span: None,
            parent: entity.parent().map(DefId::bundled),
            fixity: entity.fixity(),
            is_only_label: false,
        }
    }
}

/// Bundled entities are described this many at a time, when first asked for.
const CHUNK: usize = 8;

/// Every entity of a run. Index it by [`DefId`].
#[derive(Debug)]
pub struct Definitions {
    bundled: Vec<OnceLock<Box<[Definition]>>>,
    declared: Vec<Definition>,
    /// The labels of each record constructor or pattern synonym that is not bundled.
    fields: FxHashMap<DefId, Vec<DefId>>,
    pub(crate) known: FxHashMap<Known, DefId>,
}

impl Default for Definitions {
    fn default() -> Definitions {
        Definitions {
            bundled: vec![OnceLock::new(); Entity::COUNT.div_ceil(CHUNK)],
            declared: Vec::new(),
            fields: FxHashMap::default(),
            known: FxHashMap::default(),
        }
    }
}

impl Definitions {
    /// A bundled entity that the language's rules mention. It is `None` only if no module of the
    /// run names it or uses syntax that implies it.
    pub fn known(&self, known: Known) -> Option<DefId> {
        self.known.get(&known).copied()
    }

    pub(crate) fn add(&mut self, definition: Definition) -> DefId {
        self.declared.push(definition);
        DefId((Entity::COUNT + self.declared.len() - 1) as u32)
    }

    pub(crate) fn set_fields(&mut self, constructor: DefId, fields: Vec<DefId>) {
        self.fields.insert(constructor, fields);
    }

    pub(crate) fn fields(&self, constructor: DefId) -> Vec<DefId> {
        match constructor.entity() {
            Some(entity) => entity.fields().into_iter().map(DefId::bundled).collect(),
            None => self.fields.get(&constructor).cloned().unwrap_or_default(),
        }
    }

    pub(crate) fn is_only_label(&self, id: DefId) -> bool {
        id.entity().is_none() && self[id].is_only_label
    }

    /// The same as indexing, but it never has to describe a bundled entity.
    pub(crate) fn sort(&self, id: DefId) -> DefSort {
        id.entity().map_or_else(|| self[id].sort, Entity::sort)
    }
}

impl Index<DefId> for Definitions {
    type Output = Definition;

    fn index(&self, id: DefId) -> &Definition {
        let index = id.0 as usize;
        if let Some(declared) = index.checked_sub(Entity::COUNT) {
            return &self.declared[declared];
        }
        let chunk = self.bundled[index / CHUNK].get_or_init(|| {
            let entities = (index - index % CHUNK..).take(CHUNK).filter_map(Entity::from_index);
            entities.map(Definition::bundled).collect()
        });
        &chunk[index % CHUNK]
    }
}
